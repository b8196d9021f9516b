package assemble

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// tap is a source texel's share in a texel of the result.
type tap struct {
	x, y   int32
	weight float32
	face   texture.Face
}

// footprint appends the taps of one texel of the result. Their weights may have any sum above 0.
type footprint func(taps []tap, x, y int) []tap

// projection resamples the faces of one level of one layer.
type projection struct {
	read      mip.Pixels
	level     texture.Surface
	footprint footprint
}

// project returns a picture whose texels are each the weighted mean of their footprint in a level of a texture.
func project(
	ctx context.Context, from *texture.Texture, level texture.Surface, size image.Point, of footprint,
) (*texture.Texture, error) {
	const side = 32 // of a tile
	made, im, err := canvas(from, size)
	if err != nil {
		return nil, err
	}
	p := projection{read: convert.Seen(from), level: level, footprint: of}
	across, down := (size.X+side-1)/side, (size.Y+side-1)/side
	return made, parallel.ForEach(ctx, across*down, func() func(int) error {
		var t tile
		return func(i int) error {
			corner := image.Pt(i%across, i/across).Mul(side)
			r := image.Rect(0, 0, side, side).Add(corner).Intersect(im.Bounds())
			t.gather(p, r)
			if err := t.load(p); err != nil {
				return err
			}
			return im.Encode(t.means(), r, formats.Options{})
		}
	})
}

// tile is a worker's buffers for one square of the result.
type tile struct {
	taps   []tap
	ends   []int // of each texel's taps
	bounds [texture.CubeFaces]image.Rectangle
	parts  [texture.CubeFaces][]formats.RGBA // the source's texels within bounds
}

// gather finds the taps of the texels in r, and the parts of the source that they lie in.
func (t *tile) gather(p projection, r image.Rectangle) {
	t.taps, t.ends = t.taps[:0], t.ends[:0]
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			t.taps = p.footprint(t.taps, x, y)
			t.ends = append(t.ends, len(t.taps))
		}
	}
	clear(t.bounds[:])
	for _, one := range t.taps {
		at := image.Pt(int(one.x), int(one.y))
		if bounds := &t.bounds[one.face]; !at.In(*bounds) {
			*bounds = bounds.Union(image.Rect(at.X, at.Y, at.X+1, at.Y+1))
		}
	}
}

// load reads the parts of the source that gather found.
func (t *tile) load(p projection) error {
	for face, bounds := range t.bounds {
		if bounds.Empty() {
			continue
		}
		s := p.level
		s.Face = texture.Face(face)
		t.parts[face] = make([]formats.RGBA, bounds.Dx()*bounds.Dy())
		if err := p.read.Floats(t.parts[face], s, bounds); err != nil {
			return err
		}
	}
	return nil
}

// means sums in float64, so that an even source gives exactly its own value.
// The product of two float32 is exact there, so it does not matter whether a processor fuses it with the sum.
func (t *tile) means() []formats.RGBA {
	texels := make([]formats.RGBA, len(t.ends))
	start := 0
	for i, end := range t.ends {
		var sum [4]float64
		var total float64
		for _, one := range t.taps[start:end] {
			bounds, weight := &t.bounds[one.face], float64(one.weight)
			at := (int(one.y)-bounds.Min.Y)*bounds.Dx() + int(one.x) - bounds.Min.X
			for c, value := range &t.parts[one.face][at] {
				sum[c] += float64(value) * weight
			}
			total += weight
		}
		for c := range sum {
			texels[i][c] = float32(sum[c] / total)
		}
		start = end
	}
	return texels
}
