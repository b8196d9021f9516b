package astc

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// RDO puts a price, in error, on each bit that a block will zip to, and saves bits in three ways. Some modes end in
// zeros, so the choice of a mode counts the price. A block of one line may repeat the mode and endpoints of an earlier
// one, with weights of its own. It then also takes that block's hints where they serve, which lengthens the match.
//
// Weights are not repeated: those of neighbours have little in common, while their endpoints have much.

// uastcRDO is the encoder's state for that.
type uastcRDO struct {
	query     lanes.UastcQuery
	fullPrice float32 // of a bit in a busy block; 0 without RDO
	prices    [uastcChunk]float32
	parents   [uastcChunk]uint16  // the block whose line a block repeats, or itself
	seen      map[uastcTexels]int // the last block with some texels

	// The remembered lines give way to new ones in turn.
	owners   [lanes.UastcMostLines]uint16
	repeated [lanes.UastcMostLines]bool // since its last turn
	turns    int

	originals, repeats []int
	copies             []uastcCopy
}

// uastcCopy is a block with the texels of an earlier one.
type uastcCopy struct{ block, earlier int }

func (r *uastcRDO) on() bool { return r.fullPrice > 0 }

// weightsAt returns the bit at which a mode's weights start.
func (m *uastcMode) weightsAt() int {
	at := m.codeBits + m.hints + m.patternBits + alphabetOf(m.levels).size(2*m.channels*m.partitions)
	if m.planes == 2 && m.channels != 2 {
		at += 2
	}
	return at
}

// uastcLeastBits is what the smallest mode zips to.
const uastcLeastBits = 107

// zippedBits estimates a block that repeats nothing. The zeros at its end cost little.
func (m *uastcMode) zippedBits() float32 {
	spare := 128 - m.weightsAt() - m.planes*(16*m.weightBits-m.partitions)
	return float32(4*128-3*spare) / 4
}

// repeatBits estimates a block that repeats another's line, without the logarithm of the distance in blocks.
// The match covers the whole bytes before the weights, and about half the time the hints among them.
func (m *uastcMode) repeatBits() float32 {
	const match = 12
	return m.zippedBits() + float32(match+m.hints/2-m.weightsAt()/8*8)
}

// setPrices gives each block the error that a bit is worth. Errors show most where it is smooth, so there it is less.
func (e *uastcEncoder) setPrices(level int) {
	const (
		busy       = 14  // the standard deviation of a channel from which a block pays in full
		leastShare = 0.1 // of the full price
	)
	r := &e.rdo
	r.fullPrice = float32(level*(level+35)) / 120 * e.weight
	if !r.on() {
		clear(r.prices[:len(e.src)])
		return
	}
	for b := range e.src {
		sums, squares := uastcMoments(&e.src[b])
		var spread int
		for c := range sums {
			spread = max(spread, 16*squares[c]-sums[c]*sums[c])
		}
		deviation := float32(math.Sqrt(float64(spread))) / 16
		r.prices[b] = r.fullPrice * min(max(deviation/busy, leastShare), 1)
	}
}

func uastcMoments(t *uastcTexels) (sums, squares [4]int) {
	for i := range t {
		for c, value := range t[i] {
			sums[c] += int(value)
			squares[c] += int(value) * int(value)
		}
	}
	return sums, squares
}

func (r *uastcRDO) forget() {
	r.turns = 0
	clear(r.repeated[:])
	r.originals, r.repeats, r.copies = r.originals[:0], r.repeats[:0], r.copies[:0]
	if r.seen == nil {
		r.seen = map[uastcTexels]int{}
	}
	clear(r.seen)
}

// reuseLines lets the fitted blocks repeat earlier lines where that pays, and gives them hints.
func (e *uastcEncoder) reuseLines() {
	r := &e.rdo
	r.forget()
	e.earlier.Clear()
	for b := range e.src {
		if e.fits[b].variant == nil {
			continue
		}
		last, seen := r.seen[e.src[b]]
		r.seen[e.src[b]] = b
		if seen && b-last < lanes.UastcReach {
			r.copies = append(r.copies, uastcCopy{b, last})
		} else if line, pays := e.findLine(b); pays {
			e.repeatLine(b, line)
		} else {
			e.keepLine(b)
		}
	}
	e.findHints(r.originals)
	e.findHints(r.repeats)
	for _, c := range r.copies {
		e.fits[c.block] = e.fits[c.earlier]
	}
}

// findLine returns the remembered line that suits a block best, and whether it costs less than the block's own fit.
func (e *uastcEncoder) findLine(b int) (line int, pays bool) {
	const rounding = 4 // the error of whole values, which the estimate leaves out
	r := &e.rdo
	if r.turns == 0 {
		return 0, false
	}
	e.ask(b)
	lanes.UastcFindLine(&e.earlier, &r.query)
	likeliest := slices.Min(r.query.Likeliest[:])
	cost := math.Float32frombits(uint32(likeliest)) + float32(rounding*e.weight)
	return int(likeliest % lanes.UastcMostLines), cost < e.fits[b].cost+float32(uastcLeastBits*r.prices[b])
}

// ask sets the query to a block.
func (e *uastcEncoder) ask(b int) {
	q, t := &e.rdo.query, &e.src[b]
	for i := range t {
		q.Texels[i] = [4]float32{float32(t[i][0]), float32(t[i][1]), float32(t[i][2]), float32(t[i][3])}
	}
	sums, squares := uastcMoments(t)
	for c := range sums {
		q.Sum[c], q.Squares[c] = float32(sums[c]), float32(squares[c])
	}
	q.Weights, q.Block, q.Price = e.batch.Weights, float32(b), e.rdo.prices[b]
	q.Drift = 1 + e.rdo.fullPrice/q.Price // in a gradient, a wrong mean is a blotch
	q.FixedAlpha = 0
	if sums[3] == 0 || sums[3] == 16*255 {
		q.FixedAlpha = 1
	}
}

func (e *uastcEncoder) repeatLine(b, line int) {
	r := &e.rdo
	r.repeats = append(r.repeats, b)
	r.parents[b], r.repeated[line] = r.owners[line], true
	e.fits[b] = e.fits[r.parents[b]].lineFor(&e.src[b], e.batch.Weights)
	e.earlier.Use(line, b)
}

// keepLine leaves a block its own fit, and remembers that for later blocks if it is a single line.
func (e *uastcEncoder) keepLine(b int) {
	r, f := &e.rdo, &e.fits[b]
	r.originals = append(r.originals, b)
	r.parents[b] = uint16(b)
	if len(f.variant.lines) != 1 {
		return
	}
	for r.repeated[r.turns%e.effort.lines] {
		r.repeated[r.turns%e.effort.lines] = false
		r.turns++
	}
	line := r.turns % e.effort.lines
	r.turns++
	r.owners[line] = uint16(b)
	e.earlier.Set(line, f.low[0], f.high[0], f.variant.steps, f.variant.repeatBits())
	e.earlier.Use(line, b)
}

// lineFor returns a fit of other texels to the same line.
func (f *uastcFit) lineFor(t *uastcTexels, weights [4]float32) uastcFit {
	var axis [4]int
	var origin, length int
	for c := range axis {
		low, high := int(uint8(f.low[0]>>(8*c))), int(uint8(f.high[0]>>(8*c)))
		axis[c] = (high - low) * int(weights[c])
		origin += axis[c] * low
		length += axis[c] * (high - low)
	}
	scale := 64 / float32(max(length, 1))
	repeat := uastcFit{variant: f.variant, low: f.low, high: f.high}
	for i := range t {
		along := axis[0]*int(t[i][0]) + axis[1]*int(t[i][1]) + axis[2]*int(t[i][2]) + axis[3]*int(t[i][3]) - origin
		at := float32(float32(along) * scale)
		if i == 0 {
			at = min(at, 31) // the line cannot be turned round
		}
		repeat.shares[0][i/8] |= uint64(f.variant.search.NearestShare(at)) << (i % 8 * 8)
	}
	return repeat
}

// wantedHints returns the hints of the block whose line a block repeats, if there is one.
func (e *uastcEncoder) wantedHints(b int) uastcWish {
	const worth = 100 // times the price: many more than their bits, since ETC1's error is far above UASTC's anyway
	if r := &e.rdo; r.on() && int(r.parents[b]) != b {
		return uastcWish{e.fits[r.parents[b]].hints, worth * r.prices[b]}
	}
	return uastcWish{}
}
