package op

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "rotate", Title: "Rotate", Group: Geometry, Scoped: true,
	Hint: "Turn it by quarter turns",
	Params: []Param{{
		Key: "by", Label: "By", Hint: "In degrees, clockwise", Default: "90",
		Choices: []Choice{
			{Name: "90", Title: "90° clockwise", Aliases: []string{"cw", "right"}},
			{Name: "180", Title: "180°"},
			{Name: "270", Title: "90° anticlockwise", Aliases: []string{"ccw", "left"}},
		},
	}},
	Make: func(v Values) (edit.Operation, error) { return edit.Rotate(quarterTurns(v)), nil },
	Resize: func(v Values, size texture.Extent) texture.Extent {
		if quarterTurns(v)%2 == 1 {
			size.Width, size.Height = size.Height, size.Width
		}
		return size
	},
	Exact: func(v Values, d texture.Desc) bool {
		return quarterTurns(v) == 2 && d.Format.CanEncode() && d.Format.CanMirror(d.Width, d.Height, true, true)
	},
})

func quarterTurns(v Values) int { return v.Count("by") / 90 }
