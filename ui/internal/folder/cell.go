package folder

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// What a cell has besides its thumbnail, in units of the interface.
const (
	sideRoom    = 36
	captionRoom = 38
)

// cell shows one entry of the grid.
type cell struct {
	item
	edge          float32 // of the thumbnail
	name, caption *fittedText
}

func newGrid(p *Page, edge float32) *widget.GridWrap {
	return widget.NewGridWrap(
		func() int { return len(p.Shown) },
		func() fyne.CanvasObject { return newCell(p, edge) },
		func(index widget.GridWrapItemID, o fyne.CanvasObject) { o.(*cell).show(index) })
}

func newCell(p *Page, edge float32) *cell {
	c := &cell{edge: edge, name: newFittedText(fyne.TextAlignCenter), caption: newFittedText(fyne.TextAlignCenter)}
	c.init(p)
	c.ExtendBaseWidget(c)
	c.caption.TextSize = theme.CaptionTextSize()
	size := c.MinSize()
	iconEdge := edge * 4 / 7
	place(c.frame, 0, 0, size.Width, size.Height)
	place(c.picture, (size.Width-edge)/2, 4, edge, edge)
	place(c.icon, (size.Width-iconEdge)/2, 4+(edge-iconEdge)/2, iconEdge, iconEdge)
	place(c.name, 0, edge+5, size.Width, 16)
	place(c.caption, 0, edge+20, size.Width, 15)
	return c
}

func (c *cell) MinSize() fyne.Size { return fyne.NewSize(c.edge+sideRoom, c.edge+captionRoom) }

func (c *cell) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(c.frame, c.picture, c.icon, c.name.Text, c.caption.Text))
}

func (c *cell) show(index int) {
	c.index = index
	if c.valid() {
		entry := c.page.Shown[index]
		c.showEntry(entry, c.edge, func(card browse.Card) { c.label(entry, card) })
	}
}

func (c *cell) label(entry browse.Entry, card browse.Card) {
	c.hint = entry.Name
	switch {
	case card.Err != nil:
		c.hint = wording.Reworded(card.Err.Error())
		card.Caption = "Cannot be read"
	case card.Caption != "":
		c.hint += "  ·  " + card.Caption
	}
	ink := c.page.host.Theme().Ink()
	c.name.set(filepath.Base(entry.Name), ink.Strong)
	c.caption.set(card.Caption, ink.Text)
}
