package lanes

// uastcScale is the values that a weight, or a channel of an endpoint, may have. ASTC mirrors them about the middle,
// and spaces each half evenly but for rounding, so they need no table.
type uastcScale struct {
	top, last         float32 // the highest value, and the last step of the lower half
	spacing, perValue float32
	lift              float32 // added before a step is rounded down
	lead              float32 // makes up for that rounding, in steps
}

// uastcEndSpacings and uastcWeightSpacings are by the number of values.
var (
	uastcEndSpacings = [257]float32{
		12: 139.0 / 6, 16: 17, 32: 8.25, 40: 6.5, 48: 65.0 / 12, 160: 1.6, 192: 4.0 / 3, 256: 1,
	}
	uastcWeightSpacings = [33]float32{2: 64, 4: 21, 8: 9, 16: 4.15, 32: 2}
)

func newUastcScale(levels int, top, spacing, lift float32) uastcScale {
	s := uastcScale{top: top, last: float32(levels/2 - 1), spacing: spacing, perValue: 1 / spacing, lift: lift}
	var lost float32
	for step := range levels / 2 {
		even := mul(float32(step), spacing)
		lost += even - floor(even+lift)
	}
	s.lead = lost / mul(float32(levels/2), spacing)
	return s
}

// snap returns the value of the scale that is nearest.
func (s *uastcScale) snap(v float32) float32 {
	fromEnd := min(v, s.top-v)
	step := round(clamp(mul(fromEnd, s.perValue)+s.lead, 0, s.last))
	snapped := floor(mul(step, s.spacing) + s.lift)
	if fromEnd < v {
		snapped = s.top - snapped
	}
	return snapped
}

// UastcSearch is a mode's scales, and how to look for endpoints on them.
type UastcSearch struct {
	// Start gives the first weights and the number of rounds.
	Start         Search
	ends, weights uastcScale
}

// NewUastcSearch takes how many values an endpoint's channel has, and how many a weight has.
func NewUastcSearch(endLevels, weightLevels int) UastcSearch {
	return UastcSearch{
		Start:   NewSearch(Grid{Steps: weightLevels - 1, Unit: 64}),
		ends:    newUastcScale(endLevels, 255, uastcEndSpacings[endLevels], 0.18),
		weights: newUastcScale(weightLevels, 64, uastcWeightSpacings[weightLevels], 0.5),
	}
}

// NearestShare returns the weight that is nearest to a place on a line, both in 64ths.
func (g *UastcSearch) NearestShare(at float32) uint8 { return uint8(g.weights.snap(at)) }

// UastcFit is the best endpoints found so far.
type UastcFit struct {
	// Cost is the weighted squared error.
	Cost WideFloats
	// Low and High have a byte for each channel, as it decodes.
	Low, High WideWords
	// Shares has a word for each row, with a byte for each texel's weight in 64ths. Non-members have 0.
	Shares [4]WideWords
}

// Reset makes any endpoints better.
func (f *UastcFit) Reset() { f.Cost = hugeCosts }

// uastcFitRGB improves a fit of colour.
//
//lanes:wide
func uastcFitRGB(b *Batch, s *Line, how *UastcSearch, f *UastcFit, l lane) {
	f.search(b, s, how, rgb, l)
}

// uastcFitRGBA improves a fit of colour and alpha.
//
//lanes:wide
func uastcFitRGBA(b *Batch, s *Line, how *UastcSearch, f *UastcFit, l lane) {
	f.search(b, s, how, rgba, l)
}

// uastcFitAlpha improves a fit of alpha.
//
//lanes:wide
func uastcFitAlpha(b *Batch, s *Line, how *UastcSearch, f *UastcFit, l lane) {
	f.search(b, s, how, alpha, l)
}

func (f *UastcFit) search(b *Batch, s *Line, g *UastcSearch, use channels, l lane) {
	t := s.spread(b, &g.Start, use, l)
	for range g.Start.Rounds {
		best := solve(t, s.count[l], s.sum.at(use, l), 64)
		t = f.try(g.ends.snapEnds(&best, use), b, s, g, use, l)
	}
}

// snapEnds rounds each channel's low end both ways, and lets the high end make up for it.
func (s *uastcScale) snapEnds(d *ideal, use channels) (best ends) {
	for c := range 4 {
		if use.has(c) {
			aim := d.low[c] + mul(d.push, d.high[c]-clamp(d.high[c], 0, 255))
			near := s.snap(aim)
			beyond := near + s.spacing
			if aim < near {
				beyond = near - s.spacing
			}
			far := s.snap(beyond)
			nearHigh, nearCost := s.follow(d, c, near)
			farHigh, farCost := s.follow(d, c, far)
			best.low[c], best.high[c] = near, nearHigh
			if farCost < nearCost {
				best.low[c], best.high[c] = far, farHigh
			}
		}
	}
	return best
}

// follow returns the high end that goes best with a low one, and what the two cost.
func (s *uastcScale) follow(d *ideal, c int, low float32) (high, cost float32) {
	miss := low - d.low[c]
	wanted := d.high[c] - mul(d.pull, miss)
	high = s.snap(wanted)
	return high, mul(d.stiffness, mul(miss, miss)) + mul(high-wanted, high-wanted)
}

// uastcRamp is a line as ASTC decodes it: at 16 bits, of which the top 8 are kept.
type uastcRamp struct{ start, slope vec }

func newUastcRamp(low, high vec) uastcRamp {
	return uastcRamp{low.scaled(257.0 / 256).plus(splat(1.0 / 512)), high.minus(low).scaled(257.0 / (256 * 64))}
}

func (r uastcRamp) at(shares vec) vec { return r.start.plus(r.slope.exactly(shares)).floor() }

// try weighs the members between two endpoints, and keeps those if they decode better.
func (f *UastcFit) try(e ends, b *Batch, s *Line, g *UastcSearch, use channels, l lane) (t tally) {
	low, high := vecOf(e.low), vecOf(e.high)
	weights := b.weights.at(use, l)
	axis := high.minus(low).times(weights)
	// The decoder drops the low bits, which leaves dark values a little darker and light ones lighter.
	// BC7 and sRGB round them instead, so only half of that is made up for.
	lean := low.plus(high).minus(splat(255)).scaled(1.0 / 1024)
	origin := -axis.dot(low.plus(lean))
	scale := 64 / max(axis.dot(high.minus(low)), 1)
	for i := range 16 {
		along := axis.exactDot(b.texels[i].at(use, l), origin)
		s.shares[i][l] = mul(g.weights.snap(mul(along, scale)), s.in[i][l])
	}
	ramp := newUastcRamp(low, high)
	var misses vec
	for i := range 16 {
		texel, share := b.texels[i].at(use, l), s.shares[i][l]
		miss := ramp.at(splat(share)).minus(texel).only(use).scaled(s.in[i][l])
		misses = misses.plus(miss.exactly(miss))
		t = t.add(share, texel)
	}
	if cost := misses.dot(weights); cost < f.Cost[l] {
		f.Cost[l], f.Low[l], f.High[l] = cost, packCodes(low), packCodes(high)
		for y := range 4 {
			row := vec{s.shares[4*y][l], s.shares[4*y+1][l], s.shares[4*y+2][l], s.shares[4*y+3][l]}
			f.Shares[y][l] = packCodes(row)
		}
	}
	return t
}
