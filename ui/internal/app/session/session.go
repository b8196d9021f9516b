// Package session is the state of the window without the window: the tabs and which is in front, how each
// texture is being looked at, the tools, and the decisions about opening, saving and closing.
//
// It reaches the artist through an [Asker] and tells the screen through an [Observer], so it is tested with
// neither. Everything here runs on the UI goroutine, which [document.Host.Post] returns to.
package session

import (
	"path/filepath"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Answer is a button of a question.
type Answer struct {
	Label   string
	Default bool   // chosen by Enter
	Then    func() // may be nil
}

// Cancel is the answer that does nothing.
var Cancel = Answer{Label: "Cancel"}

// FileRequest says what a file dialog is to ask for.
type FileRequest struct {
	Title     string
	Folder    string   // to start in
	Endings   []string // of the files to list; the first is the default when saving
	Several   bool
	Save      bool
	Directory bool   // asks for a folder
	Name      string // suggested when saving
}

// Asker talks to the artist. Its methods return at once, and the artist may never answer.
type Asker interface {
	// Ask shows a question, or without answers a message.
	Ask(title, text string, answers ...Answer)
	// Pick calls chosen with at least one path. Replacing a file has been confirmed by then.
	Pick(r FileRequest, chosen func(paths []string))
	// Say shows a line that needs no answer.
	Say(text string)
}

// Observer keeps the screen in step with a session.
type Observer interface {
	// EndGesture finishes a drag that is under way, so that its edit counts in what is decided next.
	EndGesture()
	// FrontChanged follows a switch of tabs.
	FrontChanged()
	// TitlesChanged follows a change to a document that is not in front.
	TitlesChanged()
	// Refresh follows any change to the list of tabs, or to the tab in front.
	Refresh()
	// RefreshView follows a change in how the texture in front is looked at.
	RefreshView()
	// FirstRowsChanged follows a change in what [Session.FirstRows] returns.
	FirstRowsChanged()
	// RevealSelected scrolls the sheet to the selected surface.
	RevealSelected()
	// Leaving is called once quitting is decided, and Left once the last background work has ended.
	Leaving()
	Left()
}

// Session is everything that one window has open.
type Session struct {
	Prefs     Preferences
	Tools     Toolbox
	Host      document.Host  // what its documents run on
	Stepper   browse.Stepper // reads the neighbours of a file ahead
	Materials *material.Library

	asker    Asker
	observer Observer

	tabs       []*Tab
	front      *Tab // nil only while the first files open
	page       Page
	adjustment *Adjustment
	reading    *Reading // the latest, until it is done or a tab is picked
	firstRows  *FirstRows
	releasing  int // closed documents and folders whose work has yet to end
	leaving    bool
}

// New returns a session without tabs. post runs a function on the UI goroutine.
func New(p Preferences, gpu device.GPU, post func(func()), asker Asker, observer Observer) *Session {
	s := &Session{Prefs: p, Tools: newToolbox(), asker: asker, observer: observer}
	s.Host = document.Host{
		GPU:      gpu,
		Watcher:  &watch.Watcher{},
		Recovery: recovery.Store(filepath.Join(p.Home, "recovery")),
		Post:     post,
		Changed:  s.documentChanged,
		Failed:   s.Failed,
	}
	s.Materials = s.newLibrary()
	return s
}

func (s *Session) documentChanged(doc *document.Document) {
	if t := s.Current(); t != nil && t.shows(doc) {
		s.observer.Refresh()
	} else {
		s.observer.TitlesChanged()
	}
}

// AfterGPUReset has every document make its resource again.
func (s *Session) AfterGPUReset() {
	for _, t := range s.tabs {
		if t.Doc != nil {
			t.Doc.AfterGPUReset()
		}
	}
}

// Refresh brings the whole screen up to date.
func (s *Session) Refresh() { s.observer.Refresh() }

// RefreshView is Refresh for a change in how the texture is looked at.
func (s *Session) RefreshView() { s.observer.RefreshView() }

// InBackground runs work off the UI goroutine, and what that returns on it, unless the session is ending.
func (s *Session) InBackground(work func() (then func())) {
	go func() {
		var then func()
		if err := panics.Run(func() { then = work() }); err != nil {
			then = func() { s.Failed("Background work", err) }
		}
		s.Host.Post(func() {
			if !s.leaving {
				then()
			}
		})
	}()
}

// Ask shows a question, or without answers a message, unless the session is ending.
func (s *Session) Ask(title, text string, answers ...Answer) {
	if !s.leaving {
		s.asker.Ask(title, text, answers...)
	}
}

// Say shows a line that needs no answer.
func (s *Session) Say(text string) { s.asker.Say(text) }

// Failed tells the artist that some work, such as "Exporting", went wrong.
func (s *Session) Failed(what string, err error) {
	if what == "" {
		what = "Painting" // a stroke is the only work without a name
	}
	s.Ask(what+" failed", wording.Sentence(err))
}
