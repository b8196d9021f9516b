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
)

// slack is half a step of 8 bits in the blocks that are finer, so that those which come back from a paint program untouched stay.
var slack = map[formats.Format]float32{formats.BC4Unorm: 0.501 / 255, formats.BC5Unorm: 0.501 / 255, formats.BC4Snorm: 1.002 / 255, formats.BC5Snorm: 1.002 / 255}

// Replace fits the first surface of a picture to an area, which may reach past its surface.
// A picture with the surface's own size and format gives its very bytes.
func (s State) Replace(ctx context.Context, a texture.Area, picture *texture.Texture, p assemble.Placement, progress texture.Progress) (State, error) {
	d := s.Texture.Desc()
	if err := errors.Join(s.Check(), d.CheckSurface(a.Surface)); err != nil {
		return s, err
	}
	target := assemble.Target{Settings: s.Filtering(), Bounds: a.Rectangle, Format: convert.Editable(d.Format), Premultiplied: s.Texture.Premultiplied()}
	if target.Grey = d.Format.Luminance() || s.Texture.Meta.Swizzle.Grey(); d.Format.Class() == formats.Compressed && picture.Desc().Format.FitsRGBA8() {
		target.Slack = slack[d.Format.Blocks()]
	}
	if !s.Texture.Meta.Swizzle.Identity() {
		target.Format = target.Format.Wide()
	}
	overlay, err := assemble.NewOverlay(ctx, picture, p, target)
	if err != nil {
		return s, err
	}
	next, err := s.change(ctx, []texture.Area{{Surface: a.Surface, Rectangle: overlay.Bounds}},
		func(texels []formats.RGBA, part texture.Area) error { return overlay.Paint(texels, part.Rectangle) }, progress)
	if err != nil || p.Into != assemble.AllChannels || a != d.Whole(a.Surface) || !s.sameBytes(picture, a) {
		return next, err
	}
	im, err := picture.Image(texture.Surface{})
	if err != nil {
		return s, err
	}
	return next.putBytes(a.Surface, im)
}

func (s State) sameBytes(picture *texture.Texture, a texture.Area) bool {
	own, other := s.Texture.Meta, picture.Meta
	return convert.Relabels(picture.Desc().Format, s.Texture.Desc().Format) && picture.Desc().Extent(0).Bounds() == a.Rectangle &&
		own.Flip == other.Flip && own.Swizzle == other.Swizzle && own.Palette == other.Palette && picture.Premultiplied() == s.Texture.Premultiplied()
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
		for y := range part.Dy() {
			copy(texels[y*part.Dx():][:part.Dx()], values[(part.Min.Y-a.Min.Y+y)*a.Dx()+part.Min.X-a.Min.X:])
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
	err := convert.Seen(s.Texture).Floats(read[:], at, image.Rectangle{Min: p, Max: p.Add(image.Pt(1, 1))})
	t := convert.ScaleOf(s.Texture.Desc().Format).ToUnit(read[0])
	if s.Texture.Premultiplied() {
		t = shade.Straight(t)
	}
	if convert.IsGrey(s.Texture.Desc().Format) && s.Texture.Meta.Swizzle.Identity() {
		t[1], t[2] = t[0], t[0]
	}
	return t, err
}
