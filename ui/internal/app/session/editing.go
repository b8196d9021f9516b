package session

import (
	"context"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// What must be settled before texels change.

// MayEdit reports whether texels can be changed now. If not it says why, and calls retry once the artist has
// cleared the way.
func (s *Session) MayEdit(t *Tab, retry func()) bool {
	return s.MayAdjust(t, retry) && s.mayUnlink(t, retry)
}

// MayAdjust is MayEdit for an operation, which a recipe can take as a step.
func (s *Session) MayAdjust(t *Tab, retry func()) bool {
	state := t.Doc.Now().State
	switch f := state.Texture.Desc().Format; {
	case !f.CanDecode():
		s.Ask("This texture cannot be edited", fmt.Sprintf("Texelier cannot decode %v.", f))
	case state.Check() != nil:
		s.offerConversion(t, f, state.Suggest(), retry)
	default:
		return true
	}
	return false
}

// mayUnlink asks, once, before an edit parts a recipe's texture from its pictures.
func (s *Session) mayUnlink(t *Tab, retry func()) bool {
	if !t.Doc.IsRecipe() || t.Doc.Settings.Content != document.Pictures || t.mayUnlink {
		return true
	}
	agree := func() {
		t.mayUnlink = true
		retry()
	}
	text := "A recipe can repeat only operations on the whole texture. After this edit, the texture no longer " +
		"follows its pictures, and is saved as a texture. Undo links it again."
	s.Ask("Edit the texels?", text, Cancel, Answer{Label: "Edit", Default: true, Then: agree})
	return false
}

func (s *Session) offerConversion(t *Tab, from, to formats.Format, then func()) {
	accept := func() {
		t.Doc.Edit(conversionTo(to))
		t.Doc.After(func() {
			if t == s.Current() && t.Doc.Now().State.Check() == nil {
				then()
			}
		})
	}
	text := fmt.Sprintf("Texelier reads %v but cannot write it. Convert the texture to %v, and edit that?", from, to)
	s.Ask("This format cannot be edited", text,
		Cancel, Answer{Label: "Convert to " + to.String(), Default: true, Then: accept})
}

func conversionTo(f formats.Format) document.Edit {
	apply := func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		d := s.Texture.Desc()
		d.Format = f
		return s.Reform(ctx, d, s.Settings, progress)
	}
	return document.Edit{Name: "Convert to " + f.String(), Apply: apply}
}

// Edit changes texels, once [Session.MayEdit] allows it.
func (s *Session) Edit(t *Tab, what document.Edit) {
	if s.MayEdit(t, func() { s.Edit(t, what) }) {
		t.Doc.Edit(what)
	}
}

// AskAboutLevels asks whether loaded mip levels follow an edit, if the document is waiting to know.
func (s *Session) AskAboutLevels(t *Tab) {
	if !t.Doc.Asking {
		return
	}
	t.Doc.Asking = false
	text := "They came with the texture, and may have been made by hand. " +
		"If they follow, only the part under each edit is made anew."
	s.Ask("Should the smaller levels follow?", text,
		Answer{Label: "Keep Them", Then: func() { t.Doc.Answer(false) }},
		Answer{Label: "Follow", Default: true, Then: func() { t.Doc.Answer(true) }})
}

// LinkPicture asks for the picture of one of a tab's links.
func (s *Session) LinkPicture(t *Tab, index int) {
	s.ChooseFile("Link a Picture", func(path string) {
		sources := slices.Clone(t.Doc.Settings.Links.List())
		if index >= 0 && index < len(sources) {
			sources[index].File = path
		} else {
			sources = []assemble.Source{{File: path}}
		}
		settings := t.Doc.Settings
		settings.Content = document.Pictures
		settings.Links = settings.Links.WithSources(sources)
		if s.IsOpen(t) {
			t.Doc.Apply(settings)
		}
	})
}

// EverySurface is the index that makes [Session.LinkPicture] replace all links with one picture.
const EverySurface = -1

// Escape backs out of one thing: the preview, else the selection, else the pin, else the tool.
func (s *Session) Escape(t *Tab) {
	switch {
	case t.Doc.Previewing:
		t.Doc.DropPreview()
	case !t.Selection.Empty():
		t.Selection = texture.Area{}
	case t.Pin != nil:
		t.Pin = nil
	default:
		s.Tools.Tool = MoveTool
	}
}
