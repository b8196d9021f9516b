package bc

// A bitWriter fills a 16-byte block from its highest field down.
type bitWriter struct{ lo, hi uint64 }

// prepend puts a value of n bits, at most 63, below what has been written.
func (w bitWriter) prepend(v uint64, n uint8) bitWriter {
	return bitWriter{w.lo<<(n&63) | v, w.hi<<(n&63) | w.lo>>1>>(^n&63)}
}

func partitionOf(subsets, number uint8) partition {
	switch subsets {
	case 2:
		return twoSubsets[number&63]
	case 3:
		return threeSubsets[number&63]
	}
	return partition{}
}

// subsetMembers has a bit for each texel, by the number of subsets, the partition and the subset.
var subsetMembers = func() (members [4][64][3]uint16) {
	for number := range uint8(64) {
		members[1][number] = [3]uint16{everyMember}
		for subsets := uint8(2); subsets <= 3; subsets++ {
			for i := range 16 {
				subset := partitionOf(subsets, number).subsets >> (2 * i) & 3
				members[subsets][number][subset] |= 1 << i
			}
		}
	}
	return members
}()

// anchors returns the anchor of each subset.
func (p partition) anchors() (texels [4]uint8) {
	texels[p.subsets>>(2*p.anchor2&31)&3] = p.anchor2
	texels[p.subsets>>(2*p.anchor1&31)&3] = p.anchor1
	return texels
}

// stored is the inverse of indices.
func (p partition) stored(indices uint64, width uint8) uint64 {
	if p.anchor2 != 0 {
		indices -= indices &^ lowBits((p.anchor2+1)*width-1) >> 1
	}
	if p.anchor1 != 0 {
		indices -= indices &^ lowBits((p.anchor1+1)*width-1) >> 1
	}
	return indices - indices&^lowBits(width-1)>>1
}
