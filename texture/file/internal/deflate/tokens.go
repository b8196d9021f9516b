package deflate

import "math/bits"

// The limits of RFC 1951.
const (
	// Window is how far back a match can reach.
	Window = 32 << 10

	shortestMatch, longestMatch = 3, 258

	endOfBlock      = 256
	literalSymbols  = 286 // with the end of a block and the lengths
	distanceSymbols = 30
)

// A token is a literal, the length of a match or its distance. All are counted and written alike, by looking up their
// kind, so that no branch depends on the data. Above the kind lie a distance's extra bits.
type token uint32

// The kinds below firstLength are the literals.
const (
	firstLength   = 256 // one kind for each length
	firstDistance = 512 // one for each symbol
	kindBits      = 10
	kinds         = 1 << kindBits
)

func (t token) kind() uint32  { return uint32(t) % kinds }
func (t token) extra() uint32 { return uint32(t) >> kindBits }

func (t token) isLiteral() bool { return t < firstLength }

func lengthToken(length int) token { return token(firstLength + length - shortestMatch) }

func distanceToken(distance int) token {
	// After the first four, each two symbols cover twice as much as the two before.
	d := uint32(distance - 1)
	width := uint32(bits.Len32(d|2)-2) & 31
	symbol := 2*width + d>>width
	return token(firstDistance + symbol + d&(1<<width-1)<<kindBits)
}

// distanceWidth returns how many extra bits follow a distance's symbol.
func distanceWidth(symbol int) int { return max(symbol/2-1, 0) }

// lengthSymbol returns the symbol of a length, and the extra bits that follow it.
func lengthSymbol(length int) (symbol, extra, width int) {
	if length == longestMatch {
		return literalSymbols - 1, 0, 0
	}
	// After the first eight, each four symbols cover twice as much as the four before.
	n := length - shortestMatch
	width = bits.Len(uint(n|4)) - 3
	return endOfBlock + 1 + 4*width + n>>width, n & (1<<width - 1), width
}
