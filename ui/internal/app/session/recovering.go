package session

import (
	"fmt"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Recoverer offers the artist the unsaved work that crashes have left.
type Recoverer struct {
	session *Session
	looking bool
	// unanswered is the work that was offered last, until a button is pressed. Esc leaves it here, and locked.
	unanswered []recovery.Orphan
}

// NewRecoverer returns a Recoverer that gives what it recovers a tab in s.
func NewRecoverer(s *Session) *Recoverer { return &Recoverer{session: s} }

// OfferAny asks about work that can be recovered, and says nothing if there is none.
func (r *Recoverer) OfferAny() { r.look(func() {}) }

// Offer is OfferAny for when the artist has asked, so it also says when there is nothing.
func (r *Recoverer) Offer() {
	r.look(func() {
		r.session.Ask("There is nothing to recover",
			"When Texelier ends before your edits are saved, they are offered here.")
	})
}

func (r *Recoverer) look(none func()) {
	if r.looking {
		return // a second look would find everything locked by the first
	}
	for _, o := range r.unanswered {
		o.Leave()
	}
	r.looking = true
	r.unanswered = nil
	s := r.session
	s.InBackground(func() func() {
		var orphans []recovery.Orphan
		err := panics.Run(func() { orphans = s.Host.Recovery.Orphans() })
		return func() {
			r.looking = false
			r.unanswered = orphans
			switch {
			case err != nil:
				s.Failed("Looking for unsaved work", err)
			case len(orphans) == 0:
				none()
			default:
				r.ask(orphans)
			}
		}
	})
}

func (r *Recoverer) ask(orphans []recovery.Orphan) {
	text := "Texelier ended before these were saved. Their files on disk are as they were.\n"
	for _, o := range orphans {
		text += fmt.Sprintf("\n%s, edited %s", o.Name, o.Written.Format("2 January at 15:04"))
	}
	text += "\n\nAfter Later, File > Recover Unsaved Work asks again."
	each := func(act func(recovery.Orphan)) func() {
		return func() {
			r.unanswered = nil
			for _, o := range orphans {
				act(o)
			}
		}
	}
	r.session.Ask("Recover unsaved work?", text,
		Answer{Label: "Discard", Then: each(r.session.discard)},
		Answer{Label: "Later", Then: each(recovery.Orphan.Leave)},
		Answer{Label: "Recover", Default: true, Then: each(r.session.restore)})
}

func (s *Session) discard(o recovery.Orphan) {
	s.InBackground(func() func() {
		err := o.Discard()
		return func() {
			if err != nil {
				s.Failed("Removing the recovery files", err)
			}
		}
	})
}

// restore gives recovered work a tab, in place of one that shows the same file without edits.
func (s *Session) restore(o recovery.Orphan) {
	s.InBackground(func() func() {
		work, err := panics.Value(o.Load)
		return func() {
			if err != nil {
				o.Leave()
				s.Ask("Cannot recover", wording.Reworded(err.Error()))
				return
			}
			twin := s.find(func(t *Tab) bool { return t.Doc != nil && t.Doc.Holds(work.Path) && !t.Doc.Dirty() })
			kept := func() { _ = o.Discard() } // what is left is offered once more
			s.add(NewTab(document.Recovered(s.Host, work, kept)))
			if twin != nil {
				s.Close(twin)
			}
		}
	})
}
