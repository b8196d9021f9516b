package exr

import (
	"encoding/binary"
	"io"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

const (
	longestCode = 58
	quickBits   = 12 // how many bits one look-up takes in
)

// bitStream reads from the highest bit of each byte, and zeros past the end.
type bitStream struct {
	data []byte
	at   int
}

// peek returns the next 64 bits.
func (s *bitStream) peek() uint64 {
	var padded [9]byte
	window := s.data[min(s.at/8, len(s.data)):]
	if len(window) < len(padded) {
		copy(padded[:], window)
		window = padded[:]
	}
	return binary.BigEndian.Uint64(window)<<(s.at%8) | uint64(window[8])>>(8-s.at%8)
}

func (s *bitStream) take(width int) int {
	v := s.peek() >> (64 - width)
	s.at += width
	return int(v)
}

// huffman is PIZ's canonical code, in which the longest codes have the lowest values.
type huffman struct {
	symbols  [longestCode + 1][]uint32 // by the length of their codes
	first    [longestCode + 1]uint64   // the lowest code of each length
	shortest [1 << quickBits]uint8     // the least length of a code that starts so
}

// readHuffman reads the length of each symbol's code. Lengths that no code has stand for gaps of unused symbols.
func readHuffman(s *bitStream, lowest, highest uint32) *huffman {
	const lengthBits = 6
	const shortGap, leastShortGap = 59, 2
	const longGap, leastLongGap = 63, 6
	h := &huffman{}
	for symbol := lowest; symbol <= highest; {
		switch length := s.take(lengthBits); {
		case length == longGap:
			symbol += uint32(s.take(8) + leastLongGap)
		case length >= shortGap:
			symbol += uint32(length - shortGap + leastShortGap)
		default:
			h.symbols[length] = append(h.symbols[length], symbol)
			symbol++
		}
	}
	for length := longestCode; length > 1; length-- {
		h.first[length-1] = (h.first[length] + uint64(len(h.symbols[length]))) >> 1
	}
	for start := range h.shortest {
		length := 1
		for ; length <= quickBits; length++ {
			rank := uint64(start>>(quickBits-length)) - h.first[length]
			if rank < uint64(len(h.symbols[length])) {
				break
			}
		}
		h.shortest[start] = uint8(length)
	}
	return h
}

func (h *huffman) next(s *bitStream) (symbol uint32, ok bool) {
	ahead := s.peek()
	for length := int(h.shortest[ahead>>(64-quickBits)]); length <= longestCode; length++ {
		if rank := ahead>>(64-length) - h.first[length]; rank < uint64(len(h.symbols[length])) {
			s.at += length
			return h.symbols[length][rank], true
		}
	}
	return 0, false
}

// decodeHuffman fills dst. The highest symbol repeats the last word.
func decodeHuffman(dst []uint16, packed []byte) error {
	var head struct{ Lowest, Highest, _, Bits, _ uint32 }
	n, err := binary.Decode(packed, binary.LittleEndian, &head)
	if err != nil || head.Highest > 1<<16 {
		return raster.Damaged("a Huffman table up to symbol %d in %d bytes", head.Highest, len(packed))
	}
	s := &bitStream{data: packed[n:]}
	h := readHuffman(s, head.Lowest, head.Highest)
	s.at = (s.at + 7) / 8 * 8 // the codes start on a byte
	for i := 0; i < len(dst); {
		symbol, ok := h.next(s)
		word, count := uint16(symbol), 1
		if symbol == head.Highest && i > 0 {
			word, count = dst[i-1], s.take(8)
		}
		if s.at > 8*len(s.data) {
			return io.ErrUnexpectedEOF
		}
		if !ok || count > len(dst)-i {
			return raster.Damaged("a Huffman code at bit %d means nothing", s.at)
		}
		for end := i + count; i < end; i++ {
			dst[i] = word
		}
	}
	return nil
}
