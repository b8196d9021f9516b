package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Choice is a drop-down list of typed values.
type Choice[T comparable] struct {
	widget.Select
	values  []T
	value   T
	label   func(T) string
	about   func(T) string
	clicked bool // it has the focus from a click, not from Tab
	show    Hinter
}

// NewChoice returns a list that names each value by label, and explains the one that is picked by about.
func NewChoice[T comparable](show Hinter, values []T, label, about func(T) string, changed func(T)) *Choice[T] {
	c := &Choice[T]{label: label, about: about, show: show}
	c.ExtendBaseWidget(c)
	c.PlaceHolder = " "
	c.Offer(values)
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

// Offer replaces the values to choose from.
func (c *Choice[T]) Offer(values []T) {
	c.values, c.Options = values, nil
	for _, v := range values {
		c.Options = append(c.Options, c.label(v))
	}
}

// Set does not call changed.
func (c *Choice[T]) Set(v T) {
	c.value = v
	if label := c.label(v); c.Selected != label {
		c.Selected = label
		c.Refresh()
	}
}

// MouseIn explains the value that is picked.
func (c *Choice[T]) MouseIn(e *desktop.MouseEvent) {
	c.Select.MouseIn(e)
	c.show(c.about(c.value))
}

// MouseOut clears the hint.
func (c *Choice[T]) MouseOut() {
	c.Select.MouseOut()
	c.show("")
}

// Tapped opens the list.
func (c *Choice[T]) Tapped(e *fyne.PointEvent) {
	c.clicked = true
	c.Select.Tapped(e)
}

// TypedKey passes the key to the window if the focus is only left from a list that closed without a choice.
func (c *Choice[T]) TypedKey(e *fyne.KeyEvent) {
	window := CanvasOf(c)
	if !c.clicked || window == nil || window.OnTypedKey() == nil {
		c.Select.TypedKey(e)
		return
	}
	c.clicked = false
	window.Unfocus()
	window.OnTypedKey()(e)
}

// Says returns an explanation that is the same for every value.
func Says[T any](hint string) func(T) string { return func(T) string { return hint } }
