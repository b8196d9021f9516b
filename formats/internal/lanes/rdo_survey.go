package lanes

// The search for blocks that zip well takes one block at a time, since each borrows from those before it. Only its
// survey has a block in each lane. After that the lanes hold eight candidates for one block: picked from all that can
// be borrowed (rdo_pick.go), then fitted and measured (rdo_trial.go).

// RDOSurvey is what that search needs to know of eight blocks.
type RDOSurvey struct {
	// These three are places: each channel is multiplied by its Scale and rounded, so that squares are weighted errors.
	mean, first colors
	spread      colors // one deviation along the principal axis
	low, high   Floats // the outermost texels on that axis, in deviations
	// shape is how far along the axis each texel lies from the mean, and ShapeCost what it costs to lose all that.
	shape     [16]Floats
	ShapeCost Floats
	// care is how much the block's error counts, and shiftCare how much more an error of its mean.
	care, shiftCare Floats
	// floor and ceiling are the alphas between which each texel must stay.
	floor, ceiling [16]Floats

	RDOGoal
	// Block is the one that the other kernels work for.
	Block int
}

// RDOGoal is how errors are judged.
type RDOGoal struct {
	// Weights is how much each channel's squared error counts, and Scale their roots.
	Weights, Scale [4]float32
	// In a flat block errors count Flat more, and those of the mean FlatShift more again, since they show as blotches.
	// Half of that is left at a weighted variance of Rough.
	Flat, FlatShift, Rough float32
	// Alphas of 0 and Top stay exact where at least Exact of a block's texels have that one.
	Top, Exact float32
	// Threshold is an alpha that no texel may cross.
	Threshold float32
}

// rdoSurvey describes the blocks of a batch.
//
//lanes:kernel
func rdoSurvey(b *Batch, s *RDOSurvey, l lane) {
	scale := vecOf(s.Scale)
	var sum vec
	var products matrix
	for i := range 16 {
		texel := b.texels[i].at(rgba, l)
		sum = sum.plus(texel)
		products = products.plus(exactOuter(texel, texel))
	}
	covariance := products.scaled(16).minus(exactOuter(sum, sum)).times(outer(scale, scale)).scaled(1.0 / 256)
	axis := rdoAxis(covariance)
	mean := sum.times(scale).scaled(1.0 / 16)
	var low, high, energy float32
	for i := range 16 {
		along := round(b.texels[i].at(rgba, l).times(scale).minus(mean).dot(axis))
		s.shape[i][l] = along
		low, high = min(low, along), max(high, along)
		energy += along * along
	}
	deviation := sqrt(mul(energy, 1.0/16)) + tiny
	s.mean.set(mean.round(), rgba, l)
	s.first.set(b.texels[0].at(rgba, l).times(scale).round(), rgba, l)
	s.spread.set(axis.scaled(deviation).round(), rgba, l)
	s.low[l], s.high[l] = low/deviation, high/deviation

	flatness := s.Rough / (s.Rough + covariance.diagonal.sum())
	s.care[l] = 1 + mul(s.Flat, flatness)
	s.ShapeCost[l] = mul(energy, s.care[l])
	s.shiftCare[l] = mul(s.FlatShift, flatness)
	s.limitAlpha(b, l)
}

// rdoAxis returns the principal axis at length 1. It points the way in which red falls, or else green or alpha, as
// from the first endpoint to the second in BC1 and BC4.
func rdoAxis(covariance matrix) vec {
	axis := covariance.principal(splat(1), rgba)
	axis = axis.scaled(1 / (max(abs(axis.r), abs(axis.g), abs(axis.b), abs(axis.a)) + tiny))
	length := sqrt(axis.dot(axis)) + tiny
	if axis.dot(vec{4, 1, 0.25, 1}) > 0 {
		length = -length
	}
	return axis.scaled(1 / length)
}

func (s *RDOSurvey) limitAlpha(b *Batch, l lane) {
	var cleared, opaque float32
	for i := range 16 {
		a := b.texels[i][3][l]
		cleared += max(1-a, 0)
		opaque += max(a+1-s.Top, 0)
	}
	for i := range 16 {
		a := b.texels[i][3][l]
		least, most := s.Threshold, s.Top
		if a < s.Threshold {
			least, most = 0, s.Threshold-1
		}
		if a == 0 && cleared >= s.Exact {
			most = 0
		}
		if a == s.Top && opaque >= s.Exact {
			least = s.Top
		}
		s.floor[i][l], s.ceiling[i][l] = least, most
	}
}

// rdoOf returns one block's colour in every lane.
func (c *colors) rdoOf(block int, use channels) vec {
	return vec{c[0][block], c[1][block], c[2][block], c[3][block]}.only(use)
}

func (c *wideColors) rdoOf(block int, use channels) vec {
	return vec{c[0][block], c[1][block], c[2][block], c[3][block]}.only(use)
}
