package ui

import (
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/folder"
)

func (w *window) newFolderPage(path string) session.Folder {
	s := w.session
	if w.cards == nil {
		w.cards = folder.NewCards(w.gpu.NewViewer())
	}
	return folder.New(folder.Host{
		Session:   s,
		Prefs:     &s.Prefs,
		Writer:    w.exporter,
		Documents: s.Host,
		Cards:     w.cards,
		Target:    w.target,
		Canvas:    w.Canvas(),
		Theme:     w.theme,
		Hint:      w.status.Hint,
		Open: func(path string) {
			w.opener.OpenThen([]string{path}, func() { go s.Stepper.Around(path) })
		},
		OpenToCheck: func(path string) {
			w.opener.OpenThen([]string{path}, func() { w.openPage(session.CheckPage) })
		},
	}, path)
}
