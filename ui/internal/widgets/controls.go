// Package widgets has what the panels are built from: controls that explain themselves in the status bar,
// columns of rows that follow the current tab, spacing, and the theme.
//
// Every panel is brought up to date after every change, and each refresh of a Fyne widget repaints the whole
// window. So the setters here skip what has not changed, and none of them calls a control's own callback.
package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Hinter shows a control's explanation while the pointer is on it; "" clears it.
type Hinter func(text string)

// Button is a button that explains itself.
type Button struct {
	widget.Button
	Tip       Tip
	Tooltips  *Tooltips // nil for a button without a tip
	TipBeside bool      // for a button in a column, where a tip below would cover the next

	hint string
	show Hinter
	flat bool
}

// NewButton returns a button with a label, an icon or both.
func NewButton(show Hinter, label string, icon fyne.Resource, hint string, tapped func()) *Button {
	b := &Button{hint: hint, show: show}
	b.Text, b.Icon, b.OnTapped = label, icon, tapped
	b.ExtendBaseWidget(b)
	return b
}

// MouseIn shows the hint.
func (b *Button) MouseIn(e *desktop.MouseEvent) {
	b.Button.MouseIn(e)
	b.show(b.hint)
	if b.Tooltips != nil {
		b.Tooltips.offer(b.Tip, b, b.TipBeside)
	}
}

// MouseOut clears the hint.
func (b *Button) MouseOut() {
	b.Button.MouseOut()
	b.clearHint()
}

// Tapped clears the hint, since the button may be about to go.
func (b *Button) Tapped(e *fyne.PointEvent) {
	b.clearHint()
	b.Button.Tapped(e)
}

func (b *Button) clearHint() {
	b.show("")
	if b.Tooltips != nil {
		b.Tooltips.Hide()
	}
}

// SetOn highlights a button that stands for the current choice.
func (b *Button) SetOn(on bool) {
	importance := widget.MediumImportance
	if b.flat {
		importance = widget.LowImportance
	}
	if on {
		importance = widget.HighImportance
	}
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}

// Flatten leaves the button without a background, unless it is on or under the pointer.
func (b *Button) Flatten() {
	b.flat = true
	b.Importance = widget.LowImportance
}

// SetLabel changes the text and the icon.
func (b *Button) SetLabel(label string, icon fyne.Resource) {
	if b.Text != label || b.Icon != icon {
		b.Text, b.Icon = label, icon
		b.Refresh()
	}
}

// Check is a check box that explains itself.
type Check struct {
	widget.Check
	hint string
	show Hinter
}

// NewCheck returns an unticked check box.
func NewCheck(show Hinter, label, hint string, changed func(bool)) *Check {
	c := &Check{hint: hint, show: show}
	c.Text, c.OnChanged = label, changed
	c.ExtendBaseWidget(c)
	return c
}

// MouseIn shows the hint.
func (c *Check) MouseIn(e *desktop.MouseEvent) {
	c.Check.MouseIn(e)
	c.show(c.hint)
}

// MouseOut clears the hint.
func (c *Check) MouseOut() {
	c.Check.MouseOut()
	c.show("")
}

// Tapped flips the tick, and does not keep the keyboard.
func (c *Check) Tapped(e *fyne.PointEvent) {
	c.Check.Tapped(e)
	giveBackKeys(c)
}

// Set does not call OnChanged.
func (c *Check) Set(on bool) {
	if c.Checked != on {
		c.Checked = on
		c.Refresh()
	}
}

// Slider is a slider that explains itself.
type Slider struct {
	widget.Slider
	hint string
	show Hinter
}

// NewSlider returns a slider at its low end.
func NewSlider(show Hinter, hint string, low, high, step float64, changed func(float64)) *Slider {
	s := &Slider{hint: hint, show: show}
	s.Min, s.Max = low, max(high, low+step)
	s.Step = step
	s.Value = low
	s.OnChanged = changed
	s.ExtendBaseWidget(s)
	return s
}

// MouseIn shows the hint.
func (s *Slider) MouseIn(e *desktop.MouseEvent) {
	s.Slider.MouseIn(e)
	s.show(s.hint)
}

// MouseOut clears the hint.
func (s *Slider) MouseOut() {
	s.Slider.MouseOut()
	s.show("")
}

// Tapped moves the slider, and does not keep the keyboard.
func (s *Slider) Tapped(e *fyne.PointEvent) {
	s.Slider.Tapped(e)
	giveBackKeys(s)
}

// Set does not call OnChanged.
func (s *Slider) Set(v float64) {
	if s.Value != v {
		s.Value = v
		s.Refresh()
	}
}

// SetMax moves the high end.
func (s *Slider) SetMax(high float64) {
	if s.Max != high {
		s.Max = high
		s.Refresh()
	}
}

// Label is a line whose whole text, or more, shows as its hint.
type Label struct {
	widget.Label
	Hint string
	show Hinter
}

// NewLabel returns an empty label.
func NewLabel(show Hinter) *Label {
	l := &Label{show: show}
	l.Truncation = fyne.TextTruncateEllipsis
	l.ExtendBaseWidget(l)
	return l
}

// MouseIn shows the hint.
func (l *Label) MouseIn(*desktop.MouseEvent) { l.show(l.Hint) }

// MouseMoved completes [desktop.Hoverable].
func (l *Label) MouseMoved(*desktop.MouseEvent) {}

// MouseOut clears the hint.
func (l *Label) MouseOut() { l.show("") }

// CanvasOf returns the canvas that an object is on, or nil.
func CanvasOf(o fyne.CanvasObject) fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(o) }

// giveBackKeys is for after a click, since a focused control would keep the keys that steer the view.
func giveBackKeys(o fyne.CanvasObject) {
	if c := CanvasOf(o); c != nil {
		c.Unfocus()
	}
}

// SetEnabled enables or disables a control, and repaints it only on a change.
func SetEnabled(control fyne.Disableable, enabled bool) {
	switch {
	case enabled && control.Disabled():
		control.Enable()
	case !enabled && !control.Disabled():
		control.Disable()
	}
}
