package bc

import "github.com/texelier/texelier/formats/internal/lanes"

// The parts of BC1 to BC5, as the search for smaller blocks sees them.

var (
	bc1Kind      = newColorKind(func(dst *Texels, u unit) { decodeColor(dst, u.lo, uint16(u.lo) <= uint16(u.lo>>16)) })
	colorKind    = newColorKind(func(dst *Texels, u unit) { decodeColor(dst, u.lo, false) })
	unsignedKind = newChannelKind(unsignedCoding)
	signedKind   = newChannelKind(signedCoding)
	fixedKind    = &unitKind{size: 8, probes: []uint8{0, 4}}
)

// colorWeight is the mean weight of red, green and blue.
func colorWeight(weights [4]float32) float32 { return (weights[0] + weights[1] + weights[2]) / 3 }

// colorPart leaves blocks of one colour and blocks with holes as they are, and makes no holes in the others.
func colorPart(kind *unitKind, src []Texels, o Options) part {
	weights := o.weights()
	weights[3] = 0
	return part{
		kind:     kind,
		goal:     lanes.RDOGoal{Weights: weights, Top: 255, Exact: 1},
		perError: colorWeight(weights),
		texels: func(dst *Texels, block int) bool {
			*dst = src[block]
			whole := dst.visible(o.AlphaThreshold) == everyMember
			for i := range dst {
				dst[i][3] = 255
			}
			return whole && !dst.solid()
		},
	}
}

func newColorKind(decode func(*Texels, unit)) *unitKind {
	const endBits = 1<<32 - 1
	return &unitKind{
		size:     8,
		probes:   []uint8{0, 4},
		search:   lanes.NewSearch(lanes.Grid{Bits: [4]int{5, 6, 5}, Steps: 3, Width: 2, Unit: 3}),
		worth:    180,
		flatCare: 72,
		decode:   decode,
		pick:     lanes.RdoPickLinesRGB,
		measure:  lanes.RdoMeasureRGB,
		rank:     lanes.RdoRankRGB,
		refit:    lanes.RdoRefitRGB,
		line: func(u unit) (line lanes.RDOLine, ends, ranks unit, ok bool) {
			c0, c1 := uint16(u.lo), uint16(u.lo>>16)
			lo, hi := u.lo>>32&everyTexel, u.lo>>33&everyTexel // indices 0, 2, 3, 1 are ranks 0, 1, 2, 3
			line = lanes.RDOLine{Low: opaque(expand565(c0)), High: opaque(expand565(c1)), Width: 2}
			line.Ranks = lo<<1 | (lo ^ hi)
			return line, unit{lo: u.lo & endBits}, unit{lo: u.lo >> 32}, c0 > c1
		},
		withRanks: func(u unit, ranks uint64) unit {
			lo, hi := ranks&everyTexel, ranks>>1&everyTexel
			return unit{lo: u.lo&endBits | ((lo^hi)<<1|hi)<<32}
		},
		withEnds: func(u unit, low, high uint32) (unit, bool) {
			c0, c1 := to565(low), to565(high)
			return unit{lo: u.lo&^endBits | uint64(c1)<<16 | uint64(c0)}, c0 > c1
		},
	}
}

// fixedPart is a half that stays as it is.
func fixedPart() part {
	return part{kind: fixedKind, texels: func(*Texels, int) bool { return false }}
}

// A lone channel is searched as the alpha of black texels, in codes from 0 to the coding's Top.

// alphaPart is the first half of BC3.
func alphaPart(src []Texels, o Options) part {
	weights := o.weights()
	goal := lanes.RDOGoal{Weights: [4]float32{3: weights[3]}, Top: 255, Exact: 1, Threshold: float32(o.AlphaThreshold)}
	return part{
		kind:     unsignedKind,
		goal:     goal,
		perError: colorWeight(weights),
		texels: func(dst *Texels, block int) bool {
			for i, t := range &src[block] {
				dst[i] = [4]uint8{3: t[3]}
			}
			return !dst.solid()
		},
	}
}

// channelPart is one channel of BC4 or BC5.
func channelPart(src []Floats, channel int, signed bool) part {
	kind, coding := unsignedKind, unsignedCoding
	if signed {
		kind, coding = signedKind, signedCoding
	}
	return part{
		kind:     kind,
		goal:     lanes.RDOGoal{Weights: [4]float32{3: heaviest}, Top: coding.Top, Exact: 1},
		perError: heaviest,
		texels: func(dst *Texels, block int) bool {
			for i := range dst {
				dst[i] = [4]uint8{3: nearestCode(src[block][i][channel&3], &coding)}
			}
			return !dst.solid()
		},
	}
}

// nearestCode clamps a value, and takes NaN for 0.
func nearestCode(v float32, c *lanes.Coding) uint8 {
	switch code := float32(v*c.Scale) + c.Zero; {
	case code >= c.Top:
		return uint8(c.Top)
	case code > 0:
		return uint8(code + 0.5)
	case code <= 0:
		return 0
	}
	return uint8(c.Zero)
}

func newChannelKind(coding lanes.Coding) *unitKind {
	const endBits = 1<<16 - 1
	zero, top := uint8(coding.Zero), uint8(coding.Top)
	return &unitKind{
		size:     8,
		probes:   []uint8{0, 2, 4},
		search:   lanes.NewSearch(lanes.Grid{Bits: [4]int{3: 8}, Steps: 7, Width: 3, Unit: 7}),
		worth:    25,
		flatCare: 24,
		decode:   func(dst *Texels, u unit) { decodeCodes(dst, u.lo, &coding) },
		pick:     lanes.RdoPickLinesAlpha,
		measure:  lanes.RdoMeasureAlpha,
		refit:    lanes.RdoRefitAlpha,
		line: func(u unit) (line lanes.RDOLine, ends, ranks unit, ok bool) {
			first, second := uint8(u.lo)+zero, uint8(u.lo>>8)+zero
			line = lanes.RDOLine{Low: uint32(first) << 24, High: uint32(second) << 24, Width: 3}
			rankOf := [8]uint64{0, 7, 1, 2, 3, 4, 5, 6}
			for shift := 0; shift < 48; shift += 3 {
				line.Ranks |= rankOf[u.lo>>(16+shift)&7] << shift
			}
			return line, unit{lo: u.lo & endBits}, unit{lo: u.lo >> 16}, first > second
		},
		withEnds: func(u unit, low, high uint32) (unit, bool) {
			first, second := uint8(low>>24), uint8(high>>24)
			return unit{lo: u.lo&^endBits | uint64(second-zero)<<8 | uint64(first-zero)}, first > second && first <= top
		},
	}
}

// decodeCodes rounds a channel to codes, but never onto an end of the range, which must be met exactly.
func decodeCodes(dst *Texels, bits uint64, c *lanes.Coding) {
	var values [8]float32
	channelPalette(&values, bits, c.Zero != 0)
	var codes [8]uint8
	for i, v := range values {
		codes[i] = nearestCode(v, c)
		if code := float32(v*c.Scale) + c.Zero; code > 0 && code < c.Top {
			codes[i] = min(max(codes[i], 1), uint8(c.Top)-1)
		}
	}
	for i := range dst {
		dst[i] = [4]uint8{3: codes[bits>>(16+3*i)&7]}
	}
}
