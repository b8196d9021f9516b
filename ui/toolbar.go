package ui

import (
	"fmt"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// toolbar holds the controls of the view, over the picture: a line for every mode, and one for the current mode.
type toolbar struct {
	*rows
	zoom *widget.Label
}

var modeHints = [...]string{
	sheetMode:   "Every level, face and slice at once",
	surfaceMode: "One surface, large. Or double-click it in the sheet",
	spaceMode:   "On a shape, from inside a cube, or through a volume",
	compareMode: "Against another format, or another texture",
}

func modeKey(m viewMode) key { return char('1' + rune(m)) }

func (w *window) setMode(t *tab, mode viewMode) {
	switch {
	case mode == t.mode:
	case mode == compareMode:
		if !t.single.Tiled {
			t.pair.Follow(&t.single)
		}
		t.doc.DropPreview()
		w.side.current = comparePage
	case mode == spaceMode && w.side.current != checkPage && w.adjusting == nil:
		w.side.current = viewPage
	}
	t.mode = mode
	w.viewport.reveal()
}

func newToolbar(w *window) *toolbar {
	b := &toolbar{rows: newRows(w), zoom: widget.NewLabelWithStyle("", fyne.TextAlignTrailing, fyne.TextStyle{})}
	modes := b.line(func() {
		for m := range compareMode + 1 {
			b.radio(m.String(), modeKey(m).after(modeHints[m]), func(t *tab) { w.setMode(t, m) }, func(t *tab) bool { return t.mode == m })
		}
	})
	first := container.NewBorder(nil, nil, modes, b.line(b.addLookControls))
	second := container.NewBorder(nil, nil, b.line(b.addModeControls), nil, container.NewStack(b.newStepper()))
	b.root = inset(1, 2, container.NewVBox(withWidth(0, first), withWidth(0, container.NewStack(tall(), second))))
	return b
}

// line puts the controls that add makes side by side.
func (b *toolbar) line(add func()) *fyne.Container {
	b.root = container.NewHBox()
	add()
	return b.root
}

func (b *toolbar) radio(label, hint string, act func(*tab), on func(*tab) bool) *row {
	button := b.button(" "+label+" ", hint, act)
	return b.add("", button, func(t *tab) { button.setOn(on(t)) })
}

func (b *toolbar) switchOf(o toggle) *row {
	return b.radio(o.label, o.keyedHint(), o.flip, func(t *tab) bool { return *o.at(t) })
}

func (b *toolbar) addLookControls() {
	exposure := b.button("", "Exposure, set with E and Shift+E. Click to reset", func(t *tab) { t.display.Exposure = 0 })
	b.add("", exposure, func(t *tab) { exposure.setLabel(fmt.Sprintf("%+.1f EV", t.display.Exposure), nil) }).visible = func(t *tab) bool { return t.display.Exposure != 0 }
	for c := range formats.Alpha + 1 {
		letter := "RGBA"[c : c+1]
		b.radio(letter, fmt.Sprintf("Show %v alone, as grey (%s). Shift+click shows or hides it among the others", c, letter), func(t *tab) {
			if b.w.modifiers()&fyne.KeyModifierShift != 0 {
				t.display.Hidden[c] = !t.display.Hidden[c]
			} else {
				t.display.Solo(c)
			}
		}, func(t *tab) bool { return t.display.Hidden != [4]bool{} && !t.display.Hidden[c] })
	}
	b.add("", withWidth(54, b.zoom), nil)
	b.add("", withWidth(34, b.button("Fit", "Fit the window (F)", func(t *tab) { t.navigator().Fit() })), nil)
	b.add("", withWidth(34, b.button("1:1", control(fyne.Key0).after("One texel to one pixel"), func(*tab) { b.w.viewport.zoomTo(1) })), nil)
}

func inMode(m viewMode) func(*tab) bool { return func(t *tab) bool { return t.mode == m } }

func suits(shape view.Shape) func(*tab) bool {
	return func(t *tab) bool { return slices.Contains(view.Shapes(t.desc.Kind), shape) }
}

func setShape(t *tab, shape view.Shape) {
	t.space.Shape = shape
	t.space.Fit()
}

func (b *toolbar) addModeControls() {
	b.switchOf(trueSizeToggle).visible = func(t *tab) bool { return t.mode == sheetMode && t.desc.Levels > 1 }
	b.when(inMode(surfaceMode), func() {
		b.switchOf(tileToggle)
		b.switchOf(b.w.gridToggles()[1])
	})
	b.when(inMode(spaceMode), func() {
		for shape := range view.Slice + 1 {
			b.radio(shape.String(), "Drag to turn or pan, and zoom with the wheel", func(t *tab) { setShape(t, shape) }, func(t *tab) bool { return t.shows(shape) }).visible = suits(shape)
		}
	})
	b.when(inMode(compareMode), func() {
		for _, p := range pairingSetting.values {
			b.radio(p.String(), pairingSetting.hint, func(t *tab) { t.pair.Pairing = p }, func(t *tab) bool { return t.pair.Pairing == p })
		}
		b.switchOf(flipToggle).visible = func(t *tab) bool { return t.pair.Pairing == view.Flipping }
	})
	play := b.button("", "Play the animation, or the slices or layers as a flipbook (P)", (*tab).togglePlay)
	b.add("", play, func(t *tab) {
		if play.setOn(t.playing); t.playing {
			play.setLabel("Pause", theme.MediaPauseIcon())
		} else {
			play.setLabel("Play", theme.MediaPlayIcon())
		}
	}).visible = (*tab).canPlay
	sample := newChoice(b.w.status.hint, nil, sampleName, says[int]("The mean of all samples, or one of them"), func(sample int) {
		b.change(func(t *tab) { t.display.Sample = sample })
	})
	b.add("", withWidth(92, sample), func(t *tab) {
		samples := make([]int, t.holding.Samples+1)
		for i := range samples {
			samples[i] = i
		}
		sample.offer(samples)
		sample.set(t.display.Sample)
	}).visible = func(t *tab) bool { return t.holding.Samples > 1 }
}

func (b *toolbar) newStepper() fyne.CanvasObject {
	step := func(icon fyne.Resource, hint string, by int) *hintButton {
		return newButton(b.w.status.hint, "", icon, hint, b.w.onView(func(t *tab) { t.stepColumn(by) }))
	}
	name := widget.NewLabel("")
	name.Truncation = fyne.TextTruncateClip
	bar := newSlider(b.w.status.hint, "The face, slice or layer", 0, 1, 1, func(column float64) {
		b.change(func(t *tab) { at, _ := t.column(); t.stepColumn(int(column) - at) })
	})
	stepper := container.NewBorder(nil, nil, container.NewHBox(gap(4),
		step(theme.NavigateBackIcon(), "Previous face, slice or layer (,)", -1), step(theme.NavigateNextIcon(), "Next face, slice or layer (.)", 1), withWidth(72, name)), nil, bar)
	b.all = append(b.all, &row{root: stepper, show: func(t *tab) {
		at, count := t.column()
		setText(name, columnName(t))
		bar.reach(float64(count - 1))
		bar.set(float64(at))
	}, visible: func(t *tab) bool {
		if !t.hasPicture() || t.mode == sheetMode {
			return false
		}
		_, count := t.column()
		return count > 1
	}})
	return stepper
}

func columnName(t *tab) string {
	switch at, _ := t.column(); {
	case t.shows(view.Slice):
		return fmt.Sprint(t.space.Axis, " ", at)
	case t.mode == spaceMode && t.desc.Kind == texture.KindCube:
		return fmt.Sprint("cube ", at)
	}
	return t.desc.ColumnName(t.selected)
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

func (b *toolbar) show(t *tab, zoom float64) {
	if setText(b.zoom, zoomName(zoom)); b.rows.show(t) {
		b.root.Refresh()
	}
}
