package exr

import (
	"encoding/binary"
	"io"
	"math"
	"sync"

	"github.com/x448/float16"

	"github.com/texelier/texelier/texture/file/internal/dct"
)

// DWA's lossy channels are put on a perceptual curve, and cut into squares of 8x8 whose coefficients are halves.
// The first coefficients of a group lie channel after channel in one stream, and the others square after square.

func squaresIn(samples int) int { return (samples + dct.Side - 1) / dct.Side }

// dwaLinear undoes the curve for each half. That is a power of 2.2 up to 1, and from there a logarithm.
var dwaLinear = sync.OnceValue(func() *[1 << 16]float16.Float16 {
	const gamma = 2.2
	var table [1 << 16]float16.Float16
	for bits := range table {
		half := float16.Frombits(uint16(bits))
		if !half.IsFinite() {
			continue
		}
		coded := float64(half.Float32())
		light := math.Pow(math.Abs(coded), gamma)
		if math.Abs(coded) > 1 {
			light = math.Exp(gamma * (math.Abs(coded) - 1))
		}
		table[bits] = float16.Fromfloat32(float32(math.Copysign(light, coded)))
	}
	return &table
})

// decodeLossy fills the planes of one channel, or of red, green and blue.
func (s *dwaStreams) decodeLossy(dst block, planes [][]byte, group []int) error {
	first := dst.channels[group[0]]
	across, down := first.size(dst.bounds)
	count := squaresIn(across) * squaresIn(down)
	if len(s.dc) < count*len(group) {
		return io.ErrUnexpectedEOF
	}
	curve := dwaLinear()
	if len(group) == 1 && first.Perceptual != 0 {
		curve = nil
	}
	squares := make([]dct.Block, len(group))
	for n := range count {
		for c := range squares {
			if err := s.readSquare(&squares[c], s.dc[c*count+n]); err != nil {
				return err
			}
		}
		if len(group) > 1 {
			toRGB(&squares[0], &squares[1], &squares[2])
		}
		left, top := n%squaresIn(across)*dct.Side, n/squaresIn(across)*dct.Side
		for c, i := range group {
			kind := dst.channels[i].Type
			for y := range min(dct.Side, down-top) {
				row := squares[c][y*dct.Side:][:min(dct.Side, across-left)]
				putLossy(planes[i][((top+y)*across+left)*kind.size():], row, kind, curve)
			}
		}
	}
	s.dc = s.dc[count*len(group):]
	return nil
}

// readSquare returns the samples of the next square. A word that is no number stands for zeros: some, or all the rest.
func (s *dwaStreams) readSquare(square *dct.Block, dc uint16) error {
	const zeros = 0xff00
	*square = dct.Block{float16.Frombits(dc).Float32()}
	for at := 1; at < dct.Size; {
		if len(s.ac) == 0 {
			return io.ErrUnexpectedEOF
		}
		switch word := s.ac[0]; {
		case word == zeros:
			at = dct.Size
		case word > zeros:
			at += int(word - zeros)
		default:
			square[dct.Zigzag[at]] = float16.Frombits(word).Float32()
			at++
		}
		s.ac = s.ac[1:]
	}
	square.Invert()
	return nil
}

// toRGB turns the luma and chroma of BT.709 into red, green and blue, in place.
func toRGB(first, second, third *dct.Block) {
	for i, luma := range first {
		cb, cr := second[i], third[i]
		first[i] = luma + float32(1.5747*cr)
		second[i] = luma - float32(0.1873*cb) - float32(0.4682*cr)
		third[i] = luma + float32(1.8556*cb)
	}
}

// putLossy stores samples, which have the precision of halves even in a channel of floats. The curve may be nil.
func putLossy(dst []byte, row []float32, kind pixelType, curve *[1 << 16]float16.Float16) {
	for x, v := range row {
		half := float16.Fromfloat32(v)
		if curve != nil {
			half = curve[half]
		}
		if kind == typeHalf {
			binary.LittleEndian.PutUint16(dst[2*x:], half.Bits())
		} else {
			binary.LittleEndian.PutUint32(dst[4*x:], math.Float32bits(half.Float32()))
		}
	}
}
