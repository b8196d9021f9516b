package basis

import (
	"errors"
	"fmt"
)

var errCutShort = errors.New("the data ends too soon")

// stream reads bits, lowest first. After the first error it reads zeros.
type stream struct {
	data  []byte
	bits  uint64
	count int
	err   error
}

func (s *stream) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *stream) take(width int) int {
	for ; s.count < width; s.count += 8 {
		if len(s.data) == 0 {
			s.fail(errCutShort)
			return 0
		}
		s.bits |= uint64(s.data[0]) << s.count
		s.data = s.data[1:]
	}
	v := int(s.bits & (1<<width - 1))
	s.bits >>= width
	s.count -= width
	return v
}

// number reads pieces of a width, each followed by a bit that says another comes.
func (s *stream) number(width int) (v int) {
	for shift := 0; shift < 32; shift += width {
		v |= s.take(width) << shift
		if more := s.take(1); more == 0 {
			return v
		}
	}
	s.fail(errors.New("a run length has more than 32 bits"))
	return 0
}

const longestCode = 16

// code is a canonical Huffman code: its symbols in the order of their codes, and how many have each length.
type code struct {
	symbols []uint16
	counts  [longestCode + 1]int
}

func newCode(lengths []uint8) (c code) {
	for length := 1; length <= longestCode; length++ {
		for symbol, l := range lengths {
			if int(l) == length {
				c.symbols = append(c.symbols, uint16(symbol))
				c.counts[length]++
			}
		}
	}
	return c
}

// symbol reads one code, a bit at a time.
func (s *stream) symbol(c *code) int {
	rank, shorter := 0, 0 // rank is among the codes of the length reached
	for _, count := range c.counts[1:] {
		rank = 2*rank + s.take(1)
		if rank < count {
			return int(c.symbols[shorter+rank])
		}
		rank -= count
		shorter += count
	}
	s.fail(errors.New("a Huffman code is not in its table"))
	return 0
}

var (
	// lengthOrder is the order in which a table gives the lengths of the code for its lengths.
	lengthOrder = [...]int{17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16}
	// The symbols past longestCode are runs of lengths.
	lengthRuns = [...]struct {
		least, bits int
		repeats     bool // the last length; otherwise zeros
	}{{3, 3, false}, {11, 7, false}, {3, 2, true}, {7, 7, true}}
)

// code reads a Huffman table, whose code lengths are themselves coded.
func (s *stream) code() code {
	total := s.take(14)
	if total == 0 {
		return code{}
	}
	var small [len(lengthOrder)]uint8
	given := s.take(5)
	if given > len(small) {
		s.fail(fmt.Errorf("a Huffman table has %d length codes, and the limit is %d", given, len(small)))
		return code{}
	}
	for _, symbol := range lengthOrder[:given] {
		small[symbol] = uint8(s.take(3))
	}
	lengthCode := newCode(small[:])
	lengths := make([]uint8, 0, total)
	for len(lengths) < total && s.err == nil {
		symbol := s.symbol(&lengthCode)
		length, times := uint8(symbol), 1
		if symbol > longestCode {
			run := lengthRuns[symbol-longestCode-1]
			times = run.least + s.take(run.bits)
			length = 0
			if run.repeats && len(lengths) > 0 {
				length = lengths[len(lengths)-1]
			}
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) > total {
		s.fail(fmt.Errorf("a Huffman table of %d symbols has %d lengths", total, len(lengths)))
	}
	return newCode(lengths)
}
