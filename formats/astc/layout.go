package astc

// layout is what a block's header says about the rest of it.
type layout struct {
	across, down, planes int // of the weight grid
	weights              alphabet
	partitions, seed     int
	modes                [mostPartitions]endMode
	second               int // as in unpacked
	valuesAt, valuesEnd  int // the bits that the endpoints may take
}

// parseLayout reports false for an illegal block.
func parseLayout(b bits128, width, height int) (l layout, ok bool) {
	if !l.parseGrid(b) || l.across > width || l.down > height {
		return l, false
	}
	count := l.across * l.down * l.planes
	size := l.weights.size(count)
	l.partitions = b.field(11, 2) + 1
	const leastWeightBits, mostWeightBits = 24, 96
	if count > mostWeights || size < leastWeightBits || size > mostWeightBits {
		return l, false
	}
	if l.planes == 2 && l.partitions == mostPartitions {
		return l, false
	}
	l.valuesEnd = 128 - size
	l.second = noChannel
	l.parseModes(b)
	if l.planes == 2 {
		l.valuesEnd -= 2
		l.second = b.field(l.valuesEnd, 2)
	}
	return l, true
}

// parseGrid reads the block mode, the first 11 bits. It reports false for a reserved one.
func (l *layout) parseGrid(bits bits128) bool {
	l.planes = 1 + bits.field(10, 1)
	fine := bits.field(9, 1)
	precision := bits.field(0, 2)
	if precision != 0 {
		l.across, l.down = commonGrid(bits)
	} else {
		precision = bits.field(2, 2)
		l.across, l.down = largeGrid(bits)
		if bits.field(7, 2) == 2 { // this grid's height takes the bits of both flags
			fine = 0
			l.planes = 1
		}
	}
	l.weights = alphabet(2*precision + bits.field(4, 1) - 2 + 6*fine)
	return precision != 0 && l.across != 0
}

// commonGrid returns the size of the grid when the two lowest bits are not both 0.
// Here and in largeGrid, a and b are the specification's fields A and B.
func commonGrid(bits bits128) (across, down int) {
	a, b := bits.field(5, 2), bits.field(7, 2)
	switch kind := bits.field(2, 2); {
	case kind == 0:
		return b + 4, a + 2
	case kind == 1:
		return b + 8, a + 2
	case kind == 2:
		return a + 2, b + 8
	case b < 2:
		return a + 2, b + 6
	}
	return b&1 + 2, a + 2
}

// largeGrid returns the size of the grid in the other modes, or zeros for a reserved one.
func largeGrid(bits bits128) (across, down int) {
	a, b := bits.field(5, 2), bits.field(9, 2)
	switch kind := bits.field(7, 2); {
	case kind == 0:
		return 12, a + 2
	case kind == 1:
		return a + 2, 12
	case kind == 2:
		return a + 6, b + 6
	case a == 0:
		return 6, 10
	case a == 1:
		return 10, 6
	}
	return 0, 0
}

// parseModes reads how each partition's endpoints are coded.
func (l *layout) parseModes(b bits128) {
	if l.partitions == 1 {
		l.modes[0] = endMode(b.field(13, 4))
		l.valuesAt = 17
		return
	}
	l.seed = b.field(13, 10)
	l.valuesAt = 29
	class, rest := b.field(23, 2), b.field(25, 4)
	if class == 0 { // all partitions have the same mode
		for p := range l.modes {
			l.modes[p] = endMode(rest)
		}
		return
	}
	overflow := 3*l.partitions - 4 // these bits lie just below the weights
	l.valuesEnd -= overflow
	rest |= b.field(l.valuesEnd, overflow) << 4
	for p := range l.partitions {
		// A bit for each partition picks one of two classes, then two bits for each pick the mode in it.
		ownClass := class - 1 + rest>>p&1
		inClass := rest >> (l.partitions + 2*p) & 3
		l.modes[p] = endMode(ownClass<<2 | inClass)
	}
}
