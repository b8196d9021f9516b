package astc

// What each stored value stands for: 0 to 255 in an endpoint, 0 to 64 in a weight.
var endValues, weightValues = valueTables()

// spread is a row of the specification's unquantisation tables: what the digit
// is multiplied by, and where the plain bits b to f go. Bit a mirrors the result.
type spread struct {
	factor  int
	pattern string
}

// By the number of levels.
var (
	endSpreads = map[int]spread{
		6:   {204, ""},
		10:  {113, ""},
		12:  {93, "b000b0bb0"},
		20:  {54, "b0000bb00"},
		24:  {44, "cb000cbcb"},
		40:  {26, "cb0000cbc"},
		48:  {22, "dcb000dcb"},
		80:  {13, "dcb0000dc"},
		96:  {11, "edcb000ed"},
		160: {6, "edcb0000e"},
		192: {5, "fedcb000f"},
	}
	weightSpreads = map[int]spread{
		6:  {50, ""},
		10: {28, ""},
		12: {23, "b000b0b"},
		20: {13, "b0000b0"},
		24: {11, "cb000cb"},
	}
)

func valueTables() (ends [finestForEnds + 1][256]uint8, weights [finestForWeights + 1][32]uint8) {
	for a, coding := range alphabets {
		levels := coding.base << coding.bits
		for v := range levels {
			ends[a][v] = uint8(widen(v, coding.base, coding.bits, 8, endSpreads[levels]))
			if alphabet(a) > finestForWeights {
				continue
			}
			w := widen(v, coding.base, coding.bits, 6, weightSpreads[levels])
			if coding.bits == 0 {
				w = 64 * v / (levels - 1)
			} else if w > 32 {
				w++ // so that 63 becomes 64
			}
			weights[a][v] = uint8(w)
		}
	}
	return ends, weights
}

// widen unquantises a value to a number of bits. Plain bits just repeat.
func widen(v, base, bits, to int, s spread) (wide int) {
	if base == 1 {
		for range to {
			wide = wide<<bits | v
		}
		return int(uint64(wide) >> (bits*to - to))
	}
	for _, letter := range s.pattern {
		wide <<= 1
		if letter != '0' {
			wide |= v >> (letter - 'a') & 1
		}
	}
	wide = (wide + v>>bits*s.factor) >> 2
	if v&1 == 1 {
		return 1<<to - 1 - wide
	}
	return wide
}
