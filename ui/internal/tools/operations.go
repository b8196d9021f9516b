package tools

import (
	"fmt"
	"image"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

func fixed(op edit.Operation) func(*adjustment) func() edit.Operation {
	return func(*adjustment) func() edit.Operation { return func() edit.Operation { return op } }
}

func either(first bool) int {
	if first {
		return 0
	}
	return 1
}

// Operations lists what the Edit page and the Adjust menu offer.
//
//nolint:lll // a table
func Operations() []Operation {
	return []Operation{
		{"Flip", "Mirror it. BC1 to BC5 lose nothing where a whole surface is whole blocks", true, func(a *adjustment) func() edit.Operation {
			way := a.oneOf("Way", 0, "Top to bottom", "Left to right")
			return func() edit.Operation { return edit.Flip(*way == 1) }
		}},
		{"Rotate", "Turn it by quarter turns", true, func(a *adjustment) func() edit.Operation {
			turn := a.oneOf("By", 0, "90° clockwise", "180°", "90° anticlockwise")
			return func() edit.Operation { return edit.Rotate(*turn + 1) }
		}},
		{"Crop", "Keep a rectangle of every surface, at first the selection", false, func(a *adjustment) func() edit.Operation {
			d, scale := a.Desc, 1<<a.Area.Level
			r := image.Rectangle{a.Area.Min.Mul(scale), a.Area.Max.Mul(scale)}
			x, y, width, height := a.count("Left", r.Min.X, 0, d.Width-1), a.count("Top", r.Min.Y, 0, d.Height-1), a.count("Width", r.Dx(), 1, d.Width), a.count("Height", r.Dy(), 1, d.Height)
			kept := func() image.Rectangle {
				return image.Rect(int(*x), int(*y), int(*x+*width), int(*y+*height)).Intersect(d.Extent(0).Bounds())
			}
			a.Text(widgets.QuietText, func(*session.Tab) string { return fmt.Sprintf("That leaves %d×%d.", kept().Dx(), kept().Dy()) })
			return func() edit.Operation { return edit.Crop(kept()) }
		}},
		{"Resize", "Scale every surface, with the form's filter", false, func(a *adjustment) func() edit.Operation {
			side := func(label string, first int) *float64 {
				return a.slide(widgets.Number{Label: label, Hint: "In texels", Low: 1, High: float64(max(8192, first)), Step: 1, Log: true}, float64(first))
			}
			width := side("Width", a.Desc.Width)
			height := width
			if a.Desc.Kind != texture.KindCube {
				height = side("Height", a.Desc.Height)
			}
			return func() edit.Operation { return edit.Resize(int(*width), int(*height)) }
		}},
		{"Swizzle", "Fill each channel from another, or with 0 or 1", true, func(a *adjustment) func() edit.Operation {
			names := []string{"Red", "Green", "Blue", "Alpha", "0", "1"}
			var from [4]*int
			for c := range from {
				from[c] = a.oneOf(names[c], c, names...)
			}
			return func() edit.Operation {
				const letters = "rgba01"
				return edit.Swizzle(texture.Swizzle([]byte{letters[*from[0]], letters[*from[1]], letters[*from[2]], letters[*from[3]]}))
			}
		}},
		{"Invert", "Mirror channels in their range", true, func(a *adjustment) func() edit.Operation {
			channels := a.colourChannels()
			return func() edit.Operation { return edit.Invert(*channels) }
		}},
		{"Levels", "Stretch values between a black and a white point", true, func(a *adjustment) func() edit.Operation {
			channels := a.colourChannels()
			black := a.slide(widgets.Number{Label: "Black", Hint: "Becomes 0", High: 1, Step: 0.01, Open: true}, 0)
			white := a.slide(widgets.Number{Label: "White", Hint: "Becomes 1", High: 1, Step: 0.01, Open: true}, 1)
			gamma := a.slide(widgets.Number{Label: "Gamma", Hint: "Above 1 brightens", Low: 0.125, High: 8, Step: 0.01, Log: true}, 1)
			return func() edit.Operation {
				return edit.Levels(*channels, float32(*black), float32(*white), float32(*gamma))
			}
		}},
		{"Fill alpha", "Give alpha one value", true, func(a *adjustment) func() edit.Operation {
			alpha := a.slide(widgets.Number{Label: "Alpha", Hint: "1 is opaque", High: 1, Step: 0.01}, 1)
			return func() edit.Operation { return edit.FillAlpha(float32(*alpha)) }
		}},
		{"Premultiply", "Multiply colour by alpha, or undo that", false, func(a *adjustment) func() edit.Operation {
			way := a.oneOf("Way", either(!a.Tab.Doc.Now().State.Texture.Premultiplied()), "Multiply by alpha", "Divide by alpha")
			return func() edit.Operation { return edit.Premultiply(*way == 0) }
		}},
		{"Bleed edges", "Give clear texels the nearest visible colour, against dark fringes. To see it, view alpha as Ignored", true, fixed(edit.Bleed())},
		{"sRGB", "Change the label alone, or convert the values too so that a GPU reads the same light", false, func(a *adjustment) func() edit.Operation {
			to, what := a.oneOf("To", either(!a.Desc.Format.SRGB()), "sRGB", "Linear"), a.oneOf("Change", either(a.Desc.Format.WithSRGB(true).SRGB()), "The label only", "The values too")
			return func() edit.Operation { return edit.SRGB(*to == 0, *what == 1) }
		}},
		{"Flip green", "Turn a normal map from green up to green down, or back", true, fixed(edit.FlipGreen())},
		{"Height to normal", "Read brightness as height, and store the normals", true, func(a *adjustment) func() edit.Operation {
			height := a.slide(widgets.Number{Label: "Height", Hint: "Of white above black, in texels", Low: 0.25, High: 256, Step: 0.25, Log: true}, 8)
			green := a.oneOf("Green", 0, "Up (OpenGL)", "Down (Direct3D)")
			return func() edit.Operation { return edit.HeightToNormal(float32(*height), *green == 1) }
		}},
		{"Renormalise", "Give each normal the length 1", true, fixed(edit.Renormalise())},
	}
}
