package ui

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/batch"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/picker"
)

// Opening files and folders.

// opening is the outcome of reading one file.
type opening struct {
	document.Loaded
	folder bool
	err    error
}

func openAll(paths []string) []opening {
	var all []opening
	for _, path := range paths {
		var o opening
		if o.folder = browse.IsFolder(path); o.folder {
			o.Path, o.err = filepath.Abs(path)
		} else {
			o.Loaded, o.err = document.Read(path)
		}
		all = append(all, o)
	}
	return all
}

// start shows the first files. Those that are quick to read are in the window's first frame.
func (w *window) start(early chan []opening) {
	const patience = 20 * time.Millisecond
	defer w.offerRecovery(func() {})
	select {
	case all := <-early:
		if !slices.ContainsFunc(all, func(o opening) bool { return o.err != nil }) {
			w.opened(all)
			return
		}
		early <- all // a dialog needs the window
	case <-time.After(patience):
		w.status.say("Opening…")
	}
	w.inBackground(func() func() { all := <-early; return func() { w.opened(all) } })
}

// open reads files in the background, and gives each a tab.
func (w *window) open(paths []string) { w.openThen(paths, func() {}) }

func (w *window) openThen(paths []string, then func()) {
	w.status.say("Opening…")
	paths = slices.Clone(paths)
	w.inBackground(func() func() {
		all := openAll(paths)
		return func() { w.opened(all); then() }
	})
}

func (w *window) opened(all []opening) {
	w.status.say("")
	var failures []error
	for _, o := range all {
		if o.err != nil {
			failures = append(failures, o.err)
			continue
		}
		w.remember(o.Path)
		at := slices.IndexFunc(w.tabs, func(t *tab) bool {
			return t.doc != nil && t.doc.Holds(o.Path) || t.folder != nil && t.folder.Path == o.Path
		})
		switch {
		case at >= 0:
			o.Close()
			w.selectTab(w.tabs[at])
		case o.folder:
			w.addTab(&tab{folder: newFolderPage(w, o.Path)})
		default:
			w.folder = filepath.Dir(o.Path)
			w.addTab(newTab(document.Opened(w.host, o.Loaded)))
		}
	}
	if len(w.tabs) == 0 {
		w.newTexture()
	}
	if err := errors.Join(failures...); err != nil {
		fmt.Fprintln(os.Stderr, "texelier:", err)
		w.message("Cannot open", err.Error())
	}
}

// choose asks for files to read.
func (w *window) choose(title string, several bool, chosen func(paths []string)) {
	w.pick(picker.Request{Title: title, Folder: w.folder, Endings: append(file.Extensions(), recipe.Ending), Several: several}, func(paths []string) {
		w.folder = filepath.Dir(paths[0])
		chosen(paths)
	})
}

func (w *window) chooseFolder(title string, chosen func(path string)) {
	w.pick(picker.Request{Title: title, Folder: w.folder, Directory: true}, func(paths []string) {
		w.folder = paths[0]
		chosen(paths[0])
	})
}

func (w *window) reload() {
	if w.current != nil {
		w.confirmReload(w.current)
	} else if w.front != nil {
		w.front.folder.Reload()
	}
}

// confirmReload asks before the file takes the place of unsaved edits, those that are still under way included.
func (w *window) confirmReload(t *tab) {
	w.viewport.endGesture()
	doc := t.doc
	switch {
	case !w.isOpen(t):
	case doc.Path == "": // only its pictures are read again, and only while it has no edits
		doc.Reload()
	case !doc.Settled():
		doc.After(func() { w.confirmReload(t) })
	case doc.Dirty():
		w.selectTab(t)
		w.message("Reload "+doc.Name()+"?",
			"It has unsaved edits, which the file on disk replaces. Undo brings them back until you close the tab.",
			modal.Button{Label: "Cancel", Default: true}, modal.Button{Label: "Reload", Pressed: doc.Reload})
	default:
		doc.Reload()
	}
}

func (w *window) showFolder(t *tab) { w.open([]string{filepath.Dir(t.doc.Path)}) }

// dropped opens files, but asks about pictures that might be meant for a surface, or for one texture together.
func (w *window) dropped(at fyne.Position, items []fyne.URI) {
	var paths []string
	for _, item := range items {
		paths = append(paths, filepath.FromSlash(item.Path()))
	}
	if len(paths) == 0 || w.hasDialog() {
		return
	}
	pictures := !slices.ContainsFunc(paths, func(path string) bool { return !batch.Opens(path) || file.IsTexture(path) })
	t, v := w.current, w.viewport
	texel, side, onSurface := v.texelAt(v.pixelAt(at.Subtract(w.app.Driver().AbsolutePositionForObject(v))))
	switch {
	case pictures && len(paths) > 1:
		w.askToAssemble(paths)
	case pictures && t != nil && t.hasPicture() && !t.untouched() && onSurface && side == 0:
		w.message(filepath.Base(paths[0]), "Put it on "+t.desc.Name(texel.Surface)+", or open it?", modal.Button{Label: "Cancel"},
			modal.Button{Label: "Open", Pressed: func() { w.open(paths) }},
			modal.Button{Label: "Put It There", Default: true, Pressed: func() { t.selected = view.Clamp(t.desc, texel.Surface); w.putFile(t, paths[0]) }})
	default:
		w.open(paths)
	}
}

// stepFile shows another file of the folder in the tab, with the view kept. Steps that come faster than files are read add up.
func (w *window) stepFile(t *tab, by int) {
	if t.stepsAsked += by; t.stepping || t.stepsAsked == 0 {
		return
	}
	from, steps := t.doc.Path, t.stepsAsked
	t.stepping, t.stepsAsked = true, 0
	w.inBackground(func() func() {
		to, err := w.stepper.Step(from, steps)
		return func() {
			switch t.stepping = false; {
			case err != nil:
				w.status.say(sentence(err))
			case t != w.current:
				to.Close()
			default:
				w.stepTo(t, to)
			}
		}
	})
}

func (w *window) stepTo(t *tab, to browse.Stepped) {
	doc := document.Opened(w.host, to.Loaded)
	if t.doc.Dirty() || t.doc.Busy() { // which keeps its tab
		t = newTab(doc)
		w.addTab(t)
	} else {
		w.viewport.endGesture()
		w.release(t.close)
		flat := view.Columns(t.desc, 0) == 1
		if t.doc, t.unlinks = doc, false; t.mode <= surfaceMode && flat != (view.Columns(doc.Settings.Request.Desc(), 0) == 1) {
			t.mode = newTab(doc).mode
		}
		w.form.forgetTyping()
		w.documentChanged(doc)
	}
	w.status.add(fmt.Sprintf("file %d of %d", to.Index+1, to.Count))
	if len(to.Skipped) > 0 {
		w.status.say("Skipped " + to.Skipped[0].Error())
	}
	w.stepFile(t, 0)
}
