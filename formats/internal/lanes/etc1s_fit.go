package lanes

// An ETC1S block has four colours: a base of 5 bits a channel, moved by the two steps of one of eight intensities,
// down and up, and then clamped. Its endpoint is red, green, blue and the intensity, from the lowest bit up. Its
// pattern is two bits for each texel, the first lowest, that count from the darkest colour.

// etc1sEndpoint is an endpoint's codes.
type etc1sEndpoint struct {
	base      vec
	intensity float32
}

func etc1sUnpacked(word uint32) etc1sEndpoint {
	base := vec{r: float32(word & 31), g: float32(word >> 5 & 31), b: float32(word >> 10 & 31)}
	return etc1sEndpoint{base, float32(word >> 15)}
}

func (e etc1sEndpoint) word() uint32 {
	return uint32(e.base.r + e.base.g*32 + e.base.b*1024 + e.intensity*32768)
}

// etc1sSteps returns the small and the large step of an intensity.
func etc1sSteps(intensity float32) (small, large float32) {
	const smalls, larges = 2 | 5<<8 | 9<<16 | 13<<24, 8 | 17<<8 | 29<<16 | 42<<24
	const moreSmalls, moreLarges = 18 | 24<<8 | 33<<16 | 47<<24, 60 | 80<<8 | 106<<16 | 183<<24
	shift := uint32(intensity) & 3 << 3
	low, high := uint32(smalls), uint32(larges)
	if intensity > 3 {
		low, high = moreSmalls, moreLarges
	}
	return float32(low >> shift & 0xff), float32(high >> shift & 0xff)
}

func etc1sClamped(v vec, most float32) vec {
	return vec{r: clamp(v.r, 0, most), g: clamp(v.g, 0, most), b: clamp(v.b, 0, most)}
}

// etc1sPalette gives the weighted squared error of a texel, less its own square, as a sum that is exact.
type etc1sPalette struct {
	slopes  [4]vec
	squares [4]float32
}

func (e etc1sEndpoint) palette(weights vec) (p etc1sPalette) {
	small, large := etc1sSteps(e.intensity)
	steps := [4]float32{-large, -small, small, large}
	base := e.base.scaled(8.25).floor()
	for k := range 4 {
		colour := etc1sClamped(base.plus(splat(steps[k])), 255)
		weighted := colour.times(weights)
		p.slopes[k] = weighted.scaled(-2)
		p.squares[k] = weighted.dot(colour)
	}
	return p
}

func (p *etc1sPalette) costs(texel vec) (costs [4]float32) {
	for k := range 4 {
		costs[k] = p.slopes[k].exactDot(texel, p.squares[k])
	}
	return costs
}

// etc1sNearest returns the least of a texel's costs, and its place in the top two bits of a pattern.
func etc1sNearest(costs [4]float32) (least float32, selector uint32) {
	least = costs[0]
	for k := range 3 {
		if costs[k+1] < least {
			least, selector = costs[k+1], uint32(k+1)<<30
		}
	}
	return least, selector
}

// ETC1SStart is a first guess at an endpoint.
type ETC1SStart struct {
	Intensity float32
	// Middle puts the base at the mean brightness if 0, and halfway between the extremes if 1.
	Middle float32
	// Settle is 1 to let the base follow the texels from there, or 0.
	Settle float32
}

// ETC1SMove is a change of an endpoint's codes.
type ETC1SMove struct{ Red, Green, Blue, Intensity float32 }

// ETC1SPlan is starts to try, and then moves, each from the best endpoint so far. It needs at least one of each.
type ETC1SPlan struct {
	StartCount, MoveCount int
	Starts                [24]ETC1SStart
	Moves                 [48]ETC1SMove
}

// ETC1SFit is the endpoint and the pattern that suit a block on its own, and their weighted squared error.
type ETC1SFit struct {
	Endpoint, Pattern Words
	Cost              Floats
	// Square is the weighted square of all texels.
	Square Floats
	// Shades is how much brighter each texel is than the mean.
	Shades [16]Floats
}

// etc1sFitBlock fits a block's colour.
//
//lanes:kernel
func etc1sFitBlock(b *Batch, plan *ETC1SPlan, f *ETC1SFit, l lane) {
	weights := b.weights.at(rgb, l)
	mean, middle := f.survey(b, l)
	var best etc1sEndpoint
	least := float32(huge)
	for i := range plan.StartCount {
		start := plan.Starts[i]
		offset := mul(middle, start.Middle)
		settled := offset
		for range 2 {
			settled = f.follow(settled, start.Intensity, l)
		}
		if start.Settle > 0 {
			offset = settled
		}
		e := etc1sEndpoint{etc1sClamped(mean.plus(splat(offset)).scaled(31.0/255).round(), 31), start.Intensity}
		if cost := e.cost(b, l); cost < least {
			best, least = e, cost
		}
	}
	for i := range plan.MoveCount {
		m := plan.Moves[i]
		base := best.base.plus(vec{r: m.Red, g: m.Green, b: m.Blue})
		e := etc1sEndpoint{etc1sClamped(base, 31), clamp(best.intensity+m.Intensity, 0, 7)}
		if cost := e.cost(b, l); cost < least {
			best, least = e, cost
		}
	}
	p := best.palette(weights)
	var total, squares float32
	var pattern uint32
	for i := range 16 {
		texel := b.texels[i].at(rgb, l)
		cost, selector := etc1sNearest(p.costs(texel))
		square := texel.times(weights).dot(texel)
		total += cost + square
		squares += square
		pattern = pattern>>2 | selector
	}
	f.Endpoint[l], f.Pattern[l], f.Cost[l], f.Square[l] = best.word(), pattern, total, squares
}

// survey sets the shades, and returns the mean colour and the shade halfway between the extremes.
func (f *ETC1SFit) survey(b *Batch, l lane) (mean vec, middle float32) {
	weights := b.weights.at(rgb, l)
	shares := weights.scaled(1 / weights.sum())
	for i := range 16 {
		mean = mean.plus(b.texels[i].at(rgb, l))
	}
	mean = mean.scaled(1.0 / 16)
	low, high := float32(huge), float32(-huge)
	for i := range 16 {
		shade := b.texels[i].at(rgb, l).minus(mean).dot(shares)
		f.Shades[i][l] = shade
		low, high = min(low, shade), max(high, shade)
	}
	return mean, mul(low+high, 0.5)
}

// follow gives each texel the nearest step from a base at some shade, and returns the shade that suits those steps.
func (f *ETC1SFit) follow(offset, intensity float32, l lane) float32 {
	small, large := etc1sSteps(intensity)
	between := mul(small+large, 0.5)
	var sum float32
	for i := range 16 {
		away := f.Shades[i][l] - offset
		step := small
		if abs(away) > between {
			step = large
		}
		if away < 0 {
			step = -step
		}
		sum += step
	}
	return mul(sum, -1.0/16)
}

// cost returns the block's error with the nearest colour for each texel, less what is the same for every endpoint.
func (e etc1sEndpoint) cost(b *Batch, l lane) (sum float32) {
	p := e.palette(b.weights.at(rgb, l))
	for i := range 16 {
		costs := p.costs(b.texels[i].at(rgb, l))
		sum += min(costs[0], costs[1], costs[2], costs[3])
	}
	return sum
}
