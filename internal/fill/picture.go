package fill

import (
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// picturePainter stretches a picture over every surface. Each texel is the mean of the picture's under it.
func picturePainter(picture *texture.Texture, d texture.Desc, o formats.Options) painter {
	return func() func(texture.Surface, formats.Image, image.Rectangle) error {
		var in, out []formats.RGBA
		return func(s texture.Surface, im formats.Image, band image.Rectangle) error {
			from := matching(picture.Desc(), d, s)
			e := picture.Desc().Extent(from.Level)
			out = slices.Grow(out[:0], band.Dx()*band.Dy())[:band.Dx()*band.Dy()]
			clear(out)
			in = slices.Grow(in[:0], e.Width)[:e.Width]
			for y := band.Min.Y; y < band.Max.Y; y++ {
				top, bottom := under(y, im.Height, e.Height)
				for row := top; row < bottom; row++ {
					if err := picture.Decode(in, from, image.Rect(0, row, e.Width, row+1)); err != nil {
						return err
					}
					addRow(out[(y-band.Min.Y)*im.Width:][:im.Width], in, bottom-top)
				}
			}
			return im.Encode(out, band, o)
		}
	}
}

// matching returns the picture's smallest surface that is large enough for s, at the same place.
func matching(from, to texture.Desc, s texture.Surface) texture.Surface {
	want, level := to.Extent(s.Level), 0
	for level+1 < from.Levels && from.Extent(level+1).Width >= want.Width && from.Extent(level+1).Height >= want.Height {
		level++
	}
	return texture.Surface{
		Subresource: texture.Subresource{Layer: s.Layer % from.Layers, Face: s.Face % texture.Face(from.Faces()), Level: level},
		Slice:       s.Slice * from.Extent(level).Depth / want.Depth,
	}
}

func under(i, count, source int) (first, end int) {
	first = i * source / count
	return first, max((i+1)*source/count, first+1)
}

func addRow(out, in []formats.RGBA, rows int) {
	for x := range out {
		left, right := under(x, len(out), len(in))
		share := 1 / float32(rows*(right-left))
		for _, t := range in[left:right] {
			for c := range t {
				out[x][c] += float32(t[c] * share)
			}
		}
	}
}
