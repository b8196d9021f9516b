package ui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/internal/fill"
	"github.com/texelier/texelier/internal/workspace"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/picker"
)

// opening is the outcome of reading one file.
type opening struct {
	path    string
	texture *texture.Texture
	err     error
}

func openAll(paths []string) []opening {
	var all []opening
	for _, path := range paths {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		t, err := file.Open(path)
		all = append(all, opening{path, t, err})
	}
	return all
}

// open reads files in the background, and gives each a tab.
func (w *window) open(paths []string) {
	w.status.say("Opening…")
	go func() {
		all := openAll(paths)
		fyne.Do(func() { w.opened(all) })
	}()
}

// openEarly is open before the window shows: files that are quick to read are then in its first frame.
func (w *window) openEarly(paths []string) {
	const patience = 20 * time.Millisecond
	done := make(chan []opening, 1)
	go func() { done <- openAll(paths) }()
	select {
	case all := <-done:
		if !slices.ContainsFunc(all, func(o opening) bool { return o.err != nil }) {
			w.opened(all)
			return
		}
		done <- all // a dialog needs the window
	case <-time.After(patience):
		w.status.say("Opening…")
	}
	go func() {
		all := <-done
		fyne.Do(func() { w.opened(all) })
	}()
}

func (w *window) opened(all []opening) {
	w.status.say("")
	var failures []error
	for _, o := range all {
		if o.err != nil {
			failures = append(failures, o.err)
			continue
		}
		w.folder = filepath.Dir(o.path)
		w.showFile(o)
	}
	if len(w.tabs) == 0 {
		w.newTexture()
	}
	if err := errors.Join(failures...); err != nil {
		fmt.Fprintln(os.Stderr, "texelier:", err)
		modal.Message(w.Canvas(), "Cannot open", err.Error())
	}
}

// showFile gives a file a tab. It takes the place of a tab that holds nothing of
// the artist's: the untouched first texture, or the same file as it was opened.
func (w *window) showFile(o opening) {
	var spare []*tab
	for _, t := range w.tabs {
		doc := t.doc
		fresh := len(w.tabs) == 1 && doc.Path == "" && doc.Settings == defaultSettings()
		if fresh || doc.Holds(o.path) && doc.Shown.Texture == doc.File {
			spare = append(spare, t)
		}
	}
	w.addTab(openedTab(workspace.Opened(w.host, o.path, o.texture)))
	for _, t := range spare {
		w.closeTab(t)
	}
}

func (w *window) dropped(items []fyne.URI) {
	var paths []string
	for _, item := range items {
		paths = append(paths, filepath.FromSlash(item.Path()))
	}
	w.open(paths)
}

func (w *window) chooseFiles() {
	picker.Show(w, picker.Request{Title: "Open", Folder: w.folder, Endings: file.Extensions(), Several: true}, w.open)
}

func (w *window) choosePicture() {
	t := w.current
	picker.Show(w, picker.Request{Title: "Fill with a picture", Folder: w.folder, Endings: file.Extensions()}, func(paths []string) {
		go func() {
			o := openAll(paths)[0]
			if o.err == nil {
				o.err = o.texture.Own() // nothing closes a fill, so it must not hold a file
			}
			fyne.Do(func() { w.fillWith(t, o) })
		}()
	})
}

func (w *window) fillWith(t *tab, o opening) {
	if o.err != nil {
		modal.Message(w.Canvas(), "Cannot open", o.err.Error())
		return
	}
	if slices.Contains(w.tabs, t) {
		w.folder = filepath.Dir(o.path)
		s := t.doc.Settings
		s.Fill.Kind, s.Fill.Picture, s.PictureName = fill.Picture, o.texture, filepath.Base(o.path)
		t.doc.Apply(s)
	}
}

func (w *window) saveAs(t *tab) {
	ending := file.DDS.Ending()
	if opened := t.doc.File; opened != nil {
		ending = file.ContainerOf(opened).Ending()
	}
	request := picker.Request{Title: "Save As", Folder: w.folder, Endings: file.Endings(), Save: true, Name: "texture" + ending}
	if path := t.doc.Path; path != "" {
		request.Folder, request.Name = filepath.Split(path)
		if old := filepath.Ext(path); !strings.EqualFold(old, ending) {
			request.Name = strings.TrimSuffix(request.Name, old) + ending
		}
	}
	picker.Show(w, request, func(paths []string) {
		path := paths[0]
		w.folder = filepath.Dir(path)
		w.status.say("Saving " + filepath.Base(path) + "…")
		t.doc.Save(path, func(warnings []texture.Note, err error) { w.saved(path, warnings, err) })
	})
}

func (w *window) saved(path string, warnings []texture.Note, err error) {
	if err != nil {
		w.status.say("")
		modal.Message(w.Canvas(), "Not saved", err.Error())
		return
	}
	w.status.say("Saved " + path)
	if len(warnings) > 0 {
		modal.Message(w.Canvas(), "Saved "+filepath.Base(path), strings.Join(noteTexts(warnings), "\n\n"))
	}
}

func noteTexts(notes []texture.Note) []string {
	var texts []string
	for _, note := range notes {
		texts = append(texts, note.Text)
	}
	return texts
}
