// Package side is the panel to the right of the picture. It has a button for each page and shows one of them;
// other packages fill the pages.
package side

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Width is that of the panel, without its separator.
const Width = 264

// Page is one of the panel's pages.
type Page struct {
	Name, Hint string
	// AddRows builds the page, when it is first opened.
	AddRows func(*widgets.Rows)
	// Instead, if set, may return other rows to show in the page's place.
	Instead func() *widgets.Rows
}

// Panel holds the pages.
type Panel struct {
	Root *fyne.Container

	host    widgets.Host
	pages   []Page
	buttons []*widgets.Button
	built   []*widgets.Rows
	scroll  *container.Scroll
	shown   *widgets.Rows
}

// New returns a panel of pages, which are indexed by [session.Page]. A page's button calls open.
func New(host widgets.Host, pages []Page, open func(session.Page)) *Panel {
	p := &Panel{host: host, pages: pages, built: make([]*widgets.Rows, len(pages))}
	p.scroll = container.NewVScroll(container.NewWithoutLayout())
	bar := widgets.Spread()
	for i, page := range pages {
		button := widgets.NewButton(host.Hint, page.Name, nil, page.Hint, func() { open(session.Page(i)) })
		p.buttons = append(p.buttons, button)
		bar.Add(button)
	}
	column := container.NewBorder(widgets.Inset(1, 2, bar), nil, nil, nil, p.scroll)
	p.Root = container.NewBorder(nil, nil, widget.NewSeparator(), nil, widgets.WithWidth(Width, column))
	return p
}

func (p *Panel) rowsOf(current session.Page) *widgets.Rows {
	page := p.pages[current]
	if page.Instead != nil {
		if r := page.Instead(); r != nil {
			return r
		}
	}
	if p.built[current] == nil {
		p.built[current] = widgets.NewRows(p.host)
		page.AddRows(p.built[current])
	}
	return p.built[current]
}

// Show turns to a page, and brings that up to date with a tab.
func (p *Panel) Show(t *session.Tab, current session.Page) {
	for i, button := range p.buttons {
		button.SetOn(session.Page(i) == current)
	}
	r := p.rowsOf(current)
	moved := r.Show(t)
	if r != p.shown {
		p.shown = r
		p.scroll.Content = widgets.Inset(2, 4, r.Root)
		p.scroll.Offset = fyne.Position{}
		moved = true
	}
	if moved {
		p.scroll.Refresh()
	}
}
