// Package colour is the colour picker: a square of saturation and value, bars for hue and alpha, the hexadecimal
// code, an intensity for float formats, the exact values, and the recent colours.
package colour

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// mostStops keeps white within a half float.
const mostStops = 15

// picker keeps the places of its controls, since a colour does not tell them all: a grey has any hue, and a dark
// colour at a high intensity is also a bright one at a low intensity.
type picker struct {
	colour *[4]float64 // as texels hold it

	hsv
	stops    float64
	encoding encoding
	mixed    [3]float64 // the red, green and blue that the controls stand for
}

// AddRows adds the controls of a colour, which is as texels hold it.
func AddRows(r *widgets.Rows, colour *[4]float64, prefs *session.Preferences) {
	p := &picker{colour: colour}
	p.addPads(r) // first, since it follows the colour for the rest
	p.addRecent(r, prefs)
	r.Typed(widgets.Typed{Label: "Hex code", Parse: p.parseCode, Format: p.code})
	p.addIntensity(r)
	p.addValues(r)
}

// follow moves the controls to a colour that came from elsewhere.
func (p *picker) follow(t *session.Tab) {
	e, rgb := encodingOf(t), [3]float64(p.colour[:3])
	if e == p.encoding && rgb == p.mixed {
		return
	}
	seen, stops := e.split(*p.colour)
	p.hsv = p.movedTo(seen)
	p.stops, p.encoding, p.mixed = stops, e, rgb
}

// mix sets the colour from the controls.
func (p *picker) mix() {
	*p.colour = p.encoding.join(p.rgb(), p.stops, p.colour[formats.Alpha])
	p.mixed = [3]float64(p.colour[:3])
}

func (p *picker) addPads(r *widgets.Rows) {
	moveTo := func(c hsv) {
		r.Change(func(*session.Tab) {
			p.hsv = c
			p.mix()
		})
	}
	pure := func(hue float64) color.NRGBA { return narrow(hsv{hue, 1, 1}.rgb(), 1) }
	square := newPad(r.Hint, "Saturation across, and brightness up",
		func(x, y float64) color.NRGBA { return narrow(hsv{p.hue, x, y}.rgb(), 1) },
		func(x, y float64) { moveTo(hsv{p.hue, x, y}) })
	hue := newBar(r.Hint, "Hue", pure, func(y float64) { moveTo(hsv{y, p.saturation, p.value}) })
	alpha := newBar(r.Hint, "Alpha",
		func(y float64) color.NRGBA { return narrow(p.rgb(), y) },
		func(y float64) { r.Change(func(*session.Tab) { p.colour[formats.Alpha] = y }) })
	bars := container.NewHBox(widgets.Gap(3), hue, widgets.Gap(1), alpha)
	r.Add("", widgets.Inset(4, 4, container.NewBorder(nil, nil, nil, bars, square)), func(t *session.Tab) {
		p.follow(t)
		square.set(p.saturation, p.value, pure(p.hue))
		hue.set(0, p.hue, color.NRGBA{})
		alpha.set(0, unit(p.colour[formats.Alpha]), narrow(p.rgb(), 1))
	})
}

func (p *picker) addRecent(r *widgets.Rows, prefs *session.Preferences) {
	var swatches [session.MostRecentColours]*Swatch
	var cells []fyne.CanvasObject
	for i := range swatches {
		swatches[i] = NewSwatch(r.Button("", "A colour that you painted with", func(*session.Tab) {
			leaveField(swatches[i].Root)
			if i < len(prefs.RecentColours) {
				*p.colour = prefs.RecentColours[i]
			}
		}))
		cells = append(cells, container.NewStack(swatches[i].Root)) // a grid would close up round a hidden cell
	}
	r.Add("", widgets.Inset(0, 2, widgets.Evenly(cells...)), func(t *session.Tab) {
		for i, swatch := range swatches {
			used := i < len(prefs.RecentColours)
			if used {
				swatch.Set(OnScreen(t, prefs.RecentColours[i]))
			}
			if widgets.SetVisible(swatch.Root, used) {
				cells[i].Refresh()
			}
		}
	}).Visible = func(*session.Tab) bool { return len(prefs.RecentColours) > 0 }
}

// code leaves the intensity out.
func (p *picker) code(*session.Tab) string {
	c := narrow(p.rgb(), p.colour[formats.Alpha])
	return fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A)
}

func (p *picker) parseCode(_ *session.Tab, text string) error {
	c, err := formats.ParseColor(text)
	if err != nil {
		return err
	}
	seen := [3]float64{float64(c[0]) / 255, float64(c[1]) / 255, float64(c[2]) / 255}
	p.hsv = p.movedTo(seen)
	p.colour[formats.Alpha] = float64(c[formats.Alpha]) / 255
	p.mix()
	return nil
}

func (p *picker) addIntensity(r *widgets.Rows) {
	own := widgets.NewRows(r.Host) // so that only this control mixes the colour anew
	own.Changed = p.mix
	own.Number(widgets.Number{
		Label: "Intensity", Hint: "For HDR, in stops: each doubles the colour", High: mostStops, Step: 0.1,
		At: func(*session.Tab) *float64 { return &p.stops },
	})
	row := r.Add("", own.Root, func(t *session.Tab) { own.Show(t) })
	row.Visible = func(t *session.Tab) bool { return encodingOf(t).float }
}

// addValues adds a field for each channel: 0 to 1 over its range, or on a float format any value.
func (p *picker) addValues(r *widgets.Rows) {
	var cells []fyne.CanvasObject
	var shows []func(*session.Tab)
	for c, letter := range widgets.ChannelLetters {
		entry, show := r.NumberField(widgets.Number{
			High: 1, Open: true, At: func(*session.Tab) *float64 { return &p.colour[c] },
		})
		label := widgets.WithWidth(12, widget.NewLabel(letter))
		cells = append(cells, container.NewBorder(nil, nil, label, nil, entry.Field))
		shows = append(shows, show)
	}
	r.Add("", widgets.Evenly(cells...), func(t *session.Tab) {
		for _, show := range shows {
			show(t)
		}
	})
}

// leaveField takes the keyboard from any field in an object's window, which would otherwise keep what was typed.
func leaveField(o fyne.CanvasObject) {
	if c := widgets.CanvasOf(o); c != nil && c.Focused() != nil {
		c.Unfocus()
	}
}
