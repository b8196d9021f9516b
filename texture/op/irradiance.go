package op

import (
	"cmp"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "irradiance", Title: "Irradiance", Group: Colour,
	Hint:   "Turn a cube of light into the diffuse cube, which lights matt surfaces",
	Params: []Param{texels("size", "Size", "Of a face, in texels; 0 keeps it, and 32 is usually enough", NoAxis)},
	Make:   func(v Values) (edit.Operation, error) { return edit.Irradiance(v.Count("size")), nil },
	Resize: func(v Values, size texture.Extent) texture.Extent {
		size.Width = cmp.Or(v.Count("size"), size.Width)
		size.Height = cmp.Or(v.Count("size"), size.Height)
		return size
	},
})
