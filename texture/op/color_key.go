package op

import (
	"context"
	"fmt"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "color-key", Title: "Colour key", Aliases: []string{"chroma-key"}, Group: Colour, Scoped: true, Remixes: true,
	Hint: "Make the texels of one colour clear black, as Direct3D's loaders do",
	Params: []Param{
		{Key: "color", Label: "Colour", Hint: "The one to clear", Kind: RGB, Default: "#ff00ff"},
		{
			Key: "tolerance", Label: "Tolerance", Hint: "How far a channel may differ from it",
			Kind: Number, Default: "0", High: 1, Step: 0.01,
		},
	},
	Make: func(v Values) (edit.Operation, error) { return colorKey(v.Color("color"), v.Float("tolerance")), nil },
})

func colorKey(key formats.RGBA, tolerance float32) edit.Operation {
	const rounding = 0.5 / 255
	clearKeyed := edit.Recolor(func(texel formats.RGBA) formats.RGBA {
		for c := range formats.Alpha {
			if near := math.Abs(float64(texel[c]-key[c])) <= float64(tolerance)+rounding; !near {
				return texel
			}
		}
		return formats.RGBA{}
	})
	return func(ctx context.Context, s edit.State, scope edit.Scope, progress texture.Progress) (edit.State, error) {
		if f := s.Texture.Desc().Format; !f.Has(formats.Alpha) {
			return s, fmt.Errorf("%v has no alpha channel; choose another format first", f)
		}
		return clearKeyed(ctx, s, scope, progress)
	}
}
