package pvrtc

// colour is red, green, blue and alpha. In a word the first three have 5 bits and alpha has 4.
type colour [4]int32

// word is 64 bits, unpacked.
type word struct {
	ends       [2]colour // A and B
	modulation uint32
	flagged    bool // the flag M, which gives the modulation another meaning
	hard       bool // PVRTC2's flag H: the cell that starts in this word's middle does not blend colours
}

func (k Kind) unpack(bits uint64) word {
	a, b := int32(bits>>32&0xffff), int32(bits>>48)
	w := word{modulation: uint32(bits), flagged: a&1 == 1}
	opaqueA, opaqueB := a>>15 == 1, b>>15 == 1
	if k.Second { // B's flag serves both, which frees A's
		w.hard = opaqueA
		opaqueA = opaqueB
	}
	// A's blue has lost its lowest bit to M.
	if opaqueA {
		w.ends[0] = colour{a >> 10 & 31, a >> 5 & 31, fromFour(a >> 1), 15}
	} else {
		w.ends[0] = colour{fromFour(a >> 8), fromFour(a >> 4), fromThree(a >> 1), a >> 11 & 14}
	}
	if opaqueB {
		w.ends[1] = colour{b >> 10 & 31, b >> 5 & 31, b & 31, 15}
	} else {
		w.ends[1] = colour{fromFour(b >> 8), fromFour(b >> 4), fromFour(b), b >> 11 & 14}
	}
	if k.Second { // so that B can be opaque beside a clear A
		w.ends[1][3] |= 1
	}
	return w
}

// fromFour and fromThree widen the lowest bits of a number to five.
func fromFour(v int32) int32  { return v&15<<1 | v&15>>3 }
func fromThree(v int32) int32 { return v&7<<2 | v&7>>1 }

// The share of B, in eighths, for each 2-bit code.
var (
	usualWeights = [4]int32{0, 3, 5, 8}
	punchWeights = [4]int32{0, 4, 4, 8}
)

// clearCode makes a texel clear, where a word of 4 bits a texel is flagged.
const clearCode = 2

// code returns the two bits of a texel in a word of 4x4.
func (w *word) code(x, y int) uint32 { return w.modulation >> (8*y + 2*x) & 3 }

// A flagged word of 8x4 stores codes for a checkerboard of its texels. The first code lends its lower bit to say that
// the other texels follow just two of their neighbours, and then that of texel 4, 2 lends one to say which two.
const (
	twoNeighboursBit = 0
	verticalBit      = 20
)

func (w *word) has(bit int) bool { return w.modulation>>bit&1 == 1 }

// storedWeight returns the weight of a texel in a word of 8x4 that stores it.
func (w *word) storedWeight(x, y int) int32 {
	at := 8*y + x
	if w.flagged {
		at &^= 1
		lent := at == twoNeighboursBit || at == verticalBit && w.has(twoNeighboursBit)
		if !lent {
			return usualWeights[w.modulation>>at&3]
		}
		at++
	}
	return 8 * int32(w.modulation>>at&1)
}
