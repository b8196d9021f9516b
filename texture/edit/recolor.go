package edit

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Recolor maps each texel, with each channel's range as 0 to 1.
func Recolor(change func(formats.RGBA) formats.RGBA) Operation {
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		scale := convert.ScaleOf(s.Texture.Desc().Format)
		return s.apply(ctx, scope, func(texels []formats.RGBA, _ texture.Area) error {
			for i := range texels {
				before := scale.ToUnit(texels[i])
				after := change(before)
				// The way there and back may round, so only what changed is stored.
				for c, v := range scale.FromUnit(after) {
					if math.Float32bits(after[c]) != math.Float32bits(before[c]) {
						texels[i][c] = v
					}
				}
			}
			return nil
		}, progress)
	}
}

func eachChannel(chosen [4]bool, change func(float32) float32) Operation {
	return Recolor(func(t formats.RGBA) formats.RGBA {
		for c := range t {
			if chosen[c] {
				t[c] = change(t[c])
			}
		}
		return t
	})
}

// Swizzle fills each channel from the one, or the constant, that a swizzle names.
func Swizzle(s texture.Swizzle) Operation { return Recolor(s.Apply) }

// Invert mirrors channels in their range.
func Invert(channels [4]bool) Operation {
	return eachChannel(channels, func(v float32) float32 { return 1 - v })
}

// Levels stretches channels so that black becomes 0 and white 1; a gamma above 1 then brightens.
func Levels(channels [4]bool, black, white, gamma float32) Operation {
	return eachChannel(channels, func(v float32) float32 {
		return float32(math.Pow(float64(max(v-black, 0)/max(white-black, 1e-6)), float64(1/gamma)))
	})
}

// FillAlpha sets alpha.
func FillAlpha(alpha float32) Operation {
	return requiring(formats.Alpha, eachChannel([4]bool{formats.Alpha: true}, func(float32) float32 { return alpha }))
}

// Premultiply multiplies colour by alpha, or divides it again. It works on the whole texture, whose mark it sets.
func Premultiply(multiply bool) Operation {
	change, mode := shade.Straight, texture.AlphaStraight
	if multiply {
		change, mode = shade.Premultiplied, texture.AlphaPremultiplied
	}
	return func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		if err := s.checkChannel(formats.Alpha); err != nil {
			return s, err
		}
		if multiply && s.Texture.Premultiplied() {
			return s, errors.New("the colour is multiplied by alpha already")
		}
		f := s.Texture.Desc().Format
		if f.Premultiplied() {
			f = f.Blocks()
		}
		marked, err := s.Relabel(f, func(m *texture.Meta) { m.Alpha = mode })
		if err != nil {
			return s, err
		}
		return Recolor(change)(ctx, marked, Scope{All: true}, progress)
	}
}

// SRGB labels the whole texture as sRGB or not. With values it also converts them, so that a GPU reads the same light.
func SRGB(coded, values bool) Operation {
	return func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		f := s.Texture.Desc().Format
		if !values && f.WithSRGB(coded) == f {
			return s, fmt.Errorf("%v has no other label to take", f)
		}
		next, err := s.Relabel(f.WithSRGB(coded), func(*texture.Meta) {})
		if err != nil || !values {
			return next, err
		}
		if coded {
			return Recolor(srgb.EncodeColor)(ctx, next, Scope{All: true}, progress)
		}
		return Recolor(srgb.DecodeColor)(ctx, next, Scope{All: true}, progress)
	}
}

// Bleed gives clear texels the colour of the nearest visible ones.
func Bleed() Operation {
	return requiring(formats.Alpha, bleed)
}

func bleed(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
	const visibleAlpha = 0.5
	best, err := s.Best()
	if err != nil {
		return s, err
	}
	surveys := map[texture.Subresource]*mip.Survey{} // each covers all faces, and is kept under the first
	for at := range best.Desc().Subresources() {
		inScope := scope.All || at.Layer == scope.Layer && at.Level == scope.Level
		if at.Face != 0 || !inScope {
			continue
		}
		source, err := convert.Source(best, at.Layer, at.Level, mip.Cutout)
		if err != nil {
			return s, err
		}
		surveys[at], err = mip.NewSurvey(ctx, source, visibleAlpha)
		if err != nil {
			return s, err
		}
	}
	return s.applyStored(ctx, scope, func(texels []formats.RGBA, a texture.Area) error {
		survey := surveys[texture.Subresource{Layer: a.Layer, Level: a.Level}]
		survey.Bleed(texels, a.Surface, a.Rectangle, best.Desc().Extent(a.Level))
		return nil
	}, progress)
}
