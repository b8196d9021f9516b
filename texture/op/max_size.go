package op

import (
	"strconv"

	"github.com/texelier/texelier/texture"
)

var _ = define(Spec{
	Name: "max-size", Title: "Limit the size", Group: Geometry,
	Hint: "Shrink it in proportion, if a side is longer than a limit",
	Params: []Param{{
		Key: "size", Label: "At most", Hint: "In texels", Kind: Count, Default: "1024",
		Low: 1, High: texture.MaxSide, Step: 1, Log: true,
	}},
	Start: func(at Situation) map[string]string {
		return map[string]string{"size": strconv.Itoa(max(at.Width/2, at.Height/2, 1))}
	},
	Make:   filterTo(cappedSize),
	Resize: cappedSize,
})

func cappedSize(v Values, size texture.Extent) texture.Extent { return Capped(size, v.Count("size")) }
