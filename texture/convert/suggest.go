package convert

import (
	"context"
	"iter"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// needs is what a format has to hold, beyond what the purpose says.
type needs struct {
	swizzled bool // the channels that are seen are not the format's
	alpha    bool
	blue     bool // beside the X and Y of a normal map
	z        bool // which X and Y would not give
	negative bool
	huge     bool // beyond half floats, or not finite
}

const largestHalf = 65504

func (u *usage) needs(t *texture.Texture) needs {
	low := min(u.low[0], u.low[1], u.low[2])
	high := max(u.high[0], u.high[1], u.high[2])
	return needs{
		swizzled: u.format != t.Desc().Format,
		alpha:    u.usesAlpha() && t.Meta.Alpha != texture.AlphaOpaque,
		blue:     u.uses(formats.Blue),
		z:        !u.rebuildsZ(),
		negative: low < 0,
		huge:     u.nonFinite || max(high, -low) > largestHalf,
	}
}

// Suggest returns the compressed format that suits a texture with a purpose, or its own when blocks would spoil it.
// It knows nothing of the texels but whether alpha is in use; SuggestFor reads them.
func Suggest(d texture.Desc, p mip.Purpose, alpha bool) formats.Format {
	return needs{alpha: alpha}.suggest(d.Format, mip.Settings{Purpose: p})
}

// Suggest is the function Suggest, with all that the guess has seen of the texels.
func (g Guess) Suggest(d texture.Desc, s mip.Settings) formats.Format {
	g.needs.alpha = g.Alpha
	return g.needs.suggest(d.Format, g.Fill(s))
}

// SuggestFor returns a format that suits a purpose, and holds every channel, sign and range that a texture uses.
// The settings must leave nothing to a guess.
func SuggestFor(ctx context.Context, t *texture.Texture, s mip.Settings) (formats.Format, error) {
	return SuggestForAll(ctx, t.Desc().Format, s, func(yield func(*texture.Texture, error) bool) { yield(t, nil) })
}

// SuggestForAll is SuggestFor for textures that become one. f is a format that holds them all as they are.
func SuggestForAll(
	ctx context.Context, f formats.Format, s mip.Settings, textures iter.Seq2[*texture.Texture, error],
) (formats.Format, error) {
	var all needs
	for t, err := range textures {
		if err != nil {
			return formats.Unknown, err
		}
		found := needs{swizzled: SeenFormat(t) != t.Desc().Format}
		most := needs{swizzled: found.swizzled, alpha: true, blue: true, z: true, negative: true, huge: true}
		texelsMatter := most.suggest(f, s) != found.suggest(f, s)
		if texelsMatter && t.Desc().Format.CanDecode() {
			u, err := measure(ctx, t, t.Desc().Levels, s.Packing)
			if err != nil {
				return formats.Unknown, err
			}
			found = u.needs(t)
		}
		all = all.with(found)
	}
	return all.suggest(f, s), nil
}

func (n needs) with(other needs) needs {
	return needs{
		swizzled: n.swizzled || other.swizzled,
		alpha:    n.alpha || other.alpha,
		blue:     n.blue || other.blue,
		z:        n.z || other.z,
		negative: n.negative || other.negative,
		huge:     n.huge || other.huge,
	}
}

// suggest returns the compressed format that meets the needs, or own if there is none.
func (n needs) suggest(own formats.Format, s mip.Settings) formats.Format {
	f := own
	if n.swizzled {
		f = own.Wide()
	}
	n.alpha = n.alpha && f.Has(formats.Alpha)
	signed := f.Number() == formats.SNorm || f.Number() == formats.Float && n.negative
	switch {
	case spoiledByBlocks(f):
		return own
	case s.Purpose == mip.Normal && n.onlyXY(f, s.Packing):
		return signedOr(signed, formats.BC5Snorm, formats.BC5Unorm)
	case f.Number() == formats.Float:
		return n.suggestForFloats(own, s.Purpose)
	case IsGrey(f) && !n.alpha:
		return signedOr(signed, formats.BC4Snorm, formats.BC4Unorm)
	case f.Has(formats.Green) && !f.Has(formats.Blue):
		return signedOr(signed, formats.BC5Snorm, formats.BC5Unorm)
	case signed: // no blocks hold three signed channels
		return own
	}
	return formats.BC7Unorm.WithSRGB(s.Purpose.IsColor())
}

func spoiledByBlocks(f formats.Format) bool {
	return f.Class() == formats.Depth || isInteger(f) || f == formats.R10G10B10XRBiasA2
}

func (n needs) suggestForFloats(own formats.Format, p mip.Purpose) formats.Format {
	if !p.IsColor() || n.alpha || n.huge {
		return own
	}
	return signedOr(n.negative, formats.BC6HSfloat, formats.BC6HUfloat)
}

// onlyXY reports a normal map of which red and green say everything.
// One with an axis in alpha stays as its shader expects.
func (n needs) onlyXY(f formats.Format, p texture.Packing) bool {
	switch {
	case n.alpha || n.huge || p.Uses(formats.Alpha) || p == texture.PackingObject:
		return false
	case !f.Has(formats.Blue):
		return true
	case p == texture.PackingXY:
		return !n.blue
	}
	return !n.z
}

func signedOr(signed bool, withSign, without formats.Format) formats.Format {
	if signed {
		return withSign
	}
	return without
}
