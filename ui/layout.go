package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Text and spacing that the panels share.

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

// newFigures returns a label for columns of figures.
func newFigures() *widget.Label {
	return &widget.Label{TextStyle: fyne.TextStyle{Monospace: true}, SizeName: theme.SizeNameCaptionText, Truncation: fyne.TextTruncateClip}
}

// tall holds a line as high as a control, whatever else is on it.
func tall() fyne.CanvasObject {
	space := canvas.NewRectangle(nil)
	space.SetMinSize(fyne.NewSize(0, 26))
	return space
}

func rule() fyne.CanvasObject { return inset(2, 0, widget.NewSeparator()) }

// evenly shares a line out, however long the labels are.
func evenly(objects ...fyne.CanvasObject) fyne.CanvasObject {
	return withWidth(0, container.NewGridWithColumns(len(objects), objects...))
}
