package session

import (
	"errors"

	"github.com/texelier/texelier/ui/internal/app/document"
)

// Receive opens files for another start of the program, and tells done whether their tabs are going to stay.
// They are not while a quit may be under way. asking reports whether a question is on screen.
// Once the session is ending, done may never be called.
func (o *Opener) Receive(paths []string, asking func() bool, done func(taken bool)) {
	s := o.Session
	mayBeQuitting := func() bool { return s.leaving || asking() && s.find((*Tab).holdsUpQuitting) != nil }
	if mayBeQuitting() {
		done(false)
		return
	}
	working := s.find(func(t *Tab) bool { return t.Doc != nil && t.Doc.Busy() })
	o.OpenThen(paths, func() {
		if working == nil || !s.IsOpen(working) {
			done(true)
			return
		}
		// A quit waits for edits and saves, with nothing on screen, and goes on before this does.
		working.Doc.After(func() { done(!mayBeQuitting()) })
	})
}

// holdsUpQuitting reports whether quitting asks about the tab.
func (t *Tab) holdsUpQuitting() bool {
	if t.Doc == nil {
		return t.Folder.Queue().Busy()
	}
	return t.Doc.Dirty() || errors.Is(t.Doc.DiskConflict, document.ErrGone)
}
