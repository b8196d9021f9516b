package ui

import (
	"fmt"
	"slices"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/modal"
)

// Getting back what was not saved.

// recoveryOffer is the state of the question whether to recover.
type recoveryOffer struct {
	looking bool
	// unanswered is the work that was offered last, until a button is pressed. Esc leaves it here, and locked.
	unanswered []recovery.Orphan
}

func (w *window) recoverFromMenu() {
	w.offerRecovery(func() {
		w.message("There is nothing to recover",
			"When Texelier ends before your edits are saved, they are offered here.")
	})
}

// offerRecovery asks about the work that crashes have left, or calls none.
func (w *window) offerRecovery(none func()) {
	if w.offer.looking {
		return // a second look would find everything locked by the first
	}
	for _, o := range w.offer.unanswered {
		o.Leave()
	}
	w.offer = recoveryOffer{looking: true}
	w.inBackground(func() func() {
		var orphans []recovery.Orphan
		err := panics.Run(func() { orphans = w.host.Recovery.Orphans() })
		return func() {
			w.offer = recoveryOffer{unanswered: orphans}
			switch {
			case err != nil:
				w.failed("Looking for unsaved work", err)
			case len(orphans) == 0:
				none()
			default:
				w.askToRecover(orphans)
			}
		}
	})
}

func (w *window) askToRecover(orphans []recovery.Orphan) {
	text := "Texelier ended before these were saved. Their files on disk are as they were.\n"
	for _, o := range orphans {
		text += fmt.Sprintf("\n%s, edited %s", o.Name, o.Written.Format("2 January at 15:04"))
	}
	text += "\n\nAfter Later, File > Recover Unsaved Work asks again."
	each := func(act func(recovery.Orphan)) func() {
		return func() {
			w.offer.unanswered = nil
			for _, o := range orphans {
				act(o)
			}
		}
	}
	w.message("Recover unsaved work?", text,
		modal.Button{Label: "Discard", Pressed: each(w.discard)}, modal.Button{Label: "Later", Pressed: each(recovery.Orphan.Leave)},
		modal.Button{Label: "Recover", Default: true, Pressed: each(w.recover)})
}

func (w *window) discard(o recovery.Orphan) {
	w.inBackground(func() func() {
		err := o.Discard()
		return func() {
			if err != nil {
				w.failed("Removing the recovery files", err)
			}
		}
	})
}

func (w *window) recover(o recovery.Orphan) {
	w.inBackground(func() func() {
		work, err := panics.Value(o.Load)
		return func() {
			if err != nil {
				o.Leave()
				w.message("Cannot recover", err.Error())
				return
			}
			twin := slices.IndexFunc(w.tabs, func(t *tab) bool { return t.doc != nil && t.doc.Holds(work.Path) && !t.doc.Dirty() })
			twins := slices.Clone(w.tabs[max(twin, 0) : twin+1])
			w.addTab(newTab(document.Recovered(w.host, work, func() { _ = o.Discard() }))) // what is left is offered once more
			for _, t := range twins {
				w.closeTab(t)
			}
		}
	})
}
