package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Field is a one-line entry that hands the keyboard back to the picture on Enter or Escape.
type Field struct {
	widget.Entry
	OnBlur func()                  // may be nil
	OnKey  func(fyne.KeyName) bool // may be nil; reports whether it took the key
}

// NewField returns an empty field.
func NewField() *Field {
	f := &Field{}
	f.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	f.Scroll = container.ScrollHorizontalOnly
	f.ExtendBaseWidget(f)
	return f
}

// TypedKey offers the key to OnKey first.
func (f *Field) TypedKey(e *fyne.KeyEvent) {
	if f.OnKey != nil && f.OnKey(e.Name) {
		return
	}
	leaves := e.Name == fyne.KeyEscape || e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter
	if c := CanvasOf(f); c != nil && leaves {
		c.Unfocus()
		return
	}
	f.Entry.TypedKey(e)
}

// FocusLost calls OnBlur.
func (f *Field) FocusLost() {
	f.Entry.FocusLost()
	if f.OnBlur != nil {
		f.OnBlur()
	}
}

// Set does not call OnChanged.
func (f *Field) Set(text string) {
	if f.Text != text {
		changed := f.OnChanged
		f.OnChanged = nil
		f.SetText(text)
		f.OnChanged = changed
	}
}
