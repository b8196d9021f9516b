package bc

import "math"

// A stretch moves the ends of a block's range outward, in 16ths of the range.
type stretch struct{ lo, hi int64 }

// stretches are the starting points of the search, the likeliest first.
var stretches = [...]stretch{
	{0, 0},
	{-2, -2},
	{3, -1},
	{-1, 3},
	{-3, 0},
	{0, -3},
	{3, 3},
	{8, 0},
	{0, 8},
	{-4, -4},
	{-5, 1},
	{1, -5},
	{5, -3},
	{-3, 5},
	{12, 12},
}

const normalStretches = 4

// search improves on best.
func (b *colorBlock) search(line *projection, best colorFit, q Quality) colorFit {
	best = b.tryStretches(line, best, b.modes[0], stretches[:normalStretches])
	if q != Best {
		return best
	}
	for _, mode := range b.modes {
		best = b.tryStretches(line, best, mode, stretches[:])
	}
	return b.nudge(best)
}

func (b *colorBlock) tryStretches(line *projection, best colorFit, mode colorMode, list []stretch) colorFit {
	span := line.hi - line.lo
	for _, s := range list {
		r := newRuler(line.lo-span*s.lo/16, line.hi+span*s.hi/16, int64(mode))
		f := colorFit{mode: mode, cost: math.MaxInt64}
		for i := range b.visible() {
			f.ranks |= uint32(r.rank(line.at[i])) << (2 * i & 31)
		}
		if f = b.refine(f); f.cost < best.cost {
			best = f
		}
	}
	return best
}

// refine alternates endpoints and ranks while the error falls.
func (b *colorBlock) refine(f colorFit) colorFit {
	for {
		next := b.evaluate(b.endpointsFor(f.ranks, f.mode), f.mode)
		if next.cost >= f.cost {
			return f
		}
		if next.ranks == f.ranks {
			return next
		}
		f = next
	}
}

// endpointsFor rounds the least-squares endpoints up or down, whichever pair
// fits the ranking best.
func (b *colorBlock) endpointsFor(ranks uint32, mode colorMode) (ends endpoints) {
	var m moments
	for _, c := range b.visible() {
		m = m.add(c, int64(ranks&3))
		ranks >>= 2
	}
	ideal, ok := b.solve(m, mode)
	if !ok {
		return fitSolid(b.mean(), []colorMode{mode}).ends
	}
	// Away from its least, the error grows as this quadratic form of the offsets.
	steps := int64(mode)
	xx, xy, yy := int64(b.n)*steps*steps-2*steps*m.ranks+m.squares, 2*(steps*m.ranks-m.squares), m.squares
	for c, d := range depths {
		c0, c1 := d.below(ideal[c][0]), d.below(ideal[c][1])
		x0, x1 := 16*int64(d.expand(c0))-ideal[c][0], 16*int64(d.expand(c0+1))-ideal[c][0]
		y0, y1 := 16*int64(d.expand(c1))-ideal[c][1], 16*int64(d.expand(c1+1))-ideal[c][1]
		cost := func(x, y int64) int64 { return (xx*x*x + xy*x*y + yy*y*y) << 2 }
		choice := min(cost(x0, y0), cost(x1, y0)|1, cost(x0, y1)|2, cost(x1, y1)|3)
		ends = ends.push(d, c0+choice&1, c1+choice>>1&1)
	}
	return ends
}

// evaluate gives each texel the rank of its nearest decoded colour.
func (b *colorBlock) evaluate(ends endpoints, mode colorMode) colorFit {
	r0, g0, b0 := expand565(ends.c0)
	r1, g1, b1 := expand565(ends.c1)
	// Distance less the texel's own square is |p|² - 2p·c. The rank rides below it.
	var base [4]int64
	var toward [4]direction
	for rank := range int64(4) {
		p := vector{mode.mix(r0, r1, rank), mode.mix(g0, g1, rank), mode.mix(b0, b1, rank)}
		base[rank], toward[rank] = p.dot(p)<<2|rank, p.direction()
	}
	var ranks uint32
	var cost int64
	for i, c := range b.visible() {
		nearest := min(base[0]-8*toward[0].dot(c), base[1]-8*toward[1].dot(c),
			base[2]-8*toward[2].dot(c), base[3]-8*toward[3].dot(c))
		ranks |= uint32(nearest&3) << (2 * i & 31)
		cost += nearest >> 2
	}
	return colorFit{ends, mode, ranks, cost}
}

// neighbours are the eight moves of a pair of endpoints by one step.
var neighbours = [8][2]int64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}}

// nudge moves the endpoints a code at a time while the error falls. A carry
// into the next channel only makes a poor candidate.
func (b *colorBlock) nudge(best colorFit) colorFit {
	const red, green, blue = 1 << 11, 1 << 5, 1
	for {
		from := best
		for _, unit := range [...]int64{red, green, blue, red + green + blue} {
			for _, move := range neighbours {
				ends := endpoints{best.ends.c0 + uint16(move[0]*unit), best.ends.c1 + uint16(move[1]*unit)}
				if f := b.evaluate(ends, best.mode); f.cost < best.cost {
					best = f
				}
			}
		}
		if best == from {
			return best
		}
		best = b.refine(best)
	}
}
