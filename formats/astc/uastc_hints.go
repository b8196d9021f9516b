package astc

import (
	"math"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats/etc"
	"github.com/texelier/texelier/formats/internal/lanes"
)

// uastcHints is what a block tells transcoders.
type uastcHints struct {
	etc uint16 // the flip and differential bits, two tables and the bias
	eac uint8  // a table and a multiplier
	bc1 uint8  // bit 0: scale the endpoints; bit 1: fit them to the weights
}

// hasEveryHint is false for the modes that leave out the bias and the second bit for BC1.
func (m *uastcMode) hasEveryHint() bool { return m.hints != 17 }

// field returns the hints as a mode stores them.
func (h uastcHints) field(m *uastcMode) uint64 {
	if !m.hasEveryHint() {
		return uint64(h.bc1&1) | uint64(h.etc&255)<<1 | uint64(h.eac)<<9
	}
	return (uint64(h.bc1) | uint64(h.etc)<<2 | uint64(h.eac)<<15) & (1<<m.hints - 1)
}

// uastcHinter is the vectors that the search for hints works in.
type uastcHinter struct {
	bc1       lanes.Fit
	blocks    lanes.UastcBlocks
	layouts   lanes.UastcLayouts
	etc, eac  lanes.UastcHint
	shortcuts lanes.UastcShortcuts
}

// findHints gives hints to some blocks, of which none is of one colour.
func (e *uastcEncoder) findHints(blocks []int) {
	h, effort := &e.hinter, e.effort
	for batch := range slices.Chunk(blocks, lanes.Width) {
		withAlpha := false
		for lane, b := range batch {
			e.load(lane, b)
			h.load(lane, &e.fits[b])
			h.want(lane, e.wantedHints(b))
			withAlpha = withAlpha || e.fits[b].variant.channels != 3
		}
		lanes.Unpack(&e.batch, len(batch))
		lanes.UastcDecode(&h.blocks)
		lanes.UastcRankLayouts(&h.blocks, effort.etc, &h.layouts)
		h.etc.Reset()
		for range effort.layouts {
			lanes.UastcHintETC(&e.batch, &h.blocks, effort.etc, &h.layouts, &h.etc)
		}
		if withAlpha {
			h.eac.Reset()
			lanes.UastcHintEAC(&e.batch, &h.blocks, &effort.eac, &h.eac)
		}
		for lane, b := range batch {
			e.fits[b].hints = uastcHints{etc: uint16(h.etc.Best[lane]), eac: uint8(h.eac.Best[lane])}
		}
		if !e.rdo.on() { // these only save a transcoder time, and would cost bits
			e.hintBC1(batch)
		}
	}
}

func (h *uastcHinter) load(lane int, f *uastcFit) {
	lane &= lanes.Width - 1
	u := &h.blocks
	for i := range f.low {
		u.Low[i][lane], u.High[i][lane] = f.low[i], f.high[i]
	}
	for plane := range f.shares {
		rows, halves := &u.Shares[plane], &f.shares[plane]
		rows[0][lane], rows[1][lane] = uint32(halves[0]), uint32(halves[0]>>32)
		rows[2][lane], rows[3][lane] = uint32(halves[1]), uint32(halves[1]>>32)
	}
	u.Subsets[lane], u.Lone[lane] = f.variant.patterns[f.choice].subsets, uint32(f.lone())
	h.layouts.Biased[lane] = 0
	if f.variant.hasEveryHint() {
		h.layouts.Biased[lane] = 1
	}
}

// uastcWish is hints that would zip better than others, and the error that they are worth.
type uastcWish struct {
	hints uastcHints
	worth float32
}

func (h *uastcHinter) want(lane int, w uastcWish) {
	lane &= lanes.Width - 1
	fields := uint32(w.hints.etc)
	h.etc.Wanted[lane], h.etc.Worth[lane] = fields, w.worth
	h.eac.Wanted[lane], h.eac.Worth[lane] = uint32(w.hints.eac), w.worth
	h.layouts.Wanted[lane] = fields&3 | fields>>8<<2
	if w.worth == 0 {
		h.layouts.Wanted[lane] = math.MaxInt32
	}
}

// hintBC1 allows the shortcuts to BC1 that come near to encoding the loaded blocks afresh.
func (e *uastcEncoder) hintBC1(batch []int) {
	const tolerance = 1.03
	h := &e.hinter
	for lane := range e.line.Members {
		e.line.Members[lane] = math.MaxUint16
	}
	lanes.LineRGB(&e.batch, &e.line, len(batch))
	h.bc1.Reset()
	lanes.FitRGB(&e.batch, &e.line, &e.effort.bc1, &h.bc1, len(batch))
	lanes.UastcJudgeBC1(&e.batch, &h.blocks, &h.shortcuts)
	for lane, b := range batch {
		most := h.bc1.Cost[lane] * tolerance
		if h.shortcuts.Scaled[lane] <= most {
			e.fits[b].hints.bc1 |= 1
		}
		if h.shortcuts.Fitted[lane] <= most {
			e.fits[b].hints.bc1 |= 2
		}
	}
}

// uastcBias returns how a value of that hint moves each half's colour. Most are three digits
// in base 3, less 1, for both halves. The others move one half, or all channels.
func uastcBias(number uint32) lanes.UastcBias {
	bias := lanes.UastcBias{Number: number}
	oneChannel := [2][2][3]uint32{{{2, 5, 6}, {7, 11, 15}}, {{18, 19, 20}, {21, 24, 8}}} // by half; down, up
	for half, ways := range oneChannel {
		for way, numbers := range ways {
			if c := slices.Index(numbers[:], number); c >= 0 {
				bias.Moves[half][c] = float32(2*way - 1)
				return bias
			}
		}
	}
	everyChannel := map[uint32][2]float32{10: {-2, -2}, 27: {-1, 0}, 28: {1, -1}, 29: {0, 1}, 30: {0, -1}, 31: {1, 0}}
	for half := range bias.Moves {
		bias.Moves[half] = [4]float32{float32(number%3) - 1, float32(number/3%3) - 1, float32(number/9) - 1}
		if moves, ok := everyChannel[number]; ok {
			bias.Moves[half] = [4]float32{moves[half], moves[half], moves[half]}
		}
	}
	return bias
}

// newUastcETCSearch tries no bias, and then some.
func newUastcETCSearch(numbers []uint32) *lanes.UastcETCSearch {
	const unbiased = 13
	biases := []lanes.UastcBias{uastcBias(unbiased)}
	for _, number := range numbers {
		if number != unbiased {
			biases = append(biases, uastcBias(number))
		}
	}
	return lanes.NewUastcETCSearch(biases)
}

// newUastcEACSearch learns the modifiers of some tables from the decoder.
func newUastcEACSearch(tables []uint32, multipliers int) lanes.UastcEACSearch {
	s := lanes.UastcEACSearch{Count: len(tables), Multipliers: multipliers, Below: float32(multipliers-1) / 2}
	for n, number := range tables {
		const base, multiplier = 128, 1
		block := [16]byte{base, multiplier<<4 | uint8(number), 0x05, 0x39, 0x77} // indices 0 to 7, down the columns
		var texels [16]etc.Texel
		etc.DecodeRGBA(&texels, block[:])
		s.Tables[n].Number = number
		for i := range s.Tables[n].Modifiers {
			s.Tables[n].Modifiers[i] = float32(texels[i%4*4+i/4][3]) - base
		}
	}
	return s
}

// uastcSolidChannel is the code of ETC1's base colour that comes nearest to a byte, and how near.
type uastcSolidChannel struct{ code, miss uint8 }

// uastcSolidChannels is by the byte, and by the hints of a block of one colour as it stores them: the
// differential bit, the table, and the modifier from the least up.
var uastcSolidChannels = sync.OnceValue(func() *[256][64]uastcSolidChannel {
	table := new([256][64]uastcSolidChannel)
	for hints := range 64 {
		sizes := lanes.UastcETCModifiers[hints>>1&7]
		modifier := int([4]float32{-sizes[1], -sizes[0], sizes[0], sizes[1]}[hints>>4])
		codes := endValues[alphabetOf(16<<(hints&1))][:16<<(hints&1)] // which widen as ETC1's do
		for v := range table {
			best := uastcSolidChannel{miss: 255}
			for code, base := range codes {
				miss := min(max(int(base)+modifier, 0), 255) - v
				if miss := uint8(max(miss, -miss)); miss < best.miss {
					best = uastcSolidChannel{uint8(code), miss}
				}
			}
			table[v][hints] = best
		}
	}
	return table
})

// uastcSolidBlock stores one colour, and the nearest that ETC1 has.
func uastcSolidBlock(t Texel, weights [4]float32) bits128 {
	table := uastcSolidChannels()
	red, green, blue := &table[t[0]], &table[t[1]], &table[t[2]]
	redWeight, greenWeight, blueWeight := int(weights[0]), int(weights[1]), int(weights[2])
	least, best := math.MaxInt, 0
	for hints := range red {
		r, g, b := int(red[hints].miss), int(green[hints].miss), int(blue[hints].miss)
		if cost := r*r*redWeight + g*g*greenWeight + b*b*blueWeight; cost < least {
			least, best = cost, hints
		}
	}
	var w uastcWriter
	w.put(uastcSolidCode, 5)
	for _, value := range t {
		w.put(uint64(value), 8)
	}
	w.put(uint64(best), 6)
	for _, value := range t[:3] {
		w.put(uint64(table[value][best].code), 5)
	}
	return w.bits128
}
