package astc

// layout is what a block's header says about the rest of it.
type layout struct {
	across, down, planes int // of the weight grid
	weights              alphabet
	partitions, seed     int
	modes                [mostPartitions]endMode
	second               int
	valuesAt, valuesEnd  int // bits
}

func parseLayout(b bits128, width, height int) (l layout, ok bool) {
	if !l.parseGrid(b) || l.across > width || l.down > height {
		return l, false
	}
	count := l.across * l.down * l.planes
	size := l.weights.size(count)
	l.partitions = b.field(11, 2) + 1
	if count > mostWeights || size < 24 || size > 96 || l.planes == 2 && l.partitions == mostPartitions {
		return l, false
	}
	l.valuesEnd, l.second = 128-size, noChannel
	l.parseModes(b)
	if l.planes == 2 {
		l.valuesEnd -= 2
		l.second = b.field(l.valuesEnd, 2)
	}
	return l, true
}

// parseGrid reads the block mode, the first 11 bits.
func (l *layout) parseGrid(bits bits128) bool {
	a, b, fine, precision := bits.field(5, 2), bits.field(7, 2), bits.field(9, 1), bits.field(0, 2)
	l.planes = 1 + bits.field(10, 1)
	var size [2]int
	if precision != 0 {
		last := [2][2]int{{a + 2, b&1 + 6}, {b&1 + 2, a + 2}}[b>>1]
		size = [4][2]int{{b + 4, a + 2}, {b + 8, a + 2}, {a + 2, b + 8}, last}[bits.field(2, 2)]
	} else {
		precision = bits.field(2, 2)
		last := [4][2]int{{6, 10}, {10, 6}}[a]
		size = [4][2]int{{12, a + 2}, {a + 2, 12}, {a + 6, bits.field(9, 2) + 6}, last}[b]
		if b == 2 {
			fine, l.planes = 0, 1
		}
	}
	l.across, l.down = size[0], size[1]
	l.weights = alphabet(2*precision + bits.field(4, 1) - 2 + 6*fine)
	return precision != 0 && l.across != 0
}

// parseModes reads how each partition's endpoints are coded.
func (l *layout) parseModes(b bits128) {
	if l.partitions == 1 {
		l.modes[0], l.valuesAt = endMode(b.field(13, 4)), 17
		return
	}
	l.seed, l.valuesAt = b.field(13, 10), 29
	class, rest := b.field(23, 2), b.field(25, 4)
	if class == 0 {
		for p := range l.modes {
			l.modes[p] = endMode(rest)
		}
		return
	}
	overflow := 3*l.partitions - 4 // these bits lie just below the weights
	l.valuesEnd -= overflow
	rest |= b.field(l.valuesEnd, overflow) << 4
	for p := range l.partitions {
		l.modes[p] = endMode((class-1+rest>>p&1)<<2 | rest>>(l.partitions+2*p)&3)
	}
}
