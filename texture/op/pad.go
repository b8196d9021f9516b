package op

import (
	"cmp"
	"image"
	"math/bits"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

var _ = define(Spec{
	Name: "pad", Title: "Pad", Group: Geometry,
	Hint: "Make it larger without scaling it, by adding a margin",
	Params: []Param{
		texels("width", "Width", "In texels; 0 is the next power of two", NoAxis),
		texels("height", "Height", "In texels; 0 is the next power of two", NoAxis),
		{
			Key: "at", Label: "Place", Hint: "Where the picture goes", Default: "corner",
			Choices: []Choice{
				{Name: "corner", Title: "Top left", Aliases: []string{"top-left"}},
				{Name: "center", Title: "Centred", Aliases: []string{"centre", "middle"}},
			},
		},
		{
			Key: "fill", Label: "Margin", Hint: "What the margin holds", Default: "clear",
			Choices: []Choice{
				{Name: "clear", Title: "Clear black", Aliases: []string{"transparent", "black"}},
				{Name: "edge", Title: "The nearest texel", Aliases: []string{"clamp"}},
			},
		},
	},
	Make: func(v Values) (edit.Operation, error) {
		return bySize(func(size texture.Extent) edit.Operation {
			padded := paddedSize(v, size).Bounds().Size()
			var offset image.Point
			if v.Text("at") == "center" {
				offset = padded.Sub(size.Bounds().Size()).Div(2)
			}
			return edit.Pad(padded, offset, v.Text("fill") == "clear")
		}), nil
	},
	Resize: paddedSize,
})

func paddedSize(v Values, size texture.Extent) texture.Extent {
	powerOfTwo := func(length int) int { return 1 << bits.Len(uint(length-1)) }
	size.Width = cmp.Or(v.Count("width"), powerOfTwo(size.Width))
	size.Height = cmp.Or(v.Count("height"), powerOfTwo(size.Height))
	return size
}
