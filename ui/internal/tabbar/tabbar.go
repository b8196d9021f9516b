// Package tabbar is the row of tabs, which mirrors a session's.
package tabbar

import (
	"slices"

	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/ui/internal/app/session"
)

// Session is the part of the session that the bar shows and steers.
type Session interface {
	Tabs() []*session.Tab
	Front() *session.Tab
	Select(*session.Tab)
	AskToClose(*session.Tab)
	NewTexture()
}

// Bar has only the tabs' labels. The window shows the page of the one in front beneath it.
type Bar struct {
	Root *container.DocTabs

	session  Session
	tabs     map[*container.TabItem]*session.Tab
	updating bool // so a selection is Fyne's own, not the artist's
}

// New returns a bar that is empty until the first Show.
func New(s Session) *Bar {
	b := &Bar{Root: container.NewDocTabs(), session: s, tabs: map[*container.TabItem]*session.Tab{}}
	b.Root.OnSelected = b.onItem(s.Select)
	b.Root.CloseIntercept = b.onItem(s.AskToClose)
	b.Root.CreateTab = func() *container.TabItem {
		s.NewTexture()
		return nil
	}
	return b
}

func (b *Bar) onItem(act func(*session.Tab)) func(*container.TabItem) {
	return func(item *container.TabItem) {
		if t := b.tabs[item]; t != nil && !b.updating {
			act(t)
		}
	}
}

// Show adds, removes, renames and selects labels to match the session, which adds tabs only at the end.
func (b *Bar) Show() {
	b.updating = true
	defer func() { b.updating = false }()
	open := b.session.Tabs()
	for item, t := range b.tabs {
		if !slices.Contains(open, t) {
			b.Root.Remove(item)
			delete(b.tabs, item)
		}
	}
	for _, t := range open[len(b.tabs):] {
		item := container.NewTabItem(t.Title(), container.NewWithoutLayout())
		b.tabs[item] = t
		b.Root.Append(item)
	}
	for item, t := range b.tabs {
		if title := t.Title(); item.Text != title {
			item.Text = title
			b.Root.Refresh()
		}
		if t == b.session.Front() && b.Root.Selected() != item {
			b.Root.Select(item)
		}
	}
}
