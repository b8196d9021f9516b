package lanes

// RDOEntries is the most that a dictionary holds.
const RDOEntries = 1024

// RDOLines is a dictionary of the endpoints of earlier blocks.
type RDOLines [RDOEntries / Width]rdoLineGroup

type rdoLineGroup struct {
	low, direction    colors // places
	length, perLength Floats // squared
	rounding          Floats // the mean squared error of rounding to the line's steps, by its squared length
	anchor            Floats // how far along the line the first texel may lie
	bits              Floats // of a block's ranks
}

// RDOShapes is a dictionary of the ranks of earlier blocks.
type RDOShapes [RDOEntries / Width]rdoShapeGroup

type rdoShapeGroup struct {
	ranks     [16]Floats
	perEnergy Floats
}

// RDOLine is a block whose texels lie on one line. The kernels for both colour and alpha are for BC7, where the first
// texel is an anchor: its rank cannot have the top bit.
type RDOLine struct {
	// Low and High are the endpoints as they decode, a byte for each channel.
	Low, High uint32
	// Ranks has Width bits for each texel, from the lowest up.
	Ranks uint64
	Width uint8
}

// rdoSteps returns the highest rank of a width.
func rdoSteps(width uint32) uint32 { return uint32(1)<<width - 1 }

// Set enters a line's endpoints.
func (d *RDOLines) Set(entry int, line *RDOLine, goal *RDOGoal) {
	g, l := &d[entry/Width], entry%Width
	length := float32(1)
	for c, scale := range &goal.Scale {
		place := func(end uint32) float32 { return float32(int32(mul(float32(uint8(end>>(8*c))), scale) + 0.5)) }
		low := place(line.Low)
		direction := place(line.High) - low
		g.low[c][l], g.direction[c][l] = low, direction
		length += direction * direction
	}
	steps := float32(rdoSteps(uint32(line.Width)))
	g.length[l], g.perLength[l] = length, 1/length
	g.rounding[l] = 1 / (12 * steps * steps)
	g.anchor[l] = (steps - 1) / (2 * steps)
	g.bits[l] = float32(16 * line.Width)
}

// Set enters a line's ranks.
func (d *RDOShapes) Set(entry int, line *RDOLine) {
	g, l := &d[entry/Width], entry%Width
	var sum, squares int32
	ranks, width := line.Ranks, line.Width&7
	for i := range g.ranks {
		rank := int32(ranks) & (1<<width - 1)
		g.ranks[i][l&7] = float32(rank)
		sum, squares = sum+rank, squares+rank*rank
		ranks >>= width
	}
	g.perEnergy[l] = 16 / float32(16*squares-sum*sum+1)
}

// RDOPicks finds the likeliest entry in each lane of a dictionary.
type RDOPicks struct {
	// Places has the byte at which each entry was last used.
	Places [RDOEntries / Width]Floats
	// Group is the pick among the entries of a lane. It is out of reach if all are.
	Group Words

	// Groups is how many are in use, at least one.
	Groups int
	// Now is the byte at which the block begins, and Reach how far back a match may lie.
	Now, Reach float32
	// PerBit is the weighted squared error that a bit is worth.
	PerBit float32
}

// distanceBits returns about the logarithm of an entry's distance.
func (p *RDOPicks) distanceBits(group int, l lane) float32 {
	const mantissa, bias, tooFar = 1 << 23, 127, 1 << 60
	distance := p.Now - p.Places[group][l]
	bits := float32(bitsOf(distance))*(1.0/mantissa) - bias
	if distance > p.Reach {
		bits = tooFar
	}
	return bits
}

// rdoPickLinesRGB picks endpoints for a block's colour.
//
//lanes:kernel
func rdoPickLinesRGB(s *RDOSurvey, d *RDOLines, p *RDOPicks, l lane) { p.lines(s, d, rgb, l) }

// rdoPickLinesRGBA picks endpoints for a block's colour and alpha.
//
//lanes:kernel
func rdoPickLinesRGBA(s *RDOSurvey, d *RDOLines, p *RDOPicks, l lane) { p.lines(s, d, rgba, l) }

// rdoPickLinesAlpha picks endpoints for a block's alpha.
//
//lanes:kernel
func rdoPickLinesAlpha(s *RDOSurvey, d *RDOLines, p *RDOPicks, l lane) { p.lines(s, d, alpha, l) }

// lines guesses a texel's error from the block's mean and spread: how far they lie beside a line, how far the
// outermost texels lie past its ends, and how coarse its steps are.
func (p *RDOPicks) lines(s *RDOSurvey, d *RDOLines, use channels, l lane) {
	const outermost, anchor = 1.5 / 16, 1.0 / 16 // as shares of the texels
	mean, spread := s.mean.rdoOf(s.Block, use), s.spread.rdoOf(s.Block, use)
	first := s.first.rdoOf(s.Block, use).minus(mean)
	care := s.care[s.Block]
	shiftCare := 1 + s.shiftCare[s.Block]/care
	perBit := p.PerBit / mul(care, 16)
	least := float32(huge)
	var best, count uint32
	for i := range p.Groups {
		g := &d[i]
		direction, offset := g.direction.at(use, l), mean.minus(g.low.at(use, l))
		toMean, bySpread := direction.exactDot(offset, 0), direction.exactDot(spread, 0)
		middle, width := mul(toMean, g.perLength[l]), mul(bySpread, g.perLength[l])
		beside := mul(offset.exactDot(offset, 0)-mul(toMean, middle), shiftCare) - mul(bySpread, width)

		from, to := middle+mul(width, s.low[s.Block]), middle+mul(width, s.high[s.Block])
		under, over := min(from, to, 0), max(from, to, 1)-1
		along := g.rounding[l] + mul(mul(under, under)+mul(over, over), outermost)
		bits := p.distanceBits(i, l)
		if use == rgba {
			past := max(mul(direction.exactDot(first, toMean), g.perLength[l])-g.anchor[l], 0)
			along += mul(mul(past, past), anchor)
			bits += g.bits[l]
		}
		if score := beside + mul(along, g.length[l]) + mul(bits, perBit); score < least {
			best, least = count, score
		}
		count++
	}
	p.Group[l] = best
}

// rdoPickShapes picks the ranks that follow a block's shape most closely.
//
//lanes:kernel
func rdoPickShapes(s *RDOSurvey, d *RDOShapes, p *RDOPicks, l lane) {
	perBit := p.PerBit / s.care[s.Block]
	least := float32(huge)
	var best, count uint32
	for i := range p.Groups {
		g := &d[i]
		var columns [4]float32
		for y := range 4 {
			for x := range 4 {
				columns[x] += g.ranks[4*y+x][l] * s.shape[4*y+x][s.Block]
			}
		}
		likeness := max(vecOf(columns).sum(), 0)
		if score := mul(p.distanceBits(i, l), perBit) - mul(mul(likeness, likeness), g.perEnergy[l]); score < least {
			best, least = count, score
		}
		count++
	}
	p.Group[l] = best
}
