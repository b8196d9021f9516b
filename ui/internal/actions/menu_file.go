package actions

import (
	"path/filepath"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/keys"
)

func hasFile(t *session.Tab) bool  { return t.Doc.Path != "" }
func isRecipe(t *session.Tab) bool { return t.Doc.IsRecipe() && t.HasTexture() }
func isCube(t *session.Tab) bool   { return t.Desc.Kind == texture.KindCube }

// mayStep keeps an arrow key from dropping a preview.
func mayStep(t *session.Tab) bool { return t.Doc.Path != "" && !t.Doc.Previewing }

func (m *Table) fileMenu() Action {
	s := m.Session
	open := func() { s.ChooseToOpen(func(paths []string) { m.Opener.Open(paths...) }) }
	openFolder := func() { s.ChooseFolder("Open Folder", func(path string) { m.Opener.Open(path) }) }
	showFolder := func(t *session.Tab) { m.Opener.Open(filepath.Dir(t.Doc.Path)) }
	stepFile := func(by int) func(*session.Tab) {
		return func(t *session.Tab) { m.Opener.StepFile(t, by) }
	}
	hasTexture := (*session.Tab).HasTexture
	return submenu("File",
		Action{Label: "New Texture", Key: keys.Control(fyne.KeyN), Run: s.NewTexture},
		m.assembleMenu(),
		Action{Label: "Open…", Key: keys.Control(fyne.KeyO), Run: open},
		Action{Label: "Open Folder…", Key: keys.Control(fyne.KeyO).Shifted(), Run: openFolder},
		m.recentMenu(),
		m.onView("Open a Model for the Material…", keys.None, s.ChooseModel),
		Action{Label: "Reopen Last Time's Tabs", Run: m.Opener.Reopen, Enabled: s.HasLastTabs},
		Action{Label: "Recover Unsaved Work…", Run: m.Recoverer.Offer},
		Action{Label: "Reload", Key: keys.Named(fyne.KeyF5), Run: s.Reload},
		separator,
		m.onTab("Save", keys.Control(fyne.KeyS), hasTexture, s.Save),
		m.onTab("Save As…", keys.Control(fyne.KeyS).Shifted(), hasTexture, s.SaveAs),
		m.onTab("Save Recipe As…", keys.None, hasTexture, s.SaveRecipe),
		m.onTab("Write the Recipe's Output", keys.Control(fyne.KeyB), isRecipe, s.WriteOutput),
		m.onTab("Export For…", keys.Control(fyne.KeyE).Shifted(), hasTexture, m.deliverer.Offer),
		m.onTab("Export Again", keys.Named(fyne.KeyF6), hasTexture, m.deliverer.Repeat),
		m.exportMenu(),
		separator,
		m.onTab("Next File in the Folder", keys.Named(fyne.KeyRight), mayStep, stepFile(1)),
		m.onTab("Previous File in the Folder", keys.Named(fyne.KeyLeft), mayStep, stepFile(-1)),
		m.onTab("Show the Folder", keys.Control(fyne.KeyUp), hasFile, showFolder),
		Action{Label: "Next Tab", Key: keys.Control(fyne.KeyPageDown), Run: func() { s.StepTab(1) }},
		Action{Label: "Previous Tab", Key: keys.Control(fyne.KeyPageUp), Run: func() { s.StepTab(-1) }},
		Action{Label: "Close Tab", Key: keys.Control(fyne.KeyW), Run: func() { s.AskToClose(s.Front()) }},
		separator,
		Action{Label: quitLabel, Key: keys.Control(fyne.KeyQ), Run: m.Quit},
	)
}

func (m *Table) assembleMenu() Action {
	from := func(label string, k assemble.Kind) Action {
		return Action{Label: label, Run: func() { m.Assembler.ChooseParts(k) }}
	}
	return submenu("New from Pictures",
		from("Cube…", assemble.Cube),
		from("Array…", assemble.Array),
		from("Volume…", assemble.Volume),
		from("Mip Chain…", assemble.Mips),
		Action{Label: "Packed Channels…", Run: m.Assembler.ChooseChannels},
	)
}

func (m *Table) recentMenu() Action {
	p := &m.Session.Prefs
	menu := submenu("Open Recent").when(func() bool { return len(p.Recent) > 0 })
	for i := range session.MostRecent {
		menu.add(Action{
			Label:   "Recent File",
			Title:   func() string { return wording.Shortened(p.Recent[i], 64) },
			Run:     func() { m.Opener.Open(p.Recent[i]) },
			Visible: func() bool { return i < len(p.Recent) },
		})
	}
	return menu
}

func (m *Table) exportMenu() Action {
	in := func(l assemble.Layout) func(*session.Tab) {
		return func(t *session.Tab) { m.Exporter.Surface(t, l) }
	}
	menu := submenu("Export Pictures",
		m.onView("Export This Surface…", keys.Control(fyne.KeyE), in(assemble.NoLayout)),
		m.onView("Export All Surfaces…", keys.None, m.Exporter.AllSurfaces),
		m.onView("Export the View…", keys.None, m.Exporter.View),
	).when(m.hasPicture)
	for _, l := range assemble.Layouts() {
		if l != assemble.NoLayout {
			menu.add(m.onView(l.About()+"…", keys.None, in(l)).only(m.is(isCube)))
		}
	}
	stacked := m.is(func(t *session.Tab) bool { return !isCube(t) && t.Desc.Depth*t.Desc.Layers > 1 })
	menu.add(m.onView("Slices or Layers as a Strip…", keys.None, in(assemble.Strip)).only(stacked))
	menu.add(m.onView("Slices or Layers as a Grid…", keys.None, m.Exporter.Grid).only(stacked))
	return menu
}
