package edit

import (
	"context"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Changes of a whole texture, which the operations of package op are built from.

// Adopt takes over the values, the sRGB label and the alpha mode of an edited copy of the best data.
// Each block whose values are still the same keeps its bytes. The copy may have another flip or swizzle.
func (s State) Adopt(ctx context.Context, edited *texture.Texture, progress texture.Progress) (State, error) {
	d := s.Texture.Desc()
	if !sameShape(edited.Desc(), d) {
		return s, fmt.Errorf("edit: %s is no copy of %s", describeShape(edited.Desc()), describeShape(d))
	}
	format := d.Format
	if format.Premultiplied() && !edited.Premultiplied() {
		format = format.Blocks()
	}
	next, err := s.Relabel(format.WithSRGB(edited.Desc().Format.SRGB()), func(m *texture.Meta) {
		switch {
		case edited.Premultiplied() == s.Texture.Premultiplied():
		case edited.Premultiplied():
			m.Alpha = texture.AlphaPremultiplied
		default:
			m.Alpha = edited.Meta.Alpha
		}
		m.Notes = edited.Meta.Notes
		m.NormalMap = edited.Meta.NormalMap
	})
	if err != nil {
		return s, err
	}
	var areas []texture.Area
	for at := range d.Surfaces() {
		if !edited.Meta.Missing[at.Face] {
			areas = append(areas, d.Whole(at))
		}
	}
	next, _, err = next.write(ctx, areas, s.copier(edited), false, progress)
	if err != nil {
		return s, err
	}
	return next, nil
}

func describeShape(d texture.Desc) string {
	return fmt.Sprintf("a %v texture of %v with %d layers and %d levels", d.Kind, d.Extent(0), d.Layers, d.Levels)
}

// copier returns a painter of stored texels that makes them look like those of another texture of the same shape.
func (s State) copier(from *texture.Texture) painter {
	own := s.Texture.Meta
	turned := own.Flip ^ from.Meta.Flip
	if own.Swizzle.Same(from.Meta.Swizzle) { // the channels that it hides come along
		read := convert.Reader(from, turned, "")
		return func(texels []formats.RGBA, a texture.Area) error { return read.Floats(texels, a.Surface, a.Rectangle) }
	}
	read := convert.Reader(from, turned^s.flip(), from.Meta.Swizzle)
	return s.asSeen(func(texels []formats.RGBA, a texture.Area) error {
		return read.Floats(texels, a.Surface, a.Rectangle)
	})
}

// Pad puts every surface on a larger one, at an offset that is given on level 0. The margin repeats the nearest
// texel, or with blank set is 0 in every channel: clear black, and in a signed format the middle of the range.
// A width or height of 0 stays as it is. Levels are made anew, unless they are hand-made.
func Pad(size, offset image.Point, blank bool) Operation {
	return func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		from := s.Texture.Desc()
		to := convert.Options{Width: size.X, Height: size.Y}.Describe(from)
		if err := to.Check(); err != nil {
			return s, err
		}
		if offset.X < 0 || offset.Y < 0 || offset.X > to.Width-from.Width || offset.Y > to.Height-from.Height {
			return s, fmt.Errorf("%v at %v does not fit into %v", from.Extent(0), offset, to.Extent(0))
		}
		if to == from {
			return s, nil
		}
		place := func(level int) image.Rectangle {
			old := from.Extent(level).Bounds()
			room := to.Extent(level).Bounds().Max.Sub(old.Max) // a side of 1 stops halving, and the offset does not
			return old.Add(image.Pt(min(offset.X>>level, room.X), min(offset.Y>>level, room.Y)))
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
	for level := first; level < maxLevels; level++ {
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
		if count == 0 {
			return s, nil
		}
		copy(s.Origins[:], s.Origins[count:])
		return s.withBothTextures(func(t *texture.Texture) (*texture.Texture, error) {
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
// give. A format without blue gives way to one with it, and a swizzle that leaves no room for Z is baked in.
// Z keeps its sign only where the settings name PackingObject.
func RebuildBlue() Operation { return requiring(formats.Green, rebuildBlue) }

func rebuildBlue(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
	if err := s.Check(); err != nil {
		return s, err
	}
	signed, err := s.hasSignedFloats()
	if err != nil {
		return s, err
	}
	from, to := s.Filtering().Packing, texture.PackingXYZ
	if from == texture.PackingObject && s.Packing == from {
		to = from
	}
	next, unbaked, err := s.withRoomForZ(ctx)
	if err != nil {
		return s, err
	}
	next.Purpose = mip.Normal
	next.packing = to
	unpack := unpacker(from, to, signed)
	change := func(texel formats.RGBA) formats.RGBA { return unpack(unbaked.Apply(texel)) }
	return Recolor(change)(ctx, next, Scope{All: true}, progress)
}

// withRoomForZ returns the same values in a texture that can show three axes and has no mark of another packing.
// If a swizzle had to go for that, it is returned for the caller to bake in.
func (s State) withRoomForZ(ctx context.Context) (_ State, unbaked texture.Swizzle, err error) {
	d, swizzle := s.Texture.Desc(), s.Texture.Meta.Swizzle
	if !showsThreeChannels(d.Format, swizzle) {
		unbaked, swizzle = swizzle, ""
	}
	s.NormalFormat = convert.NoNormalFormat
	s, err = s.Relabel(formats.Unknown, func(m *texture.Meta) {
		m.Swizzle = swizzle
		m.NormalMap = m.NormalMap && !swizzle.Identity() // on DXT5 without a swizzle, the mark means DXT5nm
	})
	if err != nil || showsThreeChannels(d.Format, swizzle) {
		return s, unbaked, err
	}
	s.Purpose = mip.Data // so that the change of format moves no channel
	d.Format = d.Format.Wide()
	s, err = s.Reform(ctx, d, s.Settings, nil)
	return s.Settle(), unbaked, err
}

// showsThreeChannels reports whether red, green, blue and any alpha are each seen from a stored channel of their own.
func showsThreeChannels(f formats.Format, swizzle texture.Swizzle) bool {
	var taken channelSet
	for c := range formats.Alpha + 1 {
		from, _, isChannel := swizzle.Source(c)
		switch {
		case isChannel && f.Has(from) && taken&(1<<from) == 0:
			taken |= 1 << from
		case c != formats.Alpha || isChannel && f.Has(from):
			return false
		}
	}
	return true
}

// unpacker returns what moves X and Y to red and green, and makes Z from them.
func unpacker(from, to texture.Packing, signed bool) func(formats.RGBA) formats.RGBA {
	planar, full := mip.VectorsOf(texture.PackingXY, signed), mip.VectorsOf(to, signed)
	x, y := from.Axes()[0], from.Axes()[1]
	freesAlpha := from.Uses(formats.Alpha)
	return func(texel formats.RGBA) formats.RGBA {
		made := formats.RGBA{texel[x], texel[y], 0, texel[formats.Alpha]}
		normal := planar.Get(made)
		if to == texture.PackingObject && full.Get(texel)[2] < 0 {
			normal[2] = -normal[2]
		}
		made[formats.Blue] = full.Put(made, normal)[formats.Blue]
		if freesAlpha {
			made[formats.Alpha] = 1
		}
		return made
	}
}
