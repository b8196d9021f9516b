package astc

import (
	"math"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// RDO puts a price, in error, on each bit that a block will zip to, and saves bits in three ways. Some modes end in
// zeros, so the choice of a mode counts the price. A block of one line may repeat the mode and endpoints of an earlier
// one, with weights of its own. It then also takes that block's hints where they serve, which lengthens the match.
//
// Repeating weights was rejected: those of neighbours have little in common, while their endpoints have much.

// uastcRDO is the encoder's state for that.
type uastcRDO struct {
	query   lanes.UastcQuery
	on      bool
	prices  [uastcChunk]float32
	parents [uastcChunk]int            // the block whose line a block repeats, or itself
	owners  [lanes.UastcMostLines]int  // the block that brought each remembered line
	lines   int                        // how many were ever remembered
	seen    map[uastcTexels]int        // the first block with some texels
	queues  struct{ own, repeats []int } // blocks that need hints
	copies  [][2]int                   // a block, and an earlier one with the same texels
}

// weightsAt returns the bit at which a mode's weights start.
func (m *uastcMode) weightsAt() int {
	at := m.codeBits + m.hints + m.patternBits + alphabetOf(m.levels).size(2*m.channels*m.partitions)
	if m.planes == 2 && m.channels != 2 {
		at += 2
	}
	return at
}

// zippedBits estimates a block that repeats nothing. Whole bytes of zeros at its end cost little.
func (m *uastcMode) zippedBits() float32 {
	spare := 128 - m.weightsAt() - m.planes*(16*m.weightBits-m.partitions)
	return 128 - float32(float32(spare)*0.75)
}

// repeatBits estimates a block that repeats another's line, without the logarithm of the distance in blocks.
func (m *uastcMode) repeatBits() float32 {
	const match = 12
	return m.zippedBits() - float32(m.weightsAt()/8*8) + match + float32(m.hints)*uastcTune[1]*0.5
}

// setPrices gives each block the error that a bit is worth. Errors show most where it is smooth, so there it is less.
func (e *uastcEncoder) setPrices(level int) {
	r := &e.rdo
	r.on = level > 0
	if !r.on {
		clear(r.prices[:len(e.src)])
		return
	}
	full := float32(level*(level+20)) / 200 * e.weight
	for b := range e.src {
		sums, squares := uastcMoments(&e.src[b])
		var spread int
		for c := range sums {
			spread = max(spread, 16*squares[c]-sums[c]*sums[c])
		}
		deviation := float32(math.Sqrt(float64(spread))) / 16
		r.prices[b] = full * min(max(deviation/uastcTune[2], uastcTune[3]), 1)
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

// reuseLines lets the fitted blocks repeat earlier lines where that pays, and gives them hints.
func (e *uastcEncoder) reuseLines() {
	r := &e.rdo
	e.earlier.Clear()
	r.lines = 0
	r.queues.own, r.queues.repeats, r.copies = r.queues.own[:0], r.queues.repeats[:0], r.copies[:0]
	if r.seen == nil {
		r.seen = map[uastcTexels]int{}
	}
	clear(r.seen)
	for b := range e.src {
		if e.fits[b].variant == nil {
			continue
		}
		if first, ok := r.seen[e.src[b]]; ok {
			r.copies = append(r.copies, [2]int{b, first})
			continue
		}
		r.seen[e.src[b]] = b
		r.parents[b] = b
		if e.repeatLine(b) {
			r.queues.repeats = append(r.queues.repeats, b)
			continue
		}
		r.queues.own = append(r.queues.own, b)
		e.rememberLine(b)
	}
	e.findHints(r.queues.own)
	e.findHints(r.queues.repeats)
	for _, pair := range r.copies {
		e.fits[pair[0]] = e.fits[pair[1]]
	}
}

// rememberLine offers a block's line, if it has just one, to later blocks. The oldest makes room.
func (e *uastcEncoder) rememberLine(b int) {
	r, f := &e.rdo, &e.fits[b]
	if len(f.variant.lines) != 1 {
		return
	}
	number := r.lines % e.effort.lines
	r.lines++
	r.owners[number] = b
	e.earlier.Set(number, f.low[0], f.high[0], f.variant.steps, f.variant.repeatBits())
	e.earlier.Use(number, b)
}

// repeatLine gives a block the best of the remembered lines, if that costs less than its own fit.
func (e *uastcEncoder) repeatLine(b int) bool {
	r, f := &e.rdo, &e.fits[b]
	if r.lines == 0 {
		return false
	}
	e.ask(b)
	lanes.UastcFindLine(&e.earlier, &r.query)
	likeliest := r.query.Likeliest[0]
	for _, key := range r.query.Likeliest {
		likeliest = min(likeliest, key)
	}
	ownBits := uastcModeNumbered(1).zippedBits() - uastcTune[6] // the fit's cost has the rest
	if math.Float32frombits(uint32(likeliest))+float32(e.weight*uastcTune[7]*4) >= f.cost+float32(ownBits*r.prices[b]) {
		return false
	}
	number := int(likeliest % lanes.UastcMostLines)
	r.parents[b] = r.owners[number]
	*f = e.fits[r.parents[b]].lineFor(&e.src[b], e.batch.Weights)
	e.earlier.Use(number, b)
	return true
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
	q.Weights, q.Block, q.Price, q.Drift = e.batch.Weights, float32(b), e.rdo.prices[b], uastcTune[4]
	q.FixedAlpha = 0
	if sums[3] == 0 || sums[3] == 16*255 {
		q.FixedAlpha = 1
	}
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
	if r := &e.rdo; r.on && r.parents[b] != b {
		return uastcWish{e.fits[r.parents[b]].hints, r.prices[b] * uastcTune[5]}
	}
	return uastcWish{}
}
