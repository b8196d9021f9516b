package basis

// tint is a colour without its brightness: red and blue less green, in steps of 4. Selectors do not change it, unless
// they clamp, so a block need only look at endpoints of about its own.
type tint struct{ red, blue int8 }

// tintKey is a tint as one number.
type tintKey uint32

func (t tint) key() tintKey { return tintKey(uint8(t.red))<<8 | tintKey(uint8(t.blue)) }

// newTint takes the sums of 16 texels.
func newTint(r, g, b int) tint { return tint{int8((r - g + 32) >> 6), int8((b - g + 32) >> 6)} }

func tintOf(s *site) tint {
	var redAndBlue, green uint32
	for _, texel := range &s.texels {
		redAndBlue += texel & 0xff00ff
		green += texel & 0x00ff00
	}
	return newTint(int(redAndBlue&0xffff), int(green>>8), int(redAndBlue>>16))
}

// tintRange is the bounds of some tints.
type tintRange struct{ low, high tint }

var emptyTintRange = tintRange{low: tint{127, 127}, high: tint{-128, -128}}

func (r tintRange) with(t tint) tintRange {
	return tintRange{
		low:  tint{min(r.low.red, t.red), min(r.low.blue, t.blue)},
		high: tint{max(r.high.red, t.red), max(r.high.blue, t.blue)},
	}
}

// distance returns about the square of the way from a tint to the range.
func (r tintRange) distance(t tint) int {
	red := int(t.red) - int(min(max(t.red, r.low.red), r.high.red))
	blue := int(t.blue) - int(min(max(t.blue, r.low.blue), r.high.blue))
	return red*red + blue*blue - max(red*blue, 0)
}
