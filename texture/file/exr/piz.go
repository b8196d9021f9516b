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
		each := c.Type.size() / 2 // the two halves of a 32-bit sample go through the wavelet apart
		count := across * down * each
		planes[i] = words[:count]
		words = words[count:]
		for half := 0; half < each && count > 0; half++ {
			w := wavelet{words: planes[i][half:], right: each, down: across * each, narrow: len(occurring) <= 1<<14}
			w.undo(across, down)
		}
	}
	occurring = occurring[:cap(occurring)] // so that any rank is within it, even in a damaged file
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
	const rangeField, lengthField = 4, 4 // before and after the bitmap
	const bitmapSize = 1 << 16 / 8
	if len(packed) < rangeField {
		return nil, nil, io.ErrUnexpectedEOF
	}
	first := int(binary.LittleEndian.Uint16(packed))
	last := int(binary.LittleEndian.Uint16(packed[2:]))
	size := max(last-first+1, 0)
	if last >= bitmapSize || len(packed) < rangeField+size+lengthField {
		return nil, nil, raster.Damaged("a PIZ bitmap from byte %d to %d in a block of %d", first, last, len(packed))
	}
	occurring = make([]uint16, 1, 1<<16)
	for i, b := range packed[rangeField:][:size] {
		for ; b != 0; b &= b - 1 {
			if word := uint16(8*(first+i) + bits.TrailingZeros8(b)); word != 0 {
				occurring = append(occurring, word)
			}
		}
	}
	return occurring, packed[rangeField+size+lengthField:], nil
}

// wavelet is a plane of means and differences.
type wavelet struct {
	words       []uint16
	right, down int  // steps between neighbours
	narrow      bool // values have 14 bits, and sums do not wrap
}

// undo goes from the coarsest scale to the finest, splitting pairs down and then across.
func (w wavelet) undo(width, height int) {
	// Half of the largest power of two that fits both sides.
	coarsest := 1 << bits.Len(uint(min(width, height))) / 4
	for size := coarsest; size > 0; size /= 2 {
		for y := 0; y+size <= height; y += 2 * size {
			for x := 0; x+size <= width; x += 2 * size {
				at := y*w.down + x*w.right
				right := size * w.right
				below := size * w.down
				wide := x+2*size <= width
				tall := y+2*size <= height
				switch {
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

// split turns a mean and a difference back into two values.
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
