package bc

import (
	"math"
	"sync"
)

// With one or two colours there are so few rankings that each can be tried, and
// for a given ranking the channels are independent: these fits are the best possible.

// A solidMatch is the pair of codes whose rank 1 is nearest to a byte.
type solidMatch struct{ c0, c1, miss uint8 }

// solidMatches is indexed by mode less threeColors, channel and byte.
var solidMatches = sync.OnceValue(func() *[2][3][256]solidMatch {
	var tables [2][3][256]solidMatch
	for _, mode := range bothModes {
		for c, d := range depths {
			fillSolidMatches(&tables[mode-threeColors][c], d, mode)
		}
	}
	return &tables
})

// fillSolidMatches prefers close endpoints, where GPUs that interpolate
// coarsely differ least.
func fillSolidMatches(table *[256]solidMatch, d depth, mode colorMode) {
	for v := range table {
		table[v].miss = math.MaxUint8
	}
	offer := func(c0, c1 int64) {
		const reach = 4 // no byte is further from an endpoint
		mixed := mode.mix(d.expand(c0), d.expand(c1), 1)
		for v := max(mixed-reach, 0); v <= min(mixed+reach, 255); v++ {
			if miss := uint8(max(v-mixed, mixed-v)); miss < table[v].miss {
				table[v] = solidMatch{uint8(c0), uint8(c1), miss}
			}
		}
	}
	for gap := range d.top() + 1 {
		for c := range d.top() + 1 - gap {
			offer(c, c+gap)
			offer(c+gap, c)
		}
	}
}

func fitSolid(color vector, modes []colorMode) colorFit {
	best, least := colorFit{ranks: everyTexel}, uint8(math.MaxUint8)
	tables := solidMatches()
	for _, mode := range modes {
		t := &tables[mode-threeColors]
		r, g, b := t[0][uint8(color.r)], t[1][uint8(color.g)], t[2][uint8(color.b)]
		if miss := r.miss*r.miss + g.miss*g.miss + b.miss*b.miss; miss < least {
			best.ends = endpoints{pack565(r.c0, g.c0, b.c0), pack565(r.c1, g.c1, b.c1)}
			best.mode, least = mode, miss
		}
	}
	return best
}

// A cluster is texels of one colour at one rank.
type cluster struct {
	color       rgb
	count, rank int64
}

// fitPair fits a block of the first texel's colour and count texels of another.
func (b *colorBlock) fitPair(from colorFit, other rgb, count int64) colorFit {
	p, q := cluster{color: b.texels[0], count: int64(b.n) - count}, cluster{color: other, count: count}
	// A good first fit lets the search skip most codes.
	best := b.evaluate(from.ends, from.mode)
	v, w := p.color.vector(), q.color.vector()
	squares := p.count*v.dot(v) + q.count*w.dot(w)
	// The endpoints can trade places, so p need only be tried below q. They
	// share a rank only at 1, which can reach whatever the other ranks can.
	for _, mode := range b.modes {
		for q.rank = int64(mode); q.rank > 0; q.rank-- {
			for p.rank = 0; p.rank < max(q.rank, 2); p.rank++ {
				if ends, ok := matchPair(p, q, mode, best.cost+squares); ok {
					best = b.evaluate(ends, mode)
				}
			}
		}
	}
	return best
}

// matchPair finds the best endpoints, if their squared error is below budget.
func matchPair(p, q cluster, mode colorMode, budget int64) (ends endpoints, ok bool) {
	for c, d := range depths {
		c0, c1, cost := matchPairChannel(p, q, mode, c, budget)
		if budget -= cost; budget <= 0 {
			return ends, false
		}
		ends = ends.push(d, c0, c1)
	}
	return ends, true
}

// matchPairChannel returns a cost of budget when no codes do better.
func matchPairChannel(p, q cluster, mode colorMode, channel int, budget int64) (best0, best1, least int64) {
	d, steps := depths[channel], int64(mode)
	u, v := p.color.channel(channel), q.color.channel(channel)
	// For a first endpoint a, least squares puts the second at a + (pull - a*mass)/inertia.
	mass := steps * (p.count*p.rank + q.count*q.rank)
	pull := steps * (p.count*p.rank*u + q.count*q.rank*v)
	scale := 16 << 24 / (p.count*p.rank*p.rank + q.count*q.rank*q.rank)
	// Two misses of a given cost move the line's start only so far (Cauchy-Schwarz).
	start, slack := q.rank*u-p.rank*v, (p.rank+q.rank+1)/2
	lever := q.rank*q.rank*q.count + p.rank*p.rank*p.count
	least = budget
	for c0 := range d.top() + 1 {
		a := d.expand(c0)
		off := int64(a)*(q.rank-p.rank) - start
		if off = max(off-slack, -off-slack, 0); off*off*p.count*q.count >= least*lever {
			continue
		}
		near := d.nearest(16*int64(a) + (pull-int64(a)*mass)*scale>>24)
		for c1 := max(near-1, 0); c1 <= min(near+1, d.top()); c1++ {
			x, y := mode.mix(a, d.expand(c1), p.rank)-u, mode.mix(a, d.expand(c1), q.rank)-v
			if cost := p.count*x*x + q.count*y*y; cost < least {
				best0, best1, least = c0, c1, cost
			}
		}
	}
	return best0, best1, least
}
