package deflate

import (
	"math/bits"
	"slices"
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

	// A tree that is too deep gets flatter when its rarest symbols are taken to be less rare.
	var weights [literalSymbols]uint32
	var depths [2 * literalSymbols]uint8
	for least := uint32(1); ; least *= 2 {
		for i, entry := range used {
			weights[i] = max(entry>>symbolBits, least)
		}
		treeDepths(&depths, weights[:len(used)])
		if depths[0] <= limit {
			break
		}
	}
	clear(widths)
	for i, entry := range used {
		widths[entry%(1<<symbolBits)] = depths[i]
	}
}

// treeDepths sets the depth of each leaf of a Huffman tree. The weights ascend, so the first is the deepest.
func treeDepths(depths *[2 * literalSymbols]uint8, leaves []uint32) {
	// The inner nodes follow the leaves. They ascend too, so the lightest node is at the front of one of the two.
	var weights [2 * literalSymbols]uint32
	var parents [2 * literalSymbols]uint16
	copy(weights[:], leaves)
	leaf, inner, root := 0, len(leaves), 2*len(leaves)-2
	for node := len(leaves); node <= root; node++ {
		for range 2 {
			child := inner
			if leaf < len(leaves) && (inner == node || weights[leaf] <= weights[inner]) {
				child = leaf
				leaf++
			} else {
				inner++
			}
			weights[node] += weights[child]
			parents[child] = uint16(node)
		}
	}
	depths[root] = 0
	for node := root - 1; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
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
