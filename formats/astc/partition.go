package astc

// assignSubsets gives each texel to the partition whose sawtooth is highest there.
// The seed's hash sets each sawtooth's slopes and phase.
func assignSubsets(dst []uint8, seed, partitions, width int) {
	if partitions == 1 {
		return
	}
	random := hash(uint32(seed + (partitions-1)<<10))
	shifts := [2]int{5, 5 - seed>>1&1}
	if partitions == 3 {
		shifts[0] = 6
	}
	var slopes [mostPartitions][2]int
	for i := range 2 * partitions {
		nibble := int(random >> (4 * i) & 15)
		slopes[i/2][i%2] = nibble * nibble >> shifts[(i^seed)&1]
	}
	spacing := 1
	if len(dst) < 31 { // a small block samples the pattern more widely
		spacing = 2
	}
	for i := range dst {
		x, y := i%width*spacing, i/width*spacing
		highest := -1
		for p, slope := range slopes[:partitions] {
			phase := int(random >> (14 - 4*p))
			height := (slope[0]*x + slope[1]*y + phase) & 63
			if height > highest {
				highest = height
				dst[i] = uint8(p)
			}
		}
	}
}

// hash is the specification's, with its runs of shifts and sums written as products.
func hash(v uint32) uint32 {
	v = (v ^ v>>15) * 0xeede0891
	v = (v ^ v>>5) * 0x10001
	v ^= v >> 7
	v ^= v >> 3
	v ^= v << 6
	return v ^ v>>17
}
