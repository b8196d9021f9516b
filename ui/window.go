package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/creation"
	"github.com/texelier/texelier/internal/fill"
	"github.com/texelier/texelier/internal/workspace"
	"github.com/texelier/texelier/render"
)

const (
	lightThemeKey = "lightTheme"
	formWidth     = 292
	inspectWidth  = 196
)

// window joins the panels. All of it runs on the UI goroutine.
type window struct {
	fyne.Window
	app   fyne.App
	gpu   *render.Context
	host  workspace.Host
	theme studioTheme

	tabs    []*tab
	current *tab // nil only while the first files open
	closing []<-chan struct{}
	folder  string // where the last file dialog ended

	bar       *container.DocTabs
	form      *form
	verdict   *verdictPanel
	toolbar   *toolbar
	viewport  *viewport
	banner    *banner
	inspector *inspector
	status    *statusBar
	menus     *menus

	formPanel, inspectPanel, body *fyne.Container
}

func newWindow(a fyne.App, gpu *render.Context) *window {
	w := &window{Window: a.NewWindow(appName), app: a, gpu: gpu, theme: studioTheme{light: a.Preferences().Bool(lightThemeKey)}}
	w.host = workspace.Host{GPU: gpu, Post: fyne.Do, Changed: w.documentChanged}
	w.status = newStatusBar(func() { w.current.doc.Cancel() })
	w.form = newForm(w.status.hint, w.apply, w.refresh, w.choosePicture)
	w.verdict = newVerdictPanel(w.applyFix)
	w.viewport = newViewport(gpu.NewViewer(), w)
	w.banner = newBanner(func() { w.apply(w.current.doc.Settings) })
	w.inspector = newInspector()
	w.toolbar = newToolbar(w)
	w.menus = newMenus(w)
	w.bar = w.newTabBar()

	w.formPanel = container.NewBorder(nil, nil, nil, widget.NewSeparator(),
		withWidth(formWidth, container.NewBorder(nil, w.verdict.root, nil, nil, w.form.root)))
	w.inspectPanel = container.NewBorder(nil, nil, widget.NewSeparator(), nil, withWidth(inspectWidth, w.inspector.root))
	w.body = container.NewBorder(nil, nil, w.formPanel, w.inspectPanel,
		container.NewBorder(w.toolbar.root, w.banner.root, nil, nil, w.viewport))
	w.SetPadded(false)
	w.SetMainMenu(w.menus.main)
	w.SetContent(container.NewBorder(w.bar, w.status.root, nil, nil, w.body))
	w.Resize(fyne.NewSize(1240, 680))
	w.SetMaster()
	w.SetOnDropped(func(_ fyne.Position, items []fyne.URI) { w.dropped(items) })
	w.SetCloseIntercept(w.quit)
	w.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) { w.menus.typedKey(e.Name) })
	w.Canvas().SetOnTypedRune(w.menus.typedRune)
	return w
}

func (w *window) start(paths []string) {
	if len(paths) == 0 {
		w.newTexture()
		return
	}
	w.openEarly(paths)
}

func defaultSettings() workspace.Settings {
	return workspace.Settings{Request: creation.Default(creation.D3D9), Fill: fill.Fill{Color: workspace.DefaultColor}}
}

func (w *window) newTexture() {
	w.addTab(&tab{doc: workspace.New(w.host, defaultSettings())})
}

func (w *window) newTabBar() *container.DocTabs {
	bar := container.NewDocTabs()
	byItem := func(item *container.TabItem) *tab {
		return w.tabs[slices.IndexFunc(w.tabs, func(t *tab) bool { return t.item == item })]
	}
	bar.OnSelected = func(item *container.TabItem) { w.selectTab(byItem(item)) }
	bar.CloseIntercept = func(item *container.TabItem) { w.closeTab(byItem(item)) }
	bar.CreateTab = func() *container.TabItem {
		w.newTexture()
		return nil
	}
	return bar
}

func (w *window) addTab(t *tab) {
	t.item = container.NewTabItem(t.doc.Name(), container.NewWithoutLayout())
	w.tabs = append(w.tabs, t)
	w.bar.Append(t.item)
	w.selectTab(t)
}

func (w *window) selectTab(t *tab) {
	if w.current == t {
		return
	}
	w.current = t
	w.bar.Select(t.item)
	w.form.forgetTyping()
	w.inspector.showTexel(nil)
	w.refresh()
}

func (w *window) stepTab(by int) {
	w.selectTab(w.tabs[(slices.Index(w.tabs, w.current)+by+len(w.tabs))%len(w.tabs)])
}

func (w *window) closeTab(t *tab) {
	if len(w.tabs) == 1 {
		w.newTexture()
	}
	at := slices.Index(w.tabs, t)
	if w.current == t {
		w.selectTab(w.tabs[at+1-2*min(at, 1)])
	}
	w.bar.Remove(t.item)
	w.tabs = slices.Delete(w.tabs, at, at+1)
	w.bar.Select(w.current.item)
	w.closing = append(slices.DeleteFunc(w.closing, isDone), t.doc.Close())
}

func isDone(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// quit lets saves finish, and frees our context before Fyne shuts GLFW down under it.
func (w *window) quit() {
	w.Hide()
	w.viewport.painter.stop()
	for _, t := range w.tabs {
		w.closing = append(w.closing, t.doc.Close())
	}
	for _, closed := range w.closing {
		<-closed
	}
	w.gpu.Close()
	w.Close()
}

func (w *window) apply(s workspace.Settings) {
	if w.current != nil {
		w.current.doc.Apply(s)
	}
}

func (w *window) applyFix() {
	if doc := w.current.doc; doc.Verdict.Refusal != nil {
		s := doc.Settings
		s.Request = doc.Verdict.Refusal.Fixed
		w.form.forgetTyping()
		w.apply(s)
	}
}

func (w *window) documentChanged(doc *workspace.Document) {
	for _, t := range w.tabs {
		if t.doc != doc {
			continue
		}
		if t.item.Text != doc.Name() {
			t.item.Text = doc.Name()
			w.bar.Refresh()
		}
		if t == w.current {
			w.refresh()
		}
	}
}

// refresh brings every panel up to date with the current tab.
func (w *window) refresh() {
	t := w.current
	if t == nil {
		return
	}
	t.follow(w.viewport.painter.viewer.Describe(t.doc.Shown.Source))
	if title := t.doc.Name() + " – " + appName; w.Title() != title {
		w.SetTitle(title)
	}
	w.form.show(t.doc.Settings, t.doc.Verdict)
	moved := w.verdict.show(t.doc, w.form.problem())
	if w.banner.show(t.doc) || moved {
		w.body.Refresh()
	}
	w.status.show(t)
	w.refreshView()
}

// refreshView is refresh for a change in how the texture is looked at.
func (w *window) refreshView() {
	t := w.current
	w.toolbar.show(t, w.viewport.zoom())
	w.inspector.show(t)
	w.menus.show()
	w.viewport.redraw()
}

// frameShown paces an animation: its next step is taken when the last is on screen.
func (w *window) frameShown() {
	t := w.current
	if t == nil || !t.playing {
		return
	}
	const shortest = time.Second / 60
	time.AfterFunc(shortest-time.Since(t.stepped), func() {
		fyne.Do(func() {
			if t == w.current && t.playing {
				t.step()
			}
		})
	})
}

func (w *window) togglePanel(panel *fyne.Container) {
	setVisible(panel, !panel.Visible())
	w.body.Refresh()
	w.refreshView()
}

func (w *window) toggleTheme() {
	w.theme.light = !w.theme.light
	w.app.Preferences().SetBool(lightThemeKey, w.theme.light)
	w.app.Settings().SetTheme(w.theme)
	w.refreshView()
}
