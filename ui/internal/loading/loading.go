// Package loading is the page that shows the first rows of a large picture while the rest is read.
package loading

import (
	"fmt"
	"image"
	"image/draw"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/thumbnail"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Page has the picture where the viewport is going to have it, under a line that says how far it is.
type Page struct {
	Root *fyne.Container

	rows    *session.FirstRows
	caption *widget.Label
	picture *canvas.Raster
}

// New returns a page for one window. margins is what the panels take of its sides, and stop gives up reading.
func New(c fyne.Canvas, theme widgets.Theme, margins fyne.Layout, stop func()) *Page {
	const lineHeight = 27 // as the toolbar
	p := &Page{caption: widget.NewLabel("")}
	p.picture = Picture(c, theme, func() *session.FirstRows { return p.rows })
	line := container.NewBorder(nil, nil, nil, widget.NewButton("Cancel", stop), p.caption)
	p.Root = container.New(margins, container.NewBorder(widgets.WithHeight(lineHeight, line), nil, nil, nil, p.picture))
	return p
}

// Show brings the page up to date.
func (p *Page) Show(rows *session.FirstRows) {
	const longest = 48
	p.rows = rows
	percent := 100 * rows.Rows / rows.Picture.Rect.Dy()
	name := wording.Shortened(rows.Name, longest)
	widgets.SetText(p.caption, fmt.Sprintf("Reading %s, %s: %d%%", name, view.SizeName(rows.Size), percent))
	p.picture.Refresh()
}

// Picture draws the rows that there are whenever it is painted.
func Picture(c fyne.Canvas, theme widgets.Theme, latest func() *session.FirstRows) *canvas.Raster {
	picture := canvas.NewRaster(func(width, height int) image.Image {
		return drawRows(latest(), image.Pt(width, height), widgets.PixelScale(c), theme)
	})
	picture.ScaleMode = canvas.ImageScalePixels
	return picture
}

func drawRows(rows *session.FirstRows, size image.Point, scale float64, theme widgets.Theme) image.Image {
	out := image.NewRGBA(image.Rectangle{Max: size})
	backdrop := theme.Backdrop(scale)
	draw.Draw(out, out.Rect, image.NewUniform(backdrop.Background), image.Point{}, draw.Src)
	if rows == nil || out.Rect.Empty() {
		return out
	}
	d := texture.Desc{Width: rows.Size.Width, Height: rows.Size.Height, Depth: 1, Layers: 1, Levels: 1}
	stage := view.Stage{Desc: d, Size: size, Scale: scale}
	whole := new(view.Single).Layout(stage, texture.Surface{}).Quads[0].Rect.Pixels()
	read := whole
	read.Max.Y = whole.Min.Y + whole.Dy()*rows.Rows/rows.Picture.Rect.Dy()
	thumbnail.Stretch(out, whole, read, rows.Picture, backdrop)
	return out
}
