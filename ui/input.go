package ui

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/model"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/batch"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/picker"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The window as its session's asker, and the input that belongs to no one panel.

func (w *window) Ask(title, text string, answers ...session.Answer) {
	var buttons []modal.Button
	for _, a := range answers {
		buttons = append(buttons, modal.Button{Label: a.Label, Default: a.Default, Pressed: a.Then})
	}
	modal.Message(w.Canvas(), title, text, buttons...)
}

func (w *window) Pick(r session.FileRequest, chosen func([]string)) {
	w.pick(picker.Request(r), chosen)
}

func (w *window) Say(text string) { w.status.Say(text) }

func (w *window) hasDialog() bool { return w.Canvas().Overlays().Top() != nil }

// readyToAct reports whether a menu's action may run, and if so ends the gesture that it would interrupt.
func (w *window) readyToAct() bool {
	if w.hasDialog() || w.session.Ending() {
		return false
	}
	w.viewport.EndGesture()
	return true
}

func (w *window) typedKey(name fyne.KeyName) bool {
	page := w.frontFolder()
	return page != nil && page.TypedKey(name)
}

func (w *window) openPage(to session.Page) {
	if t := w.session.Current(); t != nil {
		w.session.OpenPage(t, to)
	}
}

func (w *window) toggleTheme() {
	w.session.Prefs.LightTheme = !w.session.Prefs.LightTheme
	fyne.CurrentApp().Settings().SetTheme(w.theme())
	w.Refresh()
}

func (w *window) quit() {
	if !w.hasDialog() {
		w.session.Quit()
	}
}

// dropped opens files, but asks about pictures that might be meant for a surface, or for one texture together.
func (w *window) dropped(at fyne.Position, items []fyne.URI) {
	if len(items) == 0 || w.hasDialog() {
		return
	}
	var paths []string
	allPictures := true
	for _, item := range items {
		path := filepath.FromSlash(item.Path())
		paths = append(paths, path)
		allPictures = allPictures && batch.Opens(path) && !file.IsTexture(path)
	}
	open := func() { w.opener.Open(paths...) }
	t := w.session.Current()
	if t != nil && t.InMaterialView() {
		w.dropOnMaterial(t, at, paths)
		return
	}
	surface, onSurface := w.viewport.SurfaceAt(at)
	switch {
	case allPictures && len(paths) > 1:
		w.assembler.Offer(paths, open)
	case allPictures && onSurface && t != nil && t.HasPicture() && !t.Untouched():
		put := func() {
			t.Selected = view.Clamp(t.Desc, surface)
			w.tools.PutFile(t, paths[0])
		}
		w.session.Ask(filepath.Base(paths[0]), "Put it on "+t.Desc.Name(surface)+", or open it?",
			session.Cancel,
			session.Answer{Label: "Open", Then: open},
			session.Answer{Label: "Put It There", Default: true, Then: put})
	default:
		open()
	}
}

// dropOnMaterial gives a slot the file that is dropped on its row, and the material those on its picture or its page.
// Anywhere else they open.
func (w *window) dropOnMaterial(t *session.Tab, at fyne.Position, paths []string) {
	s := w.session
	onPage := s.Page() == session.ViewPage && widgets.Covers(w.side.Root, at)
	unusable := slices.ContainsFunc(paths, func(path string) bool { return !batch.Opens(path) && !model.Is(path) })
	if unusable || !onPage && !widgets.Covers(w.viewport, at) {
		w.opener.Open(paths...)
		return
	}
	taken := false
	if onPage && len(paths) == 1 && !model.Is(paths[0]) {
		taken = w.material.Drop(t, at, paths[0])
	}
	if !taken {
		s.DropOnMaterial(t, paths)
	}
	w.RefreshView()
}
