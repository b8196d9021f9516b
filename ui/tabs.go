package ui

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/modal"
)

// Adding, switching and closing tabs.

func (w *window) newTabBar() *container.DocTabs {
	bar := container.NewDocTabs()
	byItem := func(act func(*tab)) func(*container.TabItem) {
		return func(item *container.TabItem) {
			if at := slices.IndexFunc(w.tabs, func(t *tab) bool { return t.item == item }); at >= 0 {
				act(w.tabs[at])
			}
		}
	}
	bar.OnSelected, bar.CloseIntercept = byItem(w.selectTab), byItem(w.askToClose)
	bar.CreateTab = func() *container.TabItem {
		w.newTexture()
		return nil
	}
	return bar
}

func (w *window) newTexture() {
	w.addTab(newTab(document.New(w.host, "New texture", document.DefaultSettings())))
}

// addTab also closes the texture that the window opened with, if nothing was done to it.
func (w *window) addTab(t *tab) {
	t.item = container.NewTabItem(t.title(), container.NewWithoutLayout())
	w.tabs = append(w.tabs, t)
	w.bar.Append(t.item)
	w.selectTab(t)
	if len(w.tabs) == 2 && w.tabs[0].untouched() && !t.untouched() {
		w.closeTab(w.tabs[0])
	}
}

func (w *window) retitle(t *tab) {
	if t.item.Text != t.title() {
		t.item.Text = t.title()
		w.bar.Refresh()
	}
}

func (w *window) selectTab(t *tab) {
	if w.front == t {
		return
	}
	old := w.current
	w.viewport.endGesture()
	page := fyne.CanvasObject(w.body)
	if w.front, w.current = t, t; t.doc == nil {
		w.current, page = nil, t.folder.root
	}
	if old != nil {
		old.rest()
	}
	if w.pages.Objects[0] != page {
		w.pages.Objects[0] = page
		w.pages.Refresh()
	}
	w.bar.Select(t.item)
	w.Canvas().Unfocus()
	w.status.hint("") // of a control that may have gone
	w.form.forgetTyping()
	w.refresh()
}

func (w *window) stepTab(by int) {
	if w.front != nil {
		w.selectTab(w.tabs[(slices.Index(w.tabs, w.front)+by+len(w.tabs))%len(w.tabs)])
	}
}

func (w *window) isOpen(t *tab) bool { return slices.Contains(w.tabs, t) }

func (w *window) askToClose(t *tab) { w.secure(t, func() { w.closeTab(t) }) }

// secure goes on once a tab holds nothing that would be lost, or the artist lets it go.
func (w *window) secure(t *tab, then func()) {
	w.viewport.endGesture()
	switch {
	case !w.isOpen(t):
	case t.doc == nil && t.folder.queue.Busy():
		w.selectTab(t)
		w.message("Stop the batch?", "The files that are done stay, and no file is left half written.",
			modal.Button{Label: "Go On", Default: true}, modal.Button{Label: "Stop", Pressed: then})
	case t.doc != nil && t.doc.Busy():
		t.doc.After(func() { w.secure(t, then) })
	case t.doc != nil && (t.doc.Dirty() || errors.Is(t.doc.DiskConflict, document.ErrGone)): // then it is the only copy
		w.selectTab(t)
		w.message("Save the changes to "+t.doc.Name()+"?", "They are lost if you close it without saving.",
			modal.Button{Label: "Cancel"}, modal.Button{Label: "Don't Save", Pressed: then},
			modal.Button{Label: "Save", Default: true, Pressed: func() { w.save(t, func() { w.secure(t, then) }) }})
	default:
		then()
	}
}

func (w *window) closeTab(t *tab) {
	if !w.isOpen(t) {
		return
	}
	if len(w.tabs) == 1 {
		w.newTexture()
	}
	at := slices.Index(w.tabs, t)
	if w.front == t {
		w.selectTab(w.tabs[at+1-2*min(at, 1)])
	}
	w.tabs = slices.Delete(w.tabs, at, at+1)
	w.bar.Remove(t.item)
	w.bar.Select(w.front.item)
	w.release(t.close)
	if len(w.tabs) == 1 {
		go w.stepper.Around("")
	}
	w.refresh()
}

// release counts work that must end before the window does.
func (w *window) release(end func(done func())) {
	w.closing++
	end(func() {
		if w.closing--; w.closing == 0 && w.leaving {
			w.viewport.painter.stop()
			w.gpu.Close() // before Fyne shuts GLFW down under it
			w.Close()
		}
	})
}

func (w *window) quit() {
	if !w.leaving && !w.hasDialog() {
		w.secureAll(slices.Clone(w.tabs))
	}
}

func (w *window) secureAll(left []*tab) {
	if len(left) > 0 {
		w.secure(left[0], func() { w.secureAll(left[1:]) })
		return
	}
	if w.leaving {
		return
	}
	w.size = w.Canvas().Size()
	w.storePreferences()
	w.leaving = true
	w.Hide()
	w.release(w.post)
	for _, t := range w.tabs {
		w.release(t.close)
	}
}
