package lanes

import "math"

// The searches for ETC's colour blocks. An encoder fills an ETCBatch and calls EtcUnpack. Then each mode that it tries
// offers a block, and the batch keeps the one of least error: two halves (etc_halves.go, etc_scan.go), a gradient
// (etc_planar.go), or the T and H modes (etc_paint.go).
//
// An error is a sum of squares with whole weights. While a mode searches, it leaves out the squares of the texels
// themselves, which no choice changes, and so its costs may be negative.

// ETCInts is a whole number for each lane.
type ETCInts [Width]int32

// ETCHeaviest is the greatest weight of a channel. Four times a texel's error is then exact as a float32.
const ETCHeaviest = 16

// ETCCoding is what all the blocks of a search share.
type ETCCoding struct {
	weights   [3]float32
	total     float32 // of the weights
	threshold int32   // texels of less alpha are clear
	holes     int32   // 1 if index 2 means clear, and 0 if not
	tables    [8]etcTable
}

// NewETCCoding takes whole weights from 1 to ETCHeaviest. With a threshold above 0, the blocks are written as those
// that have clear texels: any whose alpha is below it.
func NewETCCoding(weights [3]float32, threshold uint8) ETCCoding {
	c := ETCCoding{
		weights:   weights,
		total:     weights[0] + weights[1] + weights[2],
		threshold: int32(threshold),
		holes:     int32(min(threshold, 1)),
	}
	for t := range c.tables {
		c.tables[t] = c.newTable(int32(t))
	}
	return c
}

func (c *ETCCoding) weight() vec { return vec{r: c.weights[0], g: c.weights[1], b: c.weights[2]} }

// etcTexel is a texel for each lane. A clear one is all zeros.
type etcTexel struct {
	color [3]Floats
	luma  Floats // the weighted sum of the channels
	in    Floats // 1, or 0 if it is clear
}

func (t *etcTexel) at(l lane) vec { return vec{r: t.color[0][l], g: t.color[1][l], b: t.color[2][l]} }

func (t *etcTexel) set(color vec, luma, in float32, l lane) {
	t.color[0][l], t.color[1][l], t.color[2][l] = color.r, color.g, color.b
	t.luma[l], t.in[l] = luma, in
}

// ETCBatch is eight blocks, and the best encoding of each so far.
type ETCBatch struct {
	// Packed is the texels column by column, red in the lowest byte.
	Packed [16]Words
	// High and Low are the two words of the encoding, and Error is its error.
	High, Low Words
	Error     ETCInts
	// Contrast is the error that flattening the block's brightness would make.
	Contrast Floats

	texels  [16]etcTexel
	squares ETCInts // the error of a black block
}

// etcUnpack prepares a batch for the other kernels.
//
//lanes:kernel
func etcUnpack(c *ETCCoding, b *ETCBatch, l lane) {
	weight, threshold := c.weight(), c.threshold
	var squares int32
	var count, lumas, lumaSquares float32
	for i := range 16 {
		packed, in := b.Packed[i][l], float32(1)
		if int32(packed>>24) < threshold {
			packed, in = 0, 0
		}
		color := vec{r: float32(packed & 0xff), g: float32(packed >> 8 & 0xff), b: float32(packed >> 16 & 0xff)}
		weighted := color.exactly(weight)
		luma := weighted.sum()
		b.texels[i].set(color, luma, in, l)
		squares += int32(weighted.exactDot(color, 0))
		count += in
		lumas += luma
		lumaSquares += mul(luma, luma)
	}
	b.squares[l], b.Error[l] = squares, math.MaxInt32
	b.Contrast[l] = (lumaSquares - mul(lumas, lumas)/max(count, 1)) / c.total
}

// offer keeps an encoding if it is the best so far.
func (b *ETCBatch) offer(squaredError int32, high, low uint32, l lane) {
	if squaredError < b.Error[l] {
		b.Error[l], b.High[l], b.Low[l] = squaredError, high, low
	}
}

// Settle keeps later offers from replacing the blocks whose error is low enough, by calling that error 0. Of the first
// count lanes, it returns how many are still open.
func (b *ETCBatch) Settle(enough int32, count int) (open int) {
	for l, e := range b.Error[:count] {
		if e > enough {
			open++
		} else {
			b.Error[l] = 0
		}
	}
	return open
}

func etcGrey(v float32) vec { return vec{r: v, g: v, b: v} }

func etcClamp(v, low, high vec) vec {
	return vec{r: clamp(v.r, low.r, high.r), g: clamp(v.g, low.g, high.g), b: clamp(v.b, low.b, high.b)}
}

// etcLighter and etcDarker move a colour as a decoder does.
func etcLighter(v vec, by float32) vec {
	return vec{r: min(v.r+by, 255), g: min(v.g+by, 255), b: min(v.b+by, 255)}
}

func etcDarker(v vec, by float32) vec {
	return vec{r: max(v.r-by, 0), g: max(v.g-by, 0), b: max(v.b-by, 0)}
}

// etcLookUp returns one of eight bytes. The first is the lowest of low.
func etcLookUp(low, high uint32, i int32) int32 {
	if i > 3 {
		low = high
	}
	return int32(low >> (uint32(i) & 3 << 3) & 0xff)
}

// etcPalette holds, for each of four colours, a texel's cost as a linear function of the texel.
type etcPalette struct {
	slopes [4]vec
	starts [4]float32
}

// etcClearIndex is the entry of a palette that a block with clear texels gives up.
const etcClearIndex = 2

func (c *ETCCoding) palette(entries [4]vec) (p etcPalette) {
	for k := range 4 {
		weighted := entries[k].exactly(c.weight())
		p.slopes[k] = weighted.exactly(etcGrey(-2))
		p.starts[k] = weighted.exactDot(entries[k], 0)
	}
	p.starts[etcClearIndex] += float32(c.holes << 28)
	return p
}

// numbered returns a palette whose costs have the index of their entry as two more bits.
func (p etcPalette) numbered() etcPalette {
	for k := range 4 {
		p.slopes[k] = p.slopes[k].exactly(etcGrey(4))
		p.starts[k] = float32(k) + 4*p.starts[k]
	}
	return p
}

// least returns the cost of the nearest entry.
func (p etcPalette) least(color vec) float32 {
	var costs [4]float32
	for k := range 4 {
		costs[k] = p.slopes[k].exactDot(color, p.starts[k])
	}
	return min(min(costs[0], costs[1]), min(costs[2], costs[3]))
}

// choose returns a texel's cost in a numbered palette, and its index as bits 16 and 0.
func (p etcPalette) choose(t *etcTexel, l lane) (cost int32, bits uint32) {
	key := int32(p.least(t.at(l)))
	if t.in[l] == 0 {
		key = etcClearIndex
	}
	index := uint32(key & 3)
	return key >> 2, (index | index<<15) & 0x10001
}

// A differential block has a byte for each channel: five bits of a base, and three of a difference with a sign.
// The modes of ETC2 are told by the first of the bytes whose sum leaves 0 to 31.

// etcOverflowing returns a byte whose sum leaves the range, and whose bits 4, 3, 1 and 0 are the four given.
func etcOverflowing(bits uint32) uint32 {
	base, difference := bits>>2, bits&3
	spare := uint32(0xe0)
	if int32(base+difference) < 4 {
		spare = 4
	}
	return spare | base<<3 | difference
}

// etcInRange returns a byte whose sum stays in the range, and whose low seven bits are those given.
func etcInRange(bits uint32) uint32 { return bits&4<<5 | bits }
