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
	if len(dst) < 31 {
		spacing = 2
	}
	for i := range dst {
		x, y, highest := i%width*spacing, i/width*spacing, -1
		for p, slope := range slopes[:partitions] {
			if height := (slope[0]*x + slope[1]*y + int(random>>(14-4*p))) & 63; height > highest {
				highest, dst[i] = height, uint8(p)
			}
		}
	}
}

func hash(v uint32) uint32 {
	v = (v ^ v>>15) * 0xeede0891
	v = (v ^ v>>5) * 0x10001
	v ^= v >> 7
	v ^= v >> 3
	v ^= v << 6
	return v ^ v>>17
}
