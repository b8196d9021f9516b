// Package picker asks the artist for file paths, with the system's dialog where
// there is one. It never opens a file: Fyne's own save dialog empties the chosen
// one before the program hears of it.
package picker

import (
	"errors"
	"os"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/ui/internal/modal"
)

// Request says what to ask for.
type Request struct {
	Title     string
	Folder    string   // to start in; "" for the working folder
	Endings   []string // of the files to list, in lower case; saving adds the first to a name without one
	Several   bool
	Save      bool
	Directory bool   // asks for a folder, which need not exist yet
	Name      string // suggested when saving
}

var errNoSystemDialog = errors.New("picker: the system has no file dialog")

// Show returns at once, and calls chosen on the UI goroutine with at least one
// path, unless the artist cancels. Replacing a file has been confirmed by then.
func Show(w fyne.Window, r Request, chosen func(paths []string)) {
	if !isDir(r.Folder) {
		r.Folder, _ = os.Getwd() // without one, the dialog starts where it likes
	}
	parent := nativeHandle(w)
	go func() {
		paths, err := systemDialog(parent, r)
		fyne.Do(func() {
			switch {
			case err != nil:
				showBrowser(w.Canvas(), r, chosen)
			case len(paths) == 0:
			case r.Save && !r.lists(paths[0]): // the system confirmed another name than the one we will write
				confirmSave(w.Canvas(), r.withEnding(paths[0]), chosen)
			default:
				chosen(paths)
			}
		})
	}()
}

func (r Request) lists(name string) bool {
	return slices.Contains(r.Endings, strings.ToLower(filename.Ending(name)))
}

func (r Request) withEnding(path string) string {
	if r.lists(path) {
		return path
	}
	return path + r.Endings[0]
}

func confirmSave(c fyne.Canvas, path string, chosen func([]string)) {
	save := func() { chosen([]string{path}) }
	if _, err := os.Lstat(path); err != nil {
		save()
		return
	}
	modal.Message(c, "Replace the file?", path+" already exists.",
		modal.Button{Label: "Cancel"}, modal.Button{Label: "Replace", Default: true, Pressed: save})
}
