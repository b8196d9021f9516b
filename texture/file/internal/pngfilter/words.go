package pngfilter

// The functions here work on each of the eight bytes of a word at once.

const (
	wordBytes = 8
	lowBits   = 0x0101010101010101
	highBits  = 0x80 * lowBits
)

// minus wraps around within each byte.
func minus(a, b uint64) uint64 { return ((a | highBits) - b&^highBits) ^ (a^^b)&highBits }

// less returns 1 in each byte where a < b, and else 0.
func less(a, b uint64) uint64 { return (^a&b | ^(a^b)&^((a|highBits)-b&^highBits)) >> 7 & lowBits }

// choose takes yes in each byte where the condition is 1, and no where it is 0.
func choose(condition, yes, no uint64) uint64 { return no ^ (no^yes)&(condition*0xff) }

// apart returns |a - b|, given less(a, b).
func apart(a, b, isLess uint64) uint64 {
	swap := (a ^ b) & (isLess * 0xff)
	return (a ^ swap) - (b ^ swap)
}

// sumSizes adds up the absolute values of signed bytes.
func sumSizes(v uint64) uint64 {
	const evenBytes, eachPair = 0x00ff00ff00ff00ff, 0x0001000100010001
	negative := v >> 7 & lowBits
	v = (v ^ negative*0xff) + negative
	return (v&evenBytes + v>>8&evenBytes) * eachPair >> 48
}

// paeth returns the neighbour that is nearest to left + above - corner.
func paeth(left, above, corner uint64) uint64 {
	aboveIsLower, leftIsLower := less(above, corner), less(left, corner)
	byLeft, byAbove := apart(above, corner, aboveIsLower), apart(left, corner, leftIsLower)
	takesAbove := less(byAbove, byLeft)
	// The corner can only be nearest if it lies between the others. Then it is off by the difference of their errors.
	byCorner := apart(byAbove, byLeft, takesAbove)
	takesCorner := less(byCorner, choose(takesAbove, byAbove, byLeft)) & (aboveIsLower ^ leftIsLower)
	return choose(takesCorner, corner, choose(takesAbove, above, left))
}
