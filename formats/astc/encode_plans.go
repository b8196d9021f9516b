package astc

import "github.com/texelier/texelier/formats/internal/lanes"

// plan is a way to spend a block's bits.
type plan struct {
	grid               *grid
	weights            alphabet
	partitions, planes int
	blockMode          int
	// The endpoint modes have size+1 pairs of values, and so many of them one more.
	size, larger int
	// The endpoints' alphabet when all modes are the same, and when they are not. Either may be too coarse to be legal.
	sameEnds, mixedEnds alphabet
}

// planList is the plans that are worth a guess, for some number of partitions and planes.
type planList struct {
	table    lanes.ASTCPlans
	plans    []plan
	optimism float32
}

func (f *footprint) listPlans(partitions, planes int, alpha bool) *planList {
	list := &planList{optimism: optimism(partitions, planes)}
	list.table.Floor = float32(f.texels) * roundingError
	mostPairs := 3 * partitions
	if alpha {
		mostPairs = 4 * partitions
	}
	for pairs := partitions; pairs <= min(mostPairs, mostValues/2); pairs++ {
		for _, g := range f.grids {
			// A coarser alphabet of weights is of use only if it leaves a finer one for the endpoints.
			finestEnds := coarsestForEnds - 1
			for weights := finestForWeights; weights >= 0; weights-- {
				p := plan{grid: g, weights: weights, partitions: partitions, planes: planes}
				p.size, p.larger = pairs/partitions-1, pairs%partitions
				if p.divideBits() && p.ends() > finestEnds {
					finestEnds = p.ends()
					list.add(p, p.model())
				}
			}
		}
	}
	return list
}

func (list *planList) add(p plan, model lanes.ASTCPlan) {
	list.table.Plans[list.table.Count] = model
	list.table.Count++
	list.plans = append(list.plans, p)
}

// ends returns the endpoints' alphabet, unless modes of one size turn out to differ.
func (p *plan) ends() alphabet {
	if p.larger > 0 {
		return p.mixedEnds
	}
	return p.sameEnds
}

// divideBits finds the block mode and the endpoints' alphabets. It reports false if no block has such weights.
func (p *plan) divideBits() bool {
	count := p.grid.Count * p.planes
	size := p.weights.size(count)
	p.blockMode = int(writing().blockModes[p.planes-1][p.grid.across][p.grid.down][p.weights])
	if p.blockMode == 0 || count > mostWeights || size < 24 || size > 96 {
		return false
	}
	l := layout{partitions: p.partitions, valuesAt: 17, valuesEnd: 128 - size - 2*(p.planes-1)}
	for i := range p.partitions {
		l.modes[i] = endMode(4 * p.size)
		if i < p.larger {
			l.modes[i] += 4
		}
	}
	overflow := 0
	if p.partitions > 1 {
		l.valuesAt, overflow = 29, 3*p.partitions-4
	}
	_, p.sameEnds, _ = l.endCoding()
	l.valuesEnd -= overflow
	_, p.mixedEnds, _ = l.endCoding()
	return true
}

// The constants of the guesses were fitted to photographs, game textures and normal maps in blocks of four sizes.

// roundingError is what rounding to bytes adds to a texel.
const roundingError = 0.15

// endNoise is how much of the endpoints' noise reaches the texels.
var endNoise = lanes.ASTCNoise{Grey: 0.3, Scaled: 0.5, Direct: 0.35, Alpha: 0.55, Offset: 0.4, Contracted: 0.5}

// affine returns base plus a product that is rounded first.
func affine(base, slope, x float32) float32 { return base + float32(slope*x) }

// model says how a plan's error follows from a survey.
func (p *plan) model() lanes.ASTCPlan {
	g, more := p.grid, float32(p.partitions-1)
	levels, endStep := float32(p.weights.levels()), 255/float32(p.ends().levels()-1)
	m := lanes.ASTCPlan{
		Grid:     uint16(g.number),
		Alphabet: uint16(min(p.weights, lanes.ASTCMeasured)),
		Modes:    uint16(p.size*lanes.ASTCParts + p.larger),
		Lost:     affine(1.08, -0.08, more),
		Step:     affine(1, endStep, endStep) / 12 * affine(1, 0.15, more),
	}
	// The fewer weights a line has, the better its endpoints can be placed to suit them.
	luck := 1 / affine(1, 3.5, float32(p.partitions)/float32(g.Count))
	// A coarse grid blurs the texels' places on their line, whose error then nears that of a bell curve.
	blur, bell := float32(0.02), affine(1.3, 1.5, levels/(levels+8))/(levels*levels)
	var overshoot float32 // its points may have to lie beyond what endpoints can reach
	if !g.full {
		blur, overshoot = max(affine(0.4, -0.5, g.gain), 0), 0.001
		luck *= affine(1.15, 0.15, more)
		m.Blurred = unknown
	}
	m.Kept = affine(overshoot, blur*luck, bell)
	m.Rounding = (1 - blur) * g.gain * 0.87
	if p.weights >= lanes.ASTCMeasured {
		m.Rounding = (1 - blur) * g.gain * 0.6 * luck / (12 * (levels - 1) * (levels - 1))
	}
	return m
}

// optimism returns what guesses are multiplied by, so that those with different lines compare.
func optimism(partitions, planes int) float32 {
	switch {
	case partitions > 1:
		return 1.04
	case planes > 1:
		return 0.96
	}
	return 1
}
