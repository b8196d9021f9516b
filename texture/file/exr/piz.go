package exr

import (
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

// inflatePIZ undoes three steps: 16-bit words are ranked among those that occur,
// each channel goes through a wavelet, and the result is Huffman coded.
func inflatePIZ(dst block, packed []byte) error {
	occurring, packed, err := readRanks(packed)
	if err != nil {
		return err
	}
	words := make([]uint16, len(dst.data)/2)
	if err := decodeHuffman(words, packed); err != nil {
		return err
	}
	planes := make([][]uint16, len(dst.channels))
	for i, c := range dst.channels {
		across, down := c.size(dst.bounds)
		each := c.Type.size() / 2
		planes[i], words = words[:across*down*each], words[across*down*each:]
		for half := 0; half < each && len(planes[i]) > 0; half++ {
			wavelet{planes[i][half:], each, across * each, len(occurring) <= 1<<14}.undo(across, down)
		}
	}
	occurring = occurring[:cap(occurring)]
	for r := range dst.runs {
		for i, rank := range planes[r.channel][:len(r.data)/2] {
			binary.LittleEndian.PutUint16(r.data[2*i:], occurring[rank])
		}
		planes[r.channel] = planes[r.channel][len(r.data)/2:]
	}
	return nil
}

// readRanks reads the used part of a bitmap of the words that occur. 0 always does.
func readRanks(packed []byte) (occurring []uint16, rest []byte, err error) {
	const lengthField = 4
	if len(packed) < 4 {
		return nil, nil, io.ErrUnexpectedEOF
	}
	first, last := int(binary.LittleEndian.Uint16(packed)), int(binary.LittleEndian.Uint16(packed[2:]))
	size := max(last-first+1, 0)
	if last >= 1<<13 || len(packed) < 4+size+lengthField {
		return nil, nil, raster.Damaged("a PIZ bitmap from byte %d to %d in a block of %d", first, last, len(packed))
	}
	occurring = make([]uint16, 1, 1<<16)
	for i, b := range packed[4:][:size] {
		for ; b != 0; b &= b - 1 {
			if word := uint16(8*(first+i) + bits.TrailingZeros8(b)); word != 0 {
				occurring = append(occurring, word)
			}
		}
	}
	return occurring, packed[4+size+lengthField:], nil
}

// wavelet is a plane of means and differences.
type wavelet struct {
	words       []uint16
	right, down int  // steps between neighbours
	narrow      bool // values have 14 bits, and sums do not wrap
}

// undo goes from the coarsest scale to the finest, splitting pairs down and then across.
func (w wavelet) undo(width, height int) {
	for size := 1 << bits.Len(uint(min(width, height))) >> 2; size > 0; size /= 2 {
		for y := 0; y+size <= height; y += 2 * size {
			for x := 0; x+size <= width; x += 2 * size {
				at, right, below := y*w.down+x*w.right, size*w.right, size*w.down
				switch wide, tall := x+2*size <= width, y+2*size <= height; {
				case wide && tall:
					w.split(at, below)
					w.split(at+right, below)
					w.split(at, right)
					w.split(at+below, right)
				case tall:
					w.split(at, below)
				case wide:
					w.split(at, right)
				}
			}
		}
	}
}

func (w wavelet) split(at, step int) {
	mean, difference := w.words[at], w.words[at+step]
	if w.narrow {
		second := mean - uint16(int16(difference)>>1)
		w.words[at], w.words[at+step] = second+difference, second
		return
	}
	second := mean - difference>>1
	w.words[at], w.words[at+step] = second+difference-1<<15, second
}
