package op

import "github.com/texelier/texelier/texture"

// Scale is the operation behind --scale.
var Scale = define(Spec{
	Name: "scale", Title: "Scale", Group: Geometry,
	Hint: "Filter it to a share of its size",
	Params: []Param{{
		Key: "by", Label: "By", Hint: "50% halves each side", Kind: Percent, Default: "50%",
		Low: 1.0 / 1000, High: 8, Step: 0.005, Log: true,
	}},
	Make:   filterTo(scaledSize),
	Resize: scaledSize,
})

func scaledSize(v Values, size texture.Extent) texture.Extent { return Scaled(size, v.Number("by")) }
