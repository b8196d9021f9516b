package op

import (
	"context"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
)

var _ = define(Spec{
	Name: "tone-map", Title: "Tone map", Group: Colour, Scoped: true,
	Hint: "Bring HDR light into the range from 0 to 1, as the View page shows it",
	Params: []Param{
		{
			Key: "curve", Label: "Curve", Hint: "How bright light is compressed", Default: "reinhard",
			Choices: []Choice{
				{Name: "reinhard", Title: "Reinhard"},
				{Name: "filmic", Title: "Filmic", Aliases: []string{"aces"}},
			},
		},
		{
			Key: "exposure", Label: "Exposure", Hint: "In stops, before the curve",
			Kind: Number, Default: "0", Low: -16, High: 16, Step: 0.1,
		},
	},
	Make: func(v Values) (edit.Operation, error) {
		curve := reinhard
		if v.Text("curve") == "filmic" {
			curve = filmic
		}
		return toneMap(curve, float32(math.Exp2(v.Number("exposure")))), nil
	},
})

func reinhard(light float32) float32 { return light / (1 + light) }

// filmic is Narkowicz's fit of the ACES curve. Each product is rounded, so that every processor agrees.
func filmic(light float32) float32 {
	above := light * (float32(2.51*light) + 0.03)
	below := float32(light*(float32(2.43*light)+0.59)) + 0.14
	return min(above/below, 1)
}

// toneMap takes floats as linear light, and any other format as sRGB codes.
func toneMap(curve func(float32) float32, gain float32) edit.Operation {
	const brightest = 1e9 // whose square is still finite
	mapLight := func(texel formats.RGBA) formats.RGBA {
		for c := range formats.Alpha {
			texel[c] = curve(min(max(mip.Finite(texel[c])*gain, 0), brightest))
		}
		return texel
	}
	mapCodes := func(texel formats.RGBA) formats.RGBA { return srgb.EncodeColor(mapLight(srgb.DecodeColor(texel))) }
	return func(ctx context.Context, s edit.State, scope edit.Scope, progress texture.Progress) (edit.State, error) {
		if s.Texture.Desc().Format.Number() == formats.Float {
			return edit.Recolor(mapLight)(ctx, s, scope, progress)
		}
		return edit.Recolor(mapCodes)(ctx, s, scope, progress)
	}
}
