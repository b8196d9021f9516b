package lanes

import "math"

// An EAC block has eight levels: a base, plus a scale times the modifiers of one of 16 tables. They lie in pairs round
// a centre, half a scale below the base, so a texel's error follows from its distance to that centre. It is that of
// the innermost level, less a gain in proportion to how far the distance lies past each middle between two levels.
// Values are held in halves of a code, which keeps all of this whole.
//
// Texels at the ends of the range stay exact: only blocks with a level at or past that end are allowed, and those
// texels are left out of the cost.

// EACCoding is how a format stores a channel. Codes run from 0 to Top.
type EACCoding struct {
	// A value is clamped to Least and Most, which stand for 0 and Top.
	Least, Most, Top float32
	// A base from 0 to TopBase stands for Step times itself, plus Offset.
	Step, Offset, TopBase float32
	// The scale is Step times the multiplier, but at least 1.
	LeastMultiplier float32
}

// EACTrial is a table, and a change of the multiplier and the base that would span the values.
type EACTrial struct {
	// Steps is how far below the base the first four levels lie, a byte for each, the innermost lowest.
	Steps uint32
	Table int32
	// Multiplier is added before rounding, and so is Base, in strides. A stride is 1 and a share of the scale.
	Multiplier, Base float32
}

// EACSearch is trials, and then moves of the base, each from the best so far. It needs at least one trial.
type EACSearch struct {
	Count  int
	Trials [1024]EACTrial
}

// EACBatch is one channel of eight blocks, and their encodings.
type EACBatch struct {
	// Values is the texels, column by column. NaN counts as 0.
	Values [16]Floats
	// Base, Multiplier and Table are the fields of a block, and Indices is for eight texels each, the first highest.
	Base, Multiplier Floats
	Table            ETCInts
	Indices          [2]Words

	halves, in          [16]ETCInts // in is all ones, or 0 at an end of the range
	low, high           Floats
	count, sum, squares ETCInts // of the texels that are in
	steps               Words
	cost                ETCInts
}

// eacUnpack prepares a batch for a search.
//
//lanes:kernel
func eacUnpack(c *EACCoding, b *EACBatch, l lane) {
	least, most, top := c.Least, c.Most, int32(2*c.Top)
	scale := 2 * c.Top / (most - least)
	low := top
	var high, count, sum, squares int32
	for i := range 16 {
		var value float32
		if v := b.Values[i][l]; v < 0 || v > 0 {
			value = clamp(v, least, most)
		}
		half := int32(round(mul(value-least, scale)))
		var in int32
		if half > 0 && half < top {
			in = -1
		}
		b.halves[i][l], b.in[i][l] = half, in
		low, high = min(low, half), max(high, half)
		count -= in
		sum += half & in
		squares += half * half & in
	}
	b.low[l], b.high[l] = mul(float32(low), 0.5), mul(float32(high), 0.5)
	b.count[l], b.sum[l], b.squares[l] = count, sum, squares
	// A block that reaches both ends, should no trial do so.
	b.Base[l], b.Multiplier[l], b.Table[l] = 128, 15, 0
	b.steps[l], b.cost[l] = 3|6<<8|9<<16|15<<24, math.MaxInt32
}

func eacStep(steps uint32, k int) int32 { return int32(steps >> (8 * k) & 0xff) }

// eacSearch takes each trial that lowers the cost.
//
//lanes:kernel
func eacSearch(c *EACCoding, s *EACSearch, b *EACBatch, l lane) {
	const strideShare = 0.25
	low, high := b.low[l], b.high[l]
	perStep := 1 / c.Step
	for i := range s.Count {
		t := &s.Trials[i]
		outer := float32(eacStep(t.Steps, 3))
		ideal := (high - low) / (2*outer - 1)
		multiplier := round(ideal*perStep + t.Multiplier)
		if ideal > 1.5+t.Multiplier {
			multiplier = max(multiplier, 1)
		}
		if high-low == c.Top {
			multiplier = max(multiplier, floor(ideal*perStep+t.Multiplier)+1)
		}
		multiplier = clamp(multiplier, c.LeastMultiplier, 15)
		scale := max(multiplier*c.Step, 1)
		stride := max(multiplier*strideShare, 1)
		base := round((0.5*(low+high+scale)-c.Offset)*perStep + mul(t.Base, stride))
		b.try(c, base, multiplier, t.Table, t.Steps, l)
	}
}

// eacShift tries the bases next to that of the best block.
//
//lanes:kernel
func eacShift(c *EACCoding, w *ETCWalk, b *EACBatch, l lane) {
	for i := range w.Count {
		b.try(c, b.Base[l]+float32(w.Moves[i].Step), b.Multiplier[l], b.Table[l], b.steps[l], l)
	}
}

// try moves a base as far as the ends of the range need, and takes the block if it costs less.
func (b *EACBatch) try(c *EACCoding, base, multiplier float32, table int32, steps uint32, l lane) {
	scale, outer := max(multiplier*c.Step, 1), float32(eacStep(steps, 3))
	perStep := 1 / c.Step
	lowest, highest := float32(0), c.TopBase
	if b.low[l] == 0 {
		highest = min(highest, floor((outer*scale-c.Offset)*perStep))
	}
	if b.high[l] == c.Top {
		lowest = max(lowest, -floor(((outer-1)*scale+c.Offset-c.Top)*perStep))
	}
	base = clamp(base, lowest, highest)
	cost := b.costOf(int32(2*(c.Offset+base*c.Step)-scale), int32(scale), steps, l)
	if lowest <= highest && cost < b.cost[l] {
		b.Base[l], b.Multiplier[l], b.Table[l] = base, multiplier, table
		b.steps[l], b.cost[l] = steps, cost
	}
}

// costOf returns the squared error of the levels round a centre, as if none were clamped.
func (b *EACBatch) costOf(centre, scale int32, steps uint32, l lane) int32 {
	var levels [4]int32
	var middles, past [3]int32
	for k := range 4 {
		levels[k] = (eacStep(steps, k)<<1 - 1) * scale
	}
	for k := range 3 {
		middles[k] = (levels[k] + levels[k+1]) >> 1
	}
	var distances int32
	for j := range 4 {
		for i := range 4 {
			v := b.halves[4*j+i][l]
			distance := max(v-centre, centre-v) & b.in[4*j+i][l]
			distances += distance
			for k := range 3 {
				past[k] += max(distance, middles[k])
			}
		}
	}
	cost := b.squares[l] + centre*(b.count[l]*centre-b.sum[l]<<1) + levels[0]*(b.count[l]*levels[0]-distances<<1)
	for k := range 3 {
		cost -= (levels[k+1] - levels[k]) * (past[k] - middles[k]<<4) << 1
	}
	return cost
}

// eacIndex gives each texel the nearest level of the best block.
//
//lanes:kernel
func eacIndex(c *EACCoding, b *EACBatch, l lane) {
	scale, base := max(b.Multiplier[l]*c.Step, 1), c.Offset+b.Base[l]*c.Step
	var below, above [4]int32
	for k := range 4 {
		step := float32(eacStep(b.steps[l], k))
		below[k] = int32(clamp(base-step*scale, 0, c.Top))
		above[k] = int32(clamp(base+(step-1)*scale, 0, c.Top))
	}
	var indices [2]uint32
	for i := range 8 {
		for half := range 2 {
			indices[half] = indices[half]<<3 | eacNearest(b.halves[8*half+i][l], below, above)
		}
	}
	b.Indices[0][l], b.Indices[1][l] = indices[0], indices[1]
}

// eacNearest returns the index for a doubled value, given the levels outward from the centre on each side.
func eacNearest(v int32, below, above [4]int32) uint32 {
	var down, up int32
	for k := range 3 {
		down -= (v - (below[k] + below[k+1])) >> 31
		up -= (above[k] + above[k+1] - v) >> 31
	}
	if v > below[0]+above[0] {
		return uint32(4 + up)
	}
	return uint32(down)
}
