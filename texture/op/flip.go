package op

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "flip", Title: "Flip", Aliases: []string{"mirror"}, Group: Geometry, Scoped: true,
	Hint: "Mirror it. BC1 to BC5 lose nothing where a whole surface is whole blocks",
	Params: []Param{{
		Key: "way", Label: "Way", Hint: "Unity's textures are stored flipped vertically", Default: "vertical",
		Choices: []Choice{
			{Name: "vertical", Title: "Top to bottom", Aliases: []string{"v", "y", "vertically"}},
			{Name: "horizontal", Title: "Left to right", Aliases: []string{"h", "x", "horizontally"}},
		},
	}},
	Make: func(v Values) (edit.Operation, error) { return edit.Flip(isSideways(v)), nil },
	Exact: func(v Values, d texture.Desc) bool {
		return d.Format.CanEncode() && d.Format.CanMirror(d.Width, d.Height, isSideways(v), !isSideways(v))
	},
})

func isSideways(v Values) bool { return v.Text("way") == "horizontal" }
