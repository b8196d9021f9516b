package assemble

import (
	"context"
	"fmt"
	"image"
	"path/filepath"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// level returns one level of a part, in a format that loses nothing of its pictures.
// A copied level is that of the files which make level 0.
func (b *building) level(p part, d texture.Desc, level int, copied bool) (*texture.Texture, error) {
	e := d.Extent(level)
	d.Width, d.Height, d.Depth = e.Width, e.Height, e.Depth
	d.Levels = 1
	makeSurface := b.surface
	if copied && level > 0 {
		makeSurface = b.copiedSurface
	}
	var surfaces []*texture.Texture
	for _, s := range p.surfaces(b.Desc, level) {
		made, err := makeSurface(s)
		if err != nil {
			return nil, err
		}
		surfaces = append(surfaces, made)
	}
	d.Format = commonFormat(surfaces)
	for i, t := range surfaces {
		made, err := b.convert(t, convert.Options{Format: d.Format, Repack: b.Packing})
		if err != nil {
			return nil, err
		}
		surfaces[i] = made.Texture
	}
	return joined(d, func(s texture.Surface) (*texture.Texture, texture.Surface) {
		return surfaces[int(s.Face)+s.Slice], texture.Surface{} // a texture has faces or slices, never both
	})
}

// commonFormat returns one that loses nothing of any picture. Palettes may differ, so it is never indexed.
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
	f, other = f.Wide(), other.Wide()
	if other.BitsPerTexel() > f.BitsPerTexel() {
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
	for _, i := range b.covering(s) {
		source := b.Sources[i]
		whole, err := b.interpret(i)
		if err != nil {
			return nil, err
		}
		picture, err := source.picture(b.ctx, whole, b.Desc, s, b.Filter)
		if err != nil {
			return nil, SourceError{i, fmt.Errorf("%s: %w", source.File, err)}
		}
		b.noteSource(source, whole)
		pictures = append(pictures, picture)
		sources = append(sources, source)
	}
	if pictures == nil {
		return nil, fmt.Errorf("there is no picture for %s", b.Desc.Name(s))
	}
	e := b.Desc.Extent(s.Level)
	fills := sources[0].Fit == Stretch || pictures[0].Desc().Extent(0).Bounds() == e.Bounds()
	if len(pictures) == 1 && sources[0].Into == AllChannels && fills {
		return b.stretched(pictures[0], e)
	}
	return b.composed(pictures, sources, e)
}

// noteSource passes on what the reader of a source left out.
func (b *building) noteSource(s Source, whole *texture.Texture) {
	name := filepath.Base(s.File)
	b.notes = append(b.notes, whole.Meta.ReportedFor(name)...)
	if keys := whole.Meta.OwnKeys(); keys != nil {
		const text = "%s: its metadata %.40q is left out."
		b.notes = append(b.notes, texture.NewNote(texture.Change, "assemble-metadata", text, name, keys))
	}
	if marks := file.Marks(whole); marks != nil {
		const text = "%s: only its texels are taken, without %s."
		b.notes = append(b.notes, texture.NewNote(texture.Change, "assemble-marks", text, name, names.And(marks)))
	}
}

// copiedSurface returns a surface of a lower level as the file of its level 0 has it.
func (b *building) copiedSurface(s texture.Surface) (*texture.Texture, error) {
	whole, err := b.interpret(b.topSource(s))
	if err != nil {
		return nil, err
	}
	own := whole.Desc()
	s.Layer %= own.Layers
	s.Face %= texture.Face(own.Faces())
	picture, err := whole.Single(s)
	if err != nil {
		return nil, err
	}
	return b.stretched(picture, b.Desc.Extent(s.Level))
}

// stretched returns a picture upright and at a size. It keeps its format, and so its bytes, where nothing changes.
func (b *building) stretched(picture *texture.Texture, e texture.Extent) (*texture.Texture, error) {
	o := convert.Options{Width: e.Width, Height: e.Height, Upright: true, Straight: b.straight, Repack: b.Packing}
	if d := picture.Desc(); d.Extent(0).Bounds() != e.Bounds() || picture.Meta.Flip != 0 {
		o.Format = convert.Editable(d.Format)
	}
	if !picture.Meta.Swizzle.Identity() || b.straight && picture.Premultiplied() {
		o.Format = picture.Desc().Format.Wide()
	}
	made, err := b.convert(picture, o)
	return made.Texture, err
}

// composed returns a surface that paints each picture in turn, as its source places it, when it is read.
func (b *building) composed(pictures []*texture.Texture, sources []Source, e texture.Extent) (*texture.Texture, error) {
	target := Target{Settings: b.Settings.Settings, Bounds: e.Bounds(), Format: commonFormat(pictures).Wide()}
	var overlays []*Overlay
	for i, picture := range pictures {
		o, err := NewOverlay(b.ctx, picture, sources[i].Placement, target)
		if err != nil {
			return nil, err
		}
		overlays = append(overlays, o)
		b.notes = append(b.notes, o.Notes()...)
		resized := o.place.Size() != picture.Desc().Extent(0).Bounds().Size()
		b.work = b.work.And(convert.Work{Encoded: true, Filtered: resized})
	}
	d := texture.Desc{Width: e.Width, Height: e.Height, Depth: 1, Layers: 1, Levels: 1, Format: target.Format}
	blank := formats.RGBA{}
	if sources[0].Into != AllChannels {
		blank = emptyChannels(d.Format, b.Desc.Format)
	}
	return texture.Computed(d, func(a texture.Area) (formats.Image, error) {
		im := formats.NewImage(d.Format, a.Dx(), a.Dy())
		texels := slices.Repeat([]formats.RGBA{blank}, a.Dx()*a.Dy())
		for _, o := range overlays {
			if err := o.Paint(texels, a.Rectangle); err != nil {
				return im, err
			}
		}
		return im, im.Encode(texels, im.Bounds(), formats.Options{})
	})
}

// emptyChannels returns the texel of a working format that is opaque and otherwise 0 once it is in the final one.
func emptyChannels(working, final formats.Format) formats.RGBA {
	low, high := working.Range()
	if number := final.Number(); number == formats.UNorm || number == formats.UInt {
		low[formats.Alpha] = high[formats.Alpha]
		return low // a signed range is stretched over an unsigned one
	}
	return formats.RGBA{formats.Alpha: high[formats.Alpha]}
}

// Picture returns what the source's file, opened as whole, has for one surface of a texture.
func (s Source) Picture(
	ctx context.Context, whole *texture.Texture, d texture.Desc, at texture.Surface,
) (*texture.Texture, error) {
	return s.picture(ctx, whole, d, at, mip.AutoFilter)
}

// picture is Picture with a filter, which matters only for a panorama.
func (s Source) picture(
	ctx context.Context, whole *texture.Texture, d texture.Desc, at texture.Surface, filter mip.Filter,
) (*texture.Texture, error) {
	if s.Layout != NoLayout {
		return s.Layout.face(ctx, whole, at.Face, filter)
	}
	depth := d.Extent(at.Level).Depth
	if cells := s.Grid.X * s.Grid.Y; cells > 0 {
		i := (at.Layer + at.Slice*cells/depth) % cells
		return cell(whole, s.Grid, image.Pt(i%s.Grid.X, i/s.Grid.X))
	}
	own := whole.Desc()
	return whole.Single(texture.Surface{
		Subresource: texture.Subresource{Layer: at.Layer % own.Layers, Face: at.Face % texture.Face(own.Faces())},
		Slice:       (2*at.Slice + 1) * own.Depth / (2 * depth), // the one under the middle
	})
}
