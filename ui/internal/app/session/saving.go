package session

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Saving textures and recipes. Each step takes a function to call once the file is written, which is how
// closing a tab goes on after its save. Cancelling anywhere drops that function.

// Save writes a tab's texture to its file, or asks for a name if it has no file that can hold it.
func (s *Session) Save(t *Tab) { s.save(t, func() {}) }

// SaveAs asks for a name, and writes a tab's texture under it.
func (s *Session) SaveAs(t *Tab) { s.saveAs(t, func() {}) }

func (s *Session) save(t *Tab, then func()) {
	s.keepAdjustmentOf(t)
	doc := t.Doc
	overwrite := func() { s.overwrite(t, doc.Save, then) }
	doc.After(func() { // whether the file can hold it depends on the changes still under way
		switch {
		case !doc.CanSave():
			s.saveAs(t, then)
		case doc.OutgrowsHeader():
			text := doc.Name() + " has the legacy header, which cannot describe the texture as it is now. " +
				"A Direct3D 9 game cannot read the DX10 one."
			s.Ask("Change the file's header?", text,
				Cancel, Answer{Label: "Write DX10", Then: overwrite}, s.saveAsAnswer(t, then))
		default:
			overwrite()
		}
	})
}

// overwrite saves over the document's file, and asks where that would destroy something.
func (s *Session) overwrite(t *Tab, save func(document.Saved), then func()) {
	doc := t.Doc
	save(func(warnings []texture.Note, err error) {
		unkept, holdsMore := errors.AsType[document.UnkeptError](err)
		switch {
		case errors.Is(err, document.ErrChangedOnDisk):
			replace := Answer{Label: "Replace", Then: func() {
				doc.KeepMine()
				s.overwrite(t, save, then)
			}}
			text := "Another program has changed " + doc.Name() + " since it was opened. Saving would lose its changes."
			s.Ask("Replace the changed file?", text, Cancel, replace, s.saveAsAnswer(t, then))
		case holdsMore:
			anyway := Answer{Label: "Overwrite", Then: func() {
				doc.Hear()
				s.overwrite(t, doc.Overwrite, then)
			}}
			text := doc.Name() + " holds more than Texelier reads. Saving over it would destroy the rest.\n\n"
			text += wording.Reworded(unkept.Error())
			s.Ask("Save under another name?", text, Cancel, anyway, s.saveAsAnswer(t, then))
		default:
			agreed := func(n texture.Note) bool { return n.Topic == texture.TopicHeaderChanged }
			s.reportSave(doc, doc.Path, then)(slices.DeleteFunc(warnings, agreed), err)
		}
	})
}

func (s *Session) saveAsAnswer(t *Tab, then func()) Answer {
	return Answer{Label: "Save As…", Default: true, Then: func() { s.saveAs(t, then) }}
}

func (s *Session) saveAs(t *Tab, then func()) {
	s.keepAdjustmentOf(t)
	endings := EndingsFrom(file.ContainerOf(t.Doc.Shown.Texture))
	s.ChooseTarget(t, "Save As", "", endings, func(path string) {
		t.Doc.SaveAs(path, s.reportSave(t.Doc, path, then))
	})
}

// reportSave returns what tells the artist how a save went, and goes on if it went well.
func (s *Session) reportSave(doc *document.Document, path string, then func()) document.Saved {
	return func(warnings []texture.Note, err error) {
		if err != nil {
			s.Ask("Not saved", wording.Reworded(err.Error()))
			return
		}
		s.Prefs.Remember(path)
		s.Say("Saved " + path)
		if len(warnings) == 0 {
			then()
			return
		}
		doc.Hear()
		s.Ask("Saved "+filepath.Base(path), strings.Join(wording.NoteTexts(warnings), "\n\n"),
			Answer{Label: "Close", Default: true, Then: then})
	}
}

// SaveRecipe asks for a name, and writes a recipe that builds a tab's texture from its pictures.
func (s *Session) SaveRecipe(t *Tab) {
	switch {
	case t.Doc.Settings.Links == nil:
		s.Ask("There is no picture to build from", "A recipe says which pictures a texture is made of. "+
			"Start with File > New from Pictures, open a picture, or set Fill to Linked pictures.")
	case t.Doc.Settings.Content == document.Own && t.Doc.Edited() && !t.Doc.FitsRecipe():
		s.Ask("Leave the edits out?",
			"A recipe can repeat operations on the whole texture, but not what was painted or pasted, "+
				"nor any operation after that. Undo brings the edits back.",
			Cancel, Answer{Label: "Go On", Default: true, Then: func() { s.saveRecipeAs(t) }})
	default:
		s.saveRecipeAs(t)
	}
}

func (s *Session) saveRecipeAs(t *Tab) {
	s.ChooseTarget(t, "Save Recipe As", "", []string{recipe.Ending}, func(path string) {
		if settings := t.Doc.Settings; settings.Content != document.Pictures {
			settings.Content = document.Pictures
			t.Doc.Apply(settings)
		}
		s.confirmOutput(t, path, func() { t.Doc.SaveAs(path, s.reportSave(t.Doc, path, func() {})) })
	})
}

// confirmOutput asks before a new recipe takes a file that is there for its output, just by its name.
func (s *Session) confirmOutput(t *Tab, recipePath string, then func()) {
	output := t.Doc.Settings.Output
	path := output.FileFor(recipePath)
	if _, err := os.Stat(path); err != nil || output.File != "" || t.Doc.Holds(recipePath) {
		then()
		return
	}
	s.Ask("Build over "+filepath.Base(path)+"?",
		"The recipe's output is named after it, and that file exists. Building the recipe replaces it.",
		Cancel,
		Answer{Label: "Build Over It", Then: then},
		Answer{Label: "Another Output…", Default: true, Then: func() { s.chooseOutput(t, then) }})
}

// WriteOutput builds the file that a tab's recipe describes.
func (s *Session) WriteOutput(t *Tab) {
	t.Doc.WriteOutput(s.reportSave(t.Doc, t.Doc.OutputFile(), func() {}))
}

// ChooseOutput asks which file a tab's recipe is to build.
func (s *Session) ChooseOutput(t *Tab) { s.chooseOutput(t, func() {}) }

func (s *Session) chooseOutput(t *Tab, then func()) {
	s.ChooseTarget(t, "The Recipe's Output", "", EndingsFrom(file.DDS), func(path string) {
		settings := t.Doc.Settings
		settings.Output.File = path
		t.Doc.Apply(settings)
		then()
	})
}
