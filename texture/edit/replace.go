package edit

import (
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// slack is half a step of 8 bits in the blocks that are finer than that,
// so that those which come back from a paint program untouched stay.
var slack = map[formats.Format]float32{
	formats.BC4Unorm: 0.501 / 255,
	formats.BC5Unorm: 0.501 / 255,
	formats.BC4Snorm: 1.002 / 255,
	formats.BC5Snorm: 1.002 / 255,
}

// Replace fits the first surface of a picture to an area, which may reach past its surface.
// A picture with the surface's own size and format gives its very bytes.
func (s State) Replace(
	ctx context.Context, a texture.Area, picture *texture.Texture, p assemble.Placement, progress texture.Progress,
) (State, error) {
	d := s.Texture.Desc()
	if err := errors.Join(s.Check(), d.CheckSurface(a.Surface)); err != nil {
		return s, err
	}
	meant := s.Filtering()
	meant.Alpha = s.Alpha // a guess at this texture's alpha says nothing of how the picture was saved
	picture, err := p.Interpret(ctx, picture, meant)
	if err != nil {
		return s, err
	}
	target, err := s.target(a.Rectangle, picture)
	if err != nil {
		return s, err
	}
	overlay, err := assemble.NewOverlay(ctx, picture, p, target)
	if err != nil {
		return s, err
	}
	paint := func(texels []formats.RGBA, part texture.Area) error { return overlay.Paint(texels, part.Rectangle) }
	next, err := s.change(ctx, []texture.Area{{Surface: a.Surface, Rectangle: overlay.Bounds}}, paint, progress)
	if err != nil {
		return s, err
	}
	next = next.WithNotes(texture.JoinNotes(s.notesOn(picture, p), overlay.Notes()))
	if p.Into != assemble.AllChannels || a != d.Whole(a.Surface) || overlay.Repacked || !s.sameBytes(picture, a) {
		return next.notingPalette(texture.Area{Surface: a.Surface, Rectangle: overlay.Bounds})
	}
	im, err := picture.Image(texture.Surface{})
	if err != nil {
		return s, err
	}
	return next.putBytes(a.Surface, im)
}

// target describes part of a surface to a picture that is to go there.
func (s State) target(bounds image.Rectangle, picture *texture.Texture) (t assemble.Target, err error) {
	f, swizzle := s.Texture.Desc().Format, s.Texture.Meta.Swizzle
	t = assemble.Target{Settings: s.Filtering(), Bounds: bounds, Format: convert.Editable(f), Final: f}
	t.Premultiplied = s.Texture.Premultiplied()
	t.Grey = f.Luminance() || swizzle.Grey()
	if f.Class() == formats.Compressed && picture.Desc().Format.FitsRGBA8() {
		t.Slack = slack[f.Blocks()]
	}
	if !swizzle.Identity() {
		t.Format = t.Format.Wide()
		t.Final = holdingAsMuch(f, swizzle)
	}
	if t.Purpose == mip.Normal {
		t.Echoes, err = convert.Echoes(s.Texture, t.Packing)
	}
	return t, err
}

// holdingAsMuch returns a plain format with the channels that a swizzle shows of f, or Unknown if there is none.
func holdingAsMuch(f formats.Format, swizzle texture.Swizzle) formats.Format {
	shows := func(c formats.Channel) bool {
		from, _, isChannel := swizzle.Source(c)
		return isChannel && f.Has(from)
	}
	switch {
	case f.Number() != formats.UNorm:
		return formats.Unknown
	case swizzle.Grey() && shows(formats.Alpha):
		return formats.L8A8
	case swizzle.Grey():
		return formats.L8
	case shows(formats.Alpha) && !shows(formats.Red) && !shows(formats.Green) && !shows(formats.Blue):
		return formats.A8Unorm
	case shows(formats.Alpha):
		return formats.Unknown
	case shows(formats.Blue):
		return formats.B8G8R8X8Unorm
	case shows(formats.Green):
		return formats.R8G8Unorm
	}
	return formats.R8Unorm
}

// notesOn says what of a picture does not reach the texture, and what of the texture it unexpectedly replaces.
func (s State) notesOn(picture *texture.Texture, p assemble.Placement) []texture.Note {
	notes := texture.Meta{Notes: picture.Meta.ReportedFor("The picture")}
	if others := picture.Desc().BeyondFirst(); others != "" {
		notes.NoteAs(texture.Change, "replace-one-surface",
			"Only the picture's first surface is used, without its other %s.", others)
	}
	hasAlpha := picture.Desc().Format.Has(formats.Alpha) && !picture.Meta.NoAlpha
	besideColour := s.Texture.Desc().Format.Has(formats.Red) && s.Filtering().Purpose != mip.Normal
	if s.Guess.Alpha && !hasAlpha && besideColour && p.Into == assemble.AllChannels {
		notes.NoteAs(texture.Change, "replace-alpha",
			"The picture has no alpha, so the texture's becomes opaque under it.")
	}
	return notes.Notes
}

// sameBytes reports whether a picture's bytes, as they are, would show the same in an area.
func (s State) sameBytes(picture *texture.Texture, a texture.Area) bool {
	own, other := s.Texture.Meta, picture.Meta
	return convert.Relabels(picture.Desc().Format, s.Texture.Desc().Format) &&
		picture.Desc().Extent(0).Bounds() == a.Rectangle &&
		own.Flip == other.Flip && own.Swizzle == other.Swizzle && own.Palette == other.Palette &&
		picture.Premultiplied() == s.Texture.Premultiplied()
}

// putBytes stores a surface whose values the best data has already.
func (s State) putBytes(at texture.Surface, im formats.Image) (State, error) {
	draft := s.Texture.Draft()
	err := draft.Put(at, image.Point{}, im)
	s.Texture = draft.Done()
	return s, err
}

// Set stores values, row by row, in an area that lies within its surface.
func (s State) Set(ctx context.Context, a texture.Area, values []formats.RGBA) (State, error) {
	if len(values) != a.Dx()*a.Dy() {
		return s, fmt.Errorf("edit: %d values for %v", len(values), a.Rectangle)
	}
	return s.change(ctx, []texture.Area{a}, func(texels []formats.RGBA, part texture.Area) error {
		offset := part.Min.Sub(a.Min)
		for y := range part.Dy() {
			copy(texels[y*part.Dx():][:part.Dx()], values[(offset.Y+y)*a.Dx()+offset.X:])
		}
		return nil
	}, nil)
}

// Copy returns an area as a picture.
func (s State) Copy(a texture.Area) (*texture.Texture, error) {
	best, err := s.Best()
	if err == nil {
		err = best.Desc().CheckSurface(a.Surface)
	}
	if err != nil {
		return nil, err
	}
	a.Rectangle = a.Intersect(best.Desc().Whole(a.Surface).Rectangle)
	return convert.Crop(best, s.Mirror(a))
}

// Pick returns the colour of a texel as an Ink has it.
func (s State) Pick(at texture.Surface, p image.Point) (formats.RGBA, error) {
	var read [1]formats.RGBA
	err := convert.Seen(s.Texture).Floats(read[:], at, texelAt(p))
	t := convert.ScaleOf(s.Texture.Desc().Format).ToUnit(read[0])
	if s.Texture.Premultiplied() {
		t = shade.Straight(t)
	}
	if convert.IsGrey(s.Texture.Desc().Format) && s.Texture.Meta.Swizzle.Identity() {
		t[1], t[2] = t[0], t[0]
	}
	return t, err
}
