package session

import (
	"slices"

	"github.com/texelier/texelier/ui/internal/app/document"
)

// Adding and switching tabs.

// Tabs returns the tabs from left to right. The slice is the session's own.
func (s *Session) Tabs() []*Tab { return s.tabs }

// Front returns the tab that shows, which is nil only while the first files open.
func (s *Session) Front() *Tab { return s.front }

// Current returns the tab in front if that has a document, and otherwise nil.
func (s *Session) Current() *Tab {
	if s.front == nil || s.front.Doc == nil {
		return nil
	}
	return s.front
}

// IsOpen reports whether a tab is still there.
func (s *Session) IsOpen(t *Tab) bool { return slices.Contains(s.tabs, t) }

// NewTexture opens a tab with the default texture.
func (s *Session) NewTexture() { s.Create("New texture", document.DefaultSettings()) }

// Create opens a tab with a texture that has no file yet.
func (s *Session) Create(name string, settings document.Settings) {
	s.add(NewTab(document.New(s.Host, name, settings)))
}

// OpenShared opens a tab with a second texture on the resource of another.
func (s *Session) OpenShared(t *Tab) {
	t.Doc.OpenShared(func(second *document.Document) { s.add(NewTab(second)) })
}

// add also closes the texture that the window opened with, if nothing was done to it.
func (s *Session) add(t *Tab) {
	s.tabs = append(s.tabs, t)
	s.Select(t)
	if len(s.tabs) == 2 && s.tabs[0].Untouched() && !t.Untouched() {
		s.Close(s.tabs[0])
	}
}

// Select brings a tab to the front.
func (s *Session) Select(t *Tab) {
	if s.firstRows != nil {
		s.stopShowingRows()
	}
	if s.front == t {
		return
	}
	previous := s.Current()
	s.observer.EndGesture()
	s.front = t
	if previous != nil {
		previous.stopBackgroundWork()
	}
	s.observer.FrontChanged()
}

// StepTab selects the next tab, or with -1 the previous one, and wraps round at the ends.
func (s *Session) StepTab(by int) {
	if s.front != nil {
		s.Select(s.tabs[wrap(slices.Index(s.tabs, s.front)+by, len(s.tabs))])
	}
}

// wrap brings an index, which may be negative, into 0 to count-1.
func wrap(index, count int) int { return (index%count + count) % count }

// OnTab wraps an action that needs a document. Without one in front, the result does nothing.
func (s *Session) OnTab(act func(*Tab)) func() {
	return func() {
		if t := s.Current(); t != nil {
			act(t)
		}
	}
}

// OnView wraps an action that needs a picture, and may change how that is looked at.
func (s *Session) OnView(act func(*Tab)) func() {
	return s.OnTab(func(t *Tab) {
		if t.HasPicture() {
			act(t)
			s.observer.RefreshView()
		}
	})
}

// SelectAll selects the whole surface, or every file of a folder.
func (s *Session) SelectAll() {
	if s.front != nil && s.front.Folder != nil {
		s.front.Folder.SelectAll()
	}
	s.OnView(func(t *Tab) { t.Selection = t.Desc.Whole(t.Selected) })()
}

// CancelTask stops the work of the tab in front.
func (s *Session) CancelTask() {
	if t := s.Current(); t != nil {
		t.Doc.Cancel()
	} else if s.front != nil {
		s.front.Folder.Queue().Cancel()
	}
}
