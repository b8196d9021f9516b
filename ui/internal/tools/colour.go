package tools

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
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The tools' colour: a swatch, its hexadecimal code, and a slider for each channel.

// isLight reports whether a tab's values are linear light, which the swatch shows
// through the sRGB curve as the picture does.
func isLight(t *session.Tab) bool {
	return convert.IsLight(t.Desc.Format) && t.Filtering.Purpose.IsColor()
}

// swatchColour returns the colour as the screen shows it on a tab's texture.
func (p *Panel) swatchColour(t *session.Tab) color.NRGBA {
	var c formats.RGBA
	for i, v := range p.box.Colour {
		c[i] = float32(min(max(v, 0), 1))
	}
	if isLight(t) {
		c = srgb.EncodeColor(c)
	}
	narrow := func(v float32) uint8 { return uint8(math.Round(255 * float64(v))) }
	return color.NRGBA{R: narrow(c[0]), G: narrow(c[1]), B: narrow(c[2]), A: narrow(c[3])}
}

// setSwatchColour is the reverse of swatchColour.
func (p *Panel) setSwatchColour(t *session.Tab, c formats.RGBA8) {
	for channel := range formats.Alpha + 1 {
		value := float64(c[channel]) / 255
		if isLight(t) && channel != formats.Alpha {
			value = float64(srgb.Decode(float32(value)))
		}
		p.box.Colour[channel] = value
	}
}

func (p *Panel) addColourRows(r *widgets.Rows) {
	setColour := func(c formats.RGBA8) {
		r.Change(func(t *session.Tab) { p.setSwatchColour(t, c) })
	}
	hex := newHexEntry(r, setColour)
	swatch := canvas.NewRectangle(nil)
	wheel := r.Button("", "Choose from swatches, or under Advanced on a wheel", func(t *session.Tab) {
		p.showColourDialog(p.swatchColour(t), setColour)
	})
	line := widgets.Evenly(container.NewStack(wheel, widgets.Inset(3, 3, swatch)), hex.Field)
	r.Add("Colour", line, func(t *session.Tab) {
		c := p.swatchColour(t)
		hex.ShowValue(fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A))
		c.A = 255
		if swatch.FillColor != c {
			swatch.FillColor = c
			swatch.Refresh()
		}
	})
	for c, name := range []string{"Red", "Green", "Blue", "Alpha"} {
		r.Number(widgets.Number{
			Label: name, Hint: "0 to 1 over the channel's range. On a float format, type any value",
			High: 1, Step: 1.0 / 255, Open: true,
			At: func(*session.Tab) *float64 { return &p.box.Colour[c] },
		})
	}
}

// newHexEntry says what is wrong with a code only when it is left, since most beginnings of one are wrong.
func newHexEntry(r *widgets.Rows, typed func(formats.RGBA8)) *widgets.Entry {
	hex := r.NewEntry(func(text string) {
		if c, err := formats.ParseColor(text); err == nil {
			typed(c)
		}
	})
	leave := hex.OnBlur
	hex.OnBlur = func() {
		if _, err := formats.ParseColor(hex.Text); err != nil {
			r.Say(wording.Sentence(err))
		}
		leave()
	}
	return hex
}

func (p *Panel) showColourDialog(first color.Color, chosen func(formats.RGBA8)) {
	d := dialog.NewColorPicker("Colour", "", func(c color.Color) {
		plain, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
		chosen(formats.RGBA8{plain.R, plain.G, plain.B, plain.A})
	}, p.host.Window)
	d.Advanced = true
	d.SetColor(first)
	d.Show()
}
