package deflate

import (
	"math/bits"
	"slices"

	"github.com/texelier/texelier/internal/huffman"
)

const longestCode = 15

// A code is some bits, the first lowest.
type code struct {
	bits  uint32
	width uint8
}

// followedBy returns the code with extra bits after it.
func (c code) followedBy(extra, width int) code {
	return code{c.bits | uint32(extra)<<c.width, c.width + uint8(width)}
}

// fitWidths sets the widths of a complete Huffman code for some counts. None is above limit, and unused symbols get 0.
func fitWidths(widths []uint8, counts []uint32, limit uint8) {
	const symbolBits = 9
	used := make([]uint32, 0, literalSymbols) // each a count above its symbol
	for symbol, count := range counts {
		if count > 0 {
			used = append(used, count<<symbolBits|uint32(symbol))
		}
	}
	for symbol := 0; len(used) < 2; symbol++ { // some readers refuse a code of fewer
		if counts[symbol] == 0 {
			used = append(used, uint32(symbol))
		}
	}
	slices.Sort(used)

	ascending := make([]int, 0, literalSymbols)
	for _, entry := range used {
		ascending = append(ascending, int(entry>>symbolBits))
	}
	clear(widths)
	for i, width := range huffman.Lengths(ascending, int(limit)) {
		widths[used[i]%(1<<symbolBits)] = uint8(width)
	}
}

// assignCodes gives each symbol the code that its width implies (RFC 1951, 3.2.2).
func assignCodes(codes []code, widths []uint8) {
	var counts, next [longestCode + 1]uint16
	for _, width := range widths {
		counts[width]++
	}
	for width := 1; width < longestCode; width++ {
		next[width+1] = (next[width] + counts[width]) << 1
	}
	for symbol, width := range widths {
		codes[symbol] = code{uint32(bits.Reverse16(next[width]) >> (16 - width)), width}
		next[width]++
	}
}
