// Package modal shows dialogs that answer to Enter and Escape, and whose text is never read as markup.
package modal

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Button is an answer. Pressing it closes the dialog, unless it is to Stay.
type Button struct {
	Label   string
	Default bool // pressed by Enter
	Stay    bool
	Pressed func()
}

// Dialog is an open dialog.
type Dialog struct {
	// OnClosed is called when it closes, with or without an answer. It may be nil.
	OnClosed func()

	popup   *widget.PopUp
	buttons []Button
	main    *keyButton // the default one, or nil
}

// frame is the content of a dialog's popup, by which [TypedKey] finds the dialog.
type frame struct {
	widget.BaseWidget
	dialog  *Dialog
	content fyne.CanvasObject
}

func (f *frame) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(f.content) }

// TypedKey is for a key that no control took, as after a click on a dialog's text.
// It reports whether a popup is open.
func TypedKey(c fyne.Canvas, name fyne.KeyName) bool {
	popup, open := c.Overlays().Top().(*widget.PopUp)
	if !open {
		return false
	}
	if f, ours := popup.Content.(*frame); ours {
		f.dialog.Key(name)
	} else if name == fyne.KeyEscape {
		popup.Hide()
	}
	return true
}

// keyButton passes on the keys that it gets while it has the focus.
type keyButton struct {
	widget.Button
	dialog *Dialog
}

func (b *keyButton) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyEscape:
		b.dialog.Close()
	case fyne.KeyReturn, fyne.KeyEnter:
		b.OnTapped()
	default:
		b.Button.TypedKey(e)
	}
}

// Show opens a dialog, with the focus on its default button.
func Show(c fyne.Canvas, title string, content fyne.CanvasObject, buttons ...Button) *Dialog {
	d := &Dialog{buttons: buttons}
	row := container.NewHBox(layout.NewSpacer())
	for _, b := range buttons {
		button := &keyButton{dialog: d}
		button.Text = "  " + b.Label + "  "
		button.OnTapped = func() { d.press(b) }
		button.ExtendBaseWidget(button)
		if b.Default {
			button.Importance = widget.HighImportance
			d.main = button
		}
		row.Add(button)
	}
	heading := widget.NewLabelWithStyle(title, fyne.TextAlignLeading, fyne.TextStyle{Bold: true})
	heading.Truncation = fyne.TextTruncateEllipsis
	body := container.NewBorder(heading, pad(6, 0, row), nil, nil, content)
	f := &frame{dialog: d, content: pad(8, 10, body)}
	f.ExtendBaseWidget(f)
	d.popup = widget.NewModalPopUp(f, c)
	d.popup.Show()
	d.popup.Resize(d.popup.MinSize()) // wrapped text knows its height only once it has a width
	if d.main != nil {
		c.Focus(d.main)
	}
	return d
}

// DefaultButton returns the button that Enter presses. The dialog must have one.
func (d *Dialog) DefaultButton() fyne.Disableable { return d.main }

func pad(vertical, horizontal float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

func (d *Dialog) press(b Button) {
	if !b.Stay {
		d.Close()
	}
	if b.Pressed != nil {
		b.Pressed()
	}
}

// Key is for an entry in the dialog, and reports whether the key was Enter or Escape.
func (d *Dialog) Key(name fyne.KeyName) bool {
	i := slices.IndexFunc(d.buttons, func(b Button) bool { return b.Default })
	switch {
	case name == fyne.KeyEscape:
		d.Close()
	case i >= 0 && (name == fyne.KeyReturn || name == fyne.KeyEnter):
		d.press(d.buttons[i])
	default:
		return false
	}
	return true
}

// Close closes the dialog without an answer.
func (d *Dialog) Close() {
	d.popup.Hide()
	if d.OnClosed != nil {
		d.OnClosed()
	}
}

// Message shows some text, with one Close button unless others are given.
func Message(c fyne.Canvas, title, text string, buttons ...Button) {
	const width, tallest = 460, 380
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	label.Resize(fyne.NewSize(width, label.MinSize().Height))
	scroll := container.NewVScroll(label)
	scroll.SetMinSize(fyne.NewSize(width, min(label.MinSize().Height, tallest)))
	if len(buttons) == 0 {
		buttons = []Button{{Label: "Close", Default: true}}
	}
	Show(c, title, scroll, buttons...)
}
