package ui

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/view"
)

// toolbar holds the controls of the view, over the picture.
type toolbar struct {
	root *fyne.Container

	sheet, surface, trueSize, play, exposure *hintButton
	channels                                 [4]*hintButton
	sample                                   *choice[int]
	sampleBox, stepper                       *fyne.Container
	slider                                   *widget.Slider
	column, zoom                             *widget.Label
}

func newToolbar(w *window) *toolbar {
	b := &toolbar{}
	button := func(label string, icon fyne.Resource, hint string, act func(*tab)) *hintButton {
		return newButton(w.status.hint, label, icon, hint, w.onView(act))
	}
	b.sheet = button("Sheet", nil, "Every level, face and slice at once (1)", func(t *tab) { w.setMode(sheetMode) })
	b.surface = button("Surface", nil, "One surface, large (2, or double-click it in the sheet)", func(t *tab) { w.setMode(surfaceMode) })
	b.trueSize = button("True size", nil, "Show each level at its own size, not all at equal size (T)", toggleTrueSize)
	b.play = button("Play", theme.MediaPlayIcon(), "Play or pause the animation (P)", (*tab).togglePlay)
	b.exposure = button("", nil, "Exposure, set with E and Shift+E. Click to reset", func(t *tab) { t.display.Exposure = 0 })
	b.sample = newChoice(w.status.hint, nil, sampleName, says[int]("The mean of all samples, or one of them"), func(sample int) {
		w.onView(func(t *tab) { t.display.Sample = sample })()
	})
	b.sampleBox = withWidth(92, b.sample)
	left := container.NewHBox(withWidth(58, b.sheet), withWidth(58, b.surface), gap(6), b.trueSize, b.play, b.sampleBox)

	right := container.NewHBox(b.exposure, gap(4))
	for c := range formats.Alpha + 1 {
		letter := "RGBA"[c : c+1]
		b.channels[c] = button(letter, nil, fmt.Sprintf("Show %v alone, as grey (%s)", c, letter), func(t *tab) { t.solo(c) })
		right.Add(withWidth(24, b.channels[c]))
	}
	b.zoom = widget.NewLabelWithStyle("", fyne.TextAlignTrailing, fyne.TextStyle{})
	right.Add(withWidth(56, b.zoom))
	right.Add(withWidth(34, button("Fit", nil, "Fit the window (F)", func(t *tab) { t.navigator().Fit() })))
	right.Add(withWidth(34, button("1:1", nil, "One texel to one pixel (Ctrl+0)", func(*tab) { w.viewport.zoomTo(1) })))

	b.column = widget.NewLabel("")
	b.column.Truncation = fyne.TextTruncateClip
	b.slider = widget.NewSlider(0, 1)
	b.slider.OnChanged = func(column float64) { w.onView(func(t *tab) { t.selectColumn(int(column)) })() }
	b.stepper = container.NewBorder(nil, nil, container.NewHBox(
		button("", theme.NavigateBackIcon(), "Previous face, slice or layer (,)", func(t *tab) { t.stepColumn(-1) }),
		button("", theme.NavigateNextIcon(), "Next face, slice or layer (.)", func(t *tab) { t.stepColumn(1) }),
		withWidth(72, b.column)), nil, b.slider)
	b.root = inset(1, 2, container.NewBorder(nil, nil, left, right, container.NewStack(b.stepper)))
	return b
}

func toggleTrueSize(t *tab) {
	t.sheet.TrueSize = !t.sheet.TrueSize
	t.sheet.Fit()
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
	b.sheet.setOn(t.mode == sheetMode)
	b.surface.setOn(t.mode == surfaceMode)
	b.trueSize.setOn(t.sheet.TrueSize)
	if t.playing {
		b.play.setLabel("Pause", theme.MediaPauseIcon())
	} else {
		b.play.setLabel("Play", theme.MediaPlayIcon())
	}
	b.play.setOn(t.playing)
	b.exposure.setLabel(fmt.Sprintf("%+.1f EV", t.display.Exposure), nil)
	for c, button := range b.channels {
		button.setOn(t.display.Solo && int(t.display.Channel) == c)
	}
	setText(b.zoom, zoomName(zoom))

	samples := make([]int, t.holding.Samples+1)
	for i := range samples {
		samples[i] = i
	}
	b.sample.offer(samples)
	b.sample.set(t.display.Sample)

	moved := false
	for o, visible := range map[fyne.CanvasObject]bool{
		b.trueSize:  t.mode == sheetMode && t.desc.Levels > 1,
		b.play:      t.canPlay(),
		b.sampleBox: t.holding.Samples > 1,
		b.exposure:  t.display.Exposure != 0,
		b.stepper:   b.showColumn(t),
	} {
		moved = setVisible(o, visible) || moved
	}
	if moved {
		b.root.Refresh()
	}
}

// showColumn reports whether there are faces, slices or layers to step through.
func (b *toolbar) showColumn(t *tab) bool {
	if !t.hasPicture() || t.mode != surfaceMode {
		return false
	}
	last, at := float64(view.Columns(t.desc, t.selected.Level)-1), float64(view.Column(t.desc, t.selected))
	if last == 0 {
		return false
	}
	setText(b.column, view.ColumnName(t.desc, t.selected))
	if b.slider.Max != last || b.slider.Value != at {
		b.slider.Max, b.slider.Value = last, at
		b.slider.Refresh()
	}
	return true
}
