package ui

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/picker"
)

// Saving textures and recipes.

// save calls then once the file is written.
func (w *window) save(t *tab, then func()) {
	w.keepAnyAdjustment(t)
	doc := t.doc
	doc.After(func() { // whether the file can hold it depends on the changes still under way
		switch {
		case !doc.CanSave():
			w.saveAs(t, then)
		case doc.OutgrowsHeader():
			w.message("Change the file's header?", doc.Name()+" has the legacy header, which cannot describe the texture as it is now. A Direct3D 9 game cannot read the DX10 one.",
				modal.Button{Label: "Cancel"}, modal.Button{Label: "Write DX10", Pressed: func() { w.overwrite(t, doc.Save, then) }}, w.saveAsButton(t, then))
		default:
			w.overwrite(t, doc.Save, then)
		}
	})
}

// overwrite saves over the document's file, and asks where that would destroy something.
func (w *window) overwrite(t *tab, save func(document.Saved), then func()) {
	doc := t.doc
	save(func(warnings []texture.Note, err error) {
		unkept, holdsMore := errors.AsType[document.UnkeptError](err)
		switch {
		case errors.Is(err, document.ErrChangedOnDisk):
			replace := modal.Button{Label: "Replace", Pressed: func() { doc.KeepMine(); w.overwrite(t, save, then) }}
			w.message("Replace the changed file?", "Another program has changed "+doc.Name()+" since it was opened. Saving would lose its changes.",
				modal.Button{Label: "Cancel"}, replace, w.saveAsButton(t, then))
		case holdsMore:
			anyway := modal.Button{Label: "Overwrite", Pressed: func() { doc.Hear(); w.overwrite(t, doc.Overwrite, then) }}
			w.message("Save under another name?", doc.Name()+" holds more than Texelier reads. Saving over it would destroy the rest.\n\n"+unkept.Error(),
				modal.Button{Label: "Cancel"}, anyway, w.saveAsButton(t, then))
		default:
			agreed := func(n texture.Note) bool { return n.ID == dds.NoteHeaderChanged }
			w.saved(doc, doc.Path, then)(slices.DeleteFunc(warnings, agreed), err)
		}
	})
}

func (w *window) saveAsButton(t *tab, then func()) modal.Button {
	return modal.Button{Label: "Save As…", Default: true, Pressed: func() { w.saveAs(t, then) }}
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
	w.keepAnyAdjustment(t)
	w.chooseTarget(t, "Save As", "", endingsFrom(file.ContainerOf(t.doc.Shown.Texture)), func(path string) { t.doc.SaveAs(path, w.saved(t.doc, path, then)) })
}

func (w *window) saved(doc *document.Document, path string, then func()) document.Saved {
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
		doc.Hear()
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
			if s := t.doc.Settings; s.Content != document.Pictures {
				s.Content = document.Pictures
				t.doc.Apply(s)
			}
			w.clearOutput(t, path, func() { t.doc.SaveAs(path, w.saved(t.doc, path, func() {})) })
		})
	}
	switch {
	case t.doc.Settings.Links == nil:
		w.message("There is no picture to build from", "A recipe says which pictures a texture is made of. Start with File > New from Pictures, open a picture, or set Fill to Linked pictures.")
	case t.doc.Settings.Content == document.Own && t.doc.Edited():
		w.message("Leave the edits out?", "A recipe holds no texels, so the texture is built from its pictures again. Undo brings the edits back.",
			modal.Button{Label: "Cancel"}, modal.Button{Label: "Go On", Default: true, Pressed: save})
	default:
		save()
	}
}

// clearOutput asks before a new recipe takes a file that is there for its output, just by its name.
func (w *window) clearOutput(t *tab, recipePath string, then func()) {
	output := t.doc.Settings.Output
	path := output.FileFor(recipePath)
	if _, err := os.Stat(path); err != nil || output.File != "" || t.doc.Holds(recipePath) {
		then()
		return
	}
	w.message("Build over "+filepath.Base(path)+"?", "The recipe's output is named after it, and that file exists. Building the recipe replaces it.",
		modal.Button{Label: "Cancel"}, modal.Button{Label: "Build Over It", Pressed: then},
		modal.Button{Label: "Another Output…", Default: true, Pressed: func() { w.chooseOutputThen(t, then) }})
}

func (w *window) writeOutput(t *tab) {
	t.doc.WriteOutput(w.saved(t.doc, t.doc.OutputFile(), func() {}))
}

func (w *window) chooseOutput() {
	w.onTab(func(t *tab) { w.chooseOutputThen(t, func() {}) })()
}

func (w *window) chooseOutputThen(t *tab, then func()) {
	w.chooseTarget(t, "The Recipe's Output", "", endingsFrom(file.DDS), func(path string) {
		s := t.doc.Settings
		s.Output.File = path
		t.doc.Apply(s)
		then()
	})
}
