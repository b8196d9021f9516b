package astc

import "math/bits"

// HalfTexel is red, green, blue and alpha as the bits of 16-bit floats.
type HalfTexel = [4]uint16

const (
	halfOne     = 0x3c00
	largestHalf = 0x7bff
)

var halfErrorColour = HalfTexel{halfOne, 0, halfOne, halfOne}

// Profile is what a decoder must support to show a block.
type Profile uint8

// The profiles.
const (
	Illegal Profile = iota // no decoder shows it
	LDR
	HDR
)

// ProfileOf returns the least profile that shows a 16-byte block of width by height texels.
func ProfileOf(block []byte, width, height int) Profile {
	b := load(block)
	if b.isVoidExtent() {
		return voidExtentProfile(b)
	}
	l, ok := parseLayout(b, width, height)
	if !ok {
		return Illegal
	}
	if _, _, fits := l.endCoding(); !fits {
		return Illegal
	}
	for _, m := range l.modes[:l.partitions] {
		if m.isHDR() {
			return HDR
		}
	}
	return LDR
}

func voidExtentProfile(b bits128) Profile {
	reserved := b.field(10, 2)
	switch {
	case reserved != 3 || b.hasEmptyExtent():
		return Illegal
	case b.field(9, 1) == 1:
		return HDR
	}
	return LDR
}

// DecodeHDR is Decode in the HDR profile, which has the blocks of the LDR profile too. An illegal block is magenta.
func DecodeHDR(dst []HalfTexel, block []byte, width, height int) {
	dst = dst[:width*height]
	b := load(block)
	if b.isVoidExtent() {
		fill(dst, voidExtentHalves(b))
		return
	}
	l, ok := parseLayout(b, width, height)
	var values [mostValues]uint8
	if !ok || !l.readValues(b, &values) {
		fill(dst, halfErrorColour)
		return
	}
	var ends [mostPartitions]wideEnds
	rest := values[:]
	for p, m := range l.modes[:l.partitions] {
		ends[p] = m.wideEnds(rest[:m.values()])
		rest = rest[m.values():]
	}
	var u unpacked
	u.readWeights(b, l, width, height)
	assignSubsets(u.subsets[:len(dst)], l.seed, l.partitions, width)
	for i := range dst {
		for c := range 4 {
			weight := u.weights[0][i]
			if c == l.second {
				weight = u.weights[1][i]
			}
			dst[i][c] = ends[u.subsets[i]&3].at(c, int(weight))
		}
	}
}

func voidExtentHalves(b bits128) (t HalfTexel) {
	profile := voidExtentProfile(b)
	if profile == Illegal {
		return halfErrorColour
	}
	for c := range t {
		t[c] = uint16(b.high >> (16 * c))
		if profile == LDR {
			t[c] = halfOfShare(int(t[c]))
		}
	}
	return t
}

// wideEnds is a partition's endpoints at 16 bits. Each channel is a share of 1, or about the logarithm of a value.
type wideEnds struct {
	from, to    colour
	logarithmic [4]bool
}

// at returns a channel's value at a weight, in 64ths.
func (e *wideEnds) at(channel, weight int) uint16 {
	mixed := (e.from[channel]*(64-weight) + e.to[channel]*weight + 32) >> 6
	if e.logarithmic[channel] {
		return halfOfLogarithm(mixed)
	}
	return halfOfShare(mixed)
}

// halfOfShare converts 65536ths, rounding down, except that the largest is 1.
func halfOfShare(share int) uint16 {
	const leastNormal = 4
	switch {
	case share == 0xffff:
		return halfOne
	case share < leastNormal:
		return uint16(share << 8)
	}
	top := bits.Len(uint(share)) - 1
	return uint16((top-1)<<10 | share<<10>>top&0x3ff)
}

// halfOfLogarithm keeps the exponent, and bends the fraction along three straight pieces.
func halfOfLogarithm(v int) uint16 {
	exponent, fraction := v>>11, v&0x7ff
	bent := max(3*fraction, 4*fraction-512, 5*fraction-2048)
	return uint16(min(exponent<<10+bent>>3, largestHalf))
}
