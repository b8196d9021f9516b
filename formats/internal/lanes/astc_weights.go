package lanes

// A texel's error along its line is its stress times the squared distance of its weight from its target. On a grid
// coarser than the block, the sum of those errors couples each point to its eight neighbours alone. So the
// couplings are gathered once, and then the points settle one by one, at no cost for each texel.

// ASTCStride is the distance between the rows of a plane's points, which have a margin all round.
const ASTCStride = ASTCSide + 1

// ASTCGrid is a grid of weights over a footprint.
type ASTCGrid struct {
	// Count is the number of points.
	Count int
	// Points are in an order in which few follow a neighbour.
	Points [ASTCWeights]ASTCPoint
	Taps   [ASTCTexels]ASTCTaps
}

// ASTCPoint is where a point is kept.
type ASTCPoint struct {
	// Corner is y*ASTCStride + x, which is the place of its neighbour above and to the left.
	Corner uint16
	// Number is its place in the block's list of weights.
	Number uint16
}

// ASTCTaps is the four points that a texel blends.
type ASTCTaps struct {
	// Corner is that of the first point.
	Corner uint16
	// Shares add up to 1, in 16ths: for the first point, the one to its right, and the two below those.
	Shares [4]float32
}

// The distances from a point's corner to the point and its neighbours.
const (
	astcAbove = 1
	astcLeft  = ASTCStride
	astcSelf  = ASTCStride + 1
	astcRight = astcSelf + 1
	astcBelow = astcSelf + ASTCStride
)

// astcNode is a point of a plane.
type astcNode struct {
	value Floats
	pull  Floats // its texels' targets, by share and stress
	// Its couplings: to itself, to three neighbours, and between the neighbours to the right and below.
	self, right, below, diagonal, cross Floats
	mass                                Floats // the sum of its couplings
	inverse                             Floats // of self
}

// ASTCPlane is one plane of weights.
type ASTCPlane struct {
	// Channels is 1 for those that take these weights, and 0 for the others.
	Channels colors
	// Best is the weights, from 0 to 64, of the round with the least error.
	Best [ASTCWeights]Floats

	target, stress, weight [ASTCTexels]Floats
	nodes                  [ASTCStride*(ASTCSide+2) + 1]astcNode
}

// ASTCSteps is an alphabet for each lane. The values in its lower half are Slope times their rank plus Offset,
// less Dip for every third rank, rounded down. The upper half mirrors them.
type ASTCSteps struct {
	// Slope, Offset and Dip are whole 1024ths. Weights have no Dip.
	Slope, Offset, Dip Floats
	// Inverse and Shift lead from a value to its rank.
	Inverse, Shift Floats
	// Last is the highest rank in the lower half.
	Last Floats
}

// astcAlphabet is one lane of ASTCSteps, with its highest value.
type astcAlphabet struct{ slope, offset, dip, inverse, shift, last, top float32 }

func (f *ASTCFit) weightAlphabet(l lane) astcAlphabet {
	s := &f.Weights
	return astcAlphabet{s.Slope[l], s.Offset[l], 0, s.Inverse[l], s.Shift[l], s.Last[l], astcTopWeight}
}

func (f *ASTCFit) endAlphabet(l lane) astcAlphabet {
	s := &f.Ends
	return astcAlphabet{s.Slope[l], s.Offset[l], s.Dip[l], s.Inverse[l], s.Shift[l], s.Last[l], 255}
}

// snap returns a value of the alphabet next to v.
func (a astcAlphabet) snap(v float32) float32 {
	const third = 43.0 / 128 // near enough, and its products are exact
	mirrored := a.top - v
	rank := clamp(round(mul(min(v, mirrored), a.inverse)+a.shift), 0, a.last)
	value := floor(rank*a.slope + a.offset - floor(rank*third)*a.dip)
	if mirrored < v {
		return a.top - value
	}
	return value
}

// astcAimRGB sets the targets of a partition's texels from its endpoints.
//
//lanes:kernel
func astcAimRGB(b *ASTCBatch, f *ASTCFit, p *ASTCPart, w *ASTCPlane, l lane) { w.aim(b, f, p, rgb, l) }

// astcAimRGBA is astcAimRGB with alpha.
//
//lanes:kernel
func astcAimRGBA(b *ASTCBatch, f *ASTCFit, p *ASTCPart, w *ASTCPlane, l lane) {
	w.aim(b, f, p, rgba, l)
}

func (w *ASTCPlane) aim(b *ASTCBatch, f *ASTCFit, p *ASTCPart, use channels, l lane) {
	const leastStress = 1.0 / 64
	low := p.low.at(use, l)
	span := p.high.at(use, l).minus(low)
	axis := span.times(vecOf(b.Weights)).times(w.Channels.at(use, l))
	length := axis.dot(span) + leastStress
	axis = axis.scaled(astcTopWeight / length)
	middle := low.plus(span.scaled(0.5))
	middle = middle.minus(splat(127.5).minus(middle).only(rgb).scaled(b.Lean))
	start := astcTopWeight/2 - middle.dot(axis)
	stress := length
	if f.Parts < 2 { // equal stresses keep the couplings the same for all blocks
		stress = 1
	}
	for i := range b.Count {
		target := b.texels[i].at(use, l).dot(axis) + start
		if p.in[i][l] > 0 {
			w.target[i][l], w.stress[i][l] = target, stress
		}
	}
}

// astcCouple gathers the couplings of a grid's points from the texels' stresses.
//
//lanes:kernel
func astcCouple(b *ASTCBatch, grid *ASTCGrid, w *ASTCPlane, l lane) {
	for j := range grid.Count {
		n := &w.nodes[astcSelf+grid.Points[j].Corner]
		n.self[l], n.right[l], n.below[l], n.diagonal[l], n.cross[l] = 0, 0, 0, 0, 0
	}
	for i := range b.Count {
		at, shares := grid.Taps[i].Corner, grid.Taps[i].Shares
		s := vecOf(shares).scaled(w.stress[i][l]).array()
		first, right := &w.nodes[astcSelf+at], &w.nodes[astcRight+at]
		below, last := &w.nodes[astcBelow+at], &w.nodes[astcBelow+1+at]
		first.self[l] += mul(s[0], shares[0])
		first.right[l] += mul(s[0], shares[1])
		first.below[l] += mul(s[0], shares[2])
		first.diagonal[l] += mul(s[0], shares[3])
		first.cross[l] += mul(s[1], shares[2])
		right.self[l] += mul(s[1], shares[1])
		right.below[l] += mul(s[1], shares[3])
		below.self[l] += mul(s[2], shares[2])
		below.right[l] += mul(s[2], shares[3])
		last.self[l] += mul(s[3], shares[3])
	}
	for j := range grid.Count {
		at := grid.Points[j].Corner
		n, left, above := &w.nodes[astcSelf+at], &w.nodes[astcLeft+at], &w.nodes[astcAbove+at]
		after := n.right[l] + n.below[l] + n.diagonal[l] + left.cross[l]
		before := left.right[l] + above.below[l] + w.nodes[at].diagonal[l] + above.cross[l]
		n.mass[l] = n.self[l] + after + before + tiny
		n.inverse[l] = 1 / (n.self[l] + tiny)
	}
}

// astcPull gathers the texels' targets at the points.
//
//lanes:kernel
func astcPull(b *ASTCBatch, grid *ASTCGrid, w *ASTCPlane, l lane) {
	for j := range grid.Count {
		w.nodes[astcSelf+grid.Points[j].Corner].pull[l] = 0
	}
	for i := range b.Count {
		at := grid.Taps[i].Corner
		pulls := vecOf(grid.Taps[i].Shares).scaled(mul(w.target[i][l], w.stress[i][l]))
		w.nodes[astcSelf+at].pull[l] += pulls.r
		w.nodes[astcRight+at].pull[l] += pulls.g
		w.nodes[astcBelow+at].pull[l] += pulls.b
		w.nodes[astcBelow+1+at].pull[l] += pulls.a
	}
}

// ideal returns the best value for the point with a corner, while its neighbours stay.
func (w *ASTCPlane) ideal(at uint16, l lane) float32 {
	n, left, above := &w.nodes[astcSelf+at], &w.nodes[astcLeft+at], &w.nodes[astcAbove+at]
	sides := vec{n.right[l], n.below[l], left.right[l], above.below[l]}.
		dot(vec{w.nodes[astcRight+at].value[l], w.nodes[astcBelow+at].value[l], left.value[l], above.value[l]})
	corners := vec{w.nodes[at].diagonal[l], above.cross[l], left.cross[l], n.diagonal[l]}.dot(vec{
		w.nodes[at].value[l], w.nodes[astcAbove+1+at].value[l],
		w.nodes[astcBelow-1+at].value[l], w.nodes[astcBelow+1+at].value[l],
	})
	return mul(n.pull[l]-(sides+corners), n.inverse[l])
}

// astcAverage starts each point at the mean of its texels' targets.
//
//lanes:kernel
func astcAverage(grid *ASTCGrid, w *ASTCPlane, l lane) {
	for j := range grid.Count {
		n := &w.nodes[astcSelf+grid.Points[j].Corner]
		n.value[l] = n.pull[l] / n.mass[l]
	}
}

// astcRelax moves each point in turn to its best value.
//
//lanes:kernel
func astcRelax(grid *ASTCGrid, w *ASTCPlane, l lane) {
	for j := range grid.Count {
		at := grid.Points[j].Corner
		w.nodes[astcSelf+at].value[l] = w.ideal(at, l)
	}
}

// astcSettle moves each point in turn to its best value in the alphabet.
//
//lanes:kernel
func astcSettle(f *ASTCFit, grid *ASTCGrid, w *ASTCPlane, l lane) {
	alphabet := f.weightAlphabet(l)
	for j := range grid.Count {
		at := grid.Points[j].Corner
		w.nodes[astcSelf+at].value[l] = alphabet.snap(w.ideal(at, l))
	}
}

// astcInfill finds the texels' weights from the points, as a decoder does.
//
//lanes:kernel
func astcInfill(b *ASTCBatch, grid *ASTCGrid, w *ASTCPlane, l lane) {
	for i := range b.Count {
		at := grid.Taps[i].Corner
		points := vec{
			w.nodes[astcSelf+at].value[l], w.nodes[astcRight+at].value[l],
			w.nodes[astcBelow+at].value[l], w.nodes[astcBelow+1+at].value[l],
		}
		w.weight[i][l] = floor(points.exactDot(vecOf(grid.Taps[i].Shares), 0.5))
	}
}

// astcSnap gives each texel the weight next to its target, on a grid with a point for each texel.
//
//lanes:kernel
func astcSnap(f *ASTCFit, grid *ASTCGrid, w *ASTCPlane, l lane) {
	alphabet := f.weightAlphabet(l)
	for i := range grid.Count {
		weight := alphabet.snap(w.target[i][l])
		w.weight[i][l] = weight
		w.nodes[astcSelf+grid.Taps[i].Corner].value[l] = weight
	}
}
