package ui

import (
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/folder"
	"github.com/texelier/texelier/ui/internal/inspector"
	"github.com/texelier/texelier/ui/internal/loading"
	"github.com/texelier/texelier/ui/internal/status"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The window as its session's observer: bringing the panels up to date.

// frontFolder returns the page of the folder in front, or nil.
func (w *window) frontFolder() *folder.Page {
	front := w.session.Front()
	if front == nil {
		return nil
	}
	page, _ := front.Folder.(*folder.Page)
	return page
}

// showPage fills the window with a picture that is being read, a folder, or else the panels of a document.
func (w *window) showPage() {
	content := w.body
	if w.loading != nil {
		content = w.loading.Root
	} else if page := w.frontFolder(); page != nil {
		content = page.Root
	}
	if w.page.Objects[0] != content {
		w.page.Objects[0] = content
		w.page.Refresh()
	}
}

func (w *window) FirstRowsChanged() {
	rows := w.session.FirstRows()
	if rows == nil {
		w.loading = nil
		w.showPage()
		return
	}
	if w.loading == nil {
		w.viewport.EndGesture()
		margins := viewportMargins(&w.session.Prefs)
		margins.TopPadding, margins.BottomPadding = 0, 0
		w.loading = loading.New(w.Canvas(), w.theme(), margins, w.session.StopReading)
	}
	w.loading.Show(rows)
	w.showPage()
}

func (w *window) FrontChanged() {
	w.tabs.Show()
	w.showPage()
	w.Canvas().Unfocus()
	w.status.Hint("") // of a control that may have gone
	w.tooltips.Hide()
	w.form.ForgetTyping()
	w.Refresh()
}

func (w *window) TitlesChanged()  { w.tabs.Show() }
func (w *window) EndGesture()     { w.viewport.EndGesture() }
func (w *window) RevealSelected() { w.viewport.Reveal() }

// Refresh brings every panel up to date with the tab in front.
func (w *window) Refresh() {
	s := w.session
	t := s.Front()
	if t == nil || s.Ending() {
		return
	}
	w.tabs.Show()
	if title := t.Title() + " – " + appName; w.Title() != title {
		w.SetTitle(title)
	}
	if page := w.frontFolder(); page != nil {
		page.Show()
		w.status.Show(page.Summary(), false, page.Queue().Task)
		w.showMenus()
		s.Prefs.Store()
		return
	}
	t.Follow(w.viewport.Describe(t.Doc.Shown.Source))
	formMoved := w.form.Show(t.Doc)
	bannerMoved := w.banner.Show(t.Doc)
	if formMoved || bannerMoved {
		w.body.Refresh()
	}
	w.form.Reveal()
	w.status.Show(status.Summarise(t), t.Doc.Dirty(), t.Doc.Task)
	w.RefreshView()
	if !w.viewport.InGesture() && !w.hasDialog() {
		s.AskAboutLevels(t)
	}
}

// RefreshView is Refresh for a change in how the texture is looked at.
func (w *window) RefreshView() {
	s := w.session
	t := s.Current()
	if t == nil || s.Ending() {
		return
	}
	s.SyncView(t)
	w.showPanels()
	w.viewport.Redraw()
	w.toolbar.Show(t, w.viewport.Zoom())
	w.strip.Show(t)
	w.showSide(t)
	w.showMenus()
	s.Prefs.Store()
}

func (w *window) showPanels() {
	formMoved := widgets.SetVisible(w.form.Root, w.session.Prefs.ShowForm)
	sideMoved := widgets.SetVisible(w.side.Root, w.session.Prefs.ShowSide)
	if formMoved || sideMoved {
		w.body.Refresh()
	}
}

// showSide has the levels measured even while the panel is hidden, since Auto Range needs them.
func (w *window) showSide(t *session.Tab) {
	s := w.session
	inspector.Survey(t, w.completed == t.Doc.Shown.Source, func(report func()) {
		s.Host.Post(func() {
			report()
			if t == s.Current() {
				w.showSide(t)
				w.showMenus()
			}
		})
	})
	if s.Prefs.ShowSide {
		w.side.Show(t, s.Page())
	}
}

// showMenus waits for the end of a gesture, during which no menu can be opened.
func (w *window) showMenus() {
	if !w.viewport.InGesture() {
		w.menus.Show()
	}
}

// drawn follows each picture that reaches the screen.
func (w *window) drawn(source view.Source, complete bool) {
	if t := w.session.Current(); t != nil {
		w.toolbar.Show(t, w.viewport.Zoom())
		if complete && w.completed != source {
			w.completed = source
			if source == t.Doc.Shown.Source {
				t.Sketch = nil
			}
			w.showSide(t)
		}
	}
	w.session.FrameShown()
}

func (w *window) Leaving() {
	size := w.Canvas().Size()
	w.session.Prefs.Width, w.session.Prefs.Height = size.Width, size.Height
	w.Hide()
}

func (w *window) Left() {
	w.viewport.Close()
	w.beforeClose()
	w.Close()
}
