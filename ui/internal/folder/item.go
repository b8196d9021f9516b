package folder

import (
	"context"
	"image"
	"image/color"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// item is what a cell of the grid and a row of the list share: the selection, the mouse and a thumbnail.
// It is reused for other entries as they scroll by.
type item struct {
	widget.BaseWidget
	page  *Page
	index int
	hint  string

	frame   *canvas.Rectangle
	picture *canvas.Raster
	icon    *widget.Icon

	pixels  image.Image
	showing itemKey
	cancel  context.CancelFunc // of the thumbnail that is on its way
}

// itemKey is all that a thumbnail depends on.
type itemKey struct {
	path    string
	listing int
	thumb   browse.Thumb
}

func (it *item) init(p *Page) {
	it.page = p
	it.frame = canvas.NewRectangle(nil)
	it.frame.CornerRadius = 4
	it.icon = widget.NewIcon(nil)
	it.pixels = image.Transparent
	it.picture = canvas.NewRaster(func(int, int) image.Image { return it.pixels })
	it.cancel = func() {}
}

func (it *item) valid() bool { return it.index < len(it.page.Shown) }

// showEntry shows the selection, and has the thumbnail loaded if that may have changed. filled is called with each
// card that then shows, which is an empty one first if the entry is another.
func (it *item) showEntry(entry browse.Entry, edge float32, filled func(browse.Card)) {
	p := it.page
	it.showSelected(p.Selected[entry.Name])
	scale := widgets.PixelScale(p.host.Canvas)
	thumb := browse.Thumb{Edge: int(float64(edge)*scale + 0.5), Backdrop: p.host.Theme().Backdrop(scale)}
	key := itemKey{path: filepath.Join(p.Path, entry.Name), listing: p.Listings, thumb: thumb}
	if key == it.showing {
		return
	}
	fill := func(card browse.Card) {
		it.showCard(entry, card)
		filled(card)
	}
	it.cancel()
	if key.path != it.showing.path || key.thumb != it.showing.thumb { // a new listing alone keeps the old picture up
		fill(browse.Card{})
	}
	it.showing = key
	if entry.Folder {
		return
	}
	ctx, cancel := p.whileInSight()
	it.cancel = cancel
	p.host.Cards.Ask(ctx, key.path, thumb, it.index, func(card browse.Card) {
		p.host.Documents.Post(func() {
			if ctx.Err() == nil {
				fill(card)
			}
		})
	})
}

func (it *item) showSelected(selected bool) {
	fill := theme.Color(theme.ColorNameBackground)
	if selected {
		fill = theme.Color(theme.ColorNameSelection)
	}
	if it.frame.FillColor != fill {
		it.frame.FillColor = fill
		it.frame.Refresh()
	}
}

func (it *item) showCard(entry browse.Entry, card browse.Card) {
	var icon fyne.Resource
	it.pixels = image.Transparent
	switch {
	case entry.Folder:
		icon = theme.FolderIcon()
	case card.Err != nil:
		icon = theme.BrokenImageIcon()
	case card.Picture != nil:
		it.pixels = card.Picture
	}
	if it.icon.Resource != icon {
		it.icon.SetResource(icon)
	}
	it.picture.Refresh()
}

func (it *item) MouseDown(e *desktop.MouseEvent) {
	how := browse.Only
	switch {
	case e.Modifier&fyne.KeyModifierShift != 0:
		how = browse.Range
	case e.Modifier&fyne.KeyModifierShortcutDefault != 0:
		how = browse.Toggle
	}
	it.page.host.Canvas.Unfocus()
	if it.valid() {
		it.page.pick(it.index, how)
	}
}

func (it *item) DoubleTapped(*fyne.PointEvent) {
	if it.valid() {
		it.page.open(it.index)
	}
}

func (it *item) MouseUp(*desktop.MouseEvent)    {}
func (it *item) MouseIn(*desktop.MouseEvent)    { it.page.host.Hint(it.hint) }
func (it *item) MouseMoved(*desktop.MouseEvent) {}
func (it *item) MouseOut()                      { it.page.host.Hint("") }

func place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

// fittedText is a line that loses its middle where it is too wide for its place.
type fittedText struct {
	*canvas.Text
	whole string
	width float32 // that it was fitted to
}

func newFittedText(alignment fyne.TextAlign) *fittedText {
	t := &fittedText{Text: canvas.NewText("", nil)}
	t.Alignment = alignment
	return t
}

func (t *fittedText) set(whole string, ink color.Color) {
	const margin, shortest = 4, 4 // in units, and in runes
	width := t.Size().Width
	if whole == t.whole && width == t.width && ink == t.Color {
		return
	}
	t.whole, t.width, t.Color = whole, width, ink
	text := whole
	for runes := len([]rune(whole)); runes > shortest; {
		share := (width - margin) / fyne.MeasureText(text, t.TextSize, t.TextStyle).Width
		if share >= 1 {
			break
		}
		runes = max(int(float32(runes)*share), shortest)
		text = wording.Shortened(whole, runes)
	}
	t.Text.Text = text
	t.Refresh()
}
