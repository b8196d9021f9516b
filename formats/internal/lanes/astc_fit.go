package lanes

// ASTCFit is a search for the endpoints and the weights of each block, in one layout.
type ASTCFit struct {
	Part  [ASTCParts]ASTCPart
	Plane [2]ASTCPlane
	// Weights and Ends are the alphabets.
	Weights, Ends ASTCSteps
	// Mixable is 1 where the partitions' endpoint modes may differ.
	Mixable Words
	// Error is the least of any round. Start it high.
	Error Floats

	measured Floats // the error of this round so far
	samples  [ASTCWeights]astcSample

	// PartCount and PlaneCount say how many are in use, and Parts is PartCount as a float.
	PartCount, PlaneCount int
	Parts                 float32
	_                     [3]float32 // keeps what follows aligned
}

// astcBowl is a channel's error as a function of its endpoints, while the weights stay.
type astcBowl struct {
	low, high         Floats // where it is least
	lows, both, highs Floats // the weighted sums of products of the texels' shares of the endpoints
}

// astcTallyRGB finds how a partition's error depends on its endpoints, in the channels of a plane.
//
//lanes:kernel
func astcTallyRGB(b *ASTCBatch, p *ASTCPart, w *ASTCPlane, l lane) { p.tally(b, w, rgb, l) }

// astcTallyRGBA is astcTallyRGB with alpha.
//
//lanes:kernel
func astcTallyRGBA(b *ASTCBatch, p *ASTCPart, w *ASTCPlane, l lane) { p.tally(b, w, rgba, l) }

func (p *ASTCPart) tally(b *ASTCBatch, w *ASTCPlane, use channels, l lane) {
	const leastSpread = 0.02 // equal weights say nothing of the distance between the endpoints
	var t tally
	for i := range b.Count {
		t = t.add(mul(w.weight[i][l], p.in[i][l]), b.texels[i].at(use, l))
	}
	count, mean := p.count[l], p.mean.at(use, l)
	shares, highs := mul(t.shares, 1.0/astcTopWeight), mul(t.squares, 1.0/(astcTopWeight*astcTopWeight))
	middle := shares / count
	spread := max(highs-mul(shares, middle), leastSpread)
	span := t.weighted.scaled(1.0 / astcTopWeight).minus(mean.scaled(shares)).scaled(1 / spread)
	mean = mean.plus(splat(127.5).minus(mean).only(rgb).scaled(b.Lean))
	low := mean.minus(span.scaled(middle))
	lows, spans := low.array(), span.array()
	both := shares - highs
	for c := range 4 {
		if use.has(c) && w.Channels[c][l] > 0 {
			bowl, weight := &p.bowls[c], b.Weights[c]
			bowl.low[l], bowl.high[l] = lows[c], lows[c]+spans[c]
			bowl.lows[l] = mul(count-shares-both+leastSpread, weight)
			bowl.both[l] = mul(both, weight)
			bowl.highs[l] = mul(highs+leastSpread, weight)
		}
	}
}

// astcMeasureRGB adds the error of a partition as it decodes, in the channels of a plane, to that of the round.
//
//lanes:kernel
func astcMeasureRGB(b *ASTCBatch, f *ASTCFit, p *ASTCPart, w *ASTCPlane, l lane) {
	f.measure(b, p, w, rgb, l)
}

// astcMeasureRGBA is astcMeasureRGB with alpha.
//
//lanes:kernel
func astcMeasureRGBA(b *ASTCBatch, f *ASTCFit, p *ASTCPart, w *ASTCPlane, l lane) {
	f.measure(b, p, w, rgba, l)
}

func (f *ASTCFit) measure(b *ASTCBatch, p *ASTCPart, w *ASTCPlane, use channels, l lane) {
	low := p.low.at(use, l)
	slope := p.high.at(use, l).minus(low).scaled(b.Scale)
	start := low.scaled(mul(b.Scale, astcTopWeight)).plus(splat(b.Bias)).only(use)
	var squares vec
	for i := range b.Count {
		decoded := start.plus(slope.exactly(splat(w.weight[i][l]))).floor()
		off := decoded.minus(b.texels[i].at(use, l)).scaled(p.in[i][l])
		squares = squares.plus(off.exactly(off))
	}
	f.measured[l] += squares.times(vecOf(b.Weights)).dot(w.Channels.at(use, l))
}

// astcKeep ends a round, and keeps its endpoints and weights where they are the best so far.
//
//lanes:kernel
func astcKeep(f *ASTCFit, grid *ASTCGrid, l lane) {
	if f.measured[l] < f.Error[l] {
		f.Error[l] = f.measured[l]
		for p := range f.PartCount {
			f.Part[p].Best.take(&f.Part[p].chosen, l)
		}
		for plane := range f.PlaneCount {
			w := &f.Plane[plane]
			for j := range grid.Count {
				w.Best[grid.Points[j].Number][l] = w.nodes[astcSelf+grid.Points[j].Corner].value[l]
			}
		}
	}
}
