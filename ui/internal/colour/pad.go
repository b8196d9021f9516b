package colour

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/widgets"
)

// Pad is a field of colours with a mark that follows a click or a drag. Its places run from 0 to 1, rightwards
// and upwards.
type Pad struct {
	widget.BaseWidget

	hint   string
	show   widgets.Hinter
	picked func(x, y float64)
	isBar  bool // only y counts

	field *canvas.Raster
	base  color.NRGBA // the colour that the field was last painted for
	mark  *fyne.Container
	x, y  float64
}

const (
	padHeight = 104
	barWidth  = 18
	markSize  = 10
)

// newPad returns a pad that has at each place the colour that paint gives, over a checkerboard.
func newPad(show widgets.Hinter, hint string, paint func(x, y float64) color.NRGBA, picked func(x, y float64)) *Pad {
	p := &Pad{hint: hint, show: show, picked: picked, field: newField(paint)}
	p.mark = container.NewStack(ring(color.Black), widgets.Inset(1, 1, ring(color.White)))
	p.ExtendBaseWidget(p)
	return p
}

// newBar returns an upright, narrow pad.
func newBar(show widgets.Hinter, hint string, paint func(y float64) color.NRGBA, picked func(y float64)) *Pad {
	p := newPad(show, hint, func(_, y float64) color.NRGBA { return paint(y) }, func(_, y float64) { picked(y) })
	p.isBar = true
	return p
}

func ring(c color.Color) *canvas.Rectangle {
	return &canvas.Rectangle{FillColor: color.Transparent, StrokeColor: c, StrokeWidth: 1.5, CornerRadius: markSize / 2}
}

func newField(paint func(x, y float64) color.NRGBA) *canvas.Raster {
	return canvas.NewRaster(func(width, height int) image.Image {
		out := image.NewRGBA(image.Rect(0, 0, width, height))
		square := max(min(width, height)/3, 1)
		for y := range height {
			for x := range width {
				c := paint((float64(x)+0.5)/float64(width), 1-(float64(y)+0.5)/float64(height))
				out.SetRGBA(x, y, overChecker(c, x/square+y/square))
			}
		}
		return out
	})
}

func overChecker(c color.NRGBA, square int) color.RGBA {
	under := [2]int{0xcc, 0x88}[square%2]
	blend := func(v uint8) uint8 { return uint8((int(v)*int(c.A) + under*(255-int(c.A))) / 255) }
	return color.RGBA{R: blend(c.R), G: blend(c.G), B: blend(c.B), A: 255}
}

// set moves the mark, and paints the field again if the colour that it depends on has changed.
func (p *Pad) set(x, y float64, base color.NRGBA) {
	if base != p.base {
		p.base = base
		p.field.Refresh()
	}
	if x != p.x || y != p.y {
		p.x, p.y = x, y
		p.placeMark(p.Size())
	}
}

func (p *Pad) placeMark(size fyne.Size) {
	mark := fyne.NewSquareSize(markSize)
	middle := fyne.NewPos(float32(p.x)*size.Width, float32(1-p.y)*size.Height)
	if p.isBar {
		mark = fyne.NewSize(size.Width+2, markSize-2)
		middle.X = size.Width / 2
	}
	p.mark.Resize(mark)
	p.mark.Move(middle.SubtractXY(mark.Width/2, mark.Height/2))
}

// CreateRenderer implements [fyne.Widget].
func (p *Pad) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.New(padLayout{p}, p.field, p.mark))
}

type padLayout struct{ pad *Pad }

func (padLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(barWidth, padHeight) }

func (l padLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	l.pad.field.Resize(size)
	l.pad.placeMark(size)
}

// Tapped picks the colour under the pointer.
func (p *Pad) Tapped(e *fyne.PointEvent) {
	leaveField(p)
	size := p.Size()
	p.picked(unit(float64(e.Position.X/size.Width)), 1-unit(float64(e.Position.Y/size.Height)))
}

// Dragged picks as the pointer goes, and beyond the pad keeps to its edge.
func (p *Pad) Dragged(e *fyne.DragEvent) { p.Tapped(&e.PointEvent) }

// DragEnd completes [fyne.Draggable].
func (p *Pad) DragEnd() {}

// MouseIn shows the hint.
func (p *Pad) MouseIn(*desktop.MouseEvent) { p.show(p.hint) }

// MouseMoved completes [desktop.Hoverable].
func (p *Pad) MouseMoved(*desktop.MouseEvent) {}

// MouseOut clears the hint.
func (p *Pad) MouseOut() { p.show("") }
