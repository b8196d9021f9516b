// Package toolbar holds the controls of the view, over the picture: a line for every mode, and a line for the
// current mode.
package toolbar

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/viewpage"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Host is what the toolbar needs of the window.
type Host struct {
	Rows    widgets.Host
	Prefs   *session.Preferences
	SetMode func(*session.Tab, session.Mode)
	ZoomTo  func(zoom float64)
}

// Bar is the toolbar.
type Bar struct {
	Root *fyne.Container

	host Host
	rows *widgets.Rows
	zoom *widget.Label
}

var modeHints = [...]string{
	session.SheetMode:   "Every level, face and slice at once",
	session.SurfaceMode: "One surface, large. Or double-click it in the sheet",
	session.SpaceMode:   "On a shape, from inside a cube, or through a volume",
	session.CompareMode: "Against another format, or another texture",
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
	first := container.NewBorder(nil, nil, modes, look)
	second := container.NewStack(widgets.Strut(), container.NewBorder(nil, nil, ofMode, nil, stepper))
	b.Root = widgets.Inset(1, 2, container.NewVBox(widgets.WithWidth(0, first), widgets.WithWidth(0, second)))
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
		b.Root.Refresh()
	}
}

// addRadio adds a button that is highlighted while on holds.
func addRadio(r *widgets.Rows, label, hint string, act func(*session.Tab), on func(*session.Tab) bool) *widgets.Row {
	button := r.Button(" "+label+" ", hint, act)
	return r.Add("", button, func(t *session.Tab) { button.SetOn(on(t)) })
}

func addSwitch(r *widgets.Rows, o widgets.Toggle) *widgets.Row {
	return addRadio(r, o.Label, o.Key.After(o.Hint), o.Flip, o.IsOn)
}

func (b *Bar) addModeButtons(r *widgets.Rows) {
	for m := range session.CompareMode + 1 {
		set := func(t *session.Tab) { b.host.SetMode(t, m) }
		addRadio(r, m.String(), ModeKey(m).After(modeHints[m]), set, session.InMode(m))
	}
}

func (b *Bar) addLookControls(r *widgets.Rows) {
	exposure := r.Button("", "Exposure, set with E and Shift+E. Click to reset", func(t *session.Tab) {
		t.Display.Exposure = 0
	})
	r.When(func(t *session.Tab) bool { return t.Display.Exposure != 0 }, func() {
		r.Add("", exposure, func(t *session.Tab) {
			exposure.SetLabel(fmt.Sprintf("%+.1f EV", t.Display.Exposure), nil)
		})
	})
	for c := range formats.Alpha + 1 {
		addChannelButton(r, c)
	}
	r.Add("", widgets.WithWidth(54, b.zoom), nil)
	r.Add("", widgets.WithWidth(34, r.Button("Fit", "Fit the window (F)", (*session.Tab).Fit)), nil)
	hint := keys.Control(fyne.Key0).After("One texel to one pixel")
	r.Add("", widgets.WithWidth(34, r.Button("1:1", hint, func(*session.Tab) { b.host.ZoomTo(1) })), nil)
}

func addChannelButton(r *widgets.Rows, c formats.Channel) {
	letter := widgets.ChannelLetters[c]
	hint := fmt.Sprintf("Show %v alone, as grey (%s). Shift+click shows or hides it among the others", c, letter)
	press := func(t *session.Tab) {
		if keys.Held()&fyne.KeyModifierShift != 0 {
			t.Display.Hidden[c] = !t.Display.Hidden[c]
		} else {
			t.Display.Solo(c)
		}
	}
	addRadio(r, letter, hint, press, func(t *session.Tab) bool {
		someHidden := t.Display.Hidden != [4]bool{}
		return someHidden && !t.Display.Hidden[c]
	})
}

func (b *Bar) addModeControls(r *widgets.Rows) {
	addSwitch(r, viewpage.TrueSize).Visible = func(t *session.Tab) bool {
		return t.Mode == session.SheetMode && t.Desc.Levels > 1
	}
	r.When(session.InMode(session.SurfaceMode), func() {
		addSwitch(r, viewpage.Tile)
		addSwitch(r, viewpage.BlockGrid(b.host.Prefs))
	})
	r.When(session.InMode(session.SpaceMode), func() {
		for shape := range view.Slice + 1 {
			button := addRadio(r, shape.String(), "Drag to turn or pan, and zoom with the wheel",
				func(t *session.Tab) { t.SetShape(shape) },
				func(t *session.Tab) bool { return t.Shows(shape) })
			button.Visible = func(t *session.Tab) bool { return t.Suits(shape) }
		}
	})
	r.When(session.InMode(session.CompareMode), func() {
		for _, pairing := range viewpage.Pairing.Values {
			addRadio(r, pairing.String(), viewpage.Pairing.Hint,
				func(t *session.Tab) { t.Pair.Pairing = pairing },
				func(t *session.Tab) bool { return t.Pair.Pairing == pairing })
		}
		addSwitch(r, viewpage.ShowB).Visible = func(t *session.Tab) bool { return t.Pair.Pairing == view.Flipping }
	})
	r.When((*session.Tab).CanPlay, func() { addPlayButton(r) })
	r.When(func(t *session.Tab) bool { return t.Holding.Samples > 1 }, func() { addSampleChoice(r) })
}

func addPlayButton(r *widgets.Rows) {
	play := r.Button("", "Play the animation, or the slices or layers as a flipbook (P)", (*session.Tab).TogglePlay)
	r.Add("", play, func(t *session.Tab) {
		play.SetOn(t.Playing)
		if t.Playing {
			play.SetLabel("Pause", theme.MediaPauseIcon())
		} else {
			play.SetLabel("Play", theme.MediaPlayIcon())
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

// addStepper adds the arrows and the slider that go through the faces, slices or layers.
func (b *Bar) addStepper(r *widgets.Rows) {
	arrow := func(icon fyne.Resource, hint string, by int) *widgets.Button {
		return widgets.NewButton(r.Hint, "", icon, hint, r.OnView(func(t *session.Tab) { t.StepColumn(by) }))
	}
	name := widget.NewLabel("")
	name.Truncation = fyne.TextTruncateClip
	bar := widgets.NewSlider(r.Hint, "The face, slice or layer", 0, 1, 1, func(column float64) {
		r.Change(func(t *session.Tab) {
			at, _ := t.Column()
			t.StepColumn(int(column) - at)
		})
	})
	arrows := container.NewHBox(
		widgets.Gap(4),
		arrow(theme.NavigateBackIcon(), "Previous face, slice or layer (,)", -1),
		arrow(theme.NavigateNextIcon(), "Next face, slice or layer (.)", 1),
		widgets.WithWidth(72, name))
	r.Add("", container.NewBorder(nil, nil, arrows, nil, bar), func(t *session.Tab) {
		at, count := t.Column()
		widgets.SetText(name, columnName(t))
		bar.SetMax(float64(count - 1))
		bar.Set(float64(at))
	}).Visible = hasColumns
}

func hasColumns(t *session.Tab) bool {
	if !t.HasPicture() || t.Mode == session.SheetMode {
		return false
	}
	_, count := t.Column()
	return count > 1
}

func columnName(t *session.Tab) string {
	switch at, _ := t.Column(); {
	case t.Shows(view.Slice):
		return fmt.Sprint(t.Space.Axis, " ", at)
	case t.Mode == session.SpaceMode && t.Desc.Kind == texture.KindCube:
		return fmt.Sprint("cube ", at)
	}
	return t.Desc.ColumnName(t.Selected)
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
