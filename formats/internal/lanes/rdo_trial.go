package lanes

// RDOTrial is eight candidates for one block, each a line.
type RDOTrial struct {
	low, high    Words
	ranks        [2]Words // of eight texels each
	width        Words
	distanceCost Floats
	// LowCodes and HighCodes are the endpoints that a refit has found, as in Fit.
	LowCodes, HighCodes Words

	RDOErrors
	// Guess is the Cost with about what the bits are worth. It is huge for a lane that must not be taken.
	Guess Floats
	// PerWidth is what the ranks are worth, for each bit of their width.
	PerWidth float32
}

// RDOErrors is how well eight candidates serve a block.
type RDOErrors struct {
	// Cost is the weighted squared error, with the care that the block needs.
	Cost Floats
	// Breach is huge if an alpha leaves its limits, and otherwise 0.
	Breach Floats
}

// Set makes a line the candidate of a lane, with what the bits of its distance are worth.
func (t *RDOTrial) Set(lane int, line *RDOLine, distanceCost float32) {
	lane &= Width - 1
	t.low[lane], t.high[lane], t.width[lane] = line.Low, line.High, uint32(line.Width)
	t.ranks[0][lane], t.ranks[1][lane] = uint32(line.Ranks), uint32(line.Ranks>>(8*line.Width&63))
	t.distanceCost[lane] = distanceCost
}

// Omit leaves a lane without a candidate.
func (t *RDOTrial) Omit(lane int) { t.Set(lane, &RDOLine{Width: 2}, huge) }

// Ranks returns those that a lane was given by a kernel, as in RDOLine.
func (t *RDOTrial) Ranks(lane int) uint64 {
	return uint64(t.ranks[0][lane]) | uint64(t.ranks[1][lane])<<(8*t.width[lane]&63)
}

func rdoUnpack(packed uint32, use channels) vec {
	return vec{
		float32(packed & 0xff), float32(packed >> 8 & 0xff), float32(packed >> 16 & 0xff), float32(packed >> 24),
	}.only(use)
}

// rdoMisses adds up how a candidate's texels differ from the block's.
type rdoMisses struct {
	sum, squares vec
	breach       float32
}

func (m rdoMisses) add(decoded vec, b *Batch, s *RDOSurvey, texel int, use channels) rdoMisses {
	miss := decoded.minus(b.texels[texel].rdoOf(s.Block, use))
	m.sum = m.sum.plus(miss)
	if use == alpha { // which is not rounded
		m.squares = m.squares.plus(miss.times(miss))
	} else {
		m.squares = m.squares.plus(miss.exactly(miss))
	}
	if use.has(3) {
		m.breach = max(m.breach, s.floor[texel][s.Block]-decoded.a, decoded.a-s.ceiling[texel][s.Block])
	}
	return m
}

func (e *RDOErrors) set(m rdoMisses, s *RDOSurvey, use channels, l lane) {
	const slack = 0.1 // more than the rounding of a share, and less than a seventh of a code
	weights := vecOf(s.Weights).only(use)
	shift := mul(m.sum.times(m.sum).dot(weights), 1.0/16)
	e.Cost[l] = mul(m.squares.dot(weights), s.care[s.Block]) + mul(shift, s.shiftCare[s.Block])
	var breach float32
	if m.breach > slack {
		breach = huge
	}
	e.Breach[l] = breach
}

// RDODecoded is eight candidates for one block, of any kind.
type RDODecoded struct {
	// Packed is as in Batch.
	Packed [16]Words

	RDOErrors
}

// rdoCompare measures decoded candidates.
//
//lanes:kernel
func rdoCompare(b *Batch, s *RDOSurvey, d *RDODecoded, l lane) {
	var m rdoMisses
	for i := range 16 {
		m = m.add(rdoUnpack(d.Packed[i][l], rgba), b, s, i, rgba)
	}
	d.set(m, s, rgba, l)
}

// rdoMeasureRGB measures the colour of lines as they are.
//
//lanes:kernel
func rdoMeasureRGB(b *Batch, s *RDOSurvey, how *Search, t *RDOTrial, l lane) {
	t.measure(b, s, how, rgb, l)
}

// rdoMeasureRGBA measures the colour and the alpha of lines as they are.
//
//lanes:kernel
func rdoMeasureRGBA(b *Batch, s *RDOSurvey, how *Search, t *RDOTrial, l lane) {
	t.measure(b, s, how, rgba, l)
}

// rdoMeasureAlpha measures the alpha of lines as they are.
//
//lanes:kernel
func rdoMeasureAlpha(b *Batch, s *RDOSurvey, how *Search, t *RDOTrial, l lane) {
	t.measure(b, s, how, alpha, l)
}

func (t *RDOTrial) measure(b *Batch, s *RDOSurvey, g *Search, use channels, l lane) {
	start := rdoUnpack(t.low[l], use)
	slope := rdoUnpack(t.high[l], use).minus(start).scaled(g.perUnit)
	if use != alpha {
		start = start.plus(splat(0.5)).only(use)
	}
	mask := rdoSteps(t.width[l])
	perStep := g.unit / float32(mask)
	var m rdoMisses
	for half := range 2 {
		ranks := t.ranks[half][l]
		for i := range 8 {
			decoded := start.plus(slope.exactly(splat(round(mul(float32(ranks&mask), perStep))))).only(use)
			if use != alpha {
				decoded = decoded.floor().only(use)
			}
			m = m.add(decoded, b, s, 8*half+i, use)
			ranks >>= t.width[l]
		}
	}
	t.set(m, s, use, l)
	t.Guess[l] = t.Cost[l] + t.Breach[l] + t.distanceCost[l] + mul(float32(t.width[l]), t.PerWidth)
}

// rdoRankRGB gives each line the ranks that suit the block's colour.
//
//lanes:kernel
func rdoRankRGB(b *Batch, s *RDOSurvey, t *RDOTrial, l lane) { t.rank(b, s, rgb, l) }

// rdoRankRGBA gives each line the ranks that suit the block's colour and alpha.
//
//lanes:kernel
func rdoRankRGBA(b *Batch, s *RDOSurvey, t *RDOTrial, l lane) { t.rank(b, s, rgba, l) }

func (t *RDOTrial) rank(b *Batch, s *RDOSurvey, use channels, l lane) {
	low := rdoUnpack(t.low[l], use)
	direction := rdoUnpack(t.high[l], use).minus(low)
	axis := direction.times(vecOf(s.Weights).only(use))
	origin := -axis.dot(low)
	steps := float32(rdoSteps(t.width[l]))
	scale := steps / max(axis.dot(direction), 1)
	highest := steps
	if use == rgba {
		highest = mul(steps-1, 0.5)
	}
	for half := range 2 {
		var ranks, shift uint32
		for i := range 8 {
			along := axis.exactDot(b.texels[8*half+i].rdoOf(s.Block, use), origin)
			ranks |= uint32(round(clamp(mul(along, scale), 0, highest))) << shift
			shift += t.width[l]
			highest = steps
		}
		t.ranks[half][l] = ranks
	}
}

// rdoRefitRGB gives each line the endpoints that suit the block's colour with its ranks.
//
//lanes:kernel
func rdoRefitRGB(b *Batch, s *RDOSurvey, how *Search, t *RDOTrial, l lane) {
	t.refit(b, s, how, rgb, l)
}

// rdoRefitAlpha gives each line the endpoints that suit the block's alpha with its ranks.
//
//lanes:kernel
func rdoRefitAlpha(b *Batch, s *RDOSurvey, how *Search, t *RDOTrial, l lane) {
	t.refit(b, s, how, alpha, l)
}

func (t *RDOTrial) refit(b *Batch, s *RDOSurvey, g *Search, use channels, l lane) {
	var all tally
	var sum vec
	mask := rdoSteps(t.width[l])
	for half := range 2 {
		ranks := t.ranks[half][l]
		for i := range 8 {
			texel := b.texels[8*half+i].rdoOf(s.Block, use)
			all = all.add(g.share(float32(ranks&mask)), texel)
			sum = sum.plus(texel)
			ranks >>= t.width[l]
		}
	}
	best := solve(all, 16, sum, g.unit)
	e := best.roundApart(g, use)
	low, high := vecOf(e.low), vecOf(e.high)
	t.LowCodes[l], t.HighCodes[l] = packCodes(low), packCodes(high)
	t.low[l] = packCodes(low.times(vecOf(g.gain)).floor().only(use))
	t.high[l] = packCodes(high.times(vecOf(g.gain)).floor().only(use))
}
