package lanes

import "encoding/binary"

// Blocks says where the texels of each lane are.
type Blocks [Wide]*[16][4]uint8

// Load puts a block in a lane.
func (b *Batch) Load(l int, texels *[16][4]uint8) {
	l &= Wide - 1
	word := func(i int) uint32 { return binary.LittleEndian.Uint32(texels[i][:]) }
	p := &b.Packed
	for i := 0; i <= len(p)-4; i += 4 {
		p[i][l], p[i+1][l], p[i+2][l], p[i+3][l] = word(i), word(i+1), word(i+2), word(i+3)
	}
}

// loadEach is Gather in plain Go.
func (b *Batch) loadEach(blocks *Blocks, count int) {
	for l, texels := range blocks[:count] {
		b.Load(l, texels)
	}
}
