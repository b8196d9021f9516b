package ui

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture/convert"
)

// The Edit page: the tools, their colour, and the operations.

func addEditRows(r *rows) {
	w, box := r.w, &r.w.tools
	line := container.NewGridWithColumns(4)
	var buttons [len(toolFacts)]*hintButton
	for i, facts := range toolFacts {
		buttons[i] = r.button(facts.name, char(facts.key).after(facts.hint), func(t *tab) { w.setTool(t, tool(i)) })
		line.Add(buttons[i])
	}
	r.add("", line, func(*tab) {
		for i, button := range buttons {
			button.setOn(box.tool == tool(i))
		}
	})
	r.when(func(*tab) bool { return box.tool.hasTip() }, func() {
		r.number(number{label: "Size", hint: "In texels", low: 1, high: 512, step: 1, log: true, at: func(*tab) *float64 { return &box.size }})
		r.number(number{label: "Opacity", hint: "The most that one stroke covers", low: 0.01, high: 1, step: 0.01, at: func(*tab) *float64 { return &box.opacity }})
	})
	r.when(func(*tab) bool { return box.tool == fillTool }, func() {
		r.number(number{label: "Tolerance", hint: "How far a texel may differ from the one clicked", high: 1, step: 0.01, at: func(*tab) *float64 { return &box.tolerance }})
	})
	r.when(func(*tab) bool { return box.tool != moveTool && box.tool != selectTool }, func() {
		r.when(func(*tab) bool { return box.tool != eraserTool }, func() { addColourRows(r) })
		r.channels("Paint on", "The channels that the tools change", false, func(*tab) *[4]bool { return &box.channels })
	})
	r.text(quietText, func(t *tab) string {
		if !t.hasSelection() {
			return ""
		}
		a := t.selection
		return fmt.Sprintf("Selected: %d×%d at %d, %d. Edits stay within it; Esc clears it.", a.Dx(), a.Dy(), a.Min.X, a.Min.Y)
	})
	r.add("", rule(), nil)
	grid := container.NewGridWithColumns(2)
	grid.Add(r.button("Put a picture…", "Put a picture on the selected surface, or into one of its channels (Ctrl+I)", w.importPicture))
	for _, op := range operations() {
		grid.Add(r.button(op.name+"…", op.hint, func(t *tab) { w.adjust(t, op) }))
	}
	r.add("", grid, nil)
}

// isLight reports whether a tab's values are linear light, which the swatch shows through the sRGB curve as the picture does.
func isLight(t *tab) bool { return convert.IsLight(t.desc.Format) && t.filtering.Purpose.IsColor() }

func (b *toolbox) bytes(t *tab) color.NRGBA {
	var c formats.RGBA
	for i, v := range b.colour {
		c[i] = float32(min(max(v, 0), 1))
	}
	if isLight(t) {
		c = srgb.EncodeColor(c)
	}
	narrow := func(v float32) uint8 { return uint8(math.Round(255 * float64(v))) }
	return color.NRGBA{narrow(c[0]), narrow(c[1]), narrow(c[2]), narrow(c[3])}
}

func (b *toolbox) setBytes(t *tab, c [4]uint8) {
	for i, v := range c {
		if b.colour[i] = float64(v) / 255; isLight(t) && i < 3 {
			b.colour[i] = float64(srgb.Decode(float32(b.colour[i])))
		}
	}
}

func addColourRows(r *rows) {
	box, swatch, hex, typing := &r.w.tools, canvas.NewRectangle(nil), newField(), false
	hex.OnChanged = func(text string) {
		typed, err := formats.ParseColor(text)
		if typing = true; err == nil {
			r.change(func(t *tab) { box.setBytes(t, typed) })
		}
	}
	hex.onBlur = func() {
		if _, err := formats.ParseColor(hex.Text); err != nil {
			r.w.status.say(sentence(err))
		}
		typing = false
		r.w.refreshView()
	}
	wheel := r.button("", "Choose from swatches, or under Advanced on a wheel", func(t *tab) {
		d := dialog.NewColorPicker("Colour", "", func(c color.Color) {
			plain, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
			r.change(func(t *tab) { box.setBytes(t, [4]uint8{plain.R, plain.G, plain.B, plain.A}) })
		}, r.w.Window)
		d.Advanced = true
		d.SetColor(box.bytes(t))
		d.Show()
	})
	r.add("Colour", evenly(container.NewStack(wheel, inset(3, 3, swatch)), hex), func(t *tab) {
		c := box.bytes(t)
		if !typing {
			hex.set(fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A))
		}
		if c.A = 255; swatch.FillColor != c {
			swatch.FillColor = c
			swatch.Refresh()
		}
	})
	for c, name := range []string{"Red", "Green", "Blue", "Alpha"} {
		r.number(number{label: name, hint: "0 to 1 over the channel's range. On a float format, type any value", high: 1, step: 1.0 / 255, open: true, at: func(*tab) *float64 { return &box.colour[c] }})
	}
}
