package convert

import (
	"context"
	"errors"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// A picture's file says two things that hold for colour, but not for the normals and masks that are saved the same way:
// its colour profile, and for EXR that alpha is premultiplied. Readers leave both open, since they know no purpose.

// NeedsInterpreting reports whether what a texture's values mean depends on its purpose.
func NeedsInterpreting(t *texture.Texture) bool { return t.Meta.Profile != nil || t.Meta.AlphaIfColor }

// Interpret returns a picture as it is meant for a purpose. Colour is converted to sRGB, with a note; data and normals
// keep their values, and are not premultiplied by a mere custom. Any other texture is returned as it is.
func Interpret(ctx context.Context, t *texture.Texture, s mip.Settings) (*texture.Texture, error) {
	if !NeedsInterpreting(t) {
		return t, nil
	}
	meta := t.Meta
	settleAlpha(&meta, s)
	if t.Meta.AlphaIfColor && meta.Alpha == texture.AlphaPremultiplied {
		translucent, err := anyTexel(ctx, t, func(texel formats.RGBA) bool { return texel[formats.Alpha] != 1 })
		if err != nil {
			return nil, err
		}
		if !translucent { // then the mark would say nothing, and still cost a DDS its legacy header
			meta.Alpha = texture.AlphaUnknown
		}
	}
	profile := meta.Profile
	if profile != nil {
		meta.Profile = nil
		meta.Notes = slices.DeleteFunc(slices.Clone(meta.Notes), func(n texture.Note) bool {
			return n.Topic == texture.TopicColourProfile && n.Kind == texture.Unread
		})
	}
	if profile == nil || !s.Purpose.IsColor() {
		return t.Relabelled(t.Desc().Format, meta)
	}
	if origin, keepsProfile := meta.Origin.(profileKeeper); keepsProfile {
		meta.Origin = origin.InSRGB()
	}
	note := texture.NewNote(texture.Change, "convert-profile",
		"The colours are converted from the profile %.80q to sRGB. The purpose data keeps the numbers.", profile.Name())
	meta.AddNote(note.About(texture.TopicColourProfile))
	return inSRGB(ctx, t, profile, meta)
}

// profileKeeper is an origin that would write its file's profile again.
type profileKeeper interface{ InSRGB() texture.Origin }

func settleAlpha(meta *texture.Meta, s mip.Settings) {
	switch {
	case !meta.AlphaIfColor:
	case !s.Purpose.IsColor():
		meta.Alpha = texture.AlphaUnknown
	case s.Alpha == mip.AlphaData:
		meta.Alpha = texture.AlphaCustom
	}
	meta.AlphaIfColor = false
}

// inSRGB returns a converted copy with other facts.
func inSRGB(
	ctx context.Context, t *texture.Texture, profile texture.ColorProfile, meta texture.Meta,
) (*texture.Texture, error) {
	d := t.Desc()
	if err := texture.CheckMemory(d.Bytes()); err != nil {
		return nil, err
	}
	made, err := texture.New(d)
	if err != nil {
		return nil, err
	}
	made.Meta = meta
	for s := range d.Surfaces() { // before workers write to them
		if _, err := made.Edit(s); err != nil {
			return nil, err
		}
	}
	return made, eachBand(ctx, t, func(texels []formats.RGBA, band texture.Area) error {
		toSRGB(texels, profile, IsGrey(d.Format), made.Premultiplied())
		im, err := made.Edit(band.Surface)
		if err != nil {
			return err
		}
		return im.Encode(texels, band.Rectangle, formats.Options{})
	})
}

func toSRGB(texels []formats.RGBA, profile texture.ColorProfile, grey, premultiplied bool) {
	for i, t := range texels {
		if grey {
			t[1], t[2] = t[0], t[0]
		}
		if premultiplied {
			t = shade.Straight(t)
		}
		texels[i] = t
	}
	profile.ToSRGB(texels)
	for i, t := range texels {
		if premultiplied && t[formats.Alpha] > 0 {
			texels[i] = shade.Premultiplied(t)
		}
	}
}

// eachBand decodes every level on all cores.
func eachBand(ctx context.Context, t *texture.Texture, use func([]formats.RGBA, texture.Area) error) error {
	bands := bandsOf(t, t.Desc().Levels)
	read := Reader(t, 0, t.Meta.Swizzle).Floats
	return parallel.ForEach(ctx, len(bands), func() func(int) error {
		var texels []formats.RGBA
		return func(i int) error {
			texels = resized(texels, bands[i].Dx()*bands[i].Dy())
			if err := read(texels, bands[i].Surface, bands[i].Rectangle); err != nil {
				return err
			}
			return use(texels, bands[i])
		}
	})
}

// HasHiddenColor reports whether any texel that is wholly clear is not black. With premultiplied alpha that is a glow.
func HasHiddenColor(ctx context.Context, t *texture.Texture) (bool, error) {
	const noise = 0.01 // of lossy compression
	hides := func(texel formats.RGBA) bool {
		return texel[formats.Alpha] == 0 && max(texel[0], texel[1], texel[2]) > noise
	}
	return anyTexel(ctx, t, hides)
}

// errFound ends anyTexel's search early.
var errFound = errors.New("a texel matches")

func anyTexel(ctx context.Context, t *texture.Texture, matches func(formats.RGBA) bool) (bool, error) {
	err := eachBand(ctx, t, func(texels []formats.RGBA, _ texture.Area) error {
		if slices.ContainsFunc(texels, matches) {
			return errFound
		}
		return nil
	})
	if errors.Is(err, errFound) {
		return true, nil
	}
	return false, err
}

// interpreted is Interpret for a caller that has not done it. Such a caller may name the purpose Data only to keep the
// values, so then the profile stays open, and so does an alpha mode that it asks for anyway.
func (o Options) interpreted(ctx context.Context, t *texture.Texture) (*texture.Texture, error) {
	if !NeedsInterpreting(t) {
		return t, nil
	}
	guess, err := o.Guess(t)
	if err != nil {
		return nil, err
	}
	settings := guess.Fill(o.Settings)
	if settings.Purpose.IsColor() {
		return Interpret(ctx, t, settings)
	}
	if !t.Meta.AlphaIfColor || o.Premultiply {
		return t, nil
	}
	meta := t.Meta
	settleAlpha(&meta, settings)
	return t.Relabelled(t.Desc().Format, meta)
}

// noteGlow tells of light in a picture that adds to what is behind it, which straight alpha cannot say.
func (c *conversion) noteGlow(ctx context.Context) error {
	if c.values.alpha != divideByAlpha || !c.meta.Picture || !c.final.Has(formats.Alpha) {
		return nil
	}
	glows, err := HasHiddenColor(ctx, c.src)
	if glows {
		c.noteLoss("convert-glow",
			"Some texels glow where alpha is 0. Alpha becomes straight, so they keep their colour but no longer show.")
	}
	return err
}
