package ui

import (
	"os"
	"path/filepath"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/folder"
)

func (w *window) newFolderPage(path string) session.Folder {
	s := w.session
	if w.cards == nil {
		w.cards = folder.NewCards(w.gpu.NewViewer(), thumbnailFolder(s.Prefs.Home))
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
		Open: func(path string, among []string) {
			w.opener.OpenThen([]string{path}, func() { s.Stepper.Along(among, path) })
		},
		OpenToCheck: func(path string) {
			w.opener.OpenThen([]string{path}, func() { w.openPage(session.CheckPage) })
		},
	}, path)
}

// thumbnailFolder is in the user's cache folder. Preferences that are kept elsewhere than usual take it with them.
func thumbnailFolder(home string) string {
	cache, err := os.UserCacheDir()
	if err != nil || home != homeFolder() {
		return filepath.Join(home, "thumbnails")
	}
	return filepath.Join(cache, "texelier", "thumbnails")
}
