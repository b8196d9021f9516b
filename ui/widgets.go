package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Small widgets that the panels share. Their setters skip what has not changed,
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
	values []T
	value  T
	label  func(T) string
	about  func(T) string
	show   hinter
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
	}
	return c
}

func (c *choice[T]) offer(values []T) {
	if slices.Equal(values, c.values) {
		return
	}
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
func (c *choice[T]) MouseOut()                     { c.Select.MouseOut(); c.show("") }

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

func setText(l *widget.Label, text string) {
	if l.Text != text {
		l.SetText(text)
	}
}

func setImportance(l *widget.Label, importance widget.Importance) {
	if l.Importance != importance {
		l.Importance = importance
		l.Refresh()
	}
}

// setVisible reports whether it changed anything, in which case the parent needs a new layout.
func setVisible(o fyne.CanvasObject, visible bool) bool {
	switch {
	case o.Visible() == visible:
		return false
	case visible:
		o.Show()
	default:
		o.Hide()
	}
	return true
}

// paragraph is wrapping text that takes no room while it is empty. It never reads its text as markup.
type paragraph struct{ *widget.RichText }

func newParagraph() paragraph {
	p := paragraph{widget.NewRichTextWithText("")}
	p.Wrapping = fyne.TextWrapWord
	p.Hide()
	return p
}

// set reports whether the text or its colour changed.
func (p paragraph) set(text string, colour fyne.ThemeColorName) bool {
	segment, ok := p.Segments[0].(*widget.TextSegment)
	if !ok || segment.Text == text && segment.Style.ColorName == colour {
		return false
	}
	segment.Text, segment.Style.ColorName = text, colour
	setVisible(p.RichText, text != "")
	p.Refresh()
	return true
}

const (
	plainText = theme.ColorNameForeground
	quietText = theme.ColorNamePlaceHolder
)

func heading(text string) *widget.Label {
	return widget.NewLabelWithStyle(text, fyne.TextAlignLeading, fyne.TextStyle{Bold: true})
}

// fixedWidth stacks its objects at one width, whatever they ask for.
type fixedWidth float32

func (w fixedWidth) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	layout.NewStackLayout().Layout(objects, size)
}

func (w fixedWidth) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(float32(w), layout.NewStackLayout().MinSize(objects).Height)
}

func withWidth(width float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(fixedWidth(width), o)
}

func inset(vertical, horizontal float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

func gap(width float32) fyne.CanvasObject {
	space := canvas.NewRectangle(nil)
	space.SetMinSize(fyne.NewSize(width, 0))
	return space
}
