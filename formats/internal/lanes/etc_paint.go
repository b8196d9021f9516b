package lanes

// The T and H modes paint a whole block from two colours of 4 bits, P and Q, and a distance d. The palette of T is
// P, Q+d, Q, Q-d, and that of H is P+d, P-d, Q+d, Q-d. A search lines the texels up, cuts the line in two for P and Q,
// and then lets the indices and the colours follow from each other.

// ETCLine is the place of each texel along an axis.
type ETCLine struct {
	at        [16]Floats
	low, high Floats
}

// ETCAxis says which axis to take: that along which the texels spread most, once some of their grey is taken out.
type ETCAxis struct {
	// Ungrey is how many thirds of the grey, from 0 to 3.
	Ungrey float32
}

// etcLineUp lines up a block's texels.
//
//lanes:kernel
func etcLineUp(c *ETCCoding, b *ETCBatch, how *ETCAxis, s *ETCLine, l lane) {
	const axisLength = 1024
	var count float32
	var sum vec
	var products matrix
	for i := range 16 {
		v := how.project(b.texels[i].at(l))
		count += b.texels[i].in[l]
		sum = sum.plus(v)
		products = products.plus(exactOuter(v, v))
	}
	v := products.scaled(count).minus(outer(sum, sum)).principal(c.weight(), rgb)
	axis := v.scaled(axisLength / (max(abs(v.r), abs(v.g), abs(v.b)) + tiny)).round().only(rgb)
	low, high := float32(huge), float32(-huge)
	for i := range 16 {
		at := axis.exactDot(how.project(b.texels[i].at(l)), 0)
		s.at[i][l] = at
		if b.texels[i].in[l] > 0 {
			low, high = min(low, at), max(high, at)
		}
	}
	s.low[l], s.high[l] = low, high
}

func (a *ETCAxis) project(color vec) vec {
	return color.exactly(etcGrey(9)).minus(etcGrey(color.sum() * a.Ungrey))
}

// etcPaint is the colours and the distance of a block.
type etcPaint struct {
	p, q     vec // codes
	distance int32
	h        int32 // 1 for H, and 0 for T
}

// ETCPainting is the best T or H block so far.
type ETCPainting struct {
	p, q        colors
	distance, h ETCInts
	cost        Floats
}

// Reset makes any block better than this one.
func (f *ETCPainting) Reset() {
	for l := range lane(Width) {
		f.cost[l] = huge
	}
}

func (f *ETCPainting) at(l lane) etcPaint {
	return etcPaint{p: f.p.at(rgb, l), q: f.q.at(rgb, l), distance: f.distance[l], h: f.h[l]}
}

func (f *ETCPainting) keep(p etcPaint, cost float32, l lane) {
	if cost < f.cost[l] {
		f.p.set(p.p, rgb, l)
		f.q.set(p.q, rgb, l)
		f.distance[l], f.h[l], f.cost[l] = p.distance, p.h, cost
	}
}

func etcDistance(number int32) float32 {
	return float32(etcLookUp(3|6<<8|11<<16|16<<24, 23|32<<8|41<<16|64<<24, number))
}

// etcNearestDistance returns the number of the distance nearest to d.
func etcNearestDistance(d float32) (number int32) {
	middles := [2][4]float32{{4.5, 8.5, 13.5, 19.5}, {27.5, 36.5, 52.5, huge}}
	for j := range 2 {
		for i := range 4 {
			number += int32(uint32(bitsOf(middles[j][i]-d)) >> 31)
		}
	}
	return number
}

func etcTwelveBits(code vec) int32 { return int32(code.b + 16*code.g + 256*code.r) }

// legal returns the nearest block that can be stored. In H, the distance is odd if P is no less than Q. The colours
// may trade places to make it so, unless they are equal, or an entry of the palette is given up.
func (p etcPaint) legal(c *ETCCoding) etcPaint {
	p.p, p.q = etcClamp(p.p, vec{}, etcGrey(15)), etcClamp(p.q, vec{}, etcGrey(15))
	p.distance = min(max(p.distance, 0), 7)
	first, second := etcTwelveBits(p.p), etcTwelveBits(p.q)
	if p.h == 1 && (first == second || c.holes == 1) {
		p.distance |= 1
		if first < second {
			p.distance--
		}
	}
	return p
}

func (p etcPaint) palette(c *ETCCoding) etcPalette {
	first, second := p.p.exactly(etcGrey(17)), p.q.exactly(etcGrey(17))
	d := etcDistance(p.distance)
	entries := [4]vec{first, etcLighter(second, d), second, etcDarker(second, d)}
	if p.h == 1 {
		entries = [4]vec{etcLighter(first, d), etcDarker(first, d), entries[1], entries[3]}
	}
	return c.palette(entries)
}

// etcGroup is the sums over the texels that take one of the colours. A texel's sign is that of its distance.
type etcGroup struct {
	count, signs float32
	sum          vec
}

func (g etcGroup) add(color vec, in, sign float32) etcGroup {
	return etcGroup{count: g.count + in, signs: g.signs + in*sign, sum: g.sum.plus(color.exactly(etcGrey(in)))}
}

func (g etcGroup) minus(part etcGroup) etcGroup {
	return etcGroup{count: g.count - part.count, signs: g.signs - part.signs, sum: g.sum.minus(part.sum)}
}

func (g etcGroup) share() float32 { return 1 / max(g.count, 1) }

// code returns the best colour for a distance.
func (g etcGroup) code(d float32) vec {
	return g.sum.minus(etcGrey(g.signs * d)).scaled(mul(g.share(), 1.0/17)).round().only(rgb)
}

// ETCCut is a start for a search.
type ETCCut struct {
	// Rounds is how many times the indices are chosen, at least once.
	Rounds int
	// At is where the line is cut, from 0 to 1. P takes the texels above it if Side is 1, and those below if it is -1.
	At, Side float32
	// H is 1 for the H mode, and 0 for T.
	H int32
}

// start returns the means of the two sides of a cut, and a distance that suits their spread in brightness.
func (s *ETCLine) start(c *ETCCoding, b *ETCBatch, cut *ETCCut, l lane) etcPaint {
	border := s.low[l] + mul(s.high[l]-s.low[l], cut.At)
	var all, second etcGroup
	var squares, secondSquares float32
	for i := range 16 {
		t := &b.texels[i]
		in := t.in[l]
		all = all.add(t.at(l), in, 0)
		if mul(s.at[i][l]-border, cut.Side) > 0 {
			in = 0
		}
		second = second.add(t.at(l), in, 0)
		squares += mul(t.luma[l], t.luma[l])
		secondSquares += in * mul(t.luma[l], t.luma[l])
	}
	first := all.minus(second)
	firstLuma, secondLuma := first.sum.dot(c.weight()), second.sum.dot(c.weight())
	secondMean := mul(mul(secondLuma, secondLuma), second.share())
	variance := mul(secondSquares-secondMean, mul(second.share(), 1.5)) // a third of T's texels stay at Q
	if cut.H == 1 {
		variance = mul(squares-secondMean-mul(mul(firstLuma, firstLuma), first.share()), all.share())
	}
	distance := etcNearestDistance(sqrt(max(variance, 0)) / c.total)
	return etcPaint{p: first.code(0), q: second.code(0), distance: distance, h: cut.H}
}

// improve returns the cost of a block, and the block that least squares gives for its indices.
func (p etcPaint) improve(c *ETCCoding, b *ETCBatch, l lane) (cost int32, next etcPaint) {
	signs := uint32(1 | 2<<8 | 1<<16) // of each index, plus 1
	if p.h == 1 {
		signs = 2 | 2<<16
	}
	palette := p.palette(c).numbered()
	var all, second etcGroup
	var moved, along float32
	for i := range 16 {
		t := &b.texels[i]
		in := t.in[l]
		key := int32(in * palette.least(t.at(l)))
		sign := in * (float32(signs>>(uint32(key)&3<<3)&3) - 1)
		cost += key >> 2
		moved += abs(sign)
		along += sign * t.luma[l]
		all = etcGroup{count: all.count + in, signs: all.signs + sign, sum: all.sum.plus(t.at(l))}
		if key&3 < p.h+1 {
			in = 0
		}
		second = second.add(t.at(l), in, sign)
	}
	groups := [2]etcGroup{all.minus(second), second}
	for i := range 2 {
		lean := mul(groups[i].signs, groups[i].share())
		moved -= mul(lean, groups[i].signs)
		along -= mul(lean, groups[i].sum.dot(c.weight()))
	}
	if moved > 0.25 { // or else the indices say nothing of the distance
		p.distance = etcNearestDistance(along / mul(moved, c.total))
	}
	d := etcDistance(p.distance)
	p.p, p.q = groups[0].code(d), groups[1].code(d)
	return cost, p
}

// etcSearchPaint searches from one cut of a line.
//
//lanes:kernel
func etcSearchPaint(c *ETCCoding, b *ETCBatch, s *ETCLine, cut *ETCCut, f *ETCPainting, l lane) {
	p := s.start(c, b, cut, l)
	for range cut.Rounds {
		p = p.legal(c)
		cost, next := p.improve(c, b, l)
		f.keep(p, float32(cost), l)
		p = next
	}
}

// etcPolishPaint takes each move that lowers the cost.
//
//lanes:kernel
func etcPolishPaint(c *ETCCoding, b *ETCBatch, w *ETCWalk, f *ETCPainting, l lane) {
	for i := range w.Count {
		m, p := &w.Moves[i], f.at(l)
		p.p, p.q = p.p.plus(m.color(0)), p.q.plus(m.color(1))
		p.distance += m.Step
		p = p.legal(c)
		palette := p.palette(c)
		var cost float32
		for j := range 16 {
			t := &b.texels[j]
			cost += t.in[l] * palette.least(t.at(l))
		}
		f.keep(p, cost, l)
	}
}

// etcOfferPaint gives the texels their indices, and offers the block.
//
//lanes:kernel
func etcOfferPaint(c *ETCCoding, f *ETCPainting, b *ETCBatch, l lane) {
	p := f.at(l)
	odd, rising := p.distance&1 == 1, etcTwelveBits(p.p) < etcTwelveBits(p.q)
	if p.h == 1 && (odd && rising || !odd && !rising) {
		p.p, p.q = p.q, p.p
	}
	palette := p.palette(c).numbered()
	sum := b.squares[l]
	var indices uint32
	for i := range 16 {
		cost, bits := palette.choose(&b.texels[i], l)
		sum += cost
		indices = indices>>1 | bits<<15
	}
	first, second, distance := uint32(etcTwelveBits(p.p)), uint32(etcTwelveBits(p.q)), uint32(p.distance)
	high := ETCTWord(first, second, distance)
	if p.h == 1 {
		high = etcHWord(first, second, distance)
	}
	b.offer(sum, high|uint32(1-c.holes)<<1, indices, l)
}

// ETCTWord returns the high word of a T block but for its differential bit. Colours have 12 bits, red highest.
func ETCTWord(p, q, distance uint32) uint32 {
	return etcOverflowing(p>>8)<<24 | p&0xff<<16 | q<<4 | distance>>1<<2 | distance&1
}

func etcHWord(p, q, distance uint32) uint32 {
	return etcInRange(p>>5)<<24 | etcOverflowing(p>>1&15)<<16 | p&1<<15 | q<<3 | distance&4 | distance>>1&1
}
