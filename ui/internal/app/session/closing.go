package session

import (
	"errors"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// Closing tabs, quitting and reloading: whatever could lose work asks first.

// AskToClose closes a tab once it holds nothing that would be lost, or the artist lets it go.
func (s *Session) AskToClose(t *Tab) { s.confirmClose(t, func() { s.Close(t) }) }

// confirmClose calls then once the tab may close. It waits for edits under way, since they may be unsaved work.
func (s *Session) confirmClose(t *Tab, then func()) {
	s.observer.EndGesture()
	again := func() { s.confirmClose(t, then) }
	switch {
	case !s.IsOpen(t):
	case t.Doc == nil && t.Folder.Queue().Busy():
		s.Select(t)
		s.Ask("Stop the batch?", "The files that are done stay, and no file is left half written.",
			Answer{Label: "Go On", Default: true},
			Answer{Label: "Stop", Then: then})
	case t.Doc == nil:
		then()
	case t.Doc.Busy():
		t.Doc.After(again)
	case t.Doc.Dirty() || errors.Is(t.Doc.DiskConflict, document.ErrGone): // then it is the only copy
		s.Select(t)
		s.Ask("Save the changes to "+t.Doc.Name()+"?", "They are lost if you close it without saving.",
			Cancel,
			Answer{Label: "Don't Save", Then: then},
			Answer{Label: "Save", Default: true, Then: func() { s.save(t, again) }})
	default:
		then()
	}
}

// Close closes a tab without asking. A new texture takes the place of the last one.
func (s *Session) Close(t *Tab) {
	if !s.IsOpen(t) {
		return
	}
	if len(s.tabs) == 1 {
		s.NewTexture()
	}
	at := slices.Index(s.tabs, t)
	if s.front == t {
		neighbour := at - 1
		if at == 0 {
			neighbour = 1 // the first tab has none to its left
		}
		s.Select(s.tabs[neighbour])
	}
	s.tabs = slices.Delete(s.tabs, at, at+1)
	s.release(t.close)
	s.syncMaterials(s.Current())
	if len(s.tabs) == 1 {
		s.Stepper.Along(nil, "") // lets go of the files that were read ahead
	}
	s.observer.Refresh()
}

// release starts work that must end before the window does.
func (s *Session) release(end func(done func())) {
	s.releasing++
	end(func() {
		s.releasing--
		if s.releasing == 0 && s.leaving {
			s.observer.Left()
		}
	})
}

// Quit asks about each tab in turn, and ends the session unless the artist cancels.
func (s *Session) Quit() {
	if !s.leaving {
		s.confirmQuit(slices.Clone(s.tabs))
	}
}

func (s *Session) confirmQuit(unconfirmed []*Tab) {
	if len(unconfirmed) == 0 {
		s.End()
		return
	}
	s.confirmClose(unconfirmed[0], func() { s.confirmQuit(unconfirmed[1:]) })
}

// End closes every tab without asking. The observer hears when their work has ended.
func (s *Session) End() {
	if s.leaving {
		return
	}
	s.leaving = true
	s.observer.Leaving()
	s.StopReading()
	s.keepTabs()
	s.Prefs.Store()
	s.release(s.Host.Post) // keeps the count above zero until every tab is counted
	s.Materials.Close()
	for _, t := range s.tabs {
		s.release(t.close)
	}
}

// Ending reports whether the session has been told to end.
func (s *Session) Ending() bool { return s.leaving }

// Reload reads the file or the folder in front again.
func (s *Session) Reload() {
	if t := s.Current(); t != nil {
		s.confirmReload(t)
	} else if s.front != nil {
		s.front.Folder.Reload()
	}
}

// ShowPart has the tab in front show another layer or page of its file. It asks first if there are unsaved edits.
func (s *Session) ShowPart(part texture.PartChoice) {
	if t := s.Current(); t != nil {
		s.confirmShowPart(t, part)
	}
}

func (s *Session) confirmShowPart(t *Tab, part texture.PartChoice) {
	s.observer.EndGesture()
	doc := t.Doc
	switch {
	case !s.IsOpen(t):
	case !doc.Settled():
		doc.After(func() { s.confirmShowPart(t, part) })
	case doc.Dirty():
		s.Select(t)
		s.Ask("Show another part of "+doc.Name()+"?",
			"This part has unsaved edits. Undo brings them back until you close the tab.",
			Answer{Label: "Cancel", Default: true, Then: s.Refresh},
			Answer{Label: "Show", Then: func() { doc.ShowPart(part) }})
	default:
		doc.ShowPart(part)
	}
}

// confirmReload asks before the file takes the place of unsaved edits, those that are still under way included.
func (s *Session) confirmReload(t *Tab) {
	s.observer.EndGesture()
	doc := t.Doc
	switch {
	case !s.IsOpen(t):
	case doc.Path == "": // only its pictures are read again, and only while it has no edits
		doc.Reload()
	case !doc.Settled():
		doc.After(func() { s.confirmReload(t) })
	case doc.Dirty():
		s.Select(t)
		s.Ask("Reload "+doc.Name()+"?",
			"It has unsaved edits, which the file on disk replaces. Undo brings them back until you close the tab.",
			Answer{Label: "Cancel", Default: true},
			Answer{Label: "Reload", Then: doc.Reload})
	default:
		doc.Reload()
	}
}
