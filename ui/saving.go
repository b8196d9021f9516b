package ui

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/recovery"
	"github.com/texelier/texelier/internal/workspace"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/picker"
)

// Saving textures and recipes, and getting back what was not saved.

// save calls then once the file is written.
func (w *window) save(t *tab, then func()) {
	doc := t.doc
	doc.After(func() { // whether the file can hold it depends on the changes still under way
		if !doc.CanSave() {
			w.saveAs(t, then)
			return
		}
		doc.Save(func(warnings []texture.Note, err error) {
			if !errors.Is(err, workspace.ErrChangedOnDisk) {
				w.saved(doc.Path, then)(warnings, err)
				return
			}
			w.message("Replace the changed file?", "Another program has changed "+doc.Name()+" since it was opened. Saving would lose its changes.",
				modal.Button{Label: "Cancel"}, modal.Button{Label: "Replace", Pressed: func() { doc.KeepMine(); w.save(t, then) }},
				modal.Button{Label: "Save As…", Default: true, Pressed: func() { w.saveAs(t, then) }})
		})
	})
}

// chooseTarget asks for a file to write, and suggests one after the document, with the first of the endings.
func (w *window) chooseTarget(t *tab, title, suffix string, endings []string, chosen func(path string)) {
	r := picker.Request{Title: title, Folder: w.folder, Endings: endings, Save: true, Name: assemble.Stem(t.doc.Name()) + suffix + endings[0]}
	if path := t.doc.Path; path != "" {
		if r.Folder = filepath.Dir(path); suffix == "" && strings.EqualFold(filepath.Ext(path), endings[0]) {
			r.Name = filepath.Base(path)
		}
	}
	doc := t.doc
	w.pick(r, func(paths []string) {
		if w.folder = filepath.Dir(paths[0]); w.isOpen(t) && t.doc == doc {
			chosen(paths[0])
		}
	})
}

func endingsFrom(first file.Container) []string {
	return append([]string{first.Ending()}, slices.DeleteFunc(file.Endings(), func(ending string) bool { return ending == first.Ending() })...)
}

func (w *window) saveAs(t *tab, then func()) {
	w.chooseTarget(t, "Save As", "", endingsFrom(file.ContainerOf(t.doc.Shown.Texture)), func(path string) { t.doc.SaveAs(path, w.saved(path, then)) })
}

func (w *window) saved(path string, then func()) workspace.Saved {
	return func(warnings []texture.Note, err error) {
		if err != nil {
			w.message("Not saved", err.Error())
			return
		}
		w.remember(path)
		w.status.say("Saved " + path)
		if len(warnings) == 0 {
			then()
			return
		}
		w.message("Saved "+filepath.Base(path), strings.Join(noteTexts(warnings), "\n\n"), modal.Button{Label: "Close", Default: true, Pressed: then})
	}
}

func noteTexts(notes []texture.Note) []string {
	var texts []string
	for _, note := range notes {
		texts = append(texts, note.Text)
	}
	return texts
}

func (w *window) saveRecipe(t *tab) {
	save := func() {
		w.chooseTarget(t, "Save Recipe As", "", []string{recipe.Ending}, func(path string) {
			if s := t.doc.Settings; s.Content != workspace.Pictures {
				s.Content = workspace.Pictures
				t.doc.Apply(s)
			}
			t.doc.SaveAs(path, w.saved(path, func() {}))
		})
	}
	switch {
	case t.doc.Settings.Links == nil:
		w.message("There is no picture to build from", "A recipe says which pictures a texture is made of. Start with File > New from Pictures, open a picture, or set Fill to Linked pictures.")
	case t.doc.Settings.Content == workspace.Own && t.doc.Edited():
		w.message("Leave the edits out?", "A recipe holds no texels, so the texture is built from its pictures again. Undo brings the edits back.",
			modal.Button{Label: "Cancel"}, modal.Button{Label: "Go On", Default: true, Pressed: save})
	default:
		save()
	}
}

func (w *window) writeOutput(t *tab) { t.doc.WriteOutput(w.saved(t.doc.OutputFile(), func() {})) }

func (w *window) chooseOutput() {
	w.onTab(func(t *tab) {
		w.chooseTarget(t, "The Recipe's Output", "", endingsFrom(file.DDS), func(path string) {
			s := t.doc.Settings
			s.Output.File = path
			t.doc.Apply(s)
		})
	})()
}

func (w *window) offerRecovery() {
	w.inBackground(func() func() {
		orphans := w.host.Recovery.Orphans()
		return func() {
			if len(orphans) > 0 {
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
	each := func(act func(recovery.Orphan)) func() {
		return func() {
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
		work, err := o.Load()
		return func() {
			if err != nil {
				o.Leave()
				w.message("Cannot recover", err.Error())
				return
			}
			twin := slices.IndexFunc(w.tabs, func(t *tab) bool { return t.doc != nil && t.doc.Holds(work.Path) && !t.doc.Dirty() })
			twins := slices.Clone(w.tabs[max(twin, 0) : twin+1])
			w.addTab(newTab(workspace.Recovered(w.host, work, func() { _ = o.Discard() }))) // what is left is offered once more
			for _, t := range twins {
				w.closeTab(t)
			}
		}
	})
}
