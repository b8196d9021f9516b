package bc

import (
	"math"
	"slices"

	"github.com/x448/float16"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// The BC6H encoder works on the bits of half floats, which grow as the logarithm of the value. Scaled to
// bytes, a block goes through the searches of BC7 for its partitions and first ranks. Endpoints then
// follow from the true values by least squares, in the most precise modes that can hold them.

// bc6Block is the input: half floats as signed magnitudes.
type bc6Block struct {
	halves [16][3]int32
	signed bool
	best   bc6Fit
}

var (
	bc6Halves = lanes.NewPartitions(subsetMembers[2][:32])
	bc6Guess  = lanes.Guess{Along: 0.0085, Floor: 1, Count: 32}
)

func (w *workspace) encodeBC6H(out output, src []Floats, signed bool, q Quality) {
	var blocks [lanes.Wide]bc6Block
	done := 0
	for batch := range slices.Chunk(src, lanes.Wide) {
		for lane := range batch {
			blocks[lane].load(&batch[lane], signed)
			bytes := blocks[lane].scaled()
			w.load(lane, &bytes)
		}
		lanes.UnpackRGB(&w.batch, len(batch))
		lanes.ShapeRGB(&w.batch, &w.shapes, &w.points, len(batch))
		lanes.HalvesRGB(&w.points, bc6Halves, &w.sums, &w.scores[0], len(batch))
		picks := &w.shortlists[0][0]
		*picks = lanes.Picks{}
		w.tryBC6H(blocks[:len(batch)], 1, picks, q)
		for range pick(q, 1, 2, 8) {
			lanes.Pick(&w.scores[0], &bc6Guess, picks, len(batch))
			w.tryBC6H(blocks[:len(batch)], 2, picks, q)
		}
		for lane := range batch {
			out.setBoth(done, blocks[lane].best.pack())
			done++
		}
	}
}

func (b *bc6Block) load(f *Floats, signed bool) {
	const largest = 65504
	b.signed = signed
	b.best = bc6Fit{cost: math.MaxInt64}
	for i := range f {
		for c, v := range f[i][:3] {
			switch {
			case v > 0:
				b.halves[i][c] = int32(float16.Fromfloat32(min(v, largest)))
			case v < 0 && signed:
				b.halves[i][c] = -int32(float16.Fromfloat32(min(-v, largest)))
			default:
				b.halves[i][c] = 0
			}
		}
	}
}

// scaled stretches the block's widest channel over a byte, and the others by as much.
func (b *bc6Block) scaled() (t Texels) {
	low := b.halves[0]
	span := int32(1)
	for c := range low {
		high := low[c]
		for i := range b.halves {
			low[c] = min(low[c], b.halves[i][c])
			high = max(high, b.halves[i][c])
		}
		span = max(span, high-low[c])
	}
	scale := 255 << 22 / span // with 22 bits of fraction
	for i, h := range &b.halves {
		for c := range h {
			t[i][c] = uint8(((h[c]-low[c])*scale + 1<<21) >> 22)
		}
	}
	return t
}

// tryBC6H offers each block a fit with one subset, or with two in the partition picked for it.
func (w *workspace) tryBC6H(blocks []bc6Block, subsets uint8, picks *lanes.Picks, q Quality) {
	width := bc6RankBits(subsets)
	steps := 1<<width - 1
	search := &w.bc7.search[0]
	*search = lanes.NewSearch(lanes.Grid{Bits: [4]int{8, 8, 8, 8}, Steps: steps, Width: int(width), Unit: 64})
	e := pick(q, effort{starts: 1, rounds: 1}, effort{starts: 4, rounds: 2}, effort{starts: 15, rounds: 2})
	for s := range subsets {
		for lane := range blocks {
			w.line.Members[lane] = uint32(subsetMembers[subsets][picks[lane]&31][s])
		}
		lanes.LineRGB(&w.batch, &w.line, len(blocks))
		w.fitLine(lanes.FitRGB, search, steps, e, &w.fits[s], len(blocks))
	}
	for lane := range blocks {
		f := bc6Fit{partition: uint8(picks[lane] & 31), subsets: subsets}
		for s := range subsets {
			f.ranks |= ranks(&w.fits[s], lane, width)
		}
		blocks[lane].search(f, pick(q, 1, 1, 3))
	}
}
