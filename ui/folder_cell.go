package ui

import (
	"context"
	"image"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/browse"
)

const (
	thumbEdge = 112
	cellWidth = 148
)

// folderCell shows one entry. The grid reuses it for others as it scrolls.
type folderCell struct {
	widget.BaseWidget
	page  *folderPage
	index int

	frame         *canvas.Rectangle
	picture       *canvas.Raster
	icon          *widget.Icon
	name, caption *canvas.Text

	pixels  image.Image
	hint    string
	showing cellKey
	cancel  context.CancelFunc
}

type cellKey struct {
	path    string
	listing int
	thumb   browse.Thumb
}

func newFolderCell(p *folderPage) *folderCell {
	c := &folderCell{
		page: p, frame: canvas.NewRectangle(nil), icon: widget.NewIcon(nil), name: canvas.NewText("", nil), caption: canvas.NewText("", nil),
		pixels: image.Transparent, cancel: func() {},
	}
	c.ExtendBaseWidget(c)
	c.picture = canvas.NewRaster(func(int, int) image.Image { return c.pixels })
	c.name.Alignment, c.caption.Alignment, c.caption.TextSize, c.frame.CornerRadius = fyne.TextAlignCenter, fyne.TextAlignCenter, theme.CaptionTextSize(), 4
	place := func(o fyne.CanvasObject, x, y, width, height float32) {
		o.Move(fyne.NewPos(x, y))
		o.Resize(fyne.NewSize(width, height))
	}
	place(c.frame, 0, 0, cellWidth, c.MinSize().Height)
	place(c.picture, (cellWidth-thumbEdge)/2, 4, thumbEdge, thumbEdge)
	place(c.icon, cellWidth/2-32, thumbEdge/2-28, 64, 64)
	place(c.name, 0, thumbEdge+5, cellWidth, 16)
	place(c.caption, 0, thumbEdge+20, cellWidth, 15)
	p.cells = append(p.cells, c)
	return c
}

func (c *folderCell) MinSize() fyne.Size { return fyne.NewSize(cellWidth, thumbEdge+38) }

func (c *folderCell) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(c.frame, c.picture, c.icon, c.name, c.caption))
}

func (c *folderCell) show(index int) {
	p, w := c.page, c.page.w
	if c.index = index; index >= len(p.Shown) {
		return
	}
	entry, scale := p.Shown[index], pixelScale(w.Canvas())
	fill := theme.Color(theme.ColorNameBackground)
	if p.Selected[entry.Name] {
		fill = theme.Color(theme.ColorNameSelection)
	}
	if c.frame.FillColor != fill {
		c.frame.FillColor = fill
		c.frame.Refresh()
	}
	key := cellKey{filepath.Join(p.Path, entry.Name), p.Listings, browse.Thumb{Edge: int(thumbEdge*scale + 0.5), Backdrop: w.theme.backdrop(scale)}}
	if key == c.showing {
		return
	}
	c.cancel()
	if key.path != c.showing.path || key.thumb != c.showing.thumb {
		c.name.Text, c.name.Color, c.caption.Color = fitting(entry.Name, c.name.TextSize), w.theme.pick(text), w.theme.pick(quiet)
		c.name.Refresh()
		c.fill(entry, browse.Card{})
	}
	if c.showing = key; entry.Folder {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	c.cancel = cancel
	w.inBackground(func() func() {
		card := w.cards.Get(ctx, key.path, key.thumb)
		return func() {
			if ctx.Err() == nil {
				c.fill(entry, card)
			}
		}
	})
}

// fitting shortens a line to a cell's width.
func fitting(line string, size float32) string {
	text := line
	for most := min(len([]rune(line)), 40); most > 4 && fyne.MeasureText(text, size, fyne.TextStyle{}).Width > cellWidth-4; most -= 2 {
		text = shortened(line, most-2)
	}
	return text
}

func (c *folderCell) fill(entry browse.Entry, card browse.Card) {
	var icon fyne.Resource
	c.pixels, c.hint = image.Transparent, entry.Name+"  ·  "+card.Caption
	switch {
	case entry.Folder:
		icon, c.hint = theme.FolderIcon(), entry.Name
	case card.Err != nil:
		icon, c.hint, card.Caption = theme.BrokenImageIcon(), card.Err.Error(), "Cannot be read"
	case card.Picture != nil:
		c.pixels = card.Picture
	}
	if c.icon.Resource != icon {
		c.icon.SetResource(icon)
	}
	c.caption.Text = fitting(card.Caption, c.caption.TextSize)
	c.caption.Refresh()
	c.picture.Refresh()
}

func (c *folderCell) valid() bool { return c.index < len(c.page.Shown) }

func (c *folderCell) MouseDown(e *desktop.MouseEvent) {
	how := browse.Only
	switch {
	case e.Modifier&fyne.KeyModifierShift != 0:
		how = browse.Range
	case e.Modifier&fyne.KeyModifierShortcutDefault != 0:
		how = browse.Toggle
	}
	if c.page.w.Canvas().Unfocus(); c.valid() {
		c.page.pick(c.index, how)
	}
}

func (c *folderCell) DoubleTapped(*fyne.PointEvent) {
	if c.valid() {
		c.page.open(c.index)
	}
}

func (c *folderCell) MouseUp(*desktop.MouseEvent)    {}
func (c *folderCell) MouseIn(*desktop.MouseEvent)    { c.page.w.status.hint(c.hint) }
func (c *folderCell) MouseMoved(*desktop.MouseEvent) {}
func (c *folderCell) MouseOut()                      { c.page.w.status.hint("") }
