package bc

import "encoding/binary"

// DecodeBC4 decodes an 8-byte unsigned BC4 block to red in 0..1.
func DecodeBC4(dst *Floats, block []byte) {
	decodeRed(dst, binary.LittleEndian.Uint64(block), false)
}

// DecodeBC4Signed decodes an 8-byte signed BC4 block to red in -1..1.
func DecodeBC4Signed(dst *Floats, block []byte) {
	decodeRed(dst, binary.LittleEndian.Uint64(block), true)
}

// DecodeBC5 decodes a 16-byte unsigned BC5 block to red and green in 0..1.
func DecodeBC5(dst *Floats, block []byte) {
	decodeRed(dst, binary.LittleEndian.Uint64(block), false)
	decodeGreen(dst, binary.LittleEndian.Uint64(block[8:]), false)
}

// DecodeBC5Signed decodes a 16-byte signed BC5 block to red and green in -1..1.
func DecodeBC5Signed(dst *Floats, block []byte) {
	decodeRed(dst, binary.LittleEndian.Uint64(block), true)
	decodeGreen(dst, binary.LittleEndian.Uint64(block[8:]), true)
}

func decodeRed(dst *Floats, bits uint64, signed bool) {
	var palette [8]float32
	channelPalette(&palette, bits, signed)
	bits >>= 16
	for i := range dst {
		t := &dst[i]
		t[0], t[1], t[2], t[3] = palette[bits&7], 0, 0, 1
		bits >>= 3
	}
}

func decodeGreen(dst *Floats, bits uint64, signed bool) {
	var palette [8]float32
	channelPalette(&palette, bits, signed)
	bits >>= 16
	for i := range dst {
		dst[i][1] = palette[bits&7]
		bits >>= 3
	}
}

// channelPalette gives the values of a BC4 block. Each is one division of whole
// numbers, and so the nearest float to the exact value.
func channelPalette(p *[8]float32, bits uint64, signed bool) {
	e0, e1 := int32(uint8(bits)), int32(uint8(bits>>8))
	one, lowest := int32(255), float32(0)
	if signed {
		e0, e1 = int32(int8(e0)), int32(int8(e1))
		one, lowest = 127, -1
	}
	steps := int32(7)
	if e0 <= e1 {
		steps = 5
		p[6], p[7] = lowest, 1
	}
	e0, e1 = max(e0, -127), max(e1, -127) // -128 also means -1
	p[0], p[1] = float32(e0)/float32(one), float32(e1)/float32(one)
	for i := int32(1); i < steps; i++ {
		p[i+1] = float32((steps-i)*e0+i*e1) / float32(steps*one)
	}
}
