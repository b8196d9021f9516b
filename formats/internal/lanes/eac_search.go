package lanes

import "math"

// An EAC block has eight levels: a base, plus a scale times the modifiers of one of 16 tables. They lie in pairs round
// a centre, half a scale below the base, so a texel's error follows from its distance to that centre. It is that of
// the innermost level, less a gain in proportion to how far the distance lies past each middle between two levels.
// The tables have their middles in common, so all 16 cost little more than three would.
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

// EACMove is a change of the multiplier and the base, in strides.
type EACMove struct{ Multiplier, Base float32 }

// EACSearch is moves to try, all from the same start. It needs at least one.
type EACSearch struct {
	Count int
	// A stride of the multiplier or the base is such a share of the multiplier, but at least 1.
	MultiplierShare, BaseShare float32
	Moves                      [192]EACMove
}

// EACSteps returns how far below the base the first four levels of each table lie, in scales. The other four lie one
// less above it. Here the tables come in fours, so that a kernel can have them as constants.
func EACSteps() [4][4][4]int {
	return [4][4][4]int{
		{{3, 6, 9, 15}, {3, 7, 10, 13}, {2, 5, 8, 13}, {2, 4, 6, 13}},
		{{3, 6, 8, 12}, {3, 7, 9, 11}, {4, 7, 8, 11}, {3, 5, 8, 11}},
		{{2, 6, 8, 10}, {2, 5, 8, 10}, {2, 4, 8, 10}, {2, 5, 7, 10}},
		{{3, 4, 7, 10}, {1, 2, 3, 10}, {4, 6, 8, 9}, {3, 5, 7, 9}},
	}
}

// The least and the greatest sum of two steps in a row, and the greatest step.
const (
	eacLeastMiddle = 3
	eacMostMiddle  = 24
	eacLongestStep = 15
)

// EACBatch is one channel of eight blocks, and their encodings.
type EACBatch struct {
	// Values is the texels, column by column. NaN counts as 0.
	Values [16]Floats
	// Base, Multiplier and Table are the fields of a block, and Indices is for eight texels each, the first highest.
	Base, Multiplier Floats
	Table            ETCInts
	Indices          [2]Words

	halves, in          [16]ETCInts // in is all ones, or 0 at an end of the range
	low, high           ETCInts
	count, sum, squares ETCInts // of the texels that are in
	cost                ETCInts
	// Where the next search starts: at first what would span the values, and then the best block.
	startCentre, startMultiplier Floats
	past                         [eacMostMiddle - eacLeastMiddle + 1]Floats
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
	b.low[l], b.high[l] = low, high
	b.count[l], b.sum[l], b.squares[l] = count, sum, squares
	b.cost[l] = math.MaxInt32
	// A usual table spans 21 scales. For texels at an end, reach further and lean that way, so that most tables do.
	const lean = 0.03
	span, share := float32(21), float32(0.5)
	if low == 0 {
		span, share = 19, share-lean
	}
	if high == top {
		span, share = 19, share+lean
	}
	b.startCentre[l] = mul(float32(low)+mul(float32(high-low), share), 0.5)
	b.startMultiplier[l] = float32(high-low) / mul(span+span, c.Step)
}

// eacSearch tries every table after each move, and keeps the block of least cost. If a block has texels at both ends
// of the range, some move of the first search must leave a multiplier of 9 or more.
//
//lanes:kernel
func eacSearch(c *EACCoding, s *EACSearch, b *EACBatch, l lane) {
	perStep := 1 / c.Step // a power of two
	start := b.startMultiplier[l]
	multiplierStride := max(mul(start, s.MultiplierShare), 1)
	for i := range s.Count {
		m := &s.Moves[i]
		multiplier := clamp(round(start+mul(m.Multiplier, multiplierStride)), c.LeastMultiplier, 15)
		scale := c.scale(multiplier)
		shift := mul(m.Base, max(mul(multiplier, s.BaseShare), 1))
		base := round(shift + (b.startCentre[l]+0.5*scale-c.Offset)*perStep)
		// The widest table must reach the ends that have texels.
		if b.low[l] == 0 {
			base = min(base, floor((eacLongestStep*scale-c.Offset)*perStep))
		}
		if b.high[l] == int32(2*c.Top) {
			base = max(base, -floor(((eacLongestStep-1)*scale+c.Offset-c.Top)*perStep))
		}
		b.try(c, clamp(base, 0, c.TopBase), multiplier, l)
	}
	b.startMultiplier[l] = b.Multiplier[l]
	b.startCentre[l] = c.Offset + b.Base[l]*c.Step - 0.5*c.scale(b.Multiplier[l])
}

func (c *EACCoding) scale(multiplier float32) float32 { return max(multiplier*c.Step, 1) }

// try takes a base and a multiplier, with their best table, if they cost less.
func (b *EACBatch) try(c *EACCoding, base, multiplier float32, l lane) {
	const barred = 1 << 23 // more than any table's cost, in scales
	scale, value := c.scale(multiplier), c.Offset+base*c.Step
	centre := int32(2*value - scale)
	distances := float32(b.measure(centre, int32(scale), l))
	var reach float32 // how far below the base a level must lie, or as far less a scale above it
	if b.low[l] == 0 {
		reach = value
	}
	if b.high[l] == int32(2*c.Top) {
		reach = max(reach, c.Top-value+scale)
	}
	least, tables := int32(barred<<4), EACSteps()
	for j := range 4 {
		for i := range 4 {
			steps := tables[j][i]
			inner := float32(2*steps[0] - 1)
			cost := inner * (inner*(float32(b.count[l])*scale) - (distances + distances))
			for k := range 3 {
				cost -= float32(4*(steps[k+1]-steps[k])) * b.past[steps[k]+steps[k+1]-eacLeastMiddle][l]
			}
			key := int32(cost)<<4 | int32(4*j+i)
			if float32(steps[3])*scale < reach {
				key = barred << 4
			}
			least = min(least, key)
		}
	}
	cost := b.squares[l] + centre*(b.count[l]*centre-b.sum[l]<<1) + least>>4*int32(scale)
	if least < barred<<4 && cost < b.cost[l] {
		b.Base[l], b.Multiplier[l], b.Table[l], b.cost[l] = base, multiplier, least&15, cost
	}
}

// measure returns the sum of the texels' distances from a centre, and notes how far they lie past each middle.
func (b *EACBatch) measure(centre, scale int32, l lane) (sum int32) {
	var distances [4][4]int32
	for j := range 4 {
		for i := range 4 {
			v := b.halves[4*j+i][l]
			distances[j][i] = max(v-centre, centre-v) & b.in[4*j+i][l]
			sum += distances[j][i]
		}
	}
	middle := (eacLeastMiddle - 1) * scale
	for m := range len(b.past) {
		var past int32
		for j := range 4 {
			d := distances[j]
			past += (max(d[0], middle) + max(d[1], middle)) + (max(d[2], middle) + max(d[3], middle))
		}
		b.past[m][l] = float32(past - middle<<4)
		middle += scale
	}
	return sum
}

// eacStepsOf returns the steps of a table, a byte for each, the first lowest.
func eacStepsOf(table int32) (steps int32) {
	tables := EACSteps()
	for j := range 4 {
		for i := range 4 {
			if s := tables[j][i]; table == int32(4*j+i) {
				steps = int32(s[0] + s[1]<<8 + s[2]<<16 + s[3]<<24)
			}
		}
	}
	return steps
}

// eacIndex gives each texel the nearest level of the best block.
//
//lanes:kernel
func eacIndex(c *EACCoding, b *EACBatch, l lane) {
	scale, base := c.scale(b.Multiplier[l]), c.Offset+b.Base[l]*c.Step
	steps := eacStepsOf(b.Table[l])
	var below, above [4]int32
	for k := range 4 {
		step := float32(steps >> (8 * k) & 0xff)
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
