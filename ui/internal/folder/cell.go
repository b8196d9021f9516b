package folder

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
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// A cell's measures, in units of the interface.
const (
	thumbEdge  = 112
	cellWidth  = 148
	cellHeight = thumbEdge + 38
)

// cell shows one entry. The grid reuses it for others as it scrolls.
type cell struct {
	widget.BaseWidget
	page  *Page
	index int

	frame         *canvas.Rectangle
	picture       *canvas.Raster
	icon          *widget.Icon
	name, caption *canvas.Text

	pixels  image.Image
	hint    string
	showing cellKey
	cancel  context.CancelFunc // of the thumbnail that is on its way
}

// cellKey is all that a cell's thumbnail depends on.
type cellKey struct {
	path    string
	listing int
	thumb   browse.Thumb
}

func newCell(p *Page) *cell {
	c := &cell{
		page:    p,
		frame:   canvas.NewRectangle(nil),
		icon:    widget.NewIcon(nil),
		name:    canvas.NewText("", nil),
		caption: canvas.NewText("", nil),
		pixels:  image.Transparent,
		cancel:  func() {},
	}
	c.ExtendBaseWidget(c)
	c.picture = canvas.NewRaster(func(int, int) image.Image { return c.pixels })
	c.name.Alignment = fyne.TextAlignCenter
	c.caption.Alignment = fyne.TextAlignCenter
	c.caption.TextSize = theme.CaptionTextSize()
	c.frame.CornerRadius = 4
	place := func(o fyne.CanvasObject, x, y, width, height float32) {
		o.Move(fyne.NewPos(x, y))
		o.Resize(fyne.NewSize(width, height))
	}
	place(c.frame, 0, 0, cellWidth, cellHeight)
	place(c.picture, (cellWidth-thumbEdge)/2, 4, thumbEdge, thumbEdge)
	place(c.icon, cellWidth/2-32, thumbEdge/2-28, 64, 64)
	place(c.name, 0, thumbEdge+5, cellWidth, 16)
	place(c.caption, 0, thumbEdge+20, cellWidth, 15)
	p.cells = append(p.cells, c)
	return c
}

func (c *cell) MinSize() fyne.Size { return fyne.NewSize(cellWidth, cellHeight) }

func (c *cell) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(c.frame, c.picture, c.icon, c.name, c.caption))
}

func (c *cell) show(index int) {
	c.index = index
	if !c.valid() {
		return
	}
	p := c.page
	entry := p.Shown[index]
	c.showSelected(p.Selected[entry.Name])

	colours, scale := p.host.Theme(), widgets.PixelScale(p.host.Canvas)
	thumb := browse.Thumb{Edge: int(thumbEdge*scale + 0.5), Backdrop: colours.Backdrop(scale)}
	key := cellKey{path: filepath.Join(p.Path, entry.Name), listing: p.Listings, thumb: thumb}
	if key == c.showing {
		return
	}
	c.cancel()
	if key.path != c.showing.path || key.thumb != c.showing.thumb { // a new listing alone keeps the old picture up
		c.name.Text = fitting(entry.Name, c.name.TextSize)
		c.name.Color = colours.Ink().Strong
		c.caption.Color = colours.Ink().Text
		c.name.Refresh()
		c.fill(entry, browse.Card{})
	}
	c.showing = key
	if !entry.Folder {
		c.load(entry, key)
	}
}

func (c *cell) showSelected(selected bool) {
	fill := theme.Color(theme.ColorNameBackground)
	if selected {
		fill = theme.Color(theme.ColorNameSelection)
	}
	if c.frame.FillColor != fill {
		c.frame.FillColor = fill
		c.frame.Refresh()
	}
}

func (c *cell) load(entry browse.Entry, key cellKey) {
	host := c.page.host
	ctx, cancel := context.WithCancel(context.Background())
	c.cancel = cancel
	host.Session.InBackground(func() func() {
		card := host.Cards.Get(ctx, key.path, key.thumb)
		return func() {
			if ctx.Err() == nil {
				c.fill(entry, card)
			}
		}
	})
}

// fitting shortens a line to a cell's width.
func fitting(line string, size float32) string {
	const longest, shortest = 40, 4 // in runes
	tooWide := func(text string) bool { return fyne.MeasureText(text, size, fyne.TextStyle{}).Width > cellWidth-4 }
	text := line
	for most := min(len([]rune(line)), longest); most > shortest && tooWide(text); most -= 2 {
		text = wording.Shortened(line, most-2)
	}
	return text
}

func (c *cell) fill(entry browse.Entry, card browse.Card) {
	var icon fyne.Resource
	c.pixels = image.Transparent
	c.hint = entry.Name + "  ·  " + card.Caption
	switch {
	case entry.Folder:
		icon = theme.FolderIcon()
		c.hint = entry.Name
	case card.Err != nil:
		icon = theme.BrokenImageIcon()
		c.hint = card.Err.Error()
		card.Caption = "Cannot be read"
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

func (c *cell) valid() bool { return c.index < len(c.page.Shown) }

func (c *cell) MouseDown(e *desktop.MouseEvent) {
	how := browse.Only
	switch {
	case e.Modifier&fyne.KeyModifierShift != 0:
		how = browse.Range
	case e.Modifier&fyne.KeyModifierShortcutDefault != 0:
		how = browse.Toggle
	}
	c.page.host.Canvas.Unfocus()
	if c.valid() {
		c.page.pick(c.index, how)
	}
}

func (c *cell) DoubleTapped(*fyne.PointEvent) {
	if c.valid() {
		c.page.open(c.index)
	}
}

func (c *cell) MouseUp(*desktop.MouseEvent)    {}
func (c *cell) MouseIn(*desktop.MouseEvent)    { c.page.host.Hint(c.hint) }
func (c *cell) MouseMoved(*desktop.MouseEvent) {}
func (c *cell) MouseOut()                      { c.page.host.Hint("") }
