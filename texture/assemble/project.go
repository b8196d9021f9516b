package assemble

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// mapping takes a place of the result to one of the source, each from 0 to 1.
type mapping func(u, v float64) (s texture.Surface, x, y float64)

// tap is a source texel's share in a texel of the result.
type tap struct {
	of     int
	face   texture.Face
	at     image.Point
	weight float32
}

// project resamples a texture by a mapping, with four bilinear samples a texel. The source may wrap sideways.
func project(ctx context.Context, from *texture.Texture, size image.Point, wraps bool, place mapping) (*texture.Texture, error) {
	const side = 32
	made, im, err := canvas(from, size)
	if err != nil {
		return nil, err
	}
	across, read := (size.X+side-1)/side, convert.Seen(from)
	return made, parallel.For(ctx, across*((size.Y+side-1)/side), func(i int) error {
		r := image.Rect(0, 0, side, side).Add(image.Pt(i%across, i/across).Mul(side)).Intersect(im.Bounds())
		s, taps := tapsOf(from.Desc(), r, size, wraps, place)
		var bounds [texture.CubeFaces]image.Rectangle
		for _, t := range taps {
			bounds[t.face] = bounds[t.face].Union(image.Rectangle{Min: t.at, Max: t.at.Add(image.Pt(1, 1))})
		}
		var parts [texture.CubeFaces][]formats.RGBA
		for face, b := range bounds {
			if s.Face, parts[face] = texture.Face(face), make([]formats.RGBA, b.Dx()*b.Dy()); !b.Empty() {
				if err := read.Floats(parts[face], s, b); err != nil {
					return err
				}
			}
		}
		texels := make([]formats.RGBA, r.Dx()*r.Dy())
		for _, t := range taps {
			at := t.at.Sub(bounds[t.face].Min)
			for c, v := range parts[t.face][at.Y*bounds[t.face].Dx()+at.X] {
				texels[t.of][c] += float32(v * t.weight)
			}
		}
		return im.Encode(texels, r, formats.Options{})
	})
}

func tapsOf(d texture.Desc, r image.Rectangle, size image.Point, wraps bool, place mapping) (s texture.Surface, taps []tap) {
	const steps = 64 // of a texel, which hides how processors round angles
	edge := map[bool]mip.Edge{true: mip.Wrap, false: mip.Clamp}[wraps]
	taps = make([]tap, 0, 16*r.Dx()*r.Dy())
	for i := range 4 * r.Dx() * r.Dy() {
		var u, v float64
		s, u, v = place((float64(r.Min.X+i/4%r.Dx())+0.25+float64(i&1)/2)/float64(size.X), (float64(r.Min.Y+i/4/r.Dx())+0.25+float64(i&2)/4)/float64(size.Y))
		e := d.Extent(s.Level)
		x, y := int(math.Round(u*float64(steps*e.Width)))+steps/2, int(math.Round(v*float64(steps*e.Height)))+steps/2
		for corner, share := range [4]int{(steps - x%steps) * (steps - y%steps), x % steps * (steps - y%steps), (steps - x%steps) * (y % steps), x % steps * (y % steps)} {
			at := image.Pt(edge.Index(x/steps-1+corner%2, e.Width), mip.Clamp.Index(y/steps-1+corner/2, e.Height))
			if share > 0 {
				taps = append(taps, tap{i / 4, s.Face, at, float32(share) / (4 * steps * steps)})
			}
		}
	}
	return s, taps
}
