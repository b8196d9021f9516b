package lanes

// ends is the codes of two endpoints.
type ends struct{ low, high [4]float32 }

// ideal is the endpoints of least squares. Moving the low one by x and the high one by y
// costs in proportion to stiffness*x*x + (y + pull*x)².
type ideal struct {
	low, high             [4]float32
	stiffness, pull, push float32 // push is pull the other way round
}

// solve fits a line to count texels, given their sum and the tally of their ranks.
func solve(t tally, count float32, sum vec, unit float32) ideal {
	const guard = 1.0 / 64 // against dividing by 0
	covariance := t.weighted.scaled(count).minus(sum.exactly(splat(t.shares)))
	slope := covariance.scaled(1 / max(count*t.squares-t.shares*t.shares, 1))
	low := sum.minus(slope.scaled(t.shares)).scaled(1 / count)
	// The sums, over the texels, of the low share times the high one and of the low share squared.
	both := unit*t.shares - t.squares
	lows := mul(count*unit-t.shares, unit) - both
	perHigh := 1 / (t.squares + guard)
	pull := mul(both, perHigh)
	return ideal{
		low:       low.array(),
		high:      low.plus(slope.scaled(unit)).array(),
		stiffness: mul(lows-mul(both, pull), perHigh),
		pull:      pull,
		push:      both / (lows + guard),
	}
}

// nearest returns the code of a parity that is nearest to a value.
func (g *Search) nearest(c int, v, parity float32) float32 {
	return 2*clamp(round(mul(v, g.perPair[c])-mul(parity, 0.5)), 0, g.topPair[c]) + parity
}

// miss returns how far a code decodes from a value.
func (g *Search) miss(c int, code, v float32) float32 { return floor(mul(code, g.gain[c])) - v }

// roundLow returns a code for the low endpoint, its cost, and where the high one then belongs.
func (d *ideal) roundLow(g *Search, c int, parity float32) (code, cost, high float32) {
	code = g.nearest(c, d.low[c]+mul(d.push, d.high[c]-clamp(d.high[c], 0, 255)), parity)
	miss := g.miss(c, code, d.low[c])
	return code, mul(d.stiffness, mul(miss, miss)), d.high[c] - mul(d.pull, miss)
}

// roundApart rounds each channel's low end both ways, and lets the high end make up for it.
func (d *ideal) roundApart(g *Search, use channels) (best ends) {
	for c := range 4 {
		least := float32(huge)
		for parity := range 2 {
			if use.has(c) {
				low, cost, wanted := d.roundLow(g, c, float32(parity))
				high := clamp(round(mul(wanted, g.perValue[c])), 0, g.top[c])
				miss := g.miss(c, high, wanted)
				cost += mul(miss, miss)
				if parity == 0 || cost < least {
					best.low[c], best.high[c], least = low, high, cost
				}
			}
		}
	}
	return best
}

// parities has a bit for each pair of lowest bits that the endpoints may have, in all channels alike.
// It is at the low endpoint's parity plus twice the high one's.
type parities int

const (
	ownParity  parities = 0 // each channel has its own
	anyParity  parities = 0b1111
	sameParity parities = 0b1001
	oddParity  parities = 0b1000
)

// roundTogether tries each allowed pair of parity bits.
func (d *ideal) roundTogether(g *Search, weights vec, use channels, allowed parities) (best ends) {
	least, first := float32(huge), !use.has(3) // alpha may rule out any pair
	for highParity := range 2 {
		for lowParity := range 2 {
			if allowed&(1<<(lowParity+2*highParity)) != 0 {
				e, costs := d.roundTo(g, use, lowParity, highParity)
				kept := !use.has(3) || keepsAlpha(d.low[3], lowParity) && keepsAlpha(d.high[3], highParity)
				if cost := vecOf(costs).dot(weights); first || kept && cost < least {
					best, least = e, cost
				}
				first = false
			}
		}
	}
	return best
}

// roundTo returns the nearest codes with a pair of parity bits, and the cost in each channel.
func (d *ideal) roundTo(g *Search, use channels, lowParity, highParity int) (e ends, costs [4]float32) {
	for c := range 4 {
		if use.has(c) {
			low, cost, wanted := d.roundLow(g, c, float32(lowParity))
			e.low[c] = low
			e.high[c] = g.nearest(c, wanted, float32(highParity))
			miss := g.miss(c, e.high[c], wanted)
			costs[c] = cost + mul(miss, miss)
		}
	}
	return e, costs
}

// keepsAlpha reports whether a parity lets an opaque endpoint be 255, and a clear one 0.
func keepsAlpha(v float32, parity int) bool {
	if parity == 0 {
		return v < 254.5
	}
	return v > 0.5
}
