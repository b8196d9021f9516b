package bc

import (
	"math"
	"slices"
)

// bc6Fit is an encoding of a block. Its codes are whole, not deltas.
type bc6Fit struct {
	number, subsets, partition uint8
	codes                      [slotCount]int32
	ranks                      uint64
	cost                       int64
}

// bc6Order lists the modes of one and of two subsets, the most precise first.
var bc6Order = [3][]uint8{1: {15, 11, 7, 3}, 2: {2, 6, 10, 0, 14, 18, 22, 26, 1, 30}}

// mostExcess is by how many codes a delta may fall short for its mode still to be tried.
const mostExcess = 2

// bc6RankBits is 4 with one subset, and 3 with two.
func bc6RankBits(subsets uint8) uint8 { return 5 - subsets }

func (f *bc6Fit) width() uint8 { return bc6RankBits(f.subsets) }

func (f *bc6Fit) part() partition { return partitionOf(f.subsets, f.partition) }

// search alternates endpoints and ranks, from the ranks of f.
func (b *bc6Block) search(f bc6Fit, rounds int) {
	for ; rounds > 0 && b.best.cost > 0; rounds-- {
		ideal := b.solve(&f)
		best := bc6Fit{cost: math.MaxInt64}
		for _, number := range bc6Order[f.subsets] {
			f.number = number
			// A mode that has to shorten a delta a little may still beat the next.
			excess := f.quantize(&ideal, b.signed)
			if excess > mostExcess {
				continue
			}
			b.evaluate(&f)
			if f.cost < best.cost {
				best = f
			}
			if excess == 0 {
				break
			}
		}
		f = best
		if f.cost < b.best.cost {
			b.best = f
		}
	}
}

// widened returns the middle of the 16-bit values that decode to a half.
func (b *bc6Block) widened(half int32) int64 {
	scale := int64(64)
	if b.signed {
		scale = 32
	}
	sign := int64(min(max(half, -1), 1))
	return (int64(half)*scale + sign*(scale/2+14)) / 31
}

// solve returns the endpoints of least squares, the one nearer to each anchor first.
func (b *bc6Block) solve(f *bc6Fit) (ideal [slotCount]int32) {
	var sums [2]struct {
		count, shares, squares int64
		values, weighted       [3]int64
	}
	part, width := f.part(), f.width()
	for i, h := range &b.halves {
		s := &sums[part.subsets>>(2*i)&1]
		rank := f.ranks >> (uint8(i) * width) & lowBits(width)
		share := int64(weights[width][rank])
		s.count++
		s.shares += share
		s.squares += share * share
		for c := range h {
			v := b.widened(h[c])
			s.values[c] += v
			s.weighted[c] += share * v
		}
	}
	for n, s := range sums[:f.subsets] {
		lowAt, highAt := 6*n, 6*n+3
		if anchorTopBit := (part.anchors()[n]+1)*width - 1; f.ranks>>anchorTopBit&1 == 1 {
			lowAt, highAt = highAt, lowAt
		}
		determinant := max(s.count*s.squares-s.shares*s.shares, 1)
		for c := range 3 {
			// Both have 16 bits of fraction.
			slope := (s.count*s.weighted[c] - s.shares*s.values[c]) << 16 / determinant
			low := (s.values[c]<<16 - slope*s.shares) / s.count
			ideal[lowAt+c] = int32((low + 1<<15) >> 16)
			ideal[highAt+c] = int32((low + 64*slope + 1<<15) >> 16)
		}
	}
	return ideal
}

// quantize sets the nearest codes that the mode can store, and returns by how many codes a delta fell short.
func (f *bc6Fit) quantize(ideal *[slotCount]int32, signed bool) (excess int32) {
	m := &bc6Modes[f.number]
	for i := range 6 * m.subsets {
		code := nearestBC6(ideal[i], m.endpointBits, signed)
		f.codes[i] = code
		if i < 3 || m.deltaBits[0] == 0 {
			continue // stored whole
		}
		base := f.codes[i%3]
		reach := int32(1) << (m.deltaBits[i%3] - 1)
		f.codes[i] = min(max(code, base-reach), base+reach-1)
		excess = max(excess, code-f.codes[i], f.codes[i]-code)
		if excess > mostExcess {
			break
		}
	}
	return excess
}

// nearestBC6 knows that a code stands for the middle of its step, except that the ends of the range are exact.
func nearestBC6(v int32, bits uint8, signed bool) int32 {
	switch {
	case !signed:
		return min(max(v, 0), 0xffff) >> (16 - bits)
	case v < 0:
		return -(min(-v, 0x7fff) >> (16 - bits))
	}
	return min(v, 0x7fff) >> (16 - bits)
}

// evaluate gives each texel its rank, keeping the anchors' below the top bit.
func (b *bc6Block) evaluate(f *bc6Fit) {
	var lines [2]bc6Line
	for s := range f.subsets {
		lines[s] = b.newLine(f.codes[6*s:][:6], bc6Modes[f.number].endpointBits)
	}
	part, width := f.part(), f.width()
	steps := int64(lowBits(width))
	f.ranks, f.cost = 0, 0
	for i := range b.halves {
		line := &lines[part.subsets>>(2*i)&1]
		h := &b.halves[i]
		d := &line.direction
		at := line.origin + d[0]*int64(h[0]) + d[1]*int64(h[1]) + d[2]*int64(h[2])
		rank := min(max((at*steps*line.scale+1<<39)>>40, 0), steps)
		if i == 0 || i == int(part.anchor1) {
			rank = min(rank, steps/2)
		}
		share := int32(weights[width][rank&15])
		for c := range h {
			mixed := (line.ends[c]*(64-share) + line.ends[c+3]*share + 32) >> 6
			miss := int64(b.toHalf(mixed) - h[c])
			f.cost += miss * miss
		}
		f.ranks |= uint64(rank) << (uint8(i) * width & 63)
	}
}

// bc6Line is two decoded endpoints, and the terms that place a texel between them.
type bc6Line struct {
	ends      [6]int32
	direction [3]int64
	origin    int64
	scale     int64 // one over the squared length, with 40 bits of fraction
}

func (b *bc6Block) newLine(codes []int32, bits uint8) (l bc6Line) {
	for i, code := range codes {
		if b.signed {
			l.ends[i] = widenSigned(code, bits)
		} else {
			l.ends[i] = widenUnsigned(code, bits)
		}
	}
	var length int64
	for c := range l.direction {
		low := int64(b.toHalf(l.ends[c]))
		l.direction[c] = int64(b.toHalf(l.ends[c+3])) - low
		l.origin -= l.direction[c] * low
		length += l.direction[c] * l.direction[c]
	}
	l.scale = 1 << 40 / max(length, 1)
	return l
}

// toHalf takes a 16-bit value to a half, as the decoder does.
func (b *bc6Block) toHalf(v int32) int32 {
	if b.signed {
		return v * 31 / 32
	}
	return v * 31 >> 6
}

func (f *bc6Fit) pack() bitWriter {
	m := &bc6Modes[f.number]
	stored := f.codes
	if m.deltaBits[0] != 0 {
		for i := 3; i < len(stored); i++ {
			stored[i] -= stored[i%3]
		}
	}
	w := bitWriter{lo: f.part().stored(f.ranks, f.width())}
	if f.subsets == 2 {
		w = w.prepend(uint64(f.partition), 5)
	}
	for _, field := range slices.Backward(m.fields) {
		w = w.prepend(uint64(stored[field.slot]>>field.low)&lowBits(field.width), field.width)
	}
	if f.number < 2 {
		return w.prepend(uint64(f.number), 2)
	}
	return w.prepend(uint64(f.number), 5)
}
