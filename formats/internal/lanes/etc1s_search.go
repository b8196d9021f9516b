package lanes

// These kernels search the codebooks of ETC1S. Their costs are in bits: an error counts as the bits that it is worth.
// A rank is a cost that is not negative, with the number of an entry in place of its lowest bits. So the least rank
// names the cheapest entry.

// ETC1SEntries is one more than the highest number that a rank has room for.
const ETC1SEntries = 1 << 14

func etc1sRank(cost float32, entry int32) int32 { return bitsOf(cost)&-ETC1SEntries | entry }

// ETC1SShape is a pattern as steps of brightness, whatever their mean and their scale.
type ETC1SShape struct {
	Rows [4]int // the pattern's bytes
	// Spread is half the sum of the squares of the steps about their mean, and Inverse 1 over that sum, or 0.
	Spread, Inverse float32
	Bits            float32
	Entry           int32
}

// ETC1SShapes is shapes to search, in at least one set of four.
type ETC1SShapes struct {
	Count int
	Sets  [512][4]ETC1SShape
}

// ETC1SLargeStep is about how many small steps a large one is, in every intensity.
const ETC1SLargeStep = 3.3125

// ETC1SMatch is a block's brightness, and the shapes that come nearest to it.
type ETC1SMatch struct {
	// Shades is how much brighter each texel is than the mean, and Worth the bits for a squared error of 1 in that.
	Shades [16]Floats
	Worth  Floats
	// Ranks has the best of the shapes in each place of the sets.
	Ranks [4]Words
}

// etc1sMatchShapes compares a block with shapes, each at the scale that suits it.
//
//lanes:kernel
func etc1sMatchShapes(m *ETC1SMatch, products *ETC1SProducts, shapes *ETC1SShapes, l lane) {
	const leastStep, mostStep = 2.2, 52
	unit := sqrt(mul(m.Worth[l], 2))
	var energy float32
	for i := range 16 {
		energy += mul(m.Shades[i][l], m.Shades[i][l])
	}
	energy = mul(energy, m.Worth[l]) + 1 // rounding must not make a cost negative
	m.multiply(products, unit, l)
	low, high := mul(unit, leastStep), mul(unit, mostStep)
	best := [4]int32{1<<31 - 1, 1<<31 - 1, 1<<31 - 1, 1<<31 - 1}
	for i := range shapes.Count {
		for k := range 4 {
			s := &shapes.Sets[i][k]
			upper := products.rows[0][s.Rows[0]][l] + products.rows[1][s.Rows[1]][l]
			product := upper + (products.rows[2][s.Rows[2]][l] + products.rows[3][s.Rows[3]][l])
			scale := clamp(mul(product, s.Inverse), low, high)
			cost := energy + s.Bits + mul(scale, mul(scale, s.Spread)-product)
			best[k] = min(best[k], etc1sRank(cost, s.Entry))
		}
	}
	for k := range 4 {
		m.Ranks[k][l] = uint32(best[k])
	}
}

// ETC1SProducts is room for the product of each row of a block's shades with every row of steps.
type ETC1SProducts struct {
	rows   [4][256]Floats
	halves [2][16]Floats
}

func (m *ETC1SMatch) multiply(p *ETC1SProducts, unit float32, l lane) {
	steps := [4]float32{-ETC1SLargeStep, -1, 1, ETC1SLargeStep}
	for y := range 4 {
		for half := range 2 {
			left, right := mul(m.Shades[4*y+2*half][l], unit), mul(m.Shades[4*y+2*half+1][l], unit)
			for a := range 4 {
				for b := range 4 {
					p.halves[half][a+4*b][l] = mul(left, steps[a]) + mul(right, steps[b])
				}
			}
		}
		for b := range 16 {
			right := p.halves[1][b][l]
			for a := range 4 {
				for c := range 4 {
					p.rows[y][4*a+c+b*16][l] = p.halves[0][4*a+c][l] + right
				}
			}
		}
	}
}

// ETC1SGroup is eight endpoints, one in each lane.
type ETC1SGroup struct {
	// Terms has, for each of the four colours, its channels times -2 and their weights, and then its weighted square.
	Terms [4]colors
	Bits  Floats
	Entry Words
}

// ETC1SGroups is a codebook of endpoints.
type ETC1SGroups [ETC1SEntries / Width]ETC1SGroup

// ETC1SPrices is more bits for each endpoint of a codebook.
type ETC1SPrices [ETC1SEntries / Width]Floats

// ETC1SList is the numbers of at least one group.
type ETC1SList struct {
	Count  int
	Groups [ETC1SEntries / Width]int
}

// ETC1SQuery is one block with a pattern.
type ETC1SQuery struct {
	// Sums has, for each selector, the sums of the channels of its texels, and then their number.
	Sums [4][4]float32
	// Square is the weighted square of all texels, and Worth the bits for a weighted squared error of 1.
	Square, Worth float32
	// Ranks has the best endpoint of each lane.
	Ranks Words
}

// etc1sMatchEndpoints finds endpoints for a block whose pattern is given.
//
//lanes:kernel
func etc1sMatchEndpoints(q *ETC1SQuery, list *ETC1SList, groups *ETC1SGroups, prices *ETC1SPrices, l lane) {
	best := int32(1<<31 - 1)
	for i := range list.Count {
		at := list.Groups[i]
		g := &groups[at]
		var parts [4]float32
		for k := range 4 {
			terms, sums := g.Terms[k].at(rgba, l), vecOf(q.Sums[k])
			parts[k] = terms.only(rgb).exactDot(sums, mul(terms.a, sums.a))
		}
		cost := mul(max(vecOf(parts).sum()+q.Square, 0), q.Worth) + g.Bits[l] + prices[at][l]
		best = min(best, etc1sRank(cost, int32(g.Entry[l])))
	}
	q.Ranks[l] = uint32(best)
}

// ETC1SOffer is a pattern and its price.
type ETC1SOffer struct {
	Pattern uint32
	Bits    float32
}

// ETC1SPairs is one block, an endpoint in each lane, and at least one pattern to try with them all.
type ETC1SPairs struct {
	Texels    [16]uint32 // red in the lowest byte
	Weights   [4]float32 // whole numbers up to 8, which keep the products exact
	Worth     float32    // the bits for a weighted squared error of 1
	Endpoints Words
	Count     int
	Offers    [16]ETC1SOffer

	// Pattern is the best of the offers. Its Cost includes its price.
	Pattern Words
	Cost    Floats
	// Ideal is the pattern with the least error, whether offered or not.
	Ideal     Words
	IdealCost Floats

	excess [16][4]Floats // of each texel and selector, over its best
}

// etc1sMatchPairs finds the best pattern for an endpoint.
//
//lanes:kernel
func etc1sMatchPairs(p *ETC1SPairs, l lane) {
	weights := vecOf(p.Weights).only(rgb)
	palette := etc1sUnpacked(p.Endpoints[l]).palette(weights)
	var lowest float32
	var ideal uint32
	for i := range 16 {
		texel := etc1sTexel(p.Texels[i])
		costs := palette.costs(texel)
		least, selector := etc1sNearest(costs)
		for k := range 4 {
			p.excess[i][k][l] = costs[k] - least
		}
		lowest += texel.times(weights).exactDot(texel, least)
		ideal = ideal>>2 | selector
	}
	p.Ideal[l], p.IdealCost[l] = ideal, mul(lowest, p.Worth)
	least, best := float32(huge), uint32(0)
	for n := range p.Count {
		offer := p.Offers[n]
		if cost := mul(lowest+p.excessOf(offer.Pattern, l), p.Worth) + offer.Bits; cost < least {
			least, best = cost, offer.Pattern
		}
	}
	p.Pattern[l], p.Cost[l] = best, least
}

func (p *ETC1SPairs) excessOf(pattern uint32, l lane) (sum float32) {
	for i := range 16 {
		dark, light := p.excess[i][1][l], p.excess[i][3][l]
		if pattern&1 == 0 {
			dark, light = p.excess[i][0][l], p.excess[i][2][l]
		}
		if pattern&2 == 0 {
			light = dark
		}
		sum += light
		pattern >>= 2
	}
	return sum
}

func etc1sTexel(packed uint32) vec {
	return vec{r: float32(packed & 0xff), g: float32(packed >> 8 & 0xff), b: float32(packed >> 16 & 0xff)}
}

// ETC1SVotes gathers what each selector would cost each texel of the blocks that share a pattern. A lane is a texel.
type ETC1SVotes struct {
	Costs   [2][4]Floats // of the upper and the lower half
	Weights [4]float32   // as in ETC1SPairs

	// The block to add:
	Texels   [2]Words
	Endpoint uint32
	Worth    float32
}

// etc1sVote adds a block to the costs.
//
//lanes:kernel
func etc1sVote(v *ETC1SVotes, l lane) {
	palette := etc1sUnpacked(v.Endpoint).palette(vecOf(v.Weights).only(rgb))
	for half := range 2 {
		costs := palette.costs(etc1sTexel(v.Texels[half][l]))
		least := min(costs[0], costs[1], costs[2], costs[3])
		for k := range 4 {
			v.Costs[half][k][l] += mul(costs[k]-least, v.Worth)
		}
	}
}
