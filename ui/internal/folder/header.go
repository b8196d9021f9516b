package folder

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// thumbSize is the side of a thumbnail, in units of the interface.
type thumbSize int

const usualThumbSize thumbSize = 112

var (
	thumbSizes     = []thumbSize{72, usualThumbSize, 180, 256}
	thumbSizeNames = []string{"Small", "Medium", "Large", "Huge"}
)

func (s thumbSize) String() string { return thumbSizeNames[slices.Index(thumbSizes, s)] }

// thumbSizeOf returns the usual size for one that is not on offer.
func thumbSizeOf(stored int) thumbSize {
	if slices.Contains(thumbSizes, thumbSize(stored)) {
		return thumbSize(stored)
	}
	return usualThumbSize
}

var orderWords = map[browse.Order]struct{ title, hint string }{
	browse.ByName:   {title: "Name", hint: "Sort by name"},
	browse.BySize:   {title: "Size", hint: "Sort by the texels of the top level"},
	browse.ByMemory: {title: "Memory", hint: "Sort by video memory, with all levels, faces and layers"},
	browse.ByFormat: {title: "Format", hint: "Sort by format"},
	browse.ByDate:   {title: "Date", hint: "Sort by when the file was last changed"},
}

// header is the line over the files: where they are, how they show, and the filter.
type header struct {
	root       fyne.CanvasObject
	where      *widgets.Label
	subfolders *widgets.Check
	order      *widgets.Choice[browse.Order]
	direction  *widgets.Button
	size       *widgets.Choice[thumbSize]
	grid, list *widgets.Button
	filter     *widgets.Field
}

func newHeader(p *Page) *header {
	hint := p.host.Hint
	h := &header{where: widgets.NewLabel(hint), filter: widgets.NewField()}
	h.filter.PlaceHolder = "Filter: name, bc7, normal, >2048, >4MB…"
	h.filter.OnChanged = func(text string) {
		p.files.ScrollToTop()
		p.SetFilter(text)
	}
	h.subfolders = widgets.NewCheck(hint, "Subfolders", "Show the files of all the folders below this one too",
		func(on bool) { p.prefer(func(b *session.Browsing) { b.Subfolders = on }) })
	h.order = widgets.NewChoice(hint, browse.Orders,
		func(o browse.Order) string { return "By " + string(o) },
		func(o browse.Order) string { return orderWords[o].hint }, p.sortBy)
	h.direction = widgets.NewButton(hint, "", directionIcon(false), "Sort the other way round",
		func() { p.sortBy(p.look.Order) })
	h.size = widgets.NewChoice(hint, thumbSizes, thumbSize.String, widgets.Says[thumbSize]("The size of thumbnails"),
		func(size thumbSize) {
			p.prefer(func(b *session.Browsing) { b.ThumbnailSize, b.AsList = int(size), false })
		})
	showAsList := func(on bool) func() {
		return func() { p.prefer(func(b *session.Browsing) { b.AsList = on }) }
	}
	h.grid = widgets.NewButton(hint, "Grid", nil, "Show thumbnails", showAsList(false))
	h.list = widgets.NewButton(hint, "List", nil, "List format, size, memory and findings", showAsList(true))

	up := widgets.NewButton(hint, "", theme.MoveUpIcon(), "The folder above (Backspace)", p.goUp)
	const gap = 6
	controls := container.NewHBox(
		h.subfolders, widgets.Gap(gap),
		widgets.WithWidth(100, h.order), h.direction, widgets.Gap(gap),
		widgets.WithWidth(80, h.size), h.grid, h.list, widgets.Gap(gap),
		widgets.WithWidth(246, h.filter))
	// It scrolls so that it never widens a small window.
	h.root = container.NewHScroll(widgets.Inset(3, 4, container.NewBorder(nil, nil, up, controls, h.where)))
	return h
}

func (h *header) show(l look) {
	h.subfolders.Set(l.Subfolders)
	h.order.Set(l.Order)
	h.direction.SetLabel("", directionIcon(l.Descending))
	h.size.Set(l.size)
	h.grid.SetOn(!l.asList)
	h.list.SetOn(l.asList)
}

func (h *header) showPath(path string) {
	h.where.Hint = path
	widgets.SetText(&h.where.Label, path)
}
