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

// fitSolid stores one colour as nearly as any of the modes can.
func (f *colorFit) fitSolid(color [4]uint8, modes []colorMode) {
	least, tables := uint8(math.MaxUint8), solidMatches()
	for _, mode := range modes {
		t := &tables[mode-threeColors]
		r, g, b := t[0][color[0]], t[1][color[1]], t[2][color[2]]
		if miss := r.miss*r.miss + g.miss*g.miss + b.miss*b.miss; miss < least {
			f.ends = endpoints{pack565(r.c0, g.c0, b.c0), pack565(r.c1, g.c1, b.c1)}
			f.mode, least = mode, miss
		}
	}
	f.ranks, f.cost = everyTexel, 0 // nothing can do better
}

// A cluster is texels of one colour at one rank.
type cluster struct {
	color       [3]uint8
	count, rank int64
	places      uint32 // the low bit of each of their ranks
}

// clusters returns false for a block with more than two visible colours.
func (t *Texels) clusters(visible uint16) (pair [2]cluster, ok bool) {
	for i := range t {
		if visible>>i&1 == 0 {
			continue
		}
		color := [3]uint8(t[i][:])
		c := &pair[0]
		if c.count > 0 && c.color != color {
			c = &pair[1]
		}
		if c.count > 0 && c.color != color {
			return pair, false
		}
		c.color = color
		c.count++
		c.places |= 1 << (2 * i)
	}
	return pair, true
}

// fitFewColors improves the fit of a block with one or two visible colours.
func (f *colorFit) fitFewColors(t *Texels, modes []colorMode, weights [4]float32) {
	pair, ok := t.clusters(f.visible)
	if !ok {
		return
	}
	if f.visible != everyMember {
		modes = onlyThreeColors
	}
	p, q := pair[0], pair[1]
	if q.count == 0 {
		f.fitSolid([4]uint8{p.color[0], p.color[1], p.color[2]}, modes)
		return
	}
	// The endpoints can trade places, so p need only be tried below q. They
	// share a rank only at 1, which can reach whatever the other ranks can.
	for _, mode := range modes {
		for q.rank = int64(mode); q.rank > 0; q.rank-- {
			for p.rank = 0; p.rank < max(q.rank, 2); p.rank++ {
				f.matchPair(p, q, mode, weights)
			}
		}
	}
}

// matchPair takes the best endpoints for two ranks if they cost less. A good fit lets it skip most codes.
func (f *colorFit) matchPair(p, q cluster, mode colorMode, weights [4]float32) {
	var ends endpoints
	budget := int64(f.cost)
	for c, d := range depths {
		weight := int64(weights[c])
		c0, c1, cost := matchPairChannel(p, q, mode, c, budget/weight+1)
		budget -= cost * weight
		if budget <= 0 {
			return
		}
		ends = endpoints{ends.c0<<d | uint16(c0), ends.c1<<d | uint16(c1)}
	}
	f.ends, f.mode = ends, mode
	f.cost = float32(int64(f.cost) - budget)
	f.ranks = p.places*uint32(p.rank) | q.places*uint32(q.rank)
}

// matchPairChannel returns a cost of budget when no codes do better.
func matchPairChannel(p, q cluster, mode colorMode, channel int, budget int64) (best0, best1, least int64) {
	d, steps := depths[channel], int64(mode)
	u, v := int64(p.color[channel]), int64(q.color[channel])
	// For a first endpoint a, least squares puts the second at a + (pull - a*mass)/inertia.
	// scale is 16/inertia, with 24 bits of fraction.
	mass := steps * (p.count*p.rank + q.count*q.rank)
	pull := steps * (p.count*p.rank*u + q.count*q.rank*v)
	scale := 16 << 24 / (p.count*p.rank*p.rank + q.count*q.rank*q.rank)
	// Two misses of a given cost move the line's start only so far (Cauchy-Schwarz).
	start := q.rank*u - p.rank*v
	slack := (p.rank + q.rank + 1) / 2
	lever := q.rank*q.rank*q.count + p.rank*p.rank*p.count
	least = budget
	for c0 := range d.top() + 1 {
		a := d.expand(c0)
		off := int64(a)*(q.rank-p.rank) - start
		off = max(off-slack, -off-slack, 0)
		if off*off*p.count*q.count >= least*lever {
			continue
		}
		near := d.nearest(16*int64(a) + (pull-int64(a)*mass)*scale>>24)
		for c1 := max(near-1, 0); c1 <= min(near+1, d.top()); c1++ {
			missP := mode.mix(a, d.expand(c1), p.rank) - u
			missQ := mode.mix(a, d.expand(c1), q.rank) - v
			if cost := p.count*missP*missP + q.count*missQ*missQ; cost < least {
				best0, best1, least = c0, c1, cost
			}
		}
	}
	return best0, best1, least
}

// A depth is the number of bits that an endpoint has for one channel.
type depth uint8

var depths = [3]depth{5, 6, 5}

func (d depth) top() int64 { return 1<<(d&7) - 1 }

func (d depth) expand(v int64) uint32 { return uint32(v<<((8-d)&7) | v>>((2*d-8)&7)) }

// nearest is the code for a value given in 16ths of a byte's step.
func (d depth) nearest(v int64) int64 { return (min(max(v, 0), 255*16)*d.top() + 255*8) / (255 * 16) }

// mix is the decoded value at a rank between two expanded endpoints.
func (m colorMode) mix(a, b uint32, rank int64) int64 {
	switch {
	case rank == 0:
		return int64(a)
	case rank >= int64(m):
		return int64(b)
	case m == threeColors:
		return int64(half(a, b))
	case rank == 1:
		return int64(third(a, b))
	}
	return int64(third(b, a))
}
