package op

import (
	"cmp"
	"strconv"

	"github.com/texelier/texelier/texture"
)

var _ = define(Spec{
	Name: "resize", Title: "Resize", Group: Geometry,
	Hint: "Filter every surface to a width and a height",
	Params: []Param{
		texels("width", "Width", "In texels; 0 keeps the proportions", NoAxis),
		texels("height", "Height", "In texels; 0 keeps the proportions", NoAxis),
	},
	Start:  func(at Situation) map[string]string { return map[string]string{"width": strconv.Itoa(at.Width)} },
	Make:   filterTo(askedSize),
	Resize: askedSize,
})

func askedSize(v Values, size texture.Extent) texture.Extent {
	width, height := v.Count("width"), v.Count("height")
	if width == 0 && height == 0 {
		return size
	}
	factor := cmp.Or(float64(width)/float64(size.Width), float64(height)/float64(size.Height))
	inProportion := Scaled(size, factor)
	size.Width = cmp.Or(width, inProportion.Width)
	size.Height = cmp.Or(height, inProportion.Height)
	return size
}
