package lanes

// A layout's error is guessed as a sum of four: what lies off the lines that its endpoint modes can draw, what its
// grid cannot follow, and the noise of quantising its weights and its endpoints.

// Limits of a survey.
const (
	// ASTCGrids is the most grids that a footprint has.
	ASTCGrids = 87
	// ASTCMeasured is how many of the coarsest alphabets of weights have their error measured.
	ASTCMeasured = 4
	// ASTCChoices is the most plans or patterns in a list.
	ASTCChoices = 4096

	astcPairs = ASTCSide * (ASTCSide + 1) / 2
)

// ASTCSums is what a survey adds up over partitions and planes. Start from zeros.
type ASTCSums struct {
	// Along is the squared distances along the lines.
	Along Floats
	// rounding is the error of the coarsest alphabets, and last the squared lengths of the lines, for each texel.
	rounding [ASTCMeasured + 1]Floats
}

// ASTCSurvey is what is known of eight blocks with given partitions and planes.
type ASTCSurvey struct {
	Sums ASTCSums
	// Across and Modes are for each partition, and each number of pairs of values less one:
	// the error off the line of the best endpoint mode of that size, and that mode.
	Across [ASTCParts][4]Floats
	Modes  [ASTCParts][4]Words
	// Apart is the error off the line if a channel has a plane to itself.
	Apart [4]Floats

	noise [ASTCParts][4]Floats // the error that endpoints add, for a squared step of 1
	// By the number of pairs of values in the block.
	totalAcross, totalNoise [4*ASTCParts + 1]Floats

	// Signals has one for each plane.
	Signals [2]ASTCSignal

	// Rows is room for the rows of a signal, filtered.
	Rows ASTCRows

	kept     [ASTCGrids]Floats // how much of Along each grid can follow
	products [astcPairs]Floats
}

// ASTCSignal is each texel's distance along its line.
type ASTCSignal [ASTCTexels]Floats

// ASTCRows is four numbers for each row of texels.
type ASTCRows [ASTCSide]colors

// ASTCLine names a partition and a plane.
type ASTCLine struct{ Part, Plane int }

// astcGauge adds a line, whose texels have their targets, to a survey.
//
//lanes:kernel
func astcGauge(b *ASTCBatch, f *ASTCFit, line *ASTCLine, s *ASTCSurvey, l lane) {
	p, w, signal := &f.Part[line.Part], &f.Plane[line.Plane], &s.Signals[line.Plane]
	span := p.high.at(rgba, l).minus(p.low.at(rgba, l)).times(w.Channels.at(rgba, l))
	length := span.times(span).dot(vecOf(b.Weights))
	unit := mul(sqrt(length), 1.0/astcTopWeight)
	var sum float32
	for i := range b.Count {
		sum += mul(w.target[i][l], p.in[i][l])
	}
	count := p.count[l]
	mean := sum / count
	var shift float32
	if f.Parts > 1 { // partitions share the weights' range, so the grid must follow the steps between their means
		shift = mul(mul(mean-astcTopWeight/2, unit), 0.9)
	}
	var along float32
	var ranks, squares, products vec
	for i := range b.Count {
		in, target := p.in[i][l], w.target[i][l]
		at := mul(mul(target-mean, unit), in)
		rank := vec{1.0 / 64, 2.0 / 64, 3.0 / 64, 4.0 / 64}.scaled(mul(target, in)).round()
		along += mul(at, at)
		ranks = ranks.plus(rank)
		squares = squares.plus(rank.exactly(rank))
		products = products.plus(rank.scaled(at))
		if in > 0 {
			signal[i][l] = at + shift
		}
	}
	spreads, kept := squares.minus(ranks.times(ranks).scaled(1/count)).array(), products.times(products).array()
	for k := range ASTCMeasured {
		s.Sums.rounding[k][l] += max(along-kept[k]/max(spreads[k], 0.25), 0)
	}
	s.Sums.rounding[ASTCMeasured][l] += mul(length, count)
	s.Sums.Along[l] += along + mul(mul(shift, shift), count)
}

// astcRankChannels sets Apart from the first partition.
//
//lanes:kernel
func astcRankChannels(f *ASTCFit, s *ASTCSurvey, l lane) {
	for c := range 4 {
		others := [4]float32{1, 1, 1, 1}
		others[c] = 0
		_, s.Apart[c][l] = f.Part[0].scatter.at(rgba, l).times(outer(vecOf(others), vecOf(others))).split()
	}
}

// astcOffRay returns the error of colours that must lie on a ray from black, and what a line leaves of their
// places on the ray and their alphas.
func astcOffRay(scatter matrix, mean vec, count float32, ray vec) (colour, opacity float32) {
	ray = ray.scaled(1 / (sqrt(ray.dot(ray)) + tiny))
	turned := scatter.apply(ray)
	along := turned.dot(ray)
	off := mean.minus(ray.scaled(mean.dot(ray)))
	_, opacity = matrix{diagonal: vec{r: along, g: scatter.diagonal.a}, near: vec{r: turned.a}}.split()
	return max(scatter.diagonal.only(rgb).sum()-along, 0) + mul(off.dot(off), count), max(opacity, 0)
}

// astcOffLine returns the error off the best line.
func astcOffLine(scatter matrix, use channels) float32 {
	_, rest := scatter.takeAxis(use)
	return max(rest.diagonal.sum(), 0)
}

// ASTCNoise is how much of the noise of quantised endpoints reaches the texels, in each kind of mode.
type ASTCNoise struct {
	Grey, Scaled, Direct, Alpha float32
	// Offset and Contracted multiply Direct where those forms can hold the endpoints.
	Offset, Contracted float32
}

// astcPriceModes sets a partition's Across and Modes. Blocks without alpha have none in the first plane's Channels.
//
//lanes:kernel
func astcPriceModes(b *ASTCBatch, f *ASTCFit, line *ASTCLine, noise *ASTCNoise, s *ASTCSurvey, l lane) {
	const unfit = 1e12
	p, own := &f.Part[line.Part], f.Plane[0].Channels.at(rgba, l)
	count, roots := p.count[l], vecOf(b.Weights).only(rgb).sqrt()
	scatter := p.scatter.at(rgba, l).times(outer(own, own))
	mean := p.mean.at(rgb, l).times(roots)
	ray := scatter.apply(mean).only(rgb).plus(mean.scaled(mul(mean.dot(mean), count))).plus(roots)
	grey, greyAlpha := astcOffRay(scatter, mean, count, roots)
	scaled, scaledAlpha := astcOffRay(scatter, mean, count, ray)
	if own.r+own.g+own.b < 3 { // a colour has a plane to itself
		grey, scaled = unfit, unfit
	}
	hasAlpha := own.a + f.Plane[1].Channels[3][l]
	opaque := mul(p.opaqueError(b, l), hasAlpha)
	direct := astcOffLine(p.scatter.at(rgb, l).times(outer(own, own)), rgb)

	colours := mul(count, b.Weights[0]+b.Weights[1]+b.Weights[2])
	alphas := mul(mul(count, b.Weights[3]), noise.Alpha)
	fineness := mul(colours, p.fineness(noise, l))
	part := line.Part
	s.offer(part, 0, astcGrey, grey+opaque, mul(colours, noise.Grey), l)
	s.offer(part, 1, astcScaled, scaled+opaque, mul(colours, noise.Scaled), l)
	s.offer(part, 2, astcDirect, direct+opaque, fineness, l)
	s.offer(part, 3, astcDirectFull, astcOffLine(scatter, rgba), fineness+alphas, l)
	if hasAlpha > 0 && grey+greyAlpha < scaled+opaque {
		s.offer(part, 1, astcGreyAlpha, grey+greyAlpha, mul(colours, noise.Grey)+alphas, l)
	}
	if hasAlpha > 0 && scaled+scaledAlpha < direct+opaque {
		s.offer(part, 2, astcScaledFull, scaled+scaledAlpha, mul(colours, noise.Scaled)+alphas, l)
	}
}

// opaqueError returns the error of a mode without alpha. It is too great to be tried for a partition that is clear,
// however little alpha counts.
func (p *ASTCPart) opaqueError(b *ASTCBatch, l lane) float32 {
	lack, weight := 255-p.mean[3][l], b.Weights[3]
	if lack == 255 {
		weight = 4
	}
	return p.scatter.diagonal[3][l] + mul(mul(mul(lack, lack), p.count[l]), weight)
}

func (s *ASTCSurvey) offer(part, size int, mode uint32, across, noise float32, l lane) {
	s.Modes[part][size][l], s.Across[part][size][l], s.noise[part][size][l] = mode, across, noise
}

// fineness returns the noise of two colours, which is less where a finer form can hold them.
func (p *ASTCPart) fineness(noise *ASTCNoise, l lane) float32 {
	low, high := p.low.at(rgb, l), p.high.at(rgb, l)
	span := high.minus(low)
	fineness := noise.Direct
	if max(abs(span.r), abs(span.g), abs(span.b)) < 34 {
		fineness = mul(fineness, noise.Offset)
	}
	expanded := vec{low.r, low.g, high.r, high.g}.scaled(2).minus(vec{low.b, low.b, high.b, high.b}).minus(splat(127.5))
	if max(abs(expanded.r), abs(expanded.g), abs(expanded.b), abs(expanded.a)) < 132 {
		fineness = mul(fineness, noise.Contracted)
	}
	return fineness
}

// astcTotalModes adds up the partitions' errors for each number of pairs of values. The sizes of their modes
// may differ by one, and the larger go to those that gain most.
//
//lanes:kernel
func astcTotalModes(f *ASTCFit, s *ASTCSurvey, l lane) {
	for size := range 4 {
		var across, noise, change float32
		gains := [ASTCParts - 1]float32{-huge, -huge, -huge}
		for p := range f.PartCount {
			across += s.Across[p][size][l]
			noise += s.noise[p][size][l]
			if size < 3 {
				change += s.noise[p][size+1][l] - s.noise[p][size][l]
				gain := s.Across[p][size][l] - s.Across[p][size+1][l]
				for k := range ASTCParts - 1 {
					gains[k], gain = max(gains[k], gain), min(gains[k], gain)
				}
			}
		}
		for larger := range ASTCParts {
			s.totalAcross[size*ASTCParts+larger][l], s.totalNoise[size*ASTCParts+larger][l] = across, noise
			if larger < ASTCParts-1 {
				across -= gains[larger]
				noise += change / f.Parts
			}
		}
	}
}

// ASTCShape is what the grids of one footprint have in common. A grid is taken to filter rows and columns apart.
type ASTCShape struct {
	// Pairs lists the PairCount pairs of rows, each in one order.
	PairCount int
	Pairs     [astcPairs][2]uint16
	// Projections is, for each height of a grid, the matrix that keeps what it can follow of a column, by Pairs.
	Projections [ASTCSide + 1][astcPairs]float32
}

// ASTCFilter is four orthonormal vectors over a row of texels, or fewer and zeros.
type ASTCFilter struct {
	Width, Height int
	// Rows is the first texel of each.
	Rows  [ASTCSide]int
	Basis [ASTCSide][4]float32
}

// astcFilterRows finds how much of each vector each row of a signal has.
//
//lanes:kernel
func astcFilterRows(signal *ASTCSignal, filter *ASTCFilter, rows *ASTCRows, l lane) {
	for y := range filter.Height {
		var sum vec
		first := filter.Rows[y]
		for x := range filter.Width {
			sum = sum.plus(vecOf(filter.Basis[x]).scaled(signal[first+x][l]))
		}
		rows[y].set(sum, rgba, l)
	}
}

// astcPairRows adds the products of filtered rows to those that a survey holds.
//
//lanes:kernel
func astcPairRows(shape *ASTCShape, rows *ASTCRows, s *ASTCSurvey, l lane) {
	for pair := range shape.PairCount {
		s.products[pair][l] += rows[shape.Pairs[pair][0]].at(rgba, l).dot(rows[shape.Pairs[pair][1]].at(rgba, l))
	}
}

// ASTCHeights is the grids of one width.
type ASTCHeights struct {
	Count int
	Grids [ASTCSide]struct{ Number, Height uint16 }
}

// astcFollow finds how much of the signals the grids of one width can follow, and uses up their products.
//
//lanes:kernel
func astcFollow(shape *ASTCShape, heights *ASTCHeights, s *ASTCSurvey, l lane) {
	for g := range heights.Count {
		projection := &shape.Projections[heights.Grids[g].Height]
		var kept float32
		for pair := range shape.PairCount {
			kept += mul(s.products[pair][l], projection[pair])
		}
		s.kept[heights.Grids[g].Number][l] = kept
	}
	for pair := range shape.PairCount {
		s.products[pair][l] = 0
	}
}

// ASTCPlan is what a guess needs to know of a layout.
type ASTCPlan struct {
	Grid uint16
	// Alphabet is that of the weights, or ASTCMeasured for a finer one.
	Alphabet uint16
	// Modes is ASTCParts times the smaller size of its modes, plus how many partitions have the larger.
	Modes uint16
	// Lost, Rounding, Kept and Step multiply what the grid cannot follow, the weights' error, what the grid
	// follows, and the endpoints' noise.
	Lost, Rounding, Kept, Step float32
	// Blurred is 0 for a grid with a point for each texel, where no alphabet does worse than that of two levels.
	// For any other it is huge.
	Blurred float32
}

// ASTCPlans is a list of layouts.
type ASTCPlans struct {
	Count int
	// Floor is the error that rounding to bytes adds, above 0.
	Floor float32
	Plans [ASTCChoices]ASTCPlan
}

// ASTCRanking finds the choices with the least errors. A key is the bits of an error as a float,
// with the number of the choice in place of the lowest twelve.
type ASTCRanking struct {
	keys [ASTCChoices][Width]int32
	// Next is the four lowest keys above those that it held. Start from zeros.
	Next  [4][Width]int32
	Count int
	_     [3]int // keeps what follows aligned
}

func astcKey(guess float32, number int32) int32 { return bitsOf(guess)&^(ASTCChoices-1) | number }

// astcGuess gives a ranking the likely error of each plan.
//
//lanes:kernel
func astcGuess(s *ASTCSurvey, plans *ASTCPlans, r *ASTCRanking, l lane) {
	along, twoLevels, least := s.Sums.Along[l], s.Sums.rounding[0][l], plans.Floor
	number := int32(0)
	for i := range plans.Count {
		plan := &plans.Plans[i]
		kept := s.kept[plan.Grid][l]
		rounding := min(mul(s.Sums.rounding[plan.Alphabet][l], plan.Rounding), twoLevels+plan.Blurred)
		weights := mul(along-kept, plan.Lost) + mul(kept, plan.Kept) + rounding
		ends := s.totalAcross[plan.Modes][l] + mul(s.totalNoise[plan.Modes][l], plan.Step)
		r.keys[i][l] = astcKey(max(weights+ends, 0)+least, number)
		number++
	}
}

// astcRank moves a ranking on by four.
//
//lanes:kernel
func astcRank(r *ASTCRanking, l lane) {
	none, last := bitsOf(huge), r.Next[3][l]
	least := [4]int32{none, none, none, none}
	for i := range r.Count {
		key := r.keys[i][l]
		if key < last+1 {
			key = none
		}
		for k := range 4 {
			least[k], key = min(least[k], key), max(least[k], key)
		}
	}
	for k := range 4 {
		r.Next[k][l] = least[k]
	}
}
