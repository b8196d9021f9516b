package etc

import "github.com/texelier/texelier/formats/internal/lanes"

// modifierSteps holds how far below the base indices 0 to 3 lie. Indices 4 to 7 lie one less above it.
var modifierSteps = lanes.EACSteps()

// An EAC value is the block's base, plus its multiplier times the texel's modifier.

func (w word) base() int       { return w.field(56, 8) }
func (w word) multiplier() int { return w.field(52, 4) }

func (w word) modifier(texel int) int {
	at := texel&3<<2 | texel>>2 // indices are stored column by column
	return modifierOf(w.field(48, 4), w.field(45-3*at, 3))
}

func modifierOf(table, index int) int {
	step := modifierSteps[table>>2][table&3][index&3]
	if index < 4 {
		return -step
	}
	return step - 1
}

// DecodeR11 decodes an 8-byte block into red, from 0 to 1.
func DecodeR11(dst *[16][4]float32, block []byte) { decodeEleven(dst, block[:8], false) }

// DecodeR11Signed decodes an 8-byte block into red, from -1 to 1.
func DecodeR11Signed(dst *[16][4]float32, block []byte) { decodeEleven(dst, block[:8], true) }

// DecodeRG11 decodes a 16-byte block into red and green, from 0 to 1.
func DecodeRG11(dst *[16][4]float32, block []byte) { decodeEleven(dst, block[:16], false) }

// DecodeRG11Signed decodes a 16-byte block into red and green, from -1 to 1.
func DecodeRG11Signed(dst *[16][4]float32, block []byte) { decodeEleven(dst, block[:16], true) }

// decodeEleven decodes a channel of 11 bits from each 8 bytes.
func decodeEleven(dst *[16][4]float32, block []byte, signed bool) {
	for i := range dst {
		dst[i] = [4]float32{3: 1}
	}
	for c := range len(block) / 8 {
		w := load(block[8*c:])
		base := 8*w.base() + 4
		low, high := 0, 2047
		if signed {
			base = 8 * max(int(int8(w.base())), -127)
			low, high = -1023, 1023
		}
		scale := max(8*w.multiplier(), 1)
		for i := range dst {
			value := min(max(base+scale*w.modifier(i), low), high)
			dst[i][c] = float32(value) / float32(high)
		}
	}
}
