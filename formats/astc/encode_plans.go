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
	table lanes.ASTCPlans
	plans []plan
}

func (f *footprint) listPlans(partitions, planes int, alpha bool) *planList {
	list := &planList{}
	list.table.Floor = float32(f.texels) * T[tFloor]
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
				if p.divideBits() && p.ends() > finestEnds && list.table.Count < lanes.ASTCChoices {
					finestEnds = p.ends()
					if f.isUseful(&p) {
						list.add(p, f.model(&p))
					}
				}
			}
		}
	}
	return list
}

func (f *footprint) isUseful(p *plan) bool {
	// If a finer grid is free, so be it.
	for _, step := range [2][2]int{{1, 0}, {0, 1}} {
		for _, g := range f.grids {
			q := *p
			q.grid = g
			if T[tPrune] > 0 && g.across == p.grid.across+step[0] && g.down == p.grid.down+step[1] && q.divideBits() && q.ends() == p.ends() && (p.ends() == finestForEnds || T[tPrune] > 1) {
				return false
			}
		}
	}
	return true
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

func (a alphabet) levels() int { return alphabets[a].base << alphabets[a].bits }

// model says how a plan's error follows from a survey.
func (f *footprint) model(p *plan) lanes.ASTCPlan {
	g := p.grid
	levels, endSteps := float32(p.weights.levels()), 255/float32(p.ends().levels()-1)
	m := lanes.ASTCPlan{
		Grid:     uint16(g.number),
		Alphabet: uint16(min(p.weights, lanes.ASTCMeasured)),
		Modes:    uint16(p.size*lanes.ASTCParts + p.larger),
		Lost:     T[tLost] + T[tLostP]*float32(p.partitions-1),
		Step:     endSteps * endSteps / 12,
	}
	luck := 1 / (1 + T[tLuck]*float32(p.partitions)/float32(g.Count))
	mix := T[tMix0]
	if !g.full {
		mix = min(T[tMix1]+T[tMix2]*(1-g.gain), 1)
		luck *= T[tDec] + T[tDecP]*float32(p.partitions-1)
	}
	m.Rounding = (1 - mix) * g.gain * T[tMeas]
	if p.weights >= lanes.ASTCMeasured {
		m.Rounding = (1 - mix) * g.gain * luck * T[tFine] / (12 * (levels - 1) * (levels - 1))
	}
	m.Kept = mix * luck * (T[tGauss] + T[tGaussL]*levels/(levels+8)) / (levels * levels)
	m.Step = (endSteps*endSteps + T[tStep0]) / 12 * (1 + T[tStepP]*float32(p.partitions-1))
	return m
}
