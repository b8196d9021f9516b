package edit

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Changes of a whole texture, which the operations of package op are built from.

// Adopt takes over the values, the sRGB label and the alpha mode of an edited copy of the best data.
// Each block whose values are still the same keeps its bytes.
func (s State) Adopt(ctx context.Context, edited *texture.Texture, progress texture.Progress) (State, error) {
	d, other := s.Texture.Desc(), edited.Desc()
	if other.Extent(0) != d.Extent(0) || other.Levels != d.Levels {
		return s, fmt.Errorf("edit: %v is no copy of %v", other.Extent(0), d.Extent(0))
	}
	format := d.Format.WithSRGB(other.Format.SRGB())
	if format.Premultiplied() && !edited.Premultiplied() {
		format = format.Blocks()
	}
	s, err := s.Relabel(format, func(m *texture.Meta) {
		if edited.Premultiplied() != s.Texture.Premultiplied() {
			m.Alpha = edited.Meta.Alpha
		}
		m.Notes, m.NormalMap = edited.Meta.Notes, edited.Meta.NormalMap
	})
	if err != nil {
		return s, err
	}
	var areas []texture.Area
	for at := range d.Surfaces() {
		if !s.Texture.Meta.Missing[at.Face] {
			areas = append(areas, d.Whole(at))
		}
	}
	paint := func(texels []formats.RGBA, a texture.Area) error {
		return edited.Decode(texels, a.Surface, a.Rectangle)
	}
	s, _, err = s.write(ctx, areas, paint, false, progress)
	return s, err
}

// Pad puts every surface on a larger one, at an offset that is given on level 0. The margin repeats the nearest
// texel, or with blank set is clear black.
func Pad(size, offset image.Point, blank bool) Operation {
	return func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		from := s.Texture.Desc()
		to := convert.Options{Width: size.X, Height: size.Y}.Describe(from)
		if !from.Extent(0).Bounds().Add(offset).In(to.Extent(0).Bounds()) {
			return s, fmt.Errorf("%v does not fit into %v", from.Extent(0), to.Extent(0))
		}
		if err := to.Check(); err != nil || to == from {
			return s, err
		}
		place := func(level int) image.Rectangle {
			return from.Extent(level).Bounds().Add(image.Pt(offset.X>>level, offset.Y>>level))
		}
		paint, err := s.moved(Scope{All: true}, to, func(p image.Point, of texture.Area) image.Point {
			r := place(of.Level)
			return image.Pt(min(max(p.X, r.Min.X), r.Max.X-1), min(max(p.Y, r.Min.Y), r.Max.Y-1)).Sub(r.Min)
		})
		if err != nil {
			return s, err
		}
		if blank {
			paint = blankOutside(place, paint)
		}
		return s.withNewLevels(from.Levels).Decide(Generated).redrawn(ctx, to, paint, progress)
	}
}

// withNewLevels marks the levels from one on as generated.
func (s State) withNewLevels(first int) State {
	for level := first; level < mostLevels; level++ {
		s.Origins[level] = Generated
	}
	return s
}

func blankOutside(inside func(level int) image.Rectangle, paint painter) painter {
	return func(texels []formats.RGBA, a texture.Area) error {
		err := paint(texels, a)
		kept := inside(a.Level).Sub(a.Min)
		for i := range texels {
			if !image.Pt(i%a.Dx(), i/a.Dx()).In(kept) {
				texels[i] = formats.RGBA{}
			}
		}
		return err
	}
}

// DropLevels removes the largest levels, and copies the bytes of the others. One must be left.
func DropLevels(count int) Operation {
	return func(_ context.Context, s State, _ Scope, _ texture.Progress) (State, error) {
		from := s.Texture.Desc()
		if count < 0 || count >= from.Levels {
			return s, fmt.Errorf("cannot drop %d of %d levels", count, from.Levels)
		}
		copy(s.Origins[:], slices.Clone(s.Origins[count:]))
		return s.both(func(t *texture.Texture) (*texture.Texture, error) {
			to, top := t.Desc(), from.Extent(count)
			to.Width, to.Height, to.Depth = top.Width, top.Height, top.Depth
			to.Levels -= count
			return t.Rearranged(to, func(at texture.Surface) texture.Surface {
				at.Level += count
				return at
			})
		})
	}
}

// RebuildBlue stores a normal map's X and Y in red and green, wherever it packs them, and in blue the Z that they
// give. A format without blue gives way to one with it.
func RebuildBlue() Operation {
	return needing(formats.Green, func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		if d := s.Texture.Desc(); !convert.SeenFormat(s.Texture).Has(formats.Blue) {
			d.Format = d.Format.Wide()
			wider, err := s.Settle().Reform(ctx, d, s.Settings, nil)
			if err != nil {
				return s, err
			}
			s = wider.Settle()
		}
		source, err := convert.Source(s.Texture, 0, 0, mip.Normal)
		if err != nil {
			return s, err
		}
		change := unpacker(s.Filtering().Packing, source.Coding.Signed && source.Coding.Unbounded)
		s.Purpose, s.packing, s.NormalFormat = mip.Normal, texture.PackingXYZ, convert.NoNormalFormat
		if s.Texture.Meta.NormalMap && s.Texture.Meta.Swizzle.Identity() { // on DXT5 the mark means DXT5nm
			s, err = s.Relabel(formats.Unknown, func(m *texture.Meta) { m.NormalMap = false })
		}
		if err != nil {
			return s, err
		}
		return Recolor(change)(ctx, s, Scope{All: true}, progress)
	})
}

// unpacker returns what moves X and Y to red and green, and makes Z from them.
func unpacker(from texture.Packing, signed bool) func(formats.RGBA) formats.RGBA {
	planar, full := mip.VectorsOf(texture.PackingXY, signed), mip.VectorsOf(texture.PackingXYZ, signed)
	x, y, freesAlpha := from.Axes()[0], from.Axes()[1], from.Uses(formats.Alpha)
	return func(texel formats.RGBA) formats.RGBA {
		made := formats.RGBA{texel[x], texel[y], 0, texel[formats.Alpha]}
		made[formats.Blue] = full.Put(made, planar.Get(made))[formats.Blue]
		if freesAlpha {
			made[formats.Alpha] = 1
		}
		return made
	}
}
