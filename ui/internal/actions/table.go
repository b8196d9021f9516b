package actions

import (
	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/ui/internal/app/samples"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/assembling"
	checkpanel "github.com/texelier/texelier/ui/internal/check"
	comparepanel "github.com/texelier/texelier/ui/internal/compare"
	"github.com/texelier/texelier/ui/internal/deliver"
	"github.com/texelier/texelier/ui/internal/export"
	"github.com/texelier/texelier/ui/internal/help"
	"github.com/texelier/texelier/ui/internal/inspector"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/side"
	"github.com/texelier/texelier/ui/internal/tools"
	"github.com/texelier/texelier/ui/internal/viewport"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Table has what the actions act on. Every field must be set.
type Table struct {
	Canvas    fyne.Canvas
	Session   *session.Session
	Opener    *session.Opener
	Recoverer *session.Recoverer
	Assembler assembling.Assembler
	Exporter  *export.Exporter
	Viewport  *viewport.Viewport
	Inspector *inspector.Inspector
	Tools     *tools.Panel
	Compare   *comparepanel.Page
	Check     checkpanel.Page
	Help      help.Help
	Pages     []side.Page

	Quit, ToggleTheme func()

	deliverer *deliver.Exporter // made with the first menus
}

// Menus returns every action, in the menu bar's order.
func (m *Table) Menus() []Action {
	if m.deliverer == nil {
		m.deliverer = &deliver.Exporter{Session: m.Session, Canvas: m.Canvas}
	}
	return []Action{m.fileMenu(), m.editMenu(), m.viewMenu(), m.textureMenu(), m.helpMenu()}
}

// is turns a test of a tab into a condition, which fails without a document in front.
func (m *Table) is(test func(*session.Tab) bool) func() bool {
	return func() bool {
		t := m.Session.Current()
		return t != nil && test(t)
	}
}

func (m *Table) hasPicture() bool { return m.is((*session.Tab).HasPicture)() }

func (m *Table) hasTexels() bool { return m.hasPicture() && m.is((*session.Tab).ShowsTexels)() }

// onTab returns an action on the document, which is enabled while that passes a test.
func (m *Table) onTab(label string, k keys.Key, test func(*session.Tab) bool, act func(*session.Tab)) Action {
	return Action{Label: label, Key: k, Run: m.Session.OnTab(act), Enabled: m.is(test)}
}

// onView returns an action on the picture.
func (m *Table) onView(label string, k keys.Key, act func(*session.Tab)) Action {
	return Action{Label: label, Key: k, Run: m.Session.OnView(act), Enabled: m.hasPicture}
}

func (m *Table) toggles(o widgets.Toggle) Action {
	return m.onView(wording.Titled(o.Label), o.Key, o.Flip).ticked(m.is(o.IsOn))
}

// choices returns a menu with a line for each of a setting's values.
func choices[T comparable](m *Table, s widgets.Setting[T]) Action {
	menu := submenu(wording.Titled(s.Label)).when(m.hasPicture)
	for _, v := range s.Values {
		pick := func(t *session.Tab) { *s.At(t) = v }
		picked := func(t *session.Tab) bool { return *s.At(t) == v }
		menu.add(m.onView(s.Name(v), keys.None, pick).ticked(m.is(picked)))
	}
	return menu
}

func (m *Table) helpMenu() Action {
	menu := submenu("Sample Textures")
	for _, s := range samples.All() {
		if s.Title != "" {
			menu.add(Action{Label: s.Title, Run: func() { m.Opener.OpenSamples(s) }})
		}
	}
	menu.add(Action{Label: "Steel Plates, a Material", Run: m.Opener.OpenSampleMaterial})
	menu.add(separator, Action{Label: "All, as a Folder", Run: func() { m.Opener.OpenSamples(samples.All()...) }})
	return submenu("Help",
		Action{Label: paletteLabel, Key: keys.Control(fyne.KeyK), Run: func() { showPalette(m.Canvas, m.Menus()) }},
		menu,
		Action{Label: "Keys", Key: keys.Char('?'), Run: func() { m.Help.ShowKeys(Bindings(m.Menus())) }},
		Action{Label: "Licences", Run: m.Help.ShowLicences},
		Action{Label: "Copy Diagnostics", Key: keys.Named(fyne.KeyF12), Run: m.Help.CopyDiagnostics},
		Action{Label: "About", Run: m.Help.ShowAbout},
	)
}
