package astc

import "slices"

// uastcMode is a row of UASTC's mode tables.
type uastcMode struct {
	code, codeBits int   // the lowest bits of a block in this mode
	hints          int   // bits for transcoders to other formats
	seeds          []int // ASTC's partition seed for each pattern
	patternBits    int
	partitions     int
	channels       int // 2 is grey and alpha
	planes         int
	levels         int // of an endpoint value
	weightBits     int
}

// The patterns that ASTC shares with BC7: of two subsets, of three, and of three with two of them merged.
var (
	twoSeeds = []int{
		28, 20, 16, 29, 91, 9, 107, 72, 149, 204, 50, 114, 496, 17, 78,
		39, 252, 828, 43, 156, 116, 210, 476, 273, 684, 359, 246, 195, 694, 524,
	}
	threeSeeds  = []int{260, 74, 32, 156, 183, 15, 745, 0, 335, 902, 254}
	mergedSeeds = []int{36, 48, 61, 137, 161, 183, 226, 281, 302, 307, 479, 495, 593, 594, 605, 799, 812, 988, 993}
	noSeeds     = []int{0}
)

// Modes 0 to 18, but for 8, which is one colour.
var uastcModes = []uastcMode{
	{ // 0
		code: 0x01, codeBits: 4, hints: 15, channels: 3, levels: 192, planes: 1, weightBits: 4,
		partitions: 1, seeds: noSeeds,
	},
	{ // 1
		code: 0x35, codeBits: 6, hints: 15, channels: 3, levels: 256, planes: 1, weightBits: 2,
		partitions: 1, seeds: noSeeds,
	},
	{ // 2
		code: 0x1d, codeBits: 5, hints: 15, channels: 3, levels: 16, planes: 1, weightBits: 3,
		partitions: 2, seeds: twoSeeds, patternBits: 5,
	},
	{ // 3
		code: 0x03, codeBits: 5, hints: 15, channels: 3, levels: 12, planes: 1, weightBits: 2,
		partitions: 3, seeds: threeSeeds, patternBits: 4,
	},
	{ // 4
		code: 0x13, codeBits: 5, hints: 15, channels: 3, levels: 40, planes: 1, weightBits: 2,
		partitions: 2, seeds: twoSeeds, patternBits: 5,
	},
	{ // 5
		code: 0x0b, codeBits: 5, hints: 15, channels: 3, levels: 256, planes: 1, weightBits: 3,
		partitions: 1, seeds: noSeeds,
	},
	{ // 6
		code: 0x1b, codeBits: 5, hints: 15, channels: 3, levels: 160, planes: 2, weightBits: 2,
		partitions: 1, seeds: noSeeds,
	},
	{ // 7
		code: 0x07, codeBits: 5, hints: 15, channels: 3, levels: 40, planes: 1, weightBits: 2,
		partitions: 2, seeds: mergedSeeds, patternBits: 5,
	},
	{ // 9
		code: 0x0f, codeBits: 5, hints: 23, channels: 4, levels: 16, planes: 1, weightBits: 2,
		partitions: 2, seeds: twoSeeds, patternBits: 5,
	},
	{ // 10
		code: 0x02, codeBits: 3, hints: 17, channels: 4, levels: 48, planes: 1, weightBits: 4,
		partitions: 1, seeds: noSeeds,
	},
	{ // 11
		code: 0x00, codeBits: 2, hints: 17, channels: 4, levels: 48, planes: 2, weightBits: 2,
		partitions: 1, seeds: noSeeds,
	},
	{ // 12
		code: 0x06, codeBits: 3, hints: 17, channels: 4, levels: 192, planes: 1, weightBits: 3,
		partitions: 1, seeds: noSeeds,
	},
	{ // 13
		code: 0x1f, codeBits: 5, hints: 23, channels: 4, levels: 256, planes: 2, weightBits: 1,
		partitions: 1, seeds: noSeeds,
	},
	{ // 14
		code: 0x0d, codeBits: 5, hints: 23, channels: 4, levels: 256, planes: 1, weightBits: 2,
		partitions: 1, seeds: noSeeds,
	},
	{ // 15
		code: 0x05, codeBits: 7, hints: 23, channels: 2, levels: 256, planes: 1, weightBits: 4,
		partitions: 1, seeds: noSeeds,
	},
	{ // 16
		code: 0x15, codeBits: 6, hints: 23, channels: 2, levels: 256, planes: 1, weightBits: 2,
		partitions: 2, seeds: twoSeeds, patternBits: 5,
	},
	{ // 17
		code: 0x25, codeBits: 6, hints: 23, channels: 2, levels: 256, planes: 2, weightBits: 2,
		partitions: 1, seeds: noSeeds,
	},
	{ // 18
		code: 0x09, codeBits: 4, hints: 15, channels: 3, levels: 32, planes: 1, weightBits: 5,
		partitions: 1, seeds: noSeeds,
	},
}

// uastcSolidCode is the lowest five bits of a block in mode 8.
const uastcSolidCode = 0x17

// uastcModeNumbered returns any mode but 8.
func uastcModeNumbered(number int) *uastcMode {
	if number > 8 {
		number--
	}
	return &uastcModes[number]
}

// DecodeUASTC fills dst with the 4x4 texels of a 16-byte block, row by row.
func DecodeUASTC(dst []Texel, block []byte) {
	dst = dst[:16]
	b := load(block)
	if b.field(0, 5) == uastcSolidCode {
		fill(dst, Texel{uint8(b.field(5, 8)), uint8(b.field(13, 8)), uint8(b.field(21, 8)), uint8(b.field(29, 8))})
		return
	}
	m := modeOf(b)
	if m == nil {
		fill(dst, errorColour)
		return
	}
	var u unpacked
	if !m.unpack(&u, cursor{bits128: b, at: m.codeBits + m.hints, end: 128}) {
		fill(dst, errorColour)
		return
	}
	u.blend(dst, false)
}

// UASTCUsesAlpha reports whether any texel of some whole blocks is less than opaque.
func UASTCUsesAlpha(blocks []byte) bool {
	var texels [16]Texel
	for ; len(blocks) >= uastcBlockBytes; blocks = blocks[uastcBlockBytes:] {
		if m := modeOf(load(blocks)); m != nil && m.channels == 3 {
			continue
		}
		DecodeUASTC(texels[:], blocks)
		if slices.ContainsFunc(texels[:], func(t Texel) bool { return t[3] != 255 }) {
			return true
		}
	}
	return false
}

// modeOf returns nil for the reserved mode.
func modeOf(b bits128) *uastcMode {
	for i := range uastcModes {
		if m := &uastcModes[i]; b.field(0, m.codeBits) == m.code {
			return m
		}
	}
	return nil
}

// unpack reports false for a pattern that the mode does not have.
func (m *uastcMode) unpack(u *unpacked, c cursor) bool {
	pattern := c.take(m.patternBits)
	if pattern >= len(m.seeds) {
		return false
	}
	assignSubsets(u.subsets[:16], m.seeds[pattern], m.partitions, 4)
	switch {
	case m.planes == 1:
		u.second = noChannel
	case m.channels == 2:
		u.second = 3 // alpha
	default:
		u.second = c.take(2)
	}
	m.readEnds(u, &c)
	values := &weightValues[alphabetOf(1<<m.weightBits)]
	var topBit [mostPartitions]int // a subset's first weight is stored without it
	for i, subset := range u.subsets[:16] {
		for plane := range m.planes {
			u.weights[plane][i] = values[c.take(m.weightBits-1+topBit[subset])]
		}
		topBit[subset] = 1
	}
	return true
}

// readEnds reads the digits of all values, as plain numbers in their base, and then the bits of all.
func (m *uastcMode) readEnds(u *unpacked, c *cursor) {
	a := alphabetOf(m.levels)
	each := 2 * m.channels // values in a partition
	coding := alphabets[a]
	var room [mostValues]uint8
	stored := room[:each*m.partitions]
	group := len(codePieces[coding.base])
	for first := 0; first < len(stored) && coding.base > 1; first += group {
		count := min(group, len(stored)-first)
		number := c.take(a.size(count) - count*coding.bits)
		for i := range count {
			stored[first+i] = uint8(number % coding.base << coding.bits)
			number /= coding.base
		}
	}
	for i := range stored {
		stored[i] |= uint8(c.take(coding.bits))
	}
	a.widenEnds(stored)
	for p := range m.partitions {
		low, high := pairUp(stored[p*each:][:each])
		if m.channels == 2 {
			u.ends[p] = greyAlphaDirect.colours(low, high)
		} else {
			u.ends[p] = clampedEnds(low, high)
		}
	}
}
