package astc

// The HDR ways to code endpoints. They give 12 bits a channel.
const (
	hdrGreyWide   endMode = 2
	hdrGreyNarrow endMode = 3
	hdrRGBScaled  endMode = 7
	hdrRGB        endMode = 11
	hdrRGBPlainA  endMode = 14
	hdrRGBA       endMode = 15
)

const (
	hdrOne     = 0x780
	hdrLargest = 0xfff
)

func (m endMode) isHDR() bool { return m%4 == 3 || m == hdrGreyWide || m == hdrRGBPlainA }

// wideEnds turns a partition's values, in any mode, into its endpoints.
func (m endMode) wideEnds(v []uint8) (e wideEnds) {
	if !m.isHDR() {
		ends := m.colours(pairUp(v))
		for c := range 4 {
			e.setShares(c, ends[0][c], ends[1][c])
		}
		return e
	}
	from, to := m.hdrColours(v)
	from[3], to[3] = hdrOne, hdrOne
	if m == hdrRGBA {
		from[3], to[3] = hdrAlphas(int(v[6]), int(v[7]))
	}
	for c := range 4 {
		e.from[c] = min(max(from[c], 0), hdrLargest) << 4
		e.to[c] = min(max(to[c], 0), hdrLargest) << 4
		e.logarithmic[c] = true
	}
	if m == hdrRGBPlainA {
		e.setShares(3, v[6], v[7])
	}
	return e
}

func (e *wideEnds) setShares(channel int, from, to uint8) {
	e.from[channel] = 257 * int(from)
	e.to[channel] = 257 * int(to)
	e.logarithmic[channel] = false
}

// hdrColours returns red, green and blue, not yet clamped.
func (m endMode) hdrColours(v []uint8) (from, to colour) {
	first, second := int(v[0]), int(v[1])
	switch {
	case m == hdrGreyWide && first <= second:
		return grey(16*first, 0), grey(16*second, 0)
	case m == hdrGreyWide: // the other order moves both by half a step
		return grey(16*second+8, 0), grey(16*first-8, 0)
	case m == hdrGreyNarrow:
		stepBits := 4 + first>>7
		unit := 2 + 2*(first>>7)
		base := second>>stepBits<<(stepBits+4) + first&0x7f*unit
		step := second & (1<<stepBits - 1) * unit
		return grey(base, 0), grey(base+step, 0)
	case m == hdrRGBScaled:
		return scaledColours(v)
	}
	return offsetColours(v)
}

// The RGB modes have fields of a few fixed bits, and spare bits that each of their submodes deals out in its own way.

// bitPlace is a bit of one of several numbers.
type bitPlace struct{ number, bit uint8 }

// dealSpares copies bits of the values into the fields.
func dealSpares(fields []int, to []bitPlace, values []uint8, from []bitPlace) {
	for i, spare := range from {
		fields[to[i].number] |= int(values[spare.number]>>spare.bit&1) << to[i].bit
	}
}

// The fields of hdrRGBScaled: the largest channel, the other two, and how much darker the first colour is.
const (
	fieldR = iota
	fieldG
	fieldB
	fieldS
)

var (
	scaledSpares   = [7]bitPlace{{1, 6}, {1, 5}, {2, 6}, {2, 5}, {3, 7}, {3, 6}, {3, 5}}
	scaledSubmodes = [6]struct {
		bits   int // of the largest channel
		spares [7]bitPlace
	}{
		{11, [7]bitPlace{{fieldR, 9}, {fieldR, 8}, {fieldR, 7}, {fieldR, 10}, {fieldR, 6}, {fieldS, 6}, {fieldS, 5}}},
		{11, [7]bitPlace{{fieldR, 8}, {fieldG, 5}, {fieldR, 7}, {fieldB, 5}, {fieldR, 6}, {fieldR, 10}, {fieldR, 9}}},
		{10, [7]bitPlace{{fieldR, 9}, {fieldR, 8}, {fieldR, 7}, {fieldR, 6}, {fieldS, 7}, {fieldS, 6}, {fieldS, 5}}},
		{9, [7]bitPlace{{fieldR, 8}, {fieldG, 5}, {fieldR, 7}, {fieldB, 5}, {fieldR, 6}, {fieldS, 6}, {fieldS, 5}}},
		{8, [7]bitPlace{{fieldG, 6}, {fieldG, 5}, {fieldB, 6}, {fieldB, 5}, {fieldR, 6}, {fieldR, 7}, {fieldS, 5}}},
		{7, [7]bitPlace{{fieldG, 6}, {fieldG, 5}, {fieldB, 6}, {fieldB, 5}, {fieldR, 6}, {fieldS, 6}, {fieldS, 5}}},
	}
)

func scaledColours(v []uint8) (from, to colour) {
	const escape, direct = 3, 5
	submode, largest := int(v[0]>>6), int(v[1]>>7|v[2]>>7<<1)
	if largest == escape {
		submode, largest = 4, submode
	}
	if largest == escape {
		submode, largest = direct, 0
	}
	row := &scaledSubmodes[submode]
	f := [4]int{int(v[0] & 63), int(v[1] & 31), int(v[2] & 31), int(v[3] & 31)}
	dealSpares(f[:], row.spares[:], v, scaledSpares[:])
	if submode != direct {
		f[fieldG] = f[fieldR] - f[fieldG]
		f[fieldB] = f[fieldR] - f[fieldB]
	}
	for c := range 3 {
		to[c] = f[c] << (12 - row.bits)
		from[c] = (f[c] - f[fieldS]) << (12 - row.bits)
	}
	return from.withLargest(largest), to.withLargest(largest)
}

// withLargest moves the largest channel, which is coded first, to its place.
func (c colour) withLargest(channel int) colour {
	c[0], c[channel] = c[channel], c[0]
	return c
}

// The fields of hdrRGB, by the specification's letters. A is the largest channel of the second colour, and the B are
// how far below it the others lie. The first colour is C darker, and its lesser channels by the signed D as well.
const (
	fieldA = iota
	fieldC
	fieldB0
	fieldB1
	fieldD0
	fieldD1
)

var (
	offsetSpares   = [6]bitPlace{{2, 6}, {3, 6}, {4, 6}, {5, 6}, {4, 5}, {5, 5}}
	offsetSubmodes = [8]struct {
		bitsA, bitsD int
		spares       [6]bitPlace
	}{
		{9, 7, [6]bitPlace{{fieldB0, 6}, {fieldB1, 6}, {fieldD0, 6}, {fieldD1, 6}, {fieldD0, 5}, {fieldD1, 5}}},
		{9, 6, [6]bitPlace{{fieldB0, 6}, {fieldB1, 6}, {fieldB0, 7}, {fieldB1, 7}, {fieldD0, 5}, {fieldD1, 5}}},
		{10, 7, [6]bitPlace{{fieldA, 9}, {fieldC, 6}, {fieldD0, 6}, {fieldD1, 6}, {fieldD0, 5}, {fieldD1, 5}}},
		{10, 6, [6]bitPlace{{fieldB0, 6}, {fieldB1, 6}, {fieldA, 9}, {fieldC, 6}, {fieldD0, 5}, {fieldD1, 5}}},
		{11, 5, [6]bitPlace{{fieldB0, 6}, {fieldB1, 6}, {fieldB0, 7}, {fieldB1, 7}, {fieldA, 9}, {fieldA, 10}}},
		{11, 6, [6]bitPlace{{fieldA, 9}, {fieldA, 10}, {fieldC, 7}, {fieldC, 6}, {fieldD0, 5}, {fieldD1, 5}}},
		{12, 5, [6]bitPlace{{fieldB0, 6}, {fieldB1, 6}, {fieldA, 11}, {fieldC, 6}, {fieldA, 9}, {fieldA, 10}}},
		{12, 6, [6]bitPlace{{fieldA, 9}, {fieldA, 10}, {fieldA, 11}, {fieldC, 6}, {fieldD0, 5}, {fieldD1, 5}}},
	}
)

func offsetColours(v []uint8) (from, to colour) {
	const direct = 3
	largest := int(v[4]>>7 | v[5]>>7<<1)
	if largest == direct {
		from = colour{int(v[0]) << 4, int(v[2]) << 4, int(v[4]&127) << 5}
		to = colour{int(v[1]) << 4, int(v[3]) << 4, int(v[5]&127) << 5}
		return from, to
	}
	row := &offsetSubmodes[v[1]>>7|v[2]>>7<<1|v[3]>>7<<2]
	f := [6]int{
		fieldA: int(v[0]) | int(v[1]>>6&1)<<8, fieldC: int(v[1] & 63),
		fieldB0: int(v[2] & 63), fieldB1: int(v[3] & 63),
		fieldD0: int(v[4] & 31), fieldD1: int(v[5] & 31),
	}
	dealSpares(f[:], row.spares[:], v, offsetSpares[:])
	to = colour{f[fieldA], f[fieldA] - f[fieldB0], f[fieldA] - f[fieldB1]}
	steps := colour{0, signed(f[fieldD0], row.bitsD), signed(f[fieldD1], row.bitsD)}
	for c := range 3 {
		from[c] = (to[c] - f[fieldC] - steps[c]) << (12 - row.bitsA)
		to[c] <<= 12 - row.bitsA
	}
	return from.withLargest(largest), to.withLargest(largest)
}

// signed reads the lowest bits of a number as two's complement.
func signed(v, bits int) int { return int(int32(v) << (32 - bits) >> (32 - bits)) }

// hdrAlphas reads two plain values, or a base and a step, which gives the base more of its bits the finer both are.
func hdrAlphas(first, second int) (from, to int) {
	const direct = 3
	fineness := first>>7 | second>>7<<1
	first &= 127
	second &= 127
	if fineness == direct {
		return first << 5, second << 5
	}
	stepBits := 6 - fineness
	base := first | second>>stepBits<<7
	return base << (4 - fineness), (base + signed(second, stepBits)) << (4 - fineness)
}
