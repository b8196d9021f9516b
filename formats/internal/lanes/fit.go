package lanes

// Grid is how a format stores a line.
type Grid struct {
	// Bits is the width of an endpoint's channels, with the parity bit if there is one.
	Bits [4]int
	// Steps is the highest rank, and Width the bits that each takes.
	Steps, Width int
	// Unit is what the share of an endpoint is rounded to, such as 64 for 64ths.
	Unit int
}

// Stretch moves the ends of a line outward, by shares of its length.
type Stretch struct{ Low, High float32 }

// Search is a grid, and how to look for endpoints on it.
type Search struct {
	// Stretch gives the first ranks. Then endpoints and ranks follow from each other Rounds times.
	Stretch Stretch
	Rounds  int

	// For each channel: the highest code, the codes to a byte's step, and what widens a code to a byte.
	top, perValue, gain [4]float32

	// The first two again, counted in codes of one parity.
	topPair, perPair [4]float32

	steps, unit, perStep, perUnit float32
	// radix is 1 more than the highest number in a rank's bits, and rowBits is the bits of four ranks.
	radix   float32
	rowBits uint32
}

// NewSearch returns a search of one round.
func NewSearch(g Grid) Search {
	const precision = 4096 // coarse enough for exact products, and fine enough for thirds
	s := Search{
		Rounds:  1,
		steps:   float32(g.Steps),
		unit:    float32(g.Unit),
		perStep: float32(g.Unit) / float32(g.Steps),
		perUnit: float32(precision/g.Unit) / precision,
		radix:   float32(int(1) << g.Width),
		rowBits: uint32(4 * g.Width),
	}
	for c, bits := range g.Bits {
		codes := float32(int(1) << bits)
		s.top[c] = codes - 1
		s.perValue[c] = (codes - 1) / 255
		s.topPair[c], s.perPair[c] = (s.top[c]-1)/2, s.perValue[c]/2
		s.gain[c] = (codes + 1) * 256 / (codes * codes)
	}
	return s
}

func (g *Search) rank(at, in float32) float32 { return mul(round(clamp(at, 0, g.steps)), in) }
func (g *Search) share(rank float32) float32  { return round(mul(rank, g.perStep)) }

// Fit is the best endpoints found so far.
type Fit struct {
	// Cost is the weighted squared error.
	Cost WideFloats
	// Low and High have a byte for each channel's code.
	Low, High WideWords
	// Ranks is those of the first eight texels and of the others, from the lowest bit up. Non-members have 0.
	Ranks [2]WideWords
}

// Reset makes any endpoints better.
func (f *Fit) Reset() { f.Cost = hugeCosts }

func (f *Fit) search(b *Batch, s *Line, g *Search, use channels, parity parities, l lane) {
	t := s.spread(b, g, use, l)
	for range g.Rounds {
		t = f.try(s.endsFor(t, b, g, use, parity, l), b, s, g, use, l)
	}
}

func (f *Fit) settle(b *Batch, s *Line, g *Search, use channels, parity parities, l lane) {
	e := s.endsFor(s.spreadWithin(b, g, use, l), b, g, use, parity, l)
	f.Low[l], f.High[l] = packCodes(vecOf(e.low)), packCodes(vecOf(e.high))
	low, direction := e.decoded(g, use)
	ranks := s.rankAlong(low, direction, b, g, use, false, l)
	f.Ranks[0][l], f.Ranks[1][l] = ranks[0], ranks[1]
}

// endsFor returns the endpoints that suit the tallied ranks.
func (s *Line) endsFor(t tally, b *Batch, g *Search, use channels, parity parities, l lane) ends {
	best := solve(t, s.count[l], s.sum.at(use, l), g.unit)
	if parity != ownParity {
		return best.roundTogether(g, b.weights.at(use, l), use, parity)
	}
	return best.roundApart(g, use)
}

func packCodes(v vec) uint32 { return uint32(v.r+256*v.g+65536*v.b) | uint32(v.a)<<24 }

// decoded returns the low endpoint as bytes, and the way from there to the high one.
func (e ends) decoded(g *Search, use channels) (low, direction vec) {
	low = vecOf(e.low).times(vecOf(g.gain)).floor().only(use)
	return low, vecOf(e.high).times(vecOf(g.gain)).floor().only(use).minus(low)
}

// rankAlong ranks the members on a line, and notes their shares if asked.
func (s *Line) rankAlong(low, direction vec, b *Batch, g *Search, use channels, note bool, l lane) (ranks [2]uint32) {
	axis := direction.times(b.weights.at(use, l))
	origin := -axis.dot(low)
	scale := g.steps / max(axis.dot(direction), 1)
	var rows [4]float32 // four ranks each, as the digits of a number
	for i := range 4 {
		for y := range 4 {
			texel := 4*y + 3 - i
			along := axis.exactDot(b.texels[texel].at(use, l), origin)
			rank := g.rank(mul(along, scale), s.in[texel][l])
			if note {
				s.shares[texel][l] = g.share(rank)
			}
			rows[y] = rank + rows[y]*g.radix
		}
	}
	for half := range 2 {
		ranks[half] = uint32(rows[2*half]) | uint32(rows[2*half+1])<<g.rowBits
	}
	return ranks
}

// try ranks the members between two endpoints, and keeps those if they decode better.
func (f *Fit) try(e ends, b *Batch, s *Line, g *Search, use channels, l lane) (t tally) {
	low, direction := e.decoded(g, use)
	start := low.plus(splat(0.5))
	slope := direction.scaled(g.perUnit)
	ranks := s.rankAlong(low, direction, b, g, use, true, l)
	var misses vec
	for i := range 16 { // apart from the ranks, so that the processor overlaps more texels
		texel, share := b.texels[i].at(use, l), s.shares[i][l]
		miss := start.plus(slope.exactly(splat(share))).floor().minus(texel).only(use).scaled(s.in[i][l])
		t = t.add(share, texel)
		misses = misses.plus(miss.exactly(miss))
	}
	if cost := misses.dot(b.weights.at(use, l)); cost < f.Cost[l] {
		f.Cost[l], f.Low[l], f.High[l] = cost, packCodes(vecOf(e.low)), packCodes(vecOf(e.high))
		f.Ranks[0][l], f.Ranks[1][l] = ranks[0], ranks[1]
	}
	return t
}
