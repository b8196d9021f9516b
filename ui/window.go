package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/actions"
	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/assembling"
	"github.com/texelier/texelier/ui/internal/banner"
	checkpanel "github.com/texelier/texelier/ui/internal/check"
	"github.com/texelier/texelier/ui/internal/clipboard"
	comparepanel "github.com/texelier/texelier/ui/internal/compare"
	"github.com/texelier/texelier/ui/internal/export"
	"github.com/texelier/texelier/ui/internal/form"
	"github.com/texelier/texelier/ui/internal/help"
	"github.com/texelier/texelier/ui/internal/history"
	"github.com/texelier/texelier/ui/internal/inspector"
	"github.com/texelier/texelier/ui/internal/loading"
	materialpanel "github.com/texelier/texelier/ui/internal/material"
	"github.com/texelier/texelier/ui/internal/picker"
	"github.com/texelier/texelier/ui/internal/rules"
	"github.com/texelier/texelier/ui/internal/side"
	"github.com/texelier/texelier/ui/internal/status"
	"github.com/texelier/texelier/ui/internal/tabbar"
	"github.com/texelier/texelier/ui/internal/toolbar"
	"github.com/texelier/texelier/ui/internal/tools"
	"github.com/texelier/texelier/ui/internal/toolstrip"
	"github.com/texelier/texelier/ui/internal/viewpage"
	"github.com/texelier/texelier/ui/internal/viewport"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// window joins the panels, and is its session's asker and observer. All of it runs on the UI goroutine.
type window struct {
	fyne.Window
	gpu         *render.Context
	pick        func(picker.Request, func(paths []string))
	beforeClose func() // once nothing draws any more

	session   *session.Session
	opener    *session.Opener
	recoverer *session.Recoverer
	assembler assembling.Assembler
	exporter  *export.Exporter
	target    *checkpanel.Target
	clipboard clipboard.Clipboard
	cards     *browse.Cards // made for the first folder

	menus     *actions.Bar
	tabs      *tabbar.Bar
	form      *form.Form
	toolbar   *toolbar.Bar
	strip     *toolstrip.Strip
	tooltips  *widgets.Tooltips
	viewport  *viewport.Viewport
	banner    *banner.Banner
	side      *side.Panel
	inspector *inspector.Inspector
	tools     *tools.Panel
	material  *materialpanel.Page
	status    *status.Bar

	body    *fyne.Container // the panels of a document
	page    *fyne.Container // holds body, a folder's page, or loading's
	loading *loading.Page   // nil unless a large picture is being read

	completed view.Source // of the last picture that was drawn whole
}

// newWindow fills a frame with the panels. post runs a function on the UI goroutine.
func newWindow(
	frame fyne.Window, viewer *render.Viewer, gpu *render.Context, post func(func()), p session.Preferences,
) *window {
	w := &window{Window: frame, gpu: gpu, beforeClose: func() {}}
	w.pick = func(r picker.Request, chosen func([]string)) { picker.Show(frame, r, chosen) }
	s := session.New(p, gpu, post, w, w)
	w.session = s
	w.status = status.New(post, s.CancelTask)
	w.tooltips = widgets.NewTooltips(post)
	w.tabs = tabbar.New(s)
	w.recoverer = session.NewRecoverer(s)
	w.assembler = assembling.Assembler{Session: s, Canvas: w.Canvas()}
	w.target = checkpanel.NewTarget(s, &s.Prefs.Target)
	w.buildPanels(viewer)
	w.opener = &session.Opener{
		Session: s, NewFolder: w.newFolderPage, Replaced: w.form.ForgetTyping, Remark: w.status.Remark,
	}
	w.exporter = &export.Exporter{
		Session: s, Clipboard: &w.clipboard, CopiedFrom: &s.Tools.CopiedFrom, Snapshot: w.viewport.Snapshot,
	}
	w.buildPagesAndMenus()

	middle := container.NewBorder(w.toolbar.Root, w.banner.Root, w.strip.Root, nil, w.viewport)
	w.body = container.NewBorder(nil, nil, w.form.Root, w.side.Root, middle)
	w.page = container.NewStack(w.body)
	w.showPanels()
	w.SetMainMenu(w.menus.Main)
	panels := container.NewBorder(w.tabs.Root, w.status.Root, nil, nil, w.page)
	w.SetContent(container.NewStack(panels, w.tooltips.Root))
	w.SetMaster()
	w.SetOnDropped(w.dropped)
	w.SetCloseIntercept(w.quit)
	w.surviveResets()
	return w
}

func (w *window) rowsHost() widgets.Host {
	return widgets.Host{Hint: w.status.Hint, Say: w.Say, OnView: w.session.OnView, RefreshView: w.RefreshView}
}

func (w *window) theme() widgets.Theme { return themeOf(&w.session.Prefs) }

func (w *window) buildPanels(viewer *render.Viewer) {
	s := w.session
	w.form = form.New(form.Host{
		Prefs:        &s.Prefs,
		Hint:         w.status.Hint,
		Refresh:      w.Refresh,
		Apply:        func(settings document.Settings) { s.OnTab(func(t *session.Tab) { t.Doc.Apply(settings) })() },
		Link:         func(index int) { s.OnTab(func(t *session.Tab) { s.LinkPicture(t, index) })() },
		OpenShared:   s.OnTab(s.OpenShared),
		ChooseOutput: s.OnTab(s.ChooseOutput),
		RemoveStep:   func(index int) { s.OnTab(func(t *session.Tab) { t.Doc.RemoveStep(index) })() },
		AddRule:      s.OnTab(func(t *session.Tab) { rules.Offer(w.Canvas(), t.Doc, s) }),
	})
	w.tools = tools.New(&s.Tools, tools.Host{
		Editor:       s,
		Rows:         w.rowsHost(),
		Clipboard:    &w.clipboard,
		ChooseFile:   s.ChooseFile,
		Ask:          s.Ask,
		InBackground: s.InBackground,
		Failed:       w.status.Fail,
	})
	w.viewport = viewport.New(viewer, viewport.Host{
		Canvas:      w.Canvas(),
		Prefs:       &s.Prefs,
		Tools:       &s.Tools,
		Current:     s.Current,
		Adjustment:  s.Adjustment,
		UseTool:     w.useTool,
		Post:        s.Host.Post,
		Say:         w.Say,
		Failed:      w.status.Fail,
		Refresh:     w.Refresh,
		RefreshView: w.RefreshView,
		Drawn:       w.drawn,
		Probed:      func() { w.inspector.ShowTexels() },
	})
	w.inspector = inspector.New(inspector.Host{Probes: w.viewport.Probes, Theme: w.theme, Say: w.Say})
	w.toolbar = toolbar.New(toolbar.Host{
		Rows: w.rowsHost(), Tooltips: w.tooltips, Prefs: &s.Prefs, SetMode: s.SetMode, ZoomTo: w.viewport.ZoomTo,
	})
	w.strip = toolstrip.New(toolstrip.Host{
		Rows: w.rowsHost(), Tooltips: w.tooltips, Tools: &s.Tools, SetTool: s.SetTool, ChooseColour: s.ChooseColour,
	})
	w.material = materialpanel.New(materialpanel.Host{
		Rows: w.rowsHost(), Library: s.Materials, Current: s.Current,
		ChooseFile: s.ChooseFile, ChooseModel: s.ChooseModel, OpenTexture: s.OpenTexture,
	})
	w.banner = banner.New(banner.Host{Reload: s.Reload, ShowPart: s.ShowPart, Hint: w.status.Hint})
}

func (w *window) useTool(t *session.Tab, q view.Quad, pressed image.Point) *viewport.Gesture {
	w.session.RememberColour()
	return w.tools.Use(t, q, pressed)
}

func (w *window) buildPagesAndMenus() {
	s := w.session
	comparison := comparepanel.New(s, w.opener.OpenThen)
	findings := checkpanel.Page{Target: w.target}
	pages := []side.Page{
		session.InspectPage: {
			Name: "Inspect", Hint: "Texel values, the histogram, and each level's figures",
			AddRows: w.inspector.AddRows,
		},
		session.ViewPage: {
			Name: "View", Hint: "How the texture is shown. None of it reaches the file",
			AddRows: func(r *widgets.Rows) { viewpage.AddRows(r, &s.Prefs) },
			Instead: w.material.Rows,
		},
		session.EditPage: {
			Name: "Edit", Hint: "Paint, and adjust with a preview",
			AddRows: func(r *widgets.Rows) {
				w.tools.AddRows(r, &s.Prefs)
				history.AddRows(r)
			},
			Instead: w.tools.AdjustmentRows,
		},
		session.ComparePage: {
			Name: "Compare", Hint: "Compare with a format or another texture, and by how much they differ",
			AddRows: comparison.AddRows,
		},
		session.CheckPage: {
			Name: "Check", Hint: "Will it load in the game, and what to change",
			AddRows: findings.AddRows,
		},
	}
	w.side = side.New(w.rowsHost(), pages, w.openPage)
	table := &actions.Table{
		Canvas:      w.Canvas(),
		Session:     s,
		Opener:      w.opener,
		Recoverer:   w.recoverer,
		Assembler:   w.assembler,
		Exporter:    w.exporter,
		Viewport:    w.viewport,
		Inspector:   w.inspector,
		Tools:       w.tools,
		Compare:     comparison,
		Check:       findings,
		Help:        help.Help{Session: s, Canvas: w.Canvas(), GPU: w.gpu},
		Pages:       pages,
		Quit:        w.quit,
		ToggleTheme: w.toggleTheme,
	}
	w.menus = actions.NewBar(table.Menus(), actions.Host{Canvas: w.Canvas(), Ready: w.readyToAct, TypedKey: w.typedKey})
}
