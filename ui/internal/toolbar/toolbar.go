// Package toolbar is the row of controls over the picture: the modes, the current mode's own controls, and the
// channels and the zoom.
package toolbar

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/icons"
	"github.com/texelier/texelier/ui/internal/keys"
	materialpage "github.com/texelier/texelier/ui/internal/material"
	"github.com/texelier/texelier/ui/internal/viewpage"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Host is what the toolbar needs of the window.
type Host struct {
	Rows     widgets.Host
	Tooltips *widgets.Tooltips
	Prefs    *session.Preferences
	SetMode  func(*session.Tab, session.Mode)
	ZoomTo   func(zoom float64)
}

// The sizes of the controls, which together fit the default window in every mode.
const (
	lineHeight   = 25
	iconWidth    = 24
	channelWidth = 18
	zoomWidth    = 46
	listWidth    = 100
)

// Bar is the toolbar.
type Bar struct {
	Root *fyne.Container

	host Host
	rows *widgets.Rows
	zoom *widget.Label
}

var modeHints = [...]string{
	session.SheetMode:    "Every level, face and slice at once",
	session.SurfaceMode:  "One surface, large. Or double-click it in the sheet",
	session.SpaceMode:    "On a shape, from inside a cube, or through a volume",
	session.CompareMode:  "Against another format, or another texture",
	session.MaterialMode: "With its normal, roughness and other maps, lit, on a shape or your own model",
}

// ModeKey returns the digit that picks a mode.
func ModeKey(m session.Mode) keys.Key { return keys.Char('1' + rune(m)) }

// New returns a toolbar that is blank until the first Show.
func New(host Host) *Bar {
	b := &Bar{host: host, rows: widgets.NewRows(host.Rows)}
	b.zoom = widget.NewLabelWithStyle("", fyne.TextAlignTrailing, fyne.TextStyle{})
	modes := b.group(container.NewHBox(), b.addModeButtons)
	look := b.group(container.NewHBox(), b.addLookControls)
	ofMode := b.group(container.NewHBox(), b.addModeControls)
	stepper := b.group(container.NewStack(), b.addStepper)
	// In a narrow window these scroll, where they would otherwise run into their neighbours.
	middle := container.NewHScroll(container.NewBorder(nil, nil, ofMode, nil, stepper))
	line := container.NewBorder(nil, nil, modes, look, middle)
	b.Root = widgets.Inset(1, 2, widgets.WithHeight(lineHeight, line))
	b.rows.Root = b.Root // so that the rows notice when the whole bar needs other room
	return b
}

// group puts the controls that add makes into a box.
func (b *Bar) group(box *fyne.Container, add func(*widgets.Rows)) *fyne.Container {
	b.rows.Root = box
	add(b.rows)
	return box
}

// Show brings the toolbar up to date. zoom is in pixels to a texel, or 0 without a picture.
func (b *Bar) Show(t *session.Tab, zoom float64) {
	widgets.SetText(b.zoom, zoomName(zoom))
	if b.rows.Show(t) {
		b.host.Tooltips.Hide() // its button may have moved or gone
		b.Root.Refresh()
	}
}

// button returns a button with a tooltip, and with a longer hint for the status bar.
func (b *Bar) button(tip widgets.Tip, hint string, act func(*session.Tab)) *widgets.Button {
	button := b.rows.Button("", hint, act)
	button.Tip, button.Tooltips = tip, b.host.Tooltips
	return button
}

func (b *Bar) iconButton(icon fyne.Resource, tip widgets.Tip, hint string, act func(*session.Tab)) *widgets.Button {
	button := b.button(tip, tip.Key.After(hint), act)
	button.Icon = icon
	return button
}

func (b *Bar) addSwitch(o widgets.Toggle, icon fyne.Resource) *widgets.Row {
	button := b.iconButton(icon, widgets.Tip{Name: o.Label, Key: o.Key}, o.Hint, o.Flip)
	return b.rows.Add("", widgets.WithWidth(iconWidth, button), func(t *session.Tab) { button.SetOn(o.IsOn(t)) })
}

func (b *Bar) addModeButtons(r *widgets.Rows) {
	for m := range session.ModeCount {
		tip := widgets.Tip{Name: m.String(), Key: ModeKey(m)}
		button := b.button(tip, tip.Key.After(modeHints[m]), func(t *session.Tab) { b.host.SetMode(t, m) })
		button.Text = m.String()
		r.Add("", button, func(t *session.Tab) { button.SetOn(t.Mode == m) })
	}
}

func (b *Bar) addLookControls(r *widgets.Rows) {
	reset := func(t *session.Tab) { *t.Exposure() = 0 }
	exposure := b.button(widgets.Tip{Name: "Reset the exposure"}, "Exposure, set with E and Shift+E", reset)
	r.When(func(t *session.Tab) bool { return *t.Exposure() != 0 }, func() {
		r.Add("", exposure, func(t *session.Tab) {
			exposure.SetLabel(fmt.Sprintf("%+.1f EV", *t.Exposure()), nil)
		})
	})
	r.When((*session.Tab).ShowsTexels, func() {
		for c := range formats.Alpha + 1 {
			b.addChannelButton(c)
		}
	})
	r.Add("", widgets.WithWidth(zoomWidth, b.zoom), nil)
	fit := b.iconButton(icons.Fit, widgets.Tip{Name: "Fit", Key: keys.Char('f')}, "Fit the window", (*session.Tab).Fit)
	r.Add("", widgets.WithWidth(iconWidth, fit), nil)
	actual := b.iconButton(icons.ActualSize, widgets.Tip{Name: "100%", Key: keys.Control(fyne.Key0)},
		"One texel to one pixel", func(*session.Tab) { b.host.ZoomTo(1) })
	r.Add("", widgets.WithWidth(iconWidth, actual), nil).Visible = (*session.Tab).ShowsTexels
}

func (b *Bar) addChannelButton(c formats.Channel) {
	letter := widgets.ChannelLetters[c]
	tip := widgets.Tip{Name: fmt.Sprintf("Show %v alone", c), Key: keys.Char(rune("rgba"[c]))}
	hint := fmt.Sprintf("Show %v alone, as grey (%s). Shift+click shows or hides it among the others", c, letter)
	button := b.button(tip, hint, func(t *session.Tab) {
		if keys.Held()&fyne.KeyModifierShift != 0 {
			t.Display.Hidden[c] = !t.Display.Hidden[c]
		} else {
			t.Display.Solo(c)
		}
	})
	button.Text = letter
	b.rows.Add("", widgets.WithWidth(channelWidth, button), func(t *session.Tab) {
		someHidden := t.Display.Hidden != [4]bool{}
		button.SetOn(someHidden && !t.Display.Hidden[c])
	})
}

func (b *Bar) addModeControls(r *widgets.Rows) {
	r.When(session.InMode(session.SheetMode), func() {
		b.addSwitch(viewpage.TrueSize, icons.TrueSize).Visible = func(t *session.Tab) bool { return t.Desc.Levels > 1 }
		b.addSwitch(viewpage.SliceGrid, icons.Slices).Visible = (*session.Tab).OffersSliceGrid
	})
	r.When(session.InMode(session.SurfaceMode), func() {
		b.addSwitch(viewpage.Tile, icons.Tile)
		b.addSwitch(viewpage.BlockGrid(b.host.Prefs), icons.BlockGrid)
	})
	r.When((*session.Tab).OnSurfaceOfMaterial, func() {
		b.addSwitch(materialpage.UVs, icons.UVs)
		b.addSwitch(materialpage.Inset, icons.Inset)
	})
	r.When(session.InMode(session.SpaceMode), func() { addShapeChoice(r) })
	r.When((*session.Tab).InMaterialView, func() {
		addMaterialShapeChoice(r)
		b.addSwitch(materialpage.Split, icons.Split)
	})
	r.When(session.InMode(session.CompareMode), func() {
		addPairingChoice(r)
		flips := func(t *session.Tab) bool { return t.Pair.Pairing == view.Flipping }
		b.addSwitch(viewpage.ShowB, icons.ShowB).Visible = flips
	})
	r.When(func(t *session.Tab) bool { return t.Holding.Samples > 1 && t.ShowsTexels() }, func() { addSampleChoice(r) })
	r.When((*session.Tab).CanPlay, b.addPlayButton)
}

func addShapeChoice(r *widgets.Rows) {
	hint := widgets.Says[view.Shape]("What the texture is shown on. Drag to turn or pan, and zoom with the wheel")
	list := widgets.NewChoice(r.Hint, nil, view.Shape.String, hint, func(shape view.Shape) {
		r.Change(func(t *session.Tab) { t.SetShape(shape) })
	})
	r.Add("", widgets.WithWidth(listWidth+12, list), func(t *session.Tab) {
		list.Offer(view.Shapes(t.Desc.Kind))
		list.Set(t.Space.Shape)
	})
}

func addMaterialShapeChoice(r *widgets.Rows) {
	hint := widgets.Says[material.Shape]("Drag to turn it, zoom with the wheel, and pan with Space+drag")
	list := widgets.NewChoice(r.Hint, nil, material.Shape.String, hint, func(shape material.Shape) {
		r.Change(func(t *session.Tab) { t.Material.SetShape(shape) })
	})
	r.Add("", widgets.WithWidth(listWidth, list), func(t *session.Tab) {
		list.Offer(t.Material.Shapes())
		list.Set(t.Material.Shape())
	})
}

func addPairingChoice(r *widgets.Rows) {
	s := viewpage.Pairing
	list := widgets.NewChoice(r.Hint, s.Values, s.Name, widgets.Says[view.Pairing](s.Hint), func(p view.Pairing) {
		r.Change(func(t *session.Tab) { *s.At(t) = p })
	})
	r.Add("", widgets.WithWidth(listWidth, list), func(t *session.Tab) { list.Set(*s.At(t)) })
}

func (b *Bar) addPlayButton() {
	play := b.iconButton(icons.Play, widgets.Tip{Name: "Play or pause", Key: keys.Char('p')},
		"Play the animation, or the slices or layers as a flipbook", (*session.Tab).TogglePlay)
	b.rows.Add("", widgets.WithWidth(iconWidth, play), func(t *session.Tab) {
		play.SetOn(t.Playing)
		if t.Playing {
			play.SetLabel("", icons.Pause)
		} else {
			play.SetLabel("", icons.Play)
		}
	})
}

func addSampleChoice(r *widgets.Rows) {
	list := widgets.NewChoice(r.Hint, nil, sampleName, widgets.Says[int]("The mean of all samples, or one of them"),
		func(picked int) { r.Change(func(t *session.Tab) { t.Display.Sample = picked }) })
	r.Add("", widgets.WithWidth(92, list), func(t *session.Tab) {
		all := make([]int, t.Holding.Samples+1)
		for i := range all {
			all[i] = i
		}
		list.Offer(all)
		list.Set(t.Display.Sample)
	})
}

func sampleName(sample int) string {
	if sample == 0 {
		return "Resolved"
	}
	return "Sample " + strconv.Itoa(sample-1)
}

func zoomName(zoom float64) string {
	switch {
	case zoom == 0:
		return ""
	case zoom < 0.1:
		return fmt.Sprintf("%.1f%%", 100*zoom)
	}
	return fmt.Sprintf("%.0f%%", 100*zoom)
}
