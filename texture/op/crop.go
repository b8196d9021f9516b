package op

import (
	"cmp"
	"image"
	"strconv"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "crop", Title: "Crop", Group: Geometry,
	Hint: "Keep a rectangle of every surface",
	Params: []Param{
		texels("width", "Width", "In texels; 0 reaches to the right edge", Across),
		texels("height", "Height", "In texels; 0 reaches to the bottom", Down),
		texels("left", "Left", "In texels", Across),
		texels("top", "Top", "In texels", Down),
	},
	Start: func(at Situation) map[string]string {
		r := at.Selection
		return map[string]string{
			"width": strconv.Itoa(r.Dx()), "height": strconv.Itoa(r.Dy()),
			"left": strconv.Itoa(r.Min.X), "top": strconv.Itoa(r.Min.Y),
		}
	},
	Make: func(v Values) (edit.Operation, error) {
		return bySize(func(size texture.Extent) edit.Operation { return edit.Crop(cropped(v, size)) }), nil
	},
	Resize: func(v Values, size texture.Extent) texture.Extent {
		kept := cropped(v, size)
		size.Width, size.Height = kept.Dx(), kept.Dy()
		return size
	},
})

// cropped may reach past the texture, which edit.Crop then reports.
func cropped(v Values, size texture.Extent) image.Rectangle {
	left, top := v.Count("left"), v.Count("top")
	width := cmp.Or(v.Count("width"), max(size.Width-left, 1))
	height := cmp.Or(v.Count("height"), max(size.Height-top, 1))
	return image.Rect(left, top, left+width, top+height)
}
