package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// The controls that the panels share. Their setters skip what has not changed,
// since every refresh repaints the whole window.

// hinter shows a control's explanation while the pointer is on it; "" clears it.
type hinter func(text string)

// hintButton is a button that explains itself.
type hintButton struct {
	widget.Button
	hint string
	show hinter
}

func newButton(show hinter, label string, icon fyne.Resource, hint string, tapped func()) *hintButton {
	b := &hintButton{hint: hint, show: show}
	b.Text, b.Icon, b.OnTapped = label, icon, tapped
	b.ExtendBaseWidget(b)
	return b
}

func (b *hintButton) MouseIn(e *desktop.MouseEvent) { b.Button.MouseIn(e); b.show(b.hint) }
func (b *hintButton) MouseOut()                     { b.Button.MouseOut(); b.show("") }

// Tapped clears the hint, since the button may be about to go.
func (b *hintButton) Tapped(e *fyne.PointEvent) { b.show(""); b.Button.Tapped(e) }

func (b *hintButton) setOn(on bool) {
	importance := widget.MediumImportance
	if on {
		importance = widget.HighImportance
	}
	if b.Importance != importance {
		b.Importance = importance
		b.Refresh()
	}
}

func (b *hintButton) setLabel(label string, icon fyne.Resource) {
	if b.Text != label || b.Icon != icon {
		b.Text, b.Icon = label, icon
		b.Refresh()
	}
}

// hintCheck is a check box that explains itself.
type hintCheck struct {
	widget.Check
	hint string
	show hinter
}

func newCheck(show hinter, label, hint string, changed func(bool)) *hintCheck {
	c := &hintCheck{hint: hint, show: show}
	c.Text, c.OnChanged = label, changed
	c.ExtendBaseWidget(c)
	return c
}

func (c *hintCheck) MouseIn(e *desktop.MouseEvent) { c.Check.MouseIn(e); c.show(c.hint) }
func (c *hintCheck) Tapped(e *fyne.PointEvent)     { c.Check.Tapped(e); giveBackKeys(c) }
func (c *hintCheck) MouseOut()                     { c.Check.MouseOut(); c.show("") }

// set does not call OnChanged.
func (c *hintCheck) set(on bool) {
	if c.Checked != on {
		c.Checked = on
		c.Refresh()
	}
}

// choice is a drop-down list of typed values.
type choice[T comparable] struct {
	widget.Select
	values  []T
	value   T
	label   func(T) string
	about   func(T) string
	clicked bool
	show    hinter
}

func newChoice[T comparable](show hinter, values []T, label, about func(T) string, changed func(T)) *choice[T] {
	c := &choice[T]{label: label, about: about, show: show}
	c.ExtendBaseWidget(c)
	c.PlaceHolder = " "
	c.offer(values)
	c.OnChanged = func(string) {
		if i := c.SelectedIndex(); i >= 0 && c.values[i] != c.value {
			c.value = c.values[i]
			changed(c.value)
		}
		if c.clicked {
			c.clicked = false
			giveBackKeys(c)
		}
	}
	return c
}

func (c *choice[T]) offer(values []T) {
	c.values, c.Options = values, nil
	for _, v := range values {
		c.Options = append(c.Options, c.label(v))
	}
}

// set does not call changed.
func (c *choice[T]) set(v T) {
	c.value = v
	if label := c.label(v); c.Selected != label {
		c.Selected = label
		c.Refresh()
	}
}

func (c *choice[T]) MouseIn(e *desktop.MouseEvent) { c.Select.MouseIn(e); c.show(c.about(c.value)) }
func (c *choice[T]) Tapped(e *fyne.PointEvent)     { c.clicked = true; c.Select.Tapped(e) }
func (c *choice[T]) MouseOut()                     { c.Select.MouseOut(); c.show("") }

func (c *choice[T]) TypedKey(e *fyne.KeyEvent) {
	if to := c.leave(); to != nil {
		to.OnTypedKey()(e)
	} else {
		c.Select.TypedKey(e)
	}
}

// leave gives up a focus that is left from a list that closed without a choice, and returns whom the key is for.
func (c *choice[T]) leave() fyne.Canvas {
	to := canvasOf(c)
	if !c.clicked || to == nil || to.OnTypedKey() == nil {
		return nil
	}
	c.clicked = false
	to.Unfocus()
	return to
}

// says returns an explanation that is the same for every value.
func says[T any](hint string) func(T) string { return func(T) string { return hint } }

// field is a one-line entry that hands the keyboard back to the picture on Enter or Escape.
type field struct {
	widget.Entry
	onBlur func()
	onKey  func(fyne.KeyName) bool // reports whether it took the key
}

func newField() *field {
	f := &field{}
	f.Wrapping, f.Scroll = fyne.TextWrap(fyne.TextTruncateClip), container.ScrollHorizontalOnly
	f.ExtendBaseWidget(f)
	return f
}

func (f *field) TypedKey(e *fyne.KeyEvent) {
	if f.onKey != nil && f.onKey(e.Name) {
		return
	}
	if c := canvasOf(f); c != nil && (e.Name == fyne.KeyEscape || e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter) {
		c.Unfocus()
		return
	}
	f.Entry.TypedKey(e)
}

func (f *field) FocusLost() {
	f.Entry.FocusLost()
	if f.onBlur != nil {
		f.onBlur()
	}
}

// set does not call OnChanged.
func (f *field) set(text string) {
	if f.Text != text {
		changed := f.OnChanged
		f.OnChanged = nil
		f.SetText(text)
		f.OnChanged = changed
	}
}

func canvasOf(o fyne.CanvasObject) fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(o) }

// giveBackKeys is for after a click, since a focused control would keep the keys that steer the view.
func giveBackKeys(o fyne.CanvasObject) {
	if c := canvasOf(o); c != nil {
		c.Unfocus()
	}
}

// slider is one that explains itself.
type slider struct {
	widget.Slider
	hint string
	show hinter
}

func newSlider(show hinter, hint string, low, high, step float64, changed func(float64)) *slider {
	s := &slider{hint: hint, show: show}
	s.Min, s.Max, s.Step, s.Value, s.OnChanged = low, max(high, low+step), step, low, changed
	s.ExtendBaseWidget(s)
	return s
}

func (s *slider) MouseIn(e *desktop.MouseEvent) { s.Slider.MouseIn(e); s.show(s.hint) }
func (s *slider) MouseOut()                     { s.Slider.MouseOut(); s.show("") }
func (s *slider) Tapped(e *fyne.PointEvent)     { s.Slider.Tapped(e); giveBackKeys(s) }

// set does not call OnChanged.
func (s *slider) set(v float64) {
	if s.Value != v {
		s.Value = v
		s.Refresh()
	}
}

func (s *slider) reach(high float64) {
	if s.Max != high {
		s.Max = high
		s.Refresh()
	}
}

// hintLabel is a line whose whole text, or more, shows as its hint.
type hintLabel struct {
	widget.Label
	hint string
	show hinter
}

func newHintLabel(show hinter) *hintLabel {
	l := &hintLabel{show: show}
	l.Truncation = fyne.TextTruncateEllipsis
	l.ExtendBaseWidget(l)
	return l
}

func (l *hintLabel) MouseIn(*desktop.MouseEvent)    { l.show(l.hint) }
func (l *hintLabel) MouseMoved(*desktop.MouseEvent) {}
func (l *hintLabel) MouseOut()                      { l.show("") }
