package astc

// endMode is how a partition's two colours are coded. These are the LDR ways.
type endMode int

const (
	greyDirect      endMode = 0
	greyOffset      endMode = 1
	greyAlphaDirect endMode = 4
	greyAlphaOffset endMode = 5
	rgbScaled       endMode = 6
	rgbDirect       endMode = 8
	rgbOffset       endMode = 9
	rgbaScaled      endMode = 10
	rgbaDirect      endMode = 12
	rgbaOffset      endMode = 13
)

// values returns how many stored values make up the two colours.
func (m endMode) values() int { return 2 * (int(m)/4 + 1) }

// endCoding returns how many values the endpoints have, and the finest alphabet in which they fit, if any does.
func (l *layout) endCoding() (count int, a alphabet, fits bool) {
	for _, m := range l.modes[:l.partitions] {
		count += m.values()
	}
	a = finestForEnds
	for a >= coarsestForEnds && a.size(count) > l.valuesEnd-l.valuesAt {
		a--
	}
	return count, a, count <= mostValues && a >= coarsestForEnds
}

// readValues reads the values of all endpoints as bytes. It reports false for an illegal block.
func (l *layout) readValues(b bits128, values *[mostValues]uint8) bool {
	count, a, fits := l.endCoding()
	if fits {
		a.read(values[:count], b, l.valuesAt)
		a.widenEnds(values[:count])
	}
	return fits
}

// widenEnds turns stored values into the bytes that they stand for.
func (a alphabet) widenEnds(values []uint8) {
	for i, v := range values {
		values[i] = endValues[a][v]
	}
}

// readEnds reports false for an illegal block.
func (u *unpacked) readEnds(b bits128, l layout) bool {
	var values [mostValues]uint8
	if !l.readValues(b, &values) {
		return false
	}
	rest := values[:]
	for p, m := range l.modes[:l.partitions] {
		u.ends[p] = m.colours(pairUp(rest[:m.values()]))
		rest = rest[m.values():]
	}
	u.second = l.second
	return true
}

// colour has room for what is computed before it is clamped.
type colour [4]int

// pairUp deals the values in turn to two colours that start opaque.
func pairUp(values []uint8) (even, odd colour) {
	even[3], odd[3] = 255, 255
	for i := range len(values) / 2 {
		even[i] = int(values[2*i])
		odd[i] = int(values[2*i+1])
	}
	return even, odd
}

// colours turns the values that pairUp dealt into two endpoints.
func (m endMode) colours(even, odd colour) [2]Texel {
	switch m {
	case greyDirect:
		return clampedEnds(grey(even[0], 255), grey(odd[0], 255))
	case greyOffset:
		base := even[0]>>2 | odd[0]&0xc0
		return clampedEnds(grey(base, 255), grey(base+odd[0]&0x3f, 255))
	case greyAlphaOffset:
		even, odd = offset(even, odd, 2)
		fallthrough
	case greyAlphaDirect:
		return clampedEnds(grey(even[0], even[1]), grey(odd[0], odd[1]))
	case rgbScaled:
		even[2], odd[2] = 255, 255
		fallthrough
	case rgbaScaled:
		red, green, blue, scale := even[0], odd[0], even[1], odd[1]
		darker := colour{red * scale >> 8, green * scale >> 8, blue * scale >> 8, even[2]}
		return clampedEnds(darker, colour{red, green, blue, odd[2]})
	case rgbOffset, rgbaOffset:
		even, odd = offset(even, odd, m.values()/2)
		fallthrough
	case rgbDirect, rgbaDirect:
		// Storing the brighter colour first asks for blue contraction.
		if odd[0]+odd[1]+odd[2] < even[0]+even[1]+even[2] {
			return clampedEnds(odd.towardsBlue(), even.towardsBlue())
		}
		return clampedEnds(even, odd)
	}
	return [2]Texel{errorColour, errorColour}
}

func grey(level, alpha int) colour { return colour{level, level, level, alpha} }

// offset reads the first channels as a base, which borrows its top bit, and a signed 6-bit step.
func offset(base, step colour, channels int) (from, to colour) {
	from, to = base, step
	for c := range channels {
		from[c] = base[c]>>1 | step[c]&0x80
		to[c] = from[c] + int(int8(step[c]<<1)>>2)
	}
	return from, to
}

func (c colour) towardsBlue() colour {
	return colour{(c[0] + c[2]) >> 1, (c[1] + c[2]) >> 1, c[2], c[3]}
}

func clampedEnds(first, second colour) (ends [2]Texel) {
	for c := range first {
		ends[0][c] = uint8(min(max(first[c], 0), 255))
		ends[1][c] = uint8(min(max(second[c], 0), 255))
	}
	return ends
}
