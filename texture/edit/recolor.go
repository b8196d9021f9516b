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

// Scope is what an operation works on: an area, or with All every surface.
type Scope struct {
	texture.Area
	All bool
}

// Operation is a change that can be tried on any state. Under All, generated levels are made anew and the others changed.
type Operation func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error)

// own returns the surfaces that do not follow others.
func (s State) own() (areas []texture.Area) {
	for at := range s.Texture.Desc().Surfaces() {
		if (at.Level == 0 || s.Origins[at.Level] != Generated) && !s.Texture.Meta.Missing[at.Face] {
			areas = append(areas, s.Texture.Desc().Whole(at))
		}
	}
	return areas
}

func (s State) apply(ctx context.Context, scope Scope, paint painter, progress texture.Progress) (State, error) {
	return s.applyStored(ctx, scope, s.seen(paint), progress)
}

func (s State) applyStored(ctx context.Context, scope Scope, paint painter, progress texture.Progress) (State, error) {
	if !scope.All {
		return s.changeStored(ctx, []texture.Area{scope.Area}, paint, progress)
	}
	next, changed, err := s.write(ctx, s.own(), paint, false, progress.Part(0, 0.7))
	if err != nil || changed == nil {
		return s, err
	}
	return next.Regenerate(ctx, progress.Part(0.7, 1))
}

// Recolor maps each texel, with each channel's range as 0 to 1.
func Recolor(change func(formats.RGBA) formats.RGBA) Operation {
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		scale := convert.ScaleOf(s.Texture.Desc().Format)
		return s.apply(ctx, scope, func(texels []formats.RGBA, _ texture.Area) error {
			for i := range texels {
				before := scale.ToUnit(texels[i])
				after := change(before)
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
	return needing(formats.Alpha, eachChannel([4]bool{formats.Alpha: true}, func(float32) float32 { return alpha }))
}

func needing(c formats.Channel, op Operation) Operation {
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		if from, _, _ := s.Texture.Meta.Swizzle.Source(c); !s.Texture.Desc().Format.Has(from) {
			return s, fmt.Errorf("%v has no %v channel; choose another format first", s.Texture.Desc().Format, c)
		}
		return op(ctx, s, scope, progress)
	}
}

// Premultiply multiplies colour by alpha, or divides it again. It works on the whole texture, whose mark it sets.
func Premultiply(multiply bool) Operation {
	return needing(formats.Alpha, func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		change, mode, f := shade.Straight, texture.AlphaStraight, s.Texture.Desc().Format
		if multiply {
			change, mode = shade.Premultiplied, texture.AlphaPremultiplied
		}
		if multiply && s.Texture.Premultiplied() {
			return s, errors.New("the colour is multiplied by alpha already")
		}
		if f.Premultiplied() {
			f = f.Blocks()
		}
		marked, err := s.Relabel(f, func(m *texture.Meta) { m.Alpha = mode })
		if err != nil {
			return s, err
		}
		return Recolor(change)(ctx, marked, Scope{All: true}, progress)
	})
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

// onVectors maps each normal as a vector from -1 to 1, wherever the packing has it, with Z rebuilt where it has none.
func onVectors(change func(formats.RGBA) formats.RGBA) Operation {
	return needing(formats.Green, func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		signed, err := s.hasSignedFloats()
		if err != nil {
			return s, err
		}
		packing := s.Filtering().Packing
		echoes, err := convert.Echoes(s.Texture, packing)
		if err != nil {
			return s, err
		}
		vectors := mip.VectorsOf(packing, signed)
		axes := packing.Axes()
		return Recolor(func(texel formats.RGBA) formats.RGBA {
			before := vectors.Get(texel)
			after := change(before)
			changed, green := vectors.Put(texel, after), texel[formats.Green]
			for axis, c := range axes {
				if after[axis] != before[axis] { // the way there and back may round
					texel[c] = changed[c]
				}
			}
			for c, echo := range echoes {
				if echo && texel[formats.Green] != green {
					texel[c] = texel[formats.Green]
				}
			}
			return texel
		})(ctx, s, scope, progress)
	})
}

// hasSignedFloats reports normals that Recolor hands over from -1 to 1. It scales signed integers to 0 to 1.
func (s State) hasSignedFloats() (bool, error) {
	source, err := convert.Source(s.Texture, 0, 0, mip.Normal)
	return source.Coding.Signed && source.Coding.Unbounded, err
}

// FlipGreen turns a normal map from green up to green down, or back.
func FlipGreen() Operation {
	return onVectors(func(v formats.RGBA) formats.RGBA { v[1] = -v[1]; return v })
}

// Renormalise gives each normal the length 1.
func Renormalise() Operation {
	return onVectors(func(v formats.RGBA) formats.RGBA { return mip.Renormalise(v, true) })
}

// RenormaliseBeyond is Renormalise for just the normals whose length is further than slack from 1.
// It leaves the background between the islands of a baked map alone.
func RenormaliseBeyond(slack float32) Operation {
	return onVectors(func(v formats.RGBA) formats.RGBA {
		if !convert.IsOffLength(v, slack) {
			return v
		}
		return mip.Renormalise(v, true)
	})
}

// Bleed gives clear texels the colour of the nearest visible ones.
func Bleed() Operation {
	return needing(formats.Alpha, func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		best, err := s.Best()
		surveys := map[texture.Subresource]*mip.Survey{}
		for at := range s.Texture.Desc().Subresources() {
			if err != nil || at.Face != 0 || !scope.All && (at.Layer != scope.Layer || at.Level != scope.Level) {
				continue
			}
			var source mip.Source
			if source, err = convert.Source(best, at.Layer, at.Level, mip.Cutout); err == nil {
				surveys[at], err = mip.NewSurvey(ctx, source, 0.5)
			}
		}
		if err != nil {
			return s, err
		}
		return s.applyStored(ctx, scope, func(texels []formats.RGBA, a texture.Area) error {
			surveys[texture.Subresource{Layer: a.Layer, Level: a.Level}].Bleed(texels, a.Surface, a.Rectangle, best.Desc().Extent(a.Level))
			return nil
		}, progress)
	})
}
