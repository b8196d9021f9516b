package edit

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// bitmap has a bit for each texel of a rectangle. Rows share no words.
type bitmap struct {
	bounds image.Rectangle
	stride int
	words  []uint64
}

func newBitmap(r image.Rectangle) bitmap {
	stride := r.Dx()/64 + 1
	return bitmap{bounds: r, stride: stride, words: make([]uint64, stride*r.Dy())}
}

func (b bitmap) bit(x, y int) (*uint64, uint64) {
	x, y = x-b.bounds.Min.X, y-b.bounds.Min.Y
	return &b.words[y*b.stride+x/64], 1 << (x % 64)
}

func (b bitmap) has(x, y int) bool {
	if !image.Pt(x, y).In(b.bounds) {
		return false
	}
	word, bit := b.bit(x, y)
	return *word&bit != 0
}

func (b bitmap) toggle(x, y int) {
	word, bit := b.bit(x, y)
	*word ^= bit
}

// Flood inks the texels that are joined to a seed and differ from it by at most a tolerance,
// where a channel's range is 1.
func (s State) Flood(
	ctx context.Context, at texture.Surface, seed image.Point, tolerance float32, ink Ink, progress texture.Progress,
) (State, error) {
	bounds := ink.bounds(s.Texture.Desc(), at)
	if !seed.In(bounds) {
		return s, nil
	}
	open, err := s.similar(ctx, texture.Area{Surface: at, Rectangle: bounds}, seed, tolerance)
	if err != nil {
		return s, err
	}
	filled, reach := open.flood(seed)
	mix := s.mixer(ink)
	areas := []texture.Area{{Surface: at, Rectangle: reach}}
	return s.change(ctx, areas, func(texels []formats.RGBA, a texture.Area) error {
		for i := range texels {
			if filled.has(a.Min.X+i%a.Dx(), a.Min.Y+i/a.Dx()) {
				texels[i] = mix(texels[i], 1)
			}
		}
		return nil
	}, progress)
}

// similar marks the texels of an area that are within a tolerance of the seed's, whether they are joined to it or not.
func (s State) similar(ctx context.Context, a texture.Area, seed image.Point, tolerance float32) (bitmap, error) {
	found := newBitmap(a.Rectangle)
	best, err := s.Best()
	if err != nil {
		return found, err
	}
	read := convert.Seen(best)
	var first [1]formats.RGBA
	if err := read.Floats(first[:], a.Surface, texelAt(seed)); err != nil {
		return found, err
	}
	scale := convert.ScaleOf(best.Desc().Format)
	want := scale.ToUnit(first[0])
	bands := a.Bands(bandTexels, 4)
	return found, parallel.For(ctx, len(bands), func(n int) error {
		texels := make([]formats.RGBA, bands[n].Dx()*bands[n].Dy())
		err := read.Floats(texels, a.Surface, bands[n].Rectangle)
		for i, t := range texels {
			near := true
			for c, v := range scale.ToUnit(t) {
				same := math.Float32bits(v) == math.Float32bits(want[c]) // as NaN and infinity can only be
				near = near && (same || max(v-want[c], want[c]-v) <= tolerance)
			}
			if near {
				found.toggle(a.Min.X+i%a.Dx(), bands[n].Min.Y+i/a.Dx())
			}
		}
		return err
	})
}

// flood moves the bits that are joined to a seed into another bitmap, a run at a time.
func (b bitmap) flood(seed image.Point) (filled bitmap, reach image.Rectangle) {
	filled = newBitmap(b.bounds)
	for seeds := []image.Point{seed}; len(seeds) > 0; {
		p := seeds[len(seeds)-1]
		seeds = seeds[:len(seeds)-1]
		if !b.has(p.X, p.Y) {
			continue
		}
		for b.has(p.X-1, p.Y) {
			p.X--
		}
		x := p.X
		for ; b.has(x, p.Y); x++ {
			b.toggle(x, p.Y)
			filled.toggle(x, p.Y)
			for _, y := range [2]int{p.Y - 1, p.Y + 1} {
				if b.has(x, y) && (x == p.X || !b.has(x-1, y)) { // one seed for each run above and below
					seeds = append(seeds, image.Pt(x, y))
				}
			}
		}
		reach = reach.Union(image.Rect(p.X, p.Y, x, p.Y+1))
	}
	return filled, reach
}
