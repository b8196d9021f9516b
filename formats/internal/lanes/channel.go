package lanes

// perCode is the unit of a channel: in 35ths of a code, both sevenths and fifths are whole.
const perCode = 35

// Channel is one channel of eight blocks, for BC4 and the alpha of BC3.
type Channel struct {
	Values [16]Floats

	fine      [16]Floats // the values in 35ths of a code
	low, high Floats
	coarse    Floats

	Coding
}

// Coding is how a format stores a channel, and how decoders read it.
type Coding struct {
	// Scale and Zero turn a value into a code from 0 to Top.
	Scale, Zero, Top float32
	// Decoders that give whole codes add Rounding and truncate. Coarse is how much their error counts, from 0 to 1,
	// beside that of exact decoders. It counts only in a block of whole codes.
	Rounding, Coarse float32
}

// Move is a step of the two endpoints, in strides. A stride is 1 and a share of their distance.
type Move struct{ Low, High, Stride float32 }

// Walk is moves to try in turn, each from the best endpoints so far. It needs at least one.
type Walk struct {
	Count int
	Moves [200]Move
}

// ChannelFit is a block's codes, its indices for eight texels each, and its squared error.
type ChannelFit struct {
	Cost      Floats
	Low, High Words
	Indices   [2]Words
}

// fitEight prepares a channel, and fits eight evenly spaced values to it. The ends of the range stay exact.
//
//lanes:kernel
func fitEight(c *Channel, w *Walk, f *ChannelFit, l lane) {
	low, high := float32(huge), float32(0)
	coarse := c.Coarse
	for i := range 16 {
		v := round(mul(clamp(mul(c.Values[i][l], c.Scale)+c.Zero, 0, c.Top), perCode))
		low, high = min(low, v), max(high, v)
		c.fine[i][l] = v
		if v != round(mul(v, 1.0/perCode))*perCode {
			coarse = 0
		}
	}
	c.low[l], c.high[l], c.coarse[l] = low, high, coarse
	c.walk(low, high, 7, w, f, l)
}

// fitSix follows fitEight with six values, for the texels that the ends of the range do not serve.
//
//lanes:kernel
func fitSix(c *Channel, w *Walk, f *ChannelFit, l lane) {
	low, high := c.high[l], c.low[l]
	margin := mul(low-high, 1.0/16)
	for i := range 16 {
		if v := c.fine[i][l]; v > margin && v < c.Top*perCode-margin {
			low, high = min(low, v), max(high, v)
		}
	}
	c.walk(min(low, high), high, 5, w, f, l)
}

// ladder is the values between two codes, and the ends of the range.
type ladder struct {
	low, step        float32
	start, scale     float32 // turn a value into its rank
	rounding, coarse float32 // as in Coding
	top              float32
}

func (c *Channel) ladder(low, high float32, steps int, l lane) ladder {
	step := mul(high-low, perCode/float32(steps))
	coarse := c.coarse[l]
	// What truncation takes off on average, but under half a step, so that a value on the ladder stays there.
	drop := min(mul(coarse, mul(max(0.43-c.Rounding, 0), perCode)), mul(step, 0.49))
	return ladder{
		low:      mul(low, perCode),
		step:     step,
		start:    mul(low, perCode) - drop,
		scale:    1 / max(step, 1),
		rounding: c.Rounding + 0.01,
		coarse:   coarse,
		top:      mul(c.Top, perCode),
	}
}

// nearest returns the step for a value, and its squared error as both kinds of decoder see it.
func (d ladder) nearest(v float32, steps int) (rank, cost float32) {
	rank = round(clamp(mul(v-d.start, d.scale), 0, float32(steps)))
	value := d.low + rank*d.step
	exact := v - value
	whole := v - floor(mul(value, 1.0/perCode)+d.rounding)*perCode
	return rank, mul(mul(exact, exact), 1-d.coarse) + mul(mul(whole, whole), d.coarse)
}

func (c *Channel) cost(low, high float32, steps int, l lane) (sum float32) {
	d := c.ladder(low, high, steps, l)
	for i := range 16 {
		v := c.fine[i][l]
		_, cost := d.nearest(v, steps)
		toEnd := min(v, d.top-v)
		if steps == 5 { // six values leave two indices for the ends of the range
			cost = min(cost, mul(toEnd, toEnd))
		}
		sum += cost
	}
	return sum
}

// walk starts from the codes around two values, and takes each move that lowers the cost.
func (c *Channel) walk(from, to float32, steps int, w *Walk, f *ChannelFit, l lane) {
	low, high := floor((from+0.5)/perCode), floor((to+perCode-0.5)/perCode)
	least := c.cost(low, high, steps, l)
	span := high - low
	for i := range w.Count {
		m := w.Moves[i]
		stride := floor(mul(span, m.Stride)) + 1
		x, y := low+m.Low*stride, high+m.High*stride
		allowed := x >= 0 && x < y && y <= c.Top
		if steps == 7 {
			allowed = allowed && (from > 0 || x == 0) && (to < c.Top*perCode || y == c.Top)
		}
		if cost := c.cost(x, y, steps, l); allowed && cost < least {
			low, high, least = x, y, cost
		}
	}
	f.Cost[l], f.Low[l], f.High[l] = least, uint32(low), uint32(high)
	d := c.ladder(low, high, steps, l)
	var indices [2]uint32
	for i := range 8 {
		for half := range 2 {
			indices[half] = indices[half]>>3 | uint32(d.index(c.fine[8*half+i][l], steps))<<21
		}
	}
	f.Indices[0][l], f.Indices[1][l] = indices[0], indices[1]
}

// index numbers the endpoints 0 and 1 and the values between them from 2: downward for eight, upward for six.
func (d ladder) index(v float32, steps int) float32 {
	rank, cost := d.nearest(v, steps)
	if steps == 7 {
		rank = 7 - rank
	}
	index := rank + min(rank, 1)
	if rank == float32(steps) {
		index = 1
	}
	if steps == 5 && mul(v, v) < cost {
		index, cost = 6, mul(v, v)
	}
	if steps == 5 && mul(d.top-v, d.top-v) < cost {
		index = 7
	}
	return index
}
