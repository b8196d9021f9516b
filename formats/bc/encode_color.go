package bc

import (
	"math"
	"math/bits"
)

// The colour encoder spreads ranks along the principal axis of a block and
// solves for the endpoints by least squares. Fast stops there. Normal and Best
// go on from that result, alternating ranks and endpoints from more starting
// points, and keep only what lowers the error as decoded.

// A colorBlock is the visible texels of a block, in order.
type colorBlock struct {
	texels [16]rgb
	n      int
	sum    rgb
	modes  []colorMode // those allowed, the usual one first
}

type colorFit struct {
	ends  endpoints
	mode  colorMode
	ranks uint32 // two bits a visible texel, the first lowest
	cost  int64  // squared error less a constant of the block; set by evaluate
}

var bothModes = []colorMode{fourColors, threeColors}

// encodeColor returns the 8 colour bytes of a block. Only BC1 has a three-colour mode.
func encodeColor(t *Texels, o Options, bc1 bool) uint64 {
	modes := bothModes[:1]
	if bc1 {
		modes = bothModes
	}
	if p := t[0]; p[3] >= o.AlphaThreshold && t.solid() {
		return fitSolid(vector{int64(p[0]), int64(p[1]), int64(p[2])}, modes).pack(0)
	}
	b := colorBlock{modes: modes}
	hidden := b.load(t, o.AlphaThreshold)
	if b.n == 0 {
		return math.MaxUint32 << 32
	}
	if hidden != 0 {
		b.modes = bothModes[1:]
	}
	return b.fit(o.Quality).pack(hidden)
}

// solid reports whether each texel equals the next.
func (t *Texels) solid() bool { return *(*[15][4]uint8)(t[:]) == *(*[15][4]uint8)(t[1:]) }

// load returns a bit for each texel that it left out as transparent.
func (b *colorBlock) load(t *Texels, threshold uint8) (hidden uint16) {
	var sum rgb
	n := 0
	for i := range t {
		p := &t[i]
		if p[3] < threshold {
			hidden |= 1 << i
			continue
		}
		c := newRGB(uint32(p[0]), uint32(p[1]), uint32(p[2]))
		b.texels[n&15] = c
		sum += c
		n++
	}
	b.n, b.sum = n, sum
	return hidden
}

func (b *colorBlock) visible() []rgb { return b.texels[:b.n] }

func (b *colorBlock) fit(q Quality) colorFit {
	var line projection
	b.project(&line)
	quick := b.fitQuickly(&line)
	if q == Fast {
		return quick
	}
	other, count, more := b.secondColor()
	switch {
	case count == 0:
		return quick
	case !more:
		return b.fitPair(quick, other, count)
	}
	return b.search(&line, b.evaluate(quick.ends, quick.mode), q)
}

// secondColor finds and counts a colour other than the first texel's, and stops
// with more set at a third.
func (b *colorBlock) secondColor() (other rgb, count int64, more bool) {
	for _, c := range b.visible() {
		if c == b.texels[0] {
			continue
		}
		if count > 0 && c != other {
			return other, count, true
		}
		other = c
		count++
	}
	return other, count, false
}

func (b *colorBlock) mean() vector {
	s, n := b.sum.vector(), int64(b.n)
	return vector{(s.r + n/2) / n, (s.g + n/2) / n, (s.b + n/2) / n}
}

// A projection is where the texels lie along a direction.
type projection struct {
	at     [16]int64
	lo, hi int64
}

func (b *colorBlock) project(p *projection) {
	axis := b.principalAxis().direction()
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for i, c := range b.visible() {
		at := axis.dot(c)
		p.at[i] = at
		lo, hi = min(lo, at), max(hi, at)
	}
	p.lo, p.hi = lo, hi
}

// principalAxis is one step of power iteration from the widest channel's row of
// the covariance matrix.
func (b *colorBlock) principalAxis() vector {
	var byR, byG, byB rgb
	for _, c := range b.visible() {
		byR += c * rgb(c.channel(0))
		byG += c * rgb(c.channel(1))
		byB += c * rgb(c.channel(2))
	}
	s, n := b.sum.vector(), int64(b.n)
	row := func(p vector, sum int64) vector { return vector{n*p.r - s.r*sum, n*p.g - s.g*sum, n*p.b - s.b*sum} }
	red, green, blue := row(byR.vector(), s.r), row(byG.vector(), s.g), row(byB.vector(), s.b)
	v := green
	if red.r > green.g {
		v = red
	}
	if blue.b > max(red.r, green.g) {
		v = blue
	}
	v = vector{red.dot(v), green.dot(v), blue.dot(v)}
	shift := max(bits.Len64(uint64(max(v.r, -v.r, v.g, -v.g, v.b, -v.b)))-9, 0) & 63
	return vector{v.r >> shift, v.g >> shift, v.b >> shift}
}

// A ruler rounds positions to the nearest of equal steps, without dividing.
type ruler struct{ origin, scale, steps int64 }

func newRuler(lo, hi, steps int64) ruler { return ruler{lo, steps << 32 / max(hi-lo, 1), steps} }

func (r ruler) rank(at int64) int64 { return min(max(((at-r.origin)*r.scale+1<<31)>>32, 0), r.steps) }

// moments are the sums that least squares needs of a ranking.
type moments struct {
	ranks, squares int64
	weighted       rgb // of rank times colour
}

func (m moments) add(c rgb, rank int64) moments {
	return moments{m.ranks + rank, m.squares + rank*rank, m.weighted + c*rgb(rank)}
}

// solve returns the best endpoints for a ranking, per channel and in 16ths. There
// is no answer when all texels have one rank.
func (b *colorBlock) solve(m moments, mode colorMode) (ends [3][2]int64, ok bool) {
	n := int64(b.n)
	det := n*m.squares - m.ranks*m.ranks
	if det == 0 {
		return ends, false
	}
	scale := 16 << 24 / det
	for c := range ends {
		sum, weighted := b.sum.channel(c), m.weighted.channel(c)
		first, step := m.squares*sum-m.ranks*weighted, n*weighted-m.ranks*sum
		ends[c][0] = (first*scale + 1<<23) >> 24
		ends[c][1] = ((first+step*int64(mode))*scale + 1<<23) >> 24
	}
	return ends, true
}

func (b *colorBlock) fitQuickly(line *projection) colorFit {
	f := colorFit{mode: b.modes[0]}
	var m moments
	r := newRuler(line.lo, line.hi, int64(f.mode))
	for i, c := range b.visible() {
		m = m.add(c, r.rank(line.at[i]))
	}
	ideal, ok := b.solve(m, f.mode)
	for c, d := range depths {
		f.ends = f.ends.push(d, d.nearest(ideal[c][0]), d.nearest(ideal[c][1]))
	}
	if !ok || f.ends.c0 == f.ends.c1 {
		return fitSolid(b.mean(), b.modes)
	}

	from, to := newRGB(expand565(f.ends.c0)), newRGB(expand565(f.ends.c1))
	v, w := from.vector(), to.vector()
	axis := vector{w.r - v.r, w.g - v.g, w.b - v.b}.direction()
	r = newRuler(axis.dot(from), axis.dot(to), int64(f.mode))
	var ranks uint32
	for i, c := range b.visible() {
		ranks |= uint32(r.rank(axis.dot(c))) << (2 * i & 31)
	}
	f.ranks = ranks
	return f
}

// everyTexel has the low bit of each texel's rank or index set.
const everyTexel = 0x55555555

// pack orders the endpoints as the mode needs and gives hidden texels index 3.
func (f colorFit) pack(hidden uint16) uint64 {
	c0, c1 := f.ends.c0, f.ends.c1
	lo, hi := f.ranks&everyTexel, f.ranks>>1&everyTexel
	indices := (lo^hi)<<1 | hi // ranks 0, 1, 2, 3 are indices 0, 2, 3, 1
	switch {
	case c0 == c1:
		indices = 0
	case f.mode == threeColors:
		if c0 > c1 {
			c0, c1, hi = c1, c0, everyTexel&^(lo|hi)
		}
		indices = lo<<1 | hi // ranks 0, 1, 2 are indices 0, 2, 1
	case c0 < c1:
		c0, c1, indices = c1, c0, indices^everyTexel
	}
	for ; hidden != 0; hidden &= hidden - 1 {
		at := 2 * bits.TrailingZeros16(hidden)
		before := indices & (1<<at - 1)
		indices = (indices-before)<<2 | 3<<at | before
	}
	return uint64(c0) | uint64(c1)<<16 | uint64(indices)<<32
}
