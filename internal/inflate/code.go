package inflate

import (
	"math"
	"math/bits"
)

// The alphabets of section 3.2.5. The fixed codes have words for two more symbols of each, which must not be used.
const (
	endOfBlock      = 256
	literalSymbols  = 286
	distanceSymbols = 30
	unusedSymbols   = 2

	noSymbol    = math.MaxUint16
	longestWord = 15
	leastMatch  = 3
)

// lengthOf returns the least length that a symbol stands for, and how many bits follow to add to it.
func lengthOf(symbol uint) (least, extra uint) {
	n := symbol - endOfBlock - 1
	switch {
	case n < 8:
		return leastMatch + n, 0
	case symbol == literalSymbols-1:
		return longestMatch, 0
	}
	extra = n/4 - 1
	return leastMatch + (4+n%4)<<extra, extra
}

// distanceOf is lengthOf for distances.
func distanceOf(symbol uint) (least, extra uint) {
	if symbol < 4 {
		return 1 + symbol, 0
	}
	extra = symbol/2 - 1
	return 1 + (2+symbol%2)<<extra, extra
}

// code is a Huffman code of section 3.2.2: the words of one length are consecutive numbers, in the symbols' order.
type code struct {
	// By the length of a word:
	first [longestWord + 1]uint // the least word
	count [longestWord + 1]uint
	start [longestWord + 1]uint // where in symbols

	symbols [literalSymbols + unusedSymbols]uint16
}

// assign makes the code from the length of each symbol's word, 0 for none.
func (c *code) assign(lengths []uint8) error {
	clear(c.count[:])
	for _, length := range lengths {
		c.count[length]++
	}
	var word, words uint
	for length := 1; length <= longestWord; length++ {
		word *= 2
		c.first[length], c.start[length] = word, words
		word += c.count[length]
		words += c.count[length]
	}
	complete := word == 1<<longestWord
	if !complete && (words > 1 || words != c.count[1]) { // a block may use just one distance, or none
		return corrupt("the lengths of a code do not add up")
	}
	next := c.start
	for symbol, length := range lengths {
		if length != 0 {
			c.symbols[next[length]] = uint16(symbol)
			next[length]++
		}
	}
	return nil
}

// decode returns the symbol that some input starts with, or noSymbol, and the length of its word.
func (c *code) decode(input uint64) (symbol, length uint) {
	highFirst := uint(bits.Reverse16(uint16(input)))
	for length := uint(1); length <= longestWord; length++ {
		if rank := highFirst>>(16-length) - c.first[length]; rank < c.count[length] {
			return uint(c.symbols[c.start[length]+rank]), length
		}
	}
	return noSymbol, longestWord
}

// word is a symbol with its bits in the order of the input.
type word struct{ symbol, bits, length uint }

// eachWord visits the words up to a length, the shortest first.
func (c *code) eachWord(longest uint, visit func(word)) {
	for length := uint(1); length <= longest; length++ {
		for rank := range c.count[length] {
			reversed := bits.Reverse16(uint16(c.first[length]+rank)) >> (16 - length)
			visit(word{symbol: uint(c.symbols[c.start[length]+rank]), bits: uint(reversed), length: length})
		}
	}
}
