package jpegplanes

import (
	"bufio"
	"io"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

const longestCode = 16

// huffman is a canonical code: those of each length count up, and follow on from the shorter ones.
type huffman struct {
	symbols []byte
	// By length: the first 16 bits that start with no code so short, and what takes a code to its symbol.
	limit, offset [longestCode + 1]int32
}

// readHuffman reads how many codes each length has, and then their symbols.
func readHuffman(data []byte) (h *huffman, rest []byte, err error) {
	if len(data) < longestCode {
		return nil, nil, io.ErrUnexpectedEOF
	}
	h = &huffman{}
	var code, total int32
	for length := 1; length <= longestCode; length++ {
		h.offset[length] = total - code
		code += int32(data[length-1])
		total += int32(data[length-1])
		if code > 1<<length {
			return nil, nil, raster.Damaged("a Huffman table has too many codes of %d bits", length)
		}
		h.limit[length] = code << (longestCode - length)
		code *= 2
	}
	data = data[longestCode:]
	if len(data) < int(total) {
		return nil, nil, io.ErrUnexpectedEOF
	}
	h.symbols = data[:total]
	return h, data[total:], nil
}

// bitReader reads coded data up to the next marker. It keeps the first error, and from then on gives zeros.
type bitReader struct {
	in    *bufio.Reader
	bits  uint64 // the next in the highest place
	count int
	err   error
}

// refill stops before a marker. A byte that looks like the start of one is followed by a 0.
func (r *bitReader) refill() {
	const room = 56
	ahead, _ := r.in.Peek(2 * 8) // fewer at the end of the file
	used := 0
	for r.count <= room && used < len(ahead) {
		b := ahead[used]
		if b == markerPrefix {
			if used+1 == len(ahead) || ahead[used+1] != 0 {
				break
			}
			used++
		}
		used++
		r.bits |= uint64(b) << (room - r.count)
		r.count += 8
	}
	_, _ = r.in.Discard(used) // they have just been seen
}

func (r *bitReader) take(width int) int32 {
	if r.count < width {
		r.refill()
	}
	if r.count < width {
		r.fail(io.ErrUnexpectedEOF)
		return 0
	}
	v := int32(r.bits >> (64 - width))
	r.bits <<= width
	r.count -= width
	return v
}

// signed reads a value of some bits, of which the lower half stands for negative ones.
func (r *bitReader) signed(width int) int32 {
	if width > longestCode {
		r.fail(raster.Damaged("a coefficient of %d bits", width))
		return 0
	}
	v := r.take(width)
	if width > 0 && v < 1<<(width-1) {
		v -= 1<<width - 1
	}
	return v
}

func (r *bitReader) symbol(h *huffman) int {
	if r.count < longestCode {
		r.refill()
	}
	ahead := int32(r.bits >> (64 - longestCode))
	for length := 1; length <= longestCode; length++ {
		if ahead < h.limit[length] {
			r.take(length)
			return int(h.symbols[ahead>>(longestCode-length)+h.offset[length]])
		}
	}
	r.fail(raster.Damaged("a Huffman code means nothing"))
	return 0
}

func (r *bitReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// restart drops the rest of a byte, and steps over the marker that follows it.
func (r *bitReader) restart() {
	r.bits, r.count = 0, 0
	b, err := r.in.ReadByte()
	for err == nil && b == markerPrefix {
		b, err = r.in.ReadByte()
	}
	if err != nil {
		r.fail(err)
	} else if Marker(b) < firstRestart || Marker(b) > lastRestart {
		r.fail(raster.Damaged("a restart marker is missing"))
	}
}
