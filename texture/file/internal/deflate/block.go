package deflate

import (
	"encoding/binary"
	"math"
)

// The types of block.
const (
	storedBlock = iota
	fixedBlock
	dynamicBlock
)

// census is how often a block uses each symbol.
type census struct {
	literals  [literalSymbols]uint32
	distances [distanceSymbols]uint32
	extraBits int
}

func takeCensus(tokens []token) (c census) {
	// With two tables, a count seldom waits for the one before.
	var even, odd [kinds]uint32
	for i := 1; i < len(tokens); i += 2 {
		even[tokens[i-1].kind()]++
		odd[tokens[i].kind()]++
	}
	if len(tokens)%2 == 1 {
		even[tokens[len(tokens)-1].kind()]++
	}
	count := func(kind token) uint32 { return even[kind] + odd[kind] }
	for literal := range token(firstLength) {
		c.literals[literal] = count(literal)
	}
	c.literals[endOfBlock] = 1
	for length := shortestMatch; length <= longestMatch; length++ {
		symbol, _, width := lengthSymbol(length)
		c.literals[symbol] += count(lengthToken(length))
		c.extraBits += width * int(count(lengthToken(length)))
	}
	for symbol := range c.distances {
		c.distances[symbol] = count(firstDistance + token(symbol))
		c.extraBits += distanceWidth(symbol) * int(c.distances[symbol])
	}
	return c
}

// alphabets holds the widths of a block's two Huffman codes.
type alphabets struct {
	literals  [literalSymbols + 2]uint8 // the fixed code counts two that never occur
	distances [distanceSymbols]uint8
}

// fitted returns the best codes for the symbols.
func (c *census) fitted() (a alphabets) {
	fitWidths(a.literals[:], c.literals[:], longestCode)
	fitWidths(a.distances[:], c.distances[:], longestCode)
	return a
}

// fixedAlphabets returns the codes of RFC 1951, 3.2.6.
func fixedAlphabets() (a alphabets) {
	for symbol := range a.literals {
		switch {
		case symbol < 144 || symbol >= 280:
			a.literals[symbol] = 8
		case symbol < endOfBlock:
			a.literals[symbol] = 9
		default:
			a.literals[symbol] = 7
		}
	}
	for symbol := range a.distances {
		a.distances[symbol] = 5
	}
	return a
}

// size returns how many bits the symbols take in some codes.
func (c *census) size(a *alphabets) int {
	return c.extraBits + weigh(c.literals[:], a.literals[:]) + weigh(c.distances[:], a.distances[:])
}

func weigh(counts []uint32, widths []uint8) (sum int) {
	for symbol, count := range counts {
		sum += int(count) * int(widths[symbol])
	}
	return sum
}

// tokenCodes returns the code of each kind of token, and of the end of the block.
func (a *alphabets) tokenCodes(codes *[kinds]tokenCode) (end code) {
	var literals [len(a.literals)]code
	var distances [len(a.distances)]code
	assignCodes(literals[:], a.literals[:])
	assignCodes(distances[:], a.distances[:])
	for literal, c := range literals[:firstLength] {
		codes[literal] = tokenCode{bits: c.bits, width: uint16(c.width)}
	}
	for length := shortestMatch; length <= longestMatch; length++ {
		symbol, extra, width := lengthSymbol(length)
		c := literals[symbol].followedBy(extra, width)
		codes[lengthToken(length)] = tokenCode{bits: c.bits, width: uint16(c.width)}
	}
	for symbol, c := range distances {
		width := c.width + uint8(distanceWidth(symbol))
		codes[firstDistance+symbol] = tokenCode{bits: c.bits, scale: 1 << c.width, width: uint16(width)}
	}
	return literals[endOfBlock]
}

// writeBlock writes the tokens that stand for some data in the smallest of the three types of block.
// It returns the codes that suit them best.
func (w *bitWriter) writeBlock(tokens []token, data []byte, final bool) alphabets {
	const storedOverhead = 5
	symbols := takeCensus(tokens)
	fitted, fixed := symbols.fitted(), fixedAlphabets()
	header := describe(&fitted)
	dynamicSize, fixedSize := header.size()+symbols.size(&fitted), symbols.size(&fixed)
	size := min(dynamicSize, fixedSize)
	chosen := &fitted
	switch {
	case size/8 > len(data)+storedOverhead:
		w.writeStored(data, final)
		return fitted
	case size == fixedSize:
		w.beginBlock(fixedBlock, final)
		chosen = &fixed
	default:
		w.beginBlock(dynamicBlock, final)
		header.write(w)
	}
	var codes [kinds]tokenCode
	end := chosen.tokenCodes(&codes)
	w.writeTokens(tokens, &codes, size)
	w.write(end)
	return fitted
}

func (w *bitWriter) beginBlock(blockType int, final bool) {
	head := blockType << 1
	if final {
		head |= 1
	}
	w.number(head, 3)
}

// writeStored writes data as it is, in one block or more, and ends on a whole byte.
func (w *bitWriter) writeStored(data []byte, final bool) {
	for more := true; more; {
		length := min(len(data), math.MaxUint16)
		more = length < len(data)
		w.beginBlock(storedBlock, final && !more)
		w.align()
		w.out = binary.LittleEndian.AppendUint16(w.out, uint16(length))
		w.out = binary.LittleEndian.AppendUint16(w.out, ^uint16(length))
		w.out = append(w.out, data[:length]...)
		data = data[length:]
	}
}
