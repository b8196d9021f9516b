package bc

import "encoding/binary"

// DecodeBC1 decodes an 8-byte BC1 (DXT1) block. Index 3 of a three-colour block
// is transparent black.
func DecodeBC1(dst *Texels, block []byte) {
	bits := binary.LittleEndian.Uint64(block)
	decodeColor(dst, bits, uint16(bits) <= uint16(bits>>16))
}

// DecodeBC1Row decodes blocks that lie side by side into four rows of texels, stride texels apart.
func DecodeBC1Row(dst [][4]uint8, stride int, blocks []byte) {
	if count := len(blocks) / 8; count > 0 {
		_ = dst[stride:][2*stride+4*count-1] // the assembly checks nothing
		decodeBC1Row(dst, stride, blocks[:8*count])
	}
}

func decodeBC1RowPlain(dst [][4]uint8, stride int, blocks []byte) {
	var t Texels
	for b := range len(blocks) / 8 {
		DecodeBC1(&t, blocks[8*b:])
		for y := range 4 {
			*(*[4][4]uint8)(dst[y*stride+4*b:]) = [4][4]uint8(t[4*y:])
		}
	}
}

// DecodeBC2 decodes a 16-byte BC2 (DXT2, DXT3) block.
func DecodeBC2(dst *Texels, block []byte) {
	decodeColor(dst, binary.LittleEndian.Uint64(block[8:]), false)
	alpha := binary.LittleEndian.Uint64(block)
	for i := range dst {
		dst[i][3] = uint8(alpha&15) * 17
		alpha >>= 4
	}
}

// DecodeBC3 decodes a 16-byte BC3 (DXT4, DXT5) block.
func DecodeBC3(dst *Texels, block []byte) {
	decodeColor(dst, binary.LittleEndian.Uint64(block[8:]), false)
	bits := binary.LittleEndian.Uint64(block)
	var palette [8]uint8
	alphaPalette(&palette, uint32(uint8(bits)), uint32(uint8(bits>>8)))
	bits >>= 16
	for i := 0; i <= 12; i += 4 {
		dst[i][3] = palette[bits&7]
		dst[i+1][3] = palette[bits>>3&7]
		dst[i+2][3] = palette[bits>>6&7]
		dst[i+3][3] = palette[bits>>9&7]
		bits >>= 12
	}
}

// Endpoints widen to 8 bits by repeating their top bits, as GPUs do it.
func expand5(v uint32) uint32 { return v<<3 | v>>2 }
func expand6(v uint32) uint32 { return v<<2 | v>>4 }

func expand565(c uint16) (r, g, b uint32) {
	v := uint32(c)
	return expand5(v >> 11), expand6(v >> 5 & 63), expand5(v & 31)
}

// third is the byte a third of the way from a to b, rounded to nearest. The
// multiplication divides by 3, exactly for sums of bytes.
func third(a, b uint32) uint32 { return (2*a + b + 1) * 683 >> 11 }

// half is the byte midway between a and b, rounded up.
func half(a, b uint32) uint32 { return (a + b + 1) >> 1 }

// opaque packs a colour with red in the lowest byte.
func opaque(r, g, b uint32) uint32 { return r | g<<8 | b<<16 | 0xff<<24 }

func decodeColor(dst *Texels, bits uint64, threeColor bool) {
	r0, g0, b0 := expand565(uint16(bits))
	r1, g1, b1 := expand565(uint16(bits >> 16))
	var palette [4]uint32
	palette[0], palette[1] = opaque(r0, g0, b0), opaque(r1, g1, b1)
	if threeColor {
		palette[2] = opaque(half(r0, r1), half(g0, g1), half(b0, b1))
	} else {
		palette[2] = opaque(third(r0, r1), third(g0, g1), third(b0, b1))
		// The two thirds round in opposite directions, so they sum to the endpoints.
		palette[3] = palette[0] + palette[1] - palette[2]
	}
	bits >>= 32
	for i := 0; i <= 12; i += 4 {
		binary.LittleEndian.PutUint32(dst[i][:], palette[bits&3])
		binary.LittleEndian.PutUint32(dst[i+1][:], palette[bits>>2&3])
		binary.LittleEndian.PutUint32(dst[i+2][:], palette[bits>>4&3])
		binary.LittleEndian.PutUint32(dst[i+3][:], palette[bits>>6&3])
		bits >>= 8
	}
}

// alphaPalette gives the alphas of a BC3 block, rounded to nearest.
func alphaPalette(p *[8]uint8, a0, a1 uint32) {
	p[0], p[1] = uint8(a0), uint8(a1)
	if a0 > a1 {
		for i := uint32(1); i < 7; i++ {
			p[i+1] = uint8(((7-i)*a0 + i*a1 + 3) / 7)
		}
		return
	}
	for i := uint32(1); i < 5; i++ {
		p[i+1] = uint8(((5-i)*a0 + i*a1 + 2) / 5)
	}
	p[6], p[7] = 0, 255
}
