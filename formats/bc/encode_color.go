package bc

import (
	"math"
	"slices"

	"github.com/texelier/texelier/formats/internal/lanes"
)

// A colorMode is the number of steps from one endpoint to the other.
type colorMode int64

const (
	threeColors colorMode = 2
	fourColors  colorMode = 3
)

var (
	bothModes       = []colorMode{fourColors, threeColors}
	onlyFourColors  = []colorMode{fourColors}
	onlyThreeColors = []colorMode{threeColors}
)

// endpoints are the two RGB565 colours of a block, in either order.
type endpoints struct{ c0, c1 uint16 }

// A colorFit is a block's best colour encoding so far.
type colorFit struct {
	ends    endpoints
	visible uint16 // a bit a texel
	ranks   uint32 // two bits a texel, the first lowest
	cost    float32
	mode    colorMode
}

// encodeColor writes the 8 colour bytes of each block. Only BC1 has a three-colour mode.
func (w *workspace) encodeColor(out output, src []Texels, o Options, bc1 bool) {
	modes := onlyFourColors
	if bc1 {
		modes = bothModes
	}
	four, three := w.queues[0][:0], w.queues[1][:0]
	for b := range src {
		t, f := &src[b], &w.colors[b]
		*f = colorFit{visible: t.visible(o.AlphaThreshold), cost: math.MaxFloat32}
		switch {
		case f.visible == 0: // nothing to fit
		case t.solid():
			f.fitSolid(t[0], modes)
		case f.visible != everyMember:
			three = append(three, b)
		case bc1 && o.Quality == Best:
			four, three = append(four, b), append(three, b)
		default:
			four = append(four, b)
		}
	}
	w.queues = [2][]int{four, three}
	e := pick(o.Quality,
		effort{starts: 1, rounds: 2}, effort{starts: 4, rounds: 2}, effort{starts: len(stretches), rounds: 3})
	if o.RDO > 0 && o.Quality == Normal {
		e.starts = 7 // beside the search that follows, these take little time
	}
	for i, mode := range bothModes {
		w.searchColors(src, w.queues[i], mode, e)
	}
	for b := range src {
		f := &w.colors[b]
		if o.Quality != Fast && f.visible != 0 && f.cost > 0 {
			f.fitFewColors(&src[b], modes, w.batch.Weights)
		}
		out.set(b, f.pack())
	}
}

// visible returns a bit for each texel whose alpha is at least threshold.
func (t *Texels) visible(threshold uint8) (members uint16) {
	if threshold == 0 {
		return everyMember
	}
	for i := range t {
		shown := uint32(int32(threshold)-1-int32(t[i][3])) >> 31 // the sign, in place of a branch
		members |= uint16(shown) << i
	}
	return members
}

// searchColors offers each block of a queue a fit in one mode.
func (w *workspace) searchColors(src []Texels, queue []int, mode colorMode, e effort) {
	search := lanes.NewSearch(lanes.Grid{Bits: [4]int{5, 6, 5}, Steps: int(mode), Width: 2, Unit: int(mode)})
	fit := &w.fits[0]
	for batch := range slices.Chunk(queue, lanes.Wide) {
		w.gather(src, batch)
		for lane, b := range batch {
			w.line.Members[lane] = uint32(w.colors[b].visible)
		}
		lanes.UnpackRGB(&w.batch, len(batch))
		lanes.LineRGB(&w.batch, &w.line, len(batch))
		w.fitLine(lanes.FitRGB, &search, int(mode), e, fit, len(batch))
		for lane, b := range batch {
			if f := &w.colors[b]; fit.Cost[lane] < f.cost {
				f.ends = endpoints{to565(fit.Low[lane]), to565(fit.High[lane])}
				f.ranks = uint32(ranks(fit, lane, 2))
				f.cost, f.mode = fit.Cost[lane], mode
			}
		}
	}
}

func to565(codes uint32) uint16 { return pack565(uint8(codes), uint8(codes>>8), uint8(codes>>16)) }

func pack565(r, g, b uint8) uint16 { return uint16(r)<<11 | uint16(g)<<5 | uint16(b) }

// everyTexel has the low bit of each texel's rank or index set.
const everyTexel = 0x55555555

// pack orders the endpoints as the mode needs and gives hidden texels index 3.
func (f *colorFit) pack() uint64 {
	c0, c1 := f.ends.c0, f.ends.c1
	lo, hi := f.ranks&everyTexel, f.ranks>>1&everyTexel
	indices := (lo^hi)<<1 | hi // ranks 0, 1, 2, 3 are indices 0, 2, 3, 1
	switch {
	case c0 == c1:
		indices = 0
	case f.mode == threeColors:
		if c0 > c1 {
			c0, c1 = c1, c0
			hi = everyTexel &^ (lo | hi) // ranks 0 and 2 trade places
		}
		indices = lo<<1 | hi // ranks 0, 1, 2 are indices 0, 2, 1
	default:
		turn := uint32((int32(c0) - int32(c1)) >> 31) // without a branch, which would be a coin toss
		c0, c1 = max(c0, c1), min(c0, c1)
		indices ^= everyTexel & turn
	}
	if f.visible != everyMember {
		for i := range 16 {
			hidden := uint32(^f.visible >> i & 1)
			indices |= hidden * 3 << (2 * i)
		}
	}
	return uint64(c0) | uint64(c1)<<16 | uint64(indices)<<32
}
