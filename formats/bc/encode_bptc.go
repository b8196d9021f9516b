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
// A single subset is given twice, for the two planes of BC7's modes 4 and 5.
var subsetMembers = func() (members [4][64][3]uint16) {
	for number := range uint8(64) {
		members[1][number] = [3]uint16{everyMember, everyMember}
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

// indexMasks has all bits of the indices of eight texels set, by index width and a bit for each texel.
var indexMasks = func() (masks [5][256]uint32) {
	for width := range masks {
		for members := range masks[width] {
			for i := range 8 {
				masks[width][members] |= uint32(members>>i&1) * (1<<width - 1) << (i * width)
			}
		}
	}
	return masks
}()

// anchored turns a line round if its anchor's rank has the top bit, which is not stored.
func anchored(low, high uint32, ranks uint64, members uint16, anchor, width uint8) (uint32, uint32, uint64) {
	turn := -(ranks >> (((anchor+1)*width - 1) & 63) & 1) // all ones or 0, in place of a branch
	masks := &indexMasks[width]
	differ := (low ^ high) & uint32(turn)
	ownRanks := uint64(masks[uint8(members)]) | uint64(masks[members>>8])<<(8*width&63)
	return low ^ differ, high ^ differ, ranks ^ turn&ownRanks
}

// pack writes the fields of a block, from the last to the first.
func (f *bc7Fit) pack() bitWriter {
	if f.variant.mode.rotation != 0 {
		return f.packTwoPlanes()
	}
	m, ranks := &f.variant.mode, f.ranks[0]
	part := partitionOf(m.subsets, f.choice)
	anchors, members := part.anchors(), &f.variant.members[f.choice&63]
	var red, green, blue, alpha, parity uint64
	size := m.color & 63
	parityBits := 2 * m.parity >> m.shared & 3 // of a subset
	for s := int(m.subsets) - 1; s >= 0; s-- {
		var low, high uint32
		low, high, ranks = anchored(f.low[s], f.high[s], ranks, members[s], anchors[s], m.index)
		parity = parity<<parityBits | uint64(low&1|high&1<<1)&lowBits(parityBits)
		a, b := uint64(low>>(m.parity&1)), uint64(high>>(m.parity&1)) // without their P-bits
		mask := lowBits(size)
		red = (red<<size|b&mask)<<size | a&mask
		green = (green<<size|b>>8&mask)<<size | a>>8&mask
		blue = (blue<<size|b>>16&mask)<<size | a>>16&mask
		alpha = (alpha<<size|b>>24)<<size | a>>24
	}
	ends := 2 * m.subsets
	if f.variant.opaque {
		alpha = lowBits(ends * m.alpha)
	}
	w := bitWriter{lo: part.stored(ranks, m.index)}
	w = w.prepend(parity, m.subsets*parityBits)
	w = w.prepend(alpha, ends*m.alpha)
	w = w.prepend(blue, ends*size).prepend(green, ends*size).prepend(red, ends*size)
	w = w.prepend(uint64(f.choice), m.partition)
	return w.prepend(1<<(f.variant.number&7), f.variant.number+1)
}

func (f *bc7Fit) packTwoPlanes() bitWriter {
	variant, m := f.variant, &f.variant.mode
	low, high, first := anchored(f.low[0], f.high[0], f.ranks[0], everyMember, 0, variant.widths[0])
	lowAlpha, highAlpha, second := anchored(f.low[1], f.high[1], f.ranks[1], everyMember, 0, variant.widths[1])
	if variant.selector != 0 {
		first, second = second, first
	}
	w := bitWriter{lo: partition{}.stored(second, m.index2)}
	w = w.prepend(partition{}.stored(first, m.index), 16*m.index-1)
	w = w.prepend(uint64(highAlpha>>24<<m.alpha|lowAlpha>>24), 2*m.alpha)
	for shift := 16; shift >= 0; shift -= 8 {
		w = w.prepend(uint64(high>>shift&0xff<<m.color|low>>shift&0xff), 2*m.color)
	}
	w = w.prepend(uint64(variant.selector<<2|f.choice), m.selector+m.rotation)
	return w.prepend(1<<(variant.number&7), variant.number+1)
}
