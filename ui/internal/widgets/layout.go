package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Text and spacing.

// SetText changes a label's text, if that differs.
func SetText(l *widget.Label, text string) {
	if l.Text != text {
		l.SetText(text)
	}
}

// SetImportance changes a label's colour, if that differs.
func SetImportance(l *widget.Label, importance widget.Importance) {
	if l.Importance != importance {
		l.Importance = importance
		l.Refresh()
	}
}

// SetVisible reports whether it changed anything, in which case the parent needs a new layout.
func SetVisible(o fyne.CanvasObject, visible bool) bool {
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

// Paragraph is wrapping text that takes no room while it is empty. It never reads its text as markup.
type Paragraph struct{ *widget.RichText }

// NewParagraph returns an empty paragraph.
func NewParagraph() Paragraph {
	p := Paragraph{widget.NewRichTextWithText("")}
	p.Wrapping = fyne.TextWrapWord
	p.Hide()
	return p
}

// Set reports whether the text or its colour changed.
func (p Paragraph) Set(text string, colour fyne.ThemeColorName) bool {
	segment, ok := p.Segments[0].(*widget.TextSegment)
	if !ok || segment.Text == text && segment.Style.ColorName == colour {
		return false
	}
	segment.Text, segment.Style.ColorName = text, colour
	SetVisible(p.RichText, text != "")
	p.Refresh()
	return true
}

// The colours of ordinary text, and of text that matters less.
const (
	PlainText = theme.ColorNameForeground
	QuietText = theme.ColorNamePlaceHolder
)

// Heading returns a bold label.
func Heading(text string) *widget.Label {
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

// WithWidth makes an object ask for a width. With 0, its text cannot widen the panel that it is in.
func WithWidth(width float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(fixedWidth(width), o)
}

// fixedHeight stacks its objects at one height, and asks for no width.
type fixedHeight float32

func (fixedHeight) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	layout.NewStackLayout().Layout(objects, size)
}

func (h fixedHeight) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, float32(h)) }

// WithHeight makes a line ask for a height, whatever is on it, and keeps it from widening the window.
func WithHeight(height float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(fixedHeight(height), o)
}

// Inset puts a margin round an object.
func Inset(vertical, horizontal float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

// Gap returns empty space of a width.
func Gap(width float32) fyne.CanvasObject {
	space := canvas.NewRectangle(nil)
	space.SetMinSize(fyne.NewSize(width, 0))
	return space
}

// NewFigures returns a label for columns of figures.
func NewFigures() *widget.Label {
	return &widget.Label{
		TextStyle:  fyne.TextStyle{Monospace: true},
		SizeName:   theme.SizeNameCaptionText,
		Truncation: fyne.TextTruncateClip,
	}
}

// Rule returns a horizontal line with some room round it.
func Rule() fyne.CanvasObject { return Inset(2, 0, widget.NewSeparator()) }

// Evenly shares a line out, however long the labels are.
func Evenly(objects ...fyne.CanvasObject) fyne.CanvasObject {
	return WithWidth(0, container.NewGridWithColumns(len(objects), objects...))
}

// spread gives each object of a line the width that it asks for, and an equal share of what is left.
type spread struct{}

func (s spread) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	share := (size.Width - s.MinSize(objects).Width) / float32(len(objects))
	var x float32
	for _, o := range objects {
		width := o.MinSize().Width + share
		o.Move(fyne.NewPos(x, 0))
		o.Resize(fyne.NewSize(width, size.Height))
		x += width + theme.Padding()
	}
}

func (spread) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return layout.NewHBoxLayout().MinSize(objects)
}

// Spread fills a line with objects whose labels are too unlike in length for [Evenly].
func Spread(objects ...fyne.CanvasObject) *fyne.Container { return container.New(spread{}, objects...) }

// WithSize makes an object ask for at least a size.
func WithSize(width, height float32, o fyne.CanvasObject) *fyne.Container {
	space := canvas.NewRectangle(nil)
	space.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(space, o)
}

// PixelScale returns the device pixels to a unit of the interface.
func PixelScale(c fyne.Canvas) float64 {
	const far = 10000 // so that rounding to a pixel hardly counts
	x, _ := c.PixelCoordinateForPosition(fyne.NewPos(far, 0))
	return float64(x) / far
}

// Covers reports whether an object that shows lies under a position in its window.
func Covers(o fyne.CanvasObject, at fyne.Position) bool {
	inside := at.Subtract(fyne.CurrentApp().Driver().AbsolutePositionForObject(o))
	return o.Visible() && inside.X >= 0 && inside.Y >= 0 && inside.X < o.Size().Width && inside.Y < o.Size().Height
}
