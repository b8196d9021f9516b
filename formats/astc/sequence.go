package astc

import (
	"encoding/binary"
	"math/bits"
)

// ASTC stores weights and endpoints as integer sequences, whose values need not
// take whole bits: five digits in base 3 (trits) share 8 bits, and three in base 5 (quints) share 7.

// bits128 is a block as one little-endian number.
type bits128 struct{ low, high uint64 }

func load(block []byte) bits128 {
	return bits128{binary.LittleEndian.Uint64(block), binary.LittleEndian.Uint64(block[8:])}
}

func (b bits128) reversed() bits128 { return bits128{bits.Reverse64(b.high), bits.Reverse64(b.low)} }

func (b bits128) field(at, width int) int {
	word := b.low>>at | b.high<<uint(64-at)
	if at > 64 {
		word = b.high >> (at - 64)
	}
	return int(word & (1<<width - 1))
}

// cursor reads fields in turn, and zeros from end on.
type cursor struct {
	bits128
	at, end int
}

func (c *cursor) take(width int) int {
	v := c.field(c.at, max(min(width, c.end-c.at), 0))
	c.at += width
	return v
}

// alphabet is a range of values, as an index into alphabets.
type alphabet int

// A value is a digit in base 1, 3 or 5 above some plain bits.
var alphabets = [...]struct{ base, bits int }{
	{1, 1},
	{3, 0},
	{1, 2},
	{5, 0},
	{3, 1},
	{1, 3},
	{5, 1},
	{3, 2},
	{1, 4},
	{5, 2},
	{3, 3},
	{1, 5},
	{5, 3},
	{3, 4},
	{1, 6},
	{5, 4},
	{3, 5},
	{1, 7},
	{5, 5},
	{3, 6},
	{1, 8},
}

// The alphabets that weights and endpoints may use.
const (
	finestForWeights alphabet = 11
	coarsestForEnds  alphabet = 4
	finestForEnds             = alphabet(len(alphabets) - 1)
)

// alphabetOf returns the coarsest alphabet with at least so many values.
func alphabetOf(levels int) alphabet {
	a := alphabet(0)
	for alphabets[a].base<<alphabets[a].bits < levels {
		a++
	}
	return a
}

// size returns the bits that a sequence takes.
func (a alphabet) size(count int) int {
	coding := alphabets[a]
	plain := count * coding.bits
	switch coding.base {
	case 3:
		return plain + (8*count+4)/5
	case 5:
		return plain + (7*count+2)/3
	}
	return plain
}

// The digits of five or three values share one code, whose pieces follow each value's plain bits.
var codePieces = [...][]int{1: {0}, 3: {2, 2, 1, 2, 1}, 5: {3, 2, 2}}

// read fills dst from the sequence that starts at a bit.
func (a alphabet) read(dst []uint8, b bits128, at int) {
	coding := alphabets[a]
	c := cursor{bits128: b, at: at, end: at + a.size(len(dst))}
	pieces := codePieces[coding.base]
	for len(dst) > 0 {
		var plain [5]int
		code, shift := 0, 0
		for i, width := range pieces {
			plain[i] = c.take(coding.bits)
			code |= c.take(width) << shift
			shift += width
		}
		var digits [5]int
		switch coding.base {
		case 3:
			digits = trits(code)
		case 5:
			digits = quints(code)
		}
		count := min(len(pieces), len(dst))
		for i := range count {
			dst[i] = uint8(digits[i]<<coding.bits | plain[i])
		}
		dst = dst[count:]
	}
}

// trits returns the five digits of a code of 8 bits.
func trits(code int) (t [5]int) {
	low := code & 31
	switch {
	case code>>2&7 == 7:
		low = code>>5<<2 | code&3
		t[3], t[4] = 2, 2
	case code>>5&3 == 3:
		t[3], t[4] = code>>7, 2
	default:
		t[3], t[4] = code>>5&3, code>>7
	}
	switch {
	case low&3 == 3:
		t[0], t[1], t[2] = min(low>>2&3, 2), low>>4, 2
	case low>>2&3 == 3:
		t[0], t[1], t[2] = low&3, 2, 2
	default:
		t[0], t[1], t[2] = low&3, low>>2&3, low>>4
	}
	return t
}

// quints returns the three digits of a code of 7 bits.
func quints(code int) [5]int {
	low, last := code&31, code>>5
	if code&0b110 == 0b110 {
		if last == 0 {
			last = code >> 3
			if code&1 == 1 {
				last = 4
			}
			return [5]int{4, 4, last}
		}
		low, last = code&0b11001|(3-last)<<1, 4
	}
	if low&7 == 5 {
		return [5]int{low >> 3, 4, last}
	}
	return [5]int{low & 7, low >> 3, last}
}
