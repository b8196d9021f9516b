package ui

import (
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/clipboard"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/picker"
)

const formWidth = 280

// window joins the panels. All of it runs on the UI goroutine.
type window struct {
	fyne.Window
	preferences
	app  fyne.App
	gpu  *render.Context
	host document.Host
	post func(func())
	pick func(picker.Request, func(paths []string))

	tabs    []*tab
	front   *tab // nil only while the first files open
	current *tab // front, unless that is a folder
	closing int  // tabs whose work has yet to end
	leaving bool

	tools     toolbox
	adjusting *adjustment
	like      *original // to check against
	clipboard clipboard.Clipboard
	stepper   browse.Stepper
	cards     *browse.Cards
	offer     recoveryOffer

	bar      *container.DocTabs
	form     *form
	verdict  *verdictPanel
	toolbar  *toolbar
	viewport *viewport
	banner   *banner
	side     *sidePanel
	status   *statusBar
	menus    *menus

	formPanel, body, pages *fyne.Container
}

// original is a game's own texture, of which only the header counts.
type original struct {
	name    string
	texture *texture.Texture
}

func newWindow(frame fyne.Window, viewer *render.Viewer, gpu *render.Context, post func(func()), p preferences) *window {
	w := &window{Window: frame, preferences: p, app: fyne.CurrentApp(), gpu: gpu, post: post, tools: newToolbox()}
	w.pick = func(r picker.Request, chosen func([]string)) { picker.Show(w, r, chosen) }
	w.host = document.Host{
		GPU: gpu, Watcher: &watch.Watcher{}, Recovery: recovery.Store(filepath.Join(p.home, "recovery")),
		Post: post, Changed: w.documentChanged, Failed: w.failed,
	}
	w.status = newStatusBar(post, w.cancelTask)
	w.form = newForm(w.status.hint, formActions{w.apply, w.refresh, w.linkPicture, w.chooseOutput})
	w.verdict = newVerdictPanel(w.applyFix)
	w.viewport = newViewport(viewer, w)
	w.banner = newBanner(w.reload)
	w.side = newSidePanel(w)
	w.toolbar = newToolbar(w)
	w.menus = newMenus(w)
	w.bar = w.newTabBar()

	w.formPanel = container.NewBorder(nil, nil, nil, widget.NewSeparator(),
		withWidth(formWidth, container.NewBorder(nil, w.verdict.root, nil, nil, w.form.root)))
	w.body = container.NewBorder(nil, nil, w.formPanel, w.side.root, container.NewBorder(w.toolbar.root, w.banner.root, nil, nil, w.viewport))
	w.pages = container.NewStack(w.body)
	w.showPanels()
	w.SetMainMenu(w.menus.main)
	w.SetContent(container.NewBorder(w.bar, w.status.root, nil, nil, w.pages))
	w.SetMaster()
	w.SetOnDropped(w.dropped)
	w.SetCloseIntercept(w.quit)
	w.menus.listen(w.Canvas())
	if keys, ok := w.Canvas().(desktop.Canvas); ok {
		keys.SetOnKeyDown(func(e *fyne.KeyEvent) { w.viewport.space = w.viewport.space || e.Name == fyne.KeySpace })
		keys.SetOnKeyUp(func(e *fyne.KeyEvent) { w.viewport.space = w.viewport.space && e.Name != fyne.KeySpace })
	}
	return w
}

// pixelScale returns the device pixels to a unit of the interface.
func pixelScale(c fyne.Canvas) float64 {
	const far = 10000
	x, _ := c.PixelCoordinateForPosition(fyne.NewPos(far, 0))
	return float64(x) / far
}

func (w *window) modifiers() fyne.KeyModifier {
	if d, ok := w.app.Driver().(desktop.Driver); ok {
		return d.CurrentKeyModifiers()
	}
	return 0
}

// inBackground runs work off the UI goroutine, and what that returns on it.
func (w *window) inBackground(work func() (then func())) {
	go func() {
		var then func()
		if err := panics.Run(func() { then = work() }); err != nil {
			then = func() { w.failed("Background work", err) }
		}
		w.post(func() {
			if !w.leaving {
				then()
			}
		})
	}()
}

func (w *window) message(title, text string, buttons ...modal.Button) {
	if !w.leaving {
		modal.Message(w.Canvas(), title, text, buttons...)
	}
}

func (w *window) failed(what string, err error) {
	if what == "" {
		what = "Painting"
	}
	w.message(what+" failed", sentence(err))
}

func (w *window) hasDialog() bool { return w.Canvas().Overlays().Top() != nil }

func (w *window) cancelTask() {
	if w.current != nil {
		w.current.doc.Cancel()
	} else if w.front != nil {
		w.front.folder.queue.Cancel()
	}
}

func (w *window) apply(s document.Settings) {
	if w.current != nil {
		w.current.doc.Apply(s)
	}
}

func (w *window) applyFix() {
	if t := w.current; t != nil && t.doc.Verdict.Refusal != nil {
		s := t.doc.Settings
		s.Request = t.doc.Verdict.Refusal.Fixed
		w.form.forgetTyping()
		w.apply(s)
	}
}

func (w *window) documentChanged(doc *document.Document) {
	for _, t := range w.tabs {
		if t.doc == doc {
			w.retitle(t)
		}
	}
	if t := w.current; t != nil && (t.doc == doc || t.comparing.With == doc) {
		w.refresh()
	}
}

// refresh brings every panel up to date with the tab in front.
func (w *window) refresh() {
	if w.front == nil || w.leaving {
		return
	}
	if title := w.front.title() + " – " + appName; w.Title() != title {
		w.SetTitle(title)
	}
	t := w.current
	if t == nil {
		w.front.folder.show()
		w.status.show(w.front.folder.summary(), false, w.front.folder.queue.Task)
		w.menus.show()
		w.storePreferences()
		return
	}
	t.follow(w.viewport.describe(t.doc.Shown.Source))
	w.form.show(t.doc.Settings, factsOf(t.doc))
	moved := w.verdict.show(t.doc, w.form.problem())
	if w.banner.show(t.doc) || moved {
		w.body.Refresh()
	}
	w.form.reveal()
	w.status.show(summarise(t), t.doc.Dirty(), t.doc.Task)
	w.refreshView()
	w.askAboutLevels(t)
}

// refreshView is refresh for a change in how the texture is looked at.
func (w *window) refreshView() {
	t := w.current
	if t == nil || w.leaving {
		return
	}
	if a := w.adjusting; a != nil && (a.tab != t || !t.doc.Previewing) {
		w.adjusting = nil
	}
	if t.mode == compareMode && t.hasPicture() {
		t.comparing.Update(t.doc, w.postThenRefresh)
	} else {
		t.comparing.Stop()
	}
	w.viewport.redraw()
	w.toolbar.show(t, w.viewport.zoom())
	w.side.show(t)
	w.menus.show()
	w.storePreferences()
}

func (w *window) postThenRefresh(report func()) { w.post(func() { report(); w.refreshView() }) }

// frameShown paces an animation: its next step is taken when the last is on screen.
func (w *window) frameShown() {
	t := w.current
	if t == nil || !t.playing || t.ticking {
		return
	}
	t.ticking = true
	time.AfterFunc(t.interval()-time.Since(t.stepped), func() {
		w.post(func() {
			if t.ticking = false; t == w.current && t.playing {
				t.step()
				w.refreshView()
			}
		})
	})
}

func (w *window) showPanels() {
	setVisible(w.formPanel, w.showForm)
	setVisible(w.side.root, w.showSide)
	w.body.Refresh()
}

func (w *window) toggleTheme() {
	w.theme.light = !w.theme.light
	w.app.Settings().SetTheme(w.theme)
	w.refresh()
}
