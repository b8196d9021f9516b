package assemble

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// level returns one level of a part, in a format that loses nothing of its pictures.
func (b *building) level(p part, d texture.Desc, level int) (*texture.Texture, error) {
	e := d.Extent(level)
	d.Width, d.Height, d.Depth, d.Levels = e.Width, e.Height, e.Depth, 1
	var surfaces []*texture.Texture
	for s := range d.Surfaces() {
		s.Layer, s.Face, s.Level = p.layer, max(s.Face, texture.Face(max(p.face.Value(), 0))), level
		made, err := b.surface(s)
		if err != nil {
			return nil, err
		}
		surfaces = append(surfaces, made)
	}
	d.Format = commonFormat(surfaces)
	for i, t := range surfaces {
		made, err := convert.Convert(b.ctx, t, convert.Options{Format: d.Format, Settings: b.Settings.Settings, KeepHidden: true})
		if surfaces[i] = made.Texture; err != nil {
			return nil, err
		}
	}
	return joined(d, func(s texture.Surface) (*texture.Texture, texture.Surface) {
		return surfaces[int(s.Face)+s.Slice], texture.Surface{}
	})
}

func commonFormat(pictures []*texture.Texture) formats.Format {
	f := pictures[0].Desc().Format
	for _, t := range pictures {
		if other := t.Desc().Format; other != f || f.Class() == formats.Indexed {
			f = wider(f, other)
		}
	}
	return f
}

// wider returns a format that loses nothing of two others.
func wider(f, other formats.Format) formats.Format {
	if f, other = f.Wide(), other.Wide(); other.BitsPerTexel() > f.BitsPerTexel() {
		f, other = other, f
	}
	if f.Number() != other.Number() && !other.FitsRGBA8() {
		return formats.R32G32B32A32Float
	}
	return f
}

// surface lays the pictures of one surface over each other.
func (b *building) surface(s texture.Surface) (*texture.Texture, error) {
	var pictures []*texture.Texture
	var sources []Source
	for i, source := range b.Sources {
		if !source.Covers(s) {
			continue
		}
		whole, err := b.open(i)
		if err != nil {
			return nil, err
		}
		picture, err := source.Picture(b.ctx, whole, b.Desc, s)
		if err != nil {
			return nil, SourceError{i, fmt.Errorf("%s: %w", source.File, err)}
		}
		pictures, sources = append(pictures, picture), append(sources, source)
	}
	e := b.Desc.Extent(s.Level)
	switch {
	case pictures == nil:
		return nil, fmt.Errorf("there is no picture for %s", b.Desc.Name(s))
	case len(pictures) == 1 && sources[0].Into == AllChannels && (sources[0].Fit == Stretch || pictures[0].Desc().Extent(0).Bounds() == e.Bounds()):
		return b.stretched(pictures[0], e)
	}
	return b.composed(pictures, sources, e)
}

func (b *building) stretched(picture *texture.Texture, e texture.Extent) (*texture.Texture, error) {
	o := convert.Options{Settings: b.Settings.Settings, Width: e.Width, Height: e.Height, Upright: true, KeepHidden: true}
	if d := picture.Desc(); d.Extent(0).Bounds() != e.Bounds() || picture.Meta.Flip != 0 {
		o.Format = convert.Editable(d.Format)
	}
	if !picture.Meta.Swizzle.Identity() {
		o.Format = picture.Desc().Format.Wide()
	}
	made, err := convert.Convert(b.ctx, picture, o)
	return made.Texture, err
}

func (b *building) composed(pictures []*texture.Texture, sources []Source, e texture.Extent) (*texture.Texture, error) {
	target := Target{Settings: b.Settings.Settings, Bounds: e.Bounds(), Format: commonFormat(pictures).Wide()}
	var overlays []*Overlay
	for i, picture := range pictures {
		o, err := NewOverlay(b.ctx, picture, sources[i].Placement, target)
		if overlays = append(overlays, o); err != nil {
			return nil, err
		}
	}
	d := texture.Desc{Width: e.Width, Height: e.Height, Depth: 1, Layers: 1, Levels: 1, Format: target.Format}
	blank := formats.RGBA{}
	if sources[0].Into != AllChannels {
		blank = convert.ScaleOf(d.Format).FromUnit(formats.RGBA{formats.Alpha: 1})
	}
	return texture.Computed(d, func(a texture.Area) (formats.Image, error) {
		im, texels := formats.NewImage(d.Format, a.Dx(), a.Dy()), slices.Repeat([]formats.RGBA{blank}, a.Dx()*a.Dy())
		for _, o := range overlays {
			if err := o.Paint(texels, a.Rectangle); err != nil {
				return im, err
			}
		}
		return im, im.Encode(texels, im.Bounds(), formats.Options{})
	})
}

// Picture returns what the source's file, opened as whole, has for one surface of a texture.
func (s Source) Picture(ctx context.Context, whole *texture.Texture, d texture.Desc, at texture.Surface) (*texture.Texture, error) {
	own := whole.Desc()
	switch cells := s.Grid.X * s.Grid.Y; {
	case s.Layout != NoLayout:
		return s.Layout.face(ctx, whole, at.Face)
	case cells > 0:
		i := (at.Layer + at.Slice*cells/d.Extent(at.Level).Depth) % cells
		return cell(whole, s.Grid, image.Pt(i%s.Grid.X, i/s.Grid.X))
	}
	return whole.Single(texture.Surface{
		Subresource: texture.Subresource{Layer: at.Layer % own.Layers, Face: at.Face % texture.Face(own.Faces())},
		Slice:       (2*at.Slice + 1) * own.Depth / (2 * d.Extent(at.Level).Depth),
	})
}
