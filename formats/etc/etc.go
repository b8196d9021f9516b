// Package etc decodes and encodes the 4x4 blocks of ETC1, ETC2 and EAC. Texels come row by row, as stored.
//
// An ETC1 block is two halves, each with a base colour that its texels lighten
// or darken. The colours are stored apart, or as one and a small difference.
// ETC2 uses the differences that would overflow, which ETC1 forbids, to mark
// three more modes: T, H and planar. EAC is a single channel, and also ETC2's alpha.
//
// All functions are safe for concurrent use. A slice that is too short is a mistake of the caller and panics. The
// encoders write the same bytes on every processor, and a block's bytes depend on that block alone.
package etc

import "encoding/binary"

// Texel is red, green, blue and alpha.
type Texel = [4]uint8

// word is 8 bytes of a block, which are big-endian.
type word uint64

func load(block []byte) word { return word(binary.BigEndian.Uint64(block)) }

func (w word) field(lowest, width int) int { return int(w>>lowest) & (1<<width - 1) }

// Single bits of a colour block.
const (
	flipBit         = 32 // the halves lie one above the other, not side by side
	differentialBit = 33 // with 1-bit alpha, every block is differential and this says that it is opaque
)

// DecodeRGB decodes an 8-byte block of ETC1 or of opaque ETC2.
func DecodeRGB(dst *[16]Texel, block []byte) {
	w := load(block)
	if w.field(differentialBit, 1) == 1 {
		w.differential(dst, true)
		return
	}
	var first, second colour
	for c := range first {
		first[c] = 17 * w.field(60-8*c, 4)
		second[c] = 17 * w.field(56-8*c, 4)
	}
	w.halves(dst, first, second, true)
}

// DecodeRGBA1 decodes an 8-byte block of ETC2 with 1-bit alpha. Clear texels are black.
func DecodeRGBA1(dst *[16]Texel, block []byte) {
	w := load(block)
	w.differential(dst, w.field(differentialBit, 1) == 1)
}

// DecodeRGBA decodes a 16-byte block of ETC2 with EAC alpha.
func DecodeRGBA(dst *[16]Texel, block []byte) {
	DecodeRGB(dst, block[8:])
	w := load(block)
	for i := range dst {
		dst[i][3] = clamp(w.base() + w.multiplier()*w.modifier(i))
	}
}

type colour [3]int

func clamp(v int) uint8 { return uint8(min(max(v, 0), 255)) }

func (c colour) plus(d int) Texel {
	return Texel{clamp(c[0] + d), clamp(c[1] + d), clamp(c[2] + d), 255}
}

// widen takes a value to 8 bits by repeating its top bits.
func widen(v, bits int) int { return v<<(8-bits) | v>>(2*bits-8) }

// differential decodes two close colours. ETC2 gives a meaning to each channel's overflow.
func (w word) differential(dst *[16]Texel, opaque bool) {
	var first, second colour
	for c := range first {
		base := w.field(59-8*c, 5)
		difference := (w.field(56-8*c, 3) ^ 4) - 4 // three bits with a sign
		other := base + difference
		if other < 0 || other > 31 {
			w.overflowed(dst, c, opaque)
			return
		}
		first[c], second[c] = widen(base, 5), widen(other, 5)
	}
	w.halves(dst, first, second, opaque)
}

// overflowed decodes the mode that an overflow in red, green or blue stands for.
func (w word) overflowed(dst *[16]Texel, channel int, opaque bool) {
	switch channel {
	case 0:
		w.paint(dst, w.paletteT(), opaque)
	case 1:
		w.paint(dst, w.paletteH(), opaque)
	default:
		w.planar(dst)
	}
}

var (
	// intensities is the small and the large step of a half, by the number of its table.
	intensities = [8][2]int{{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}}
	// distances is the step of the T and H modes.
	distances = [8]int{3, 6, 11, 16, 23, 32, 41, 64}
)

// clearIndex is the palette entry that a block with 1-bit alpha gives up.
const clearIndex = 2

// index returns a texel's two bits.
func (w word) index(texel int) int {
	at := texel&3<<2 | texel>>2 // indices are stored column by column
	return w.field(16+at, 1)<<1 | w.field(at, 1)
}

// halves decodes the two modes of ETC1, given the base colours.
func (w word) halves(dst *[16]Texel, first, second colour, opaque bool) {
	var palettes [2][4]Texel
	for half, base := range [2]colour{first, second} {
		step := intensities[w.field(37-3*half, 3)]
		palettes[half] = [4]Texel{base.plus(step[0]), base.plus(step[1]), base.plus(-step[0]), base.plus(-step[1])}
		if !opaque {
			palettes[half][0] = base.plus(0)
			palettes[half][clearIndex] = Texel{}
		}
	}
	// A texel's number tells its half: in bit 1 left from right, and in bit 3 top from bottom.
	halfBit := 1 + 2*w.field(flipBit, 1)
	for i := range dst {
		dst[i] = palettes[i>>halfBit&1][w.index(i)]
	}
}

// paint gives each texel its entry in one palette.
func (w word) paint(dst *[16]Texel, palette [4]Texel, opaque bool) {
	if !opaque {
		palette[clearIndex] = Texel{}
	}
	for i := range dst {
		dst[i] = palette[w.index(i)]
	}
}

// nibbles widens a colour of 12 bits, red highest.
func nibbles(v int) colour { return colour{17 * (v >> 8), 17 * (v >> 4 & 15), 17 * (v & 15)} }

// paletteT is one colour alone, and three round another. Here and below,
// fields are split round the bits that force the overflow.
func (w word) paletteT() [4]Texel {
	lone := nibbles(w.field(59, 2)<<10 | w.field(48, 10))
	middle := nibbles(w.field(36, 12))
	d := distances[w.field(34, 2)<<1|w.field(32, 1)]
	return [4]Texel{lone.plus(0), middle.plus(d), middle.plus(0), middle.plus(-d)}
}

// paletteH is a lighter and a darker form of each of two colours.
func (w word) paletteH() [4]Texel {
	first := w.field(56, 7)<<5 | w.field(51, 2)<<3 | w.field(47, 3)
	second := w.field(35, 12)
	choice := w.field(34, 1)<<2 | w.field(32, 1)<<1
	if first >= second { // the order of the colours is one more bit
		choice++
	}
	p, q := nibbles(first), nibbles(second)
	d := distances[choice]
	return [4]Texel{p.plus(d), p.plus(-d), q.plus(d), q.plus(-d)}
}

// planar is a gradient, from the colours at three corners.
func (w word) planar(dst *[16]Texel) {
	corner := func(r, g, b int) colour { return colour{widen(r, 6), widen(g, 7), widen(b, 6)} }
	origin := corner(
		w.field(57, 6),
		w.field(56, 1)<<6|w.field(49, 6),
		w.field(48, 1)<<5|w.field(43, 2)<<3|w.field(39, 3),
	)
	right := corner(w.field(34, 5)<<1|w.field(32, 1), w.field(25, 7), w.field(19, 6))
	below := corner(w.field(13, 6), w.field(6, 7), w.field(0, 6))
	for i := range dst {
		x, y := i&3, i>>2
		var t colour
		for c, o := range origin {
			t[c] = (x*(right[c]-o) + y*(below[c]-o) + 4*o + 2) >> 2
		}
		dst[i] = t.plus(0)
	}
}
