package folder

import (
	"context"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// look is how a page shows its files. All of it comes from outside the page, so every folder's tab has the same.
type look struct {
	browse.Arrangement
	asList  bool
	size    thumbSize
	theme   widgets.Theme
	against browse.Against
}

// filesView is the grid or the list.
type filesView interface {
	Refresh()
	ScrollTo(index int)
	ScrollToTop()
}

func (p *Page) wantedLook() look {
	b, checking := p.host.Prefs.Browsing, p.batches.checking()
	return look{
		Arrangement: browse.Arrangement{
			Order: browse.ParseOrder(b.Order), Descending: b.Descending, Subfolders: b.Subfolders, Headers: b.AsList,
		},
		asList:  b.AsList,
		size:    thumbSizeOf(b.ThumbnailSize),
		theme:   p.host.Theme(),
		against: browse.Against{Target: checking.Target, Fallback: checking.Fallback},
	}
}

func (p *Page) prefer(change func(*session.Browsing)) {
	change(&p.host.Prefs.Browsing)
	p.host.Session.Refresh()
}

// sortBy turns the order round if it is the one that holds.
func (p *Page) sortBy(order browse.Order) {
	p.prefer(func(b *session.Browsing) {
		if order == browse.ParseOrder(b.Order) {
			b.Descending = !b.Descending
		} else {
			b.Descending = order.StartsDescending()
		}
		b.Order = string(order)
	})
}

// followLook does nothing unless the look has changed.
func (p *Page) followLook() {
	old, now := p.look, p.wantedLook()
	if now == old {
		return
	}
	p.look = now
	p.header.show(now)
	p.Arrange(now.Arrangement)
	switch {
	case now.asList != old.asList || now.size != old.size:
		p.replaceView()
	case now.Arrangement != old.Arrangement:
		p.files.ScrollToTop()
	}
	if p.table != nil {
		p.table.showOrder(now.Arrangement)
	}
	p.files.Refresh()
}

// replaceView makes a new grid or list, and stops the work for the old one.
func (p *Page) replaceView() {
	p.leaveSight()
	sight, leave := context.WithCancel(context.Background())
	p.leaveSight = leave
	p.whileInSight = func() (context.Context, context.CancelFunc) { return context.WithCancel(sight) }

	var root fyne.CanvasObject
	p.grid, p.table = nil, nil
	if p.look.asList {
		p.table = newTable(p)
		p.files, root = p.table, p.table.root
	} else {
		p.grid = newGrid(p, float32(p.look.size))
		p.files, root = p.grid, p.grid
	}
	p.stage.Objects = []fyne.CanvasObject{root}
	p.stage.Refresh()
	if at := p.Anchor(); at >= 0 {
		p.files.ScrollTo(at)
	}
}

// keySteps returns how far each key moves the selection.
func (p *Page) keySteps() map[fyne.KeyName]int {
	across, lineHeight := 1, float32(rowHeight)
	if p.grid != nil {
		across = max(p.grid.ColumnCount(), 1)
		lineHeight = float32(p.look.size) + captionRoom
	}
	screen := across * max(int(p.stage.Size().Height/lineHeight)-1, 1)
	return map[fyne.KeyName]int{
		fyne.KeyLeft: -1, fyne.KeyRight: 1,
		fyne.KeyUp: -across, fyne.KeyDown: across,
		fyne.KeyPageUp: -screen, fyne.KeyPageDown: screen,
		fyne.KeyHome: -len(p.Shown), fyne.KeyEnd: len(p.Shown),
	}
}
