package exr

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/x448/float16"
)

// B44 stores each channel of halves as squares of 4x4 samples in 14 bytes: the first sample, a shift, and 15
// differences of 6 bits. B44A has 3 bytes for a square of one value. Other types of channel are stored as they are.
const (
	b44Side      = 4
	b44Bytes     = 14
	b44FlatBytes = 3
	b44FlatShift = 13 // and above
)

func inflateB44(dst block, packed []byte) (err error) {
	planes := make([][]byte, len(dst.channels))
	for i, c := range dst.channels {
		across, down := c.size(dst.bounds)
		planes[i] = make([]byte, across*down*c.Type.size())
		if c.Type == typeHalf {
			packed, err = unpackB44Plane(planes[i], across, down, c.Perceptual != 0, packed)
		} else {
			packed, err = fill(planes[i], packed)
		}
		if err != nil {
			return err
		}
	}
	dst.fromPlanes(planes)
	return nil
}

func unpackB44Plane(plane []byte, across, down int, logarithmic bool, packed []byte) (rest []byte, err error) {
	for top := 0; top < down; top += b44Side {
		for left := 0; left < across; left += b44Side {
			square, size := unpackB44Square(packed)
			if size > len(packed) {
				return nil, io.ErrUnexpectedEOF
			}
			packed = packed[size:]
			for y := range min(b44Side, down-top) {
				for x := range min(b44Side, across-left) {
					binary.LittleEndian.PutUint16(plane[2*((top+y)*across+left+x):], b44Half(square[y][x], logarithmic))
				}
			}
		}
	}
	return packed, nil
}

// unpackB44Square reads zeros past the end of packed.
func unpackB44Square(packed []byte) (square [b44Side][b44Side]uint16, size int) {
	const fieldBits, noStep = 6, 32
	s := bitStream{data: packed}
	first := uint16(s.take(16))
	shift := s.take(fieldBits)
	size = b44Bytes
	step := func() uint16 { return uint16((s.take(fieldBits) - noStep) << shift) }
	if shift >= b44FlatShift {
		size = b44FlatBytes
		step = func() uint16 { return 0 }
	}
	// The differences go down the first column, and then from each column to the next.
	square[0][0] = first
	for y := 1; y < b44Side; y++ {
		square[y][0] = square[y-1][0] + step()
	}
	for x := 1; x < b44Side; x++ {
		for y := range b44Side {
			square[y][x] = square[y][x-1] + step()
		}
	}
	return square, size
}

// b44Half returns the half that has a rank among all, from the most negative up.
func b44Half(rank uint16, logarithmic bool) uint16 {
	const sign = 1 << 15
	bits := ^rank
	if rank&sign != 0 {
		bits = rank &^ sign
	}
	if !logarithmic {
		return bits
	}
	half := float16.Frombits(bits)
	if !half.IsFinite() || half.Float32() < 0 {
		return 0
	}
	return float16.Fromfloat32(float32(8 * math.Log(float64(half.Float32())))).Bits()
}
