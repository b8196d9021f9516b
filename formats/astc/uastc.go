package astc

// universalMode is a row of UASTC's mode tables.
type universalMode struct {
	code, codeBits int
	hints          int   // bits for transcoders to other formats
	seeds          []int // ASTC's partition seed for each pattern
	patternBits    int
	partitions     int
	channels       int // 2 is grey and alpha
	planes         int
	levels         int // of an endpoint value
	weightBits     int
}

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
var universalModes = []universalMode{
	{0x01, 4, 15, noSeeds, 0, 1, 3, 1, 192, 4},
	{0x35, 6, 15, noSeeds, 0, 1, 3, 1, 256, 2},
	{0x1d, 5, 15, twoSeeds, 5, 2, 3, 1, 16, 3},
	{0x03, 5, 15, threeSeeds, 4, 3, 3, 1, 12, 2},
	{0x13, 5, 15, twoSeeds, 5, 2, 3, 1, 40, 2},
	{0x0b, 5, 15, noSeeds, 0, 1, 3, 1, 256, 3},
	{0x1b, 5, 15, noSeeds, 0, 1, 3, 2, 160, 2},
	{0x07, 5, 15, mergedSeeds, 5, 2, 3, 1, 40, 2},
	{0x0f, 5, 23, twoSeeds, 5, 2, 4, 1, 16, 2},
	{0x02, 3, 17, noSeeds, 0, 1, 4, 1, 48, 4},
	{0x00, 2, 17, noSeeds, 0, 1, 4, 2, 48, 2},
	{0x06, 3, 17, noSeeds, 0, 1, 4, 1, 192, 3},
	{0x1f, 5, 23, noSeeds, 0, 1, 4, 2, 256, 1},
	{0x0d, 5, 23, noSeeds, 0, 1, 4, 1, 256, 2},
	{0x05, 7, 23, noSeeds, 0, 1, 2, 1, 256, 4},
	{0x15, 6, 23, twoSeeds, 5, 2, 2, 1, 256, 2},
	{0x25, 6, 23, noSeeds, 0, 1, 2, 2, 256, 2},
	{0x09, 4, 15, noSeeds, 0, 1, 3, 1, 32, 5},
}

// DecodeUASTC fills dst with the 4x4 texels of a 16-byte block, row by row.
func DecodeUASTC(dst []Texel, block []byte) {
	dst, b := dst[:16], load(block)
	const solid = 0x17
	if b.field(0, 5) == solid {
		fill(dst, Texel{uint8(b.field(5, 8)), uint8(b.field(13, 8)), uint8(b.field(21, 8)), uint8(b.field(29, 8))})
		return
	}
	var u unpacked
	for i := range universalModes {
		if m := &universalModes[i]; b.field(0, m.codeBits) == m.code && m.unpack(&u, cursor{b, m.codeBits + m.hints, 128}) {
			u.blend(dst, false)
			return
		}
	}
	fill(dst, errorColour)
}

func (m *universalMode) unpack(u *unpacked, c cursor) bool {
	pattern := c.take(m.patternBits)
	if pattern >= len(m.seeds) {
		return false
	}
	assignSubsets(u.subsets[:16], m.seeds[pattern], m.partitions, 4)
	switch {
	case m.planes == 1:
		u.second = noChannel
	case m.channels == 2:
		u.second = 3
	default:
		u.second = c.take(2)
	}
	m.readEnds(u, &c)
	values := &weightValues[alphabetOf(1<<m.weightBits)]
	var met [mostPartitions]int // a subset's first weight is stored without its top bit
	for i, subset := range u.subsets[:16] {
		for plane := range m.planes {
			u.weights[plane][i] = values[c.take(m.weightBits-1+met[subset])]
		}
		met[subset] = 1
	}
	return true
}

// readEnds reads the digits of all values, as plain numbers in their base, and then the bits of all.
func (m *universalMode) readEnds(u *unpacked, c *cursor) {
	a, each := alphabetOf(m.levels), 2*m.channels
	k := alphabets[a]
	var room [mostValues]uint8
	stored, group := room[:each*m.partitions], len(codePieces[k.base])
	for first := 0; first < len(stored) && k.base > 1; first += group {
		count := min(group, len(stored)-first)
		number := c.take(a.size(count) - count*k.bits)
		for i := range count {
			stored[first+i], number = uint8(number%k.base<<k.bits), number/k.base
		}
	}
	for i := range stored {
		stored[i] |= uint8(c.take(k.bits))
	}
	for p := range m.partitions {
		low, high := pairUp(stored[p*each:][:each], a)
		if u.ends[p] = both(low, high); m.channels == 2 {
			u.ends[p] = greyAlphaDirect.colours(low, high)
		}
	}
}
