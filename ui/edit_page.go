package ui

import (
	"fmt"
	"image/color"
	"math"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"

	"github.com/texelier/texelier/internal/fill"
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

func (b *toolbox) bytes() (c color.NRGBA) {
	narrow := func(v float64) uint8 { return uint8(math.Round(255 * min(max(v, 0), 1))) }
	return color.NRGBA{narrow(b.colour[0]), narrow(b.colour[1]), narrow(b.colour[2]), narrow(b.colour[3])}
}

func (b *toolbox) setBytes(c [4]uint8) {
	for i, v := range c {
		b.colour[i] = float64(v) / 255
	}
}

func addColourRows(r *rows) {
	box, swatch, hex, typing := &r.w.tools, canvas.NewRectangle(nil), newField(), false
	hex.OnChanged = func(text string) {
		typed, err := fill.ParseColor(text)
		if typing = true; err == nil {
			r.change(func(*tab) { box.setBytes(typed) })
		}
	}
	hex.onBlur = func() {
		if _, err := fill.ParseColor(hex.Text); err != nil {
			r.w.status.say(sentence(err))
		}
		typing = false
		r.w.refreshView()
	}
	wheel := r.button("", "Choose on a colour wheel", func(*tab) {
		d := dialog.NewColorPicker("Colour", "", func(c color.Color) {
			plain, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
			r.change(func(*tab) { box.setBytes([4]uint8{plain.R, plain.G, plain.B, plain.A}) })
		}, r.w.Window)
		d.Advanced = true
		d.Show()
		d.SetColor(box.bytes())
	})
	r.add("Colour", evenly(container.NewStack(wheel, inset(3, 3, swatch)), hex), func(*tab) {
		c := box.bytes()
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
