package ui

import (
	"fmt"
	"image"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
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

func operations() []operation {
	return []operation{
		{"Flip", "Mirror it. BC1 to BC5 lose nothing where a whole surface is whole blocks", true, func(a *adjustment) func() edit.Operation {
			way := a.oneOf("Way", 0, "Top to bottom", "Left to right")
			return func() edit.Operation { return edit.Flip(*way == 1) }
		}},
		{"Rotate", "Turn it by quarter turns", true, func(a *adjustment) func() edit.Operation {
			turn := a.oneOf("By", 0, "90° clockwise", "180°", "90° anticlockwise")
			return func() edit.Operation { return edit.Rotate(*turn + 1) }
		}},
		{"Crop", "Keep a rectangle of every surface, at first the selection", false, func(a *adjustment) func() edit.Operation {
			d, scale := a.desc, 1<<a.area.Level
			r := image.Rectangle{a.area.Min.Mul(scale), a.area.Max.Mul(scale)}
			x, y, width, height := a.count("Left", r.Min.X, 0, d.Width-1), a.count("Top", r.Min.Y, 0, d.Height-1), a.count("Width", r.Dx(), 1, d.Width), a.count("Height", r.Dy(), 1, d.Height)
			kept := func() image.Rectangle {
				return image.Rect(int(*x), int(*y), int(*x+*width), int(*y+*height)).Intersect(d.Extent(0).Bounds())
			}
			a.text(quietText, func(*tab) string { return fmt.Sprintf("That leaves %d×%d.", kept().Dx(), kept().Dy()) })
			return func() edit.Operation { return edit.Crop(kept()) }
		}},
		{"Resize", "Scale every surface, with the form's filter", false, func(a *adjustment) func() edit.Operation {
			side := func(label string, first int) *float64 {
				return a.slide(number{label: label, hint: "In texels", low: 1, high: float64(max(8192, first)), step: 1, log: true}, float64(first))
			}
			width := side("Width", a.desc.Width)
			height := width
			if a.desc.Kind != texture.KindCube {
				height = side("Height", a.desc.Height)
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
			black := a.slide(number{label: "Black", hint: "Becomes 0", high: 1, step: 0.01, open: true}, 0)
			white := a.slide(number{label: "White", hint: "Becomes 1", high: 1, step: 0.01, open: true}, 1)
			gamma := a.slide(number{label: "Gamma", hint: "Above 1 brightens", low: 0.125, high: 8, step: 0.01, log: true}, 1)
			return func() edit.Operation {
				return edit.Levels(*channels, float32(*black), float32(*white), float32(*gamma))
			}
		}},
		{"Fill alpha", "Give alpha one value", true, func(a *adjustment) func() edit.Operation {
			alpha := a.slide(number{label: "Alpha", hint: "1 is opaque", high: 1, step: 0.01}, 1)
			return func() edit.Operation { return edit.FillAlpha(float32(*alpha)) }
		}},
		{"Premultiply", "Multiply colour by alpha, or undo that", false, func(a *adjustment) func() edit.Operation {
			way := a.oneOf("Way", either(!a.tab.doc.Now().State.Texture.Premultiplied()), "Multiply by alpha", "Divide by alpha")
			return func() edit.Operation { return edit.Premultiply(*way == 0) }
		}},
		{"Bleed edges", "Give clear texels the nearest visible colour, against dark fringes. To see it, view alpha as Ignored", true, fixed(edit.Bleed())},
		{"sRGB", "Change the label alone, or convert the values too so that a GPU reads the same light", false, func(a *adjustment) func() edit.Operation {
			to, what := a.oneOf("To", either(!a.desc.Format.SRGB()), "sRGB", "Linear"), a.oneOf("Change", either(a.desc.Format.WithSRGB(true).SRGB()), "The label only", "The values too")
			return func() edit.Operation { return edit.SRGB(*to == 0, *what == 1) }
		}},
		{"Flip green", "Turn a normal map from green up to green down, or back", true, fixed(edit.FlipGreen())},
		{"Height to normal", "Read brightness as height, and store the normals", true, func(a *adjustment) func() edit.Operation {
			height := a.slide(number{label: "Height", hint: "Of white above black, in texels", low: 0.25, high: 256, step: 0.25, log: true}, 8)
			green := a.oneOf("Green", 0, "Up (OpenGL)", "Down (Direct3D)")
			return func() edit.Operation { return edit.HeightToNormal(float32(*height), *green == 1) }
		}},
		{"Renormalise", "Give each normal the length 1", true, fixed(edit.Renormalise())},
	}
}
