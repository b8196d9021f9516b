package lanes

// Line is some of a block's texels, in their order along the direction in which they spread most.
type Line struct {
	// Members has a bit for each texel that counts, at least one.
	Members WideWords

	in        [16]WideFloats // 1 or 0
	at        [16]WideFloats // the place along the axis
	shares    [16]WideFloats
	low, high WideFloats
	count     WideFloats
	sum       wideColors
}

// lineRGB lines up the members by their colour.
//
//lanes:wide
func lineRGB(b *Batch, s *Line, l lane) { s.survey(b, rgb, l) }

// lineRGBA lines up the members by their colour and alpha.
//
//lanes:wide
func lineRGBA(b *Batch, s *Line, l lane) { s.survey(b, rgba, l) }

// lineAlpha lines up the members by their alpha.
//
//lanes:wide
func lineAlpha(b *Batch, s *Line, l lane) { s.survey(b, alpha, l) }

// survey finds the members' principal axis, and each texel's place along it.
func (s *Line) survey(b *Batch, use channels, l lane) {
	const axisLength = 1024
	var count float32
	var sum vec
	var products matrix
	members := s.Members[l]
	for i := range 16 {
		in := float32(members & 1)
		s.in[i][l] = in
		count += in
		member := b.texels[i].at(use, l).scaled(in)
		sum = sum.plus(member)
		products = products.plus(exactOuter(member, member))
		members >>= 1
	}
	s.count[l] = count
	s.sum.set(sum, use, l)
	axis := vec{a: 1}
	if use != alpha {
		v := products.scaled(count).minus(exactOuter(sum, sum)).principal(b.weights.at(use, l), use)
		axis = v.scaled(axisLength / (max(abs(v.r), abs(v.g), abs(v.b), abs(v.a)) + tiny)).round()
	}
	const beyond = 1 << 22 // moves the members past all other places, and keeps them exact
	low, high := float32(huge), float32(-huge)
	for i := range 16 {
		at := axis.exactDot(b.texels[i].at(use, l), 0)
		s.at[i][l] = at
		low, high = min(low, at-s.in[i][l]*beyond), max(high, at+s.in[i][l]*beyond)
	}
	s.low[l], s.high[l] = low+beyond, high-beyond
}

// tally is the sums that least squares needs. A texel's share is that of the high endpoint, in the grid's units.
type tally struct {
	shares, squares float32
	weighted        vec
}

func (t tally) add(share float32, texel vec) tally {
	return tally{
		shares:   t.shares + share,
		squares:  t.squares + share*share,
		weighted: t.weighted.plus(texel.exactly(splat(share))),
	}
}

// slack puts equal texels in the middle of a line, where both endpoints help to reach them.
const slack = 0.125

// spread ranks the members in even steps between their ends, moved outward as the search says.
func (s *Line) spread(b *Batch, g *Search, use channels, l lane) (t tally) {
	span := s.high[l] - s.low[l]
	low := s.low[l] - mul(span, g.Stretch.Low) - slack
	scale := g.steps / (mul(span, 1+g.Stretch.Low+g.Stretch.High) + 2*slack)
	for i := range 16 {
		rank := g.rank(mul(s.at[i][l]-low, scale), s.in[i][l])
		t = t.add(g.share(rank), b.texels[i].at(use, l))
	}
	return t
}

// spreadWithin is spread without a stretch, when no member can lie past the ends.
func (s *Line) spreadWithin(b *Batch, g *Search, use channels, l lane) (t tally) {
	low := s.low[l] - slack
	scale := g.steps / (s.high[l] - s.low[l] + 2*slack)
	for i := range 16 {
		rank := mul(round(mul(s.at[i][l]-low, scale)), s.in[i][l])
		t = t.add(g.share(rank), b.texels[i].at(use, l))
	}
	return t
}
