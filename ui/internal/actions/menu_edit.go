package actions

import (
	"image"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/steps"
)

func (m *Table) editMenu() Action {
	s := m.Session
	adjusting := func() bool { return s.Adjustment() != nil }
	return submenu("Edit",
		m.historyStep("Undo", keys.Control(fyne.KeyZ), (*document.Document).UndoName, (*document.Document).Undo),
		m.historyStep("Redo", keys.Control(fyne.KeyY), (*document.Document).RedoName, (*document.Document).Redo),
		separator,
		m.onView("Copy the Surface or Selection", keys.Control(fyne.KeyC), m.Exporter.CopySurface),
		m.onView("Copy the View", keys.Control(fyne.KeyC).Shifted(), m.Exporter.CopyView),
		m.onView("Paste", keys.Control(fyne.KeyV), m.Tools.Paste),
		m.onView("Put a Picture…", keys.Control(fyne.KeyI), m.Tools.ChoosePicture),
		Action{Label: "Select All", Key: keys.Control(fyne.KeyA), Run: s.SelectAll},
		separator,
		m.toolMenu(),
		m.adjustMenu(),
		m.onView("Apply the Preview", keys.Named(fyne.KeyReturn), s.KeepAdjustment).when(adjusting),
		m.onView("Cancel, Deselect or Unpin", keys.Named(fyne.KeyEscape), s.Escape),
		separator,
		m.texelMenu(),
	)
}

// historyStep is Undo or Redo. It stays enabled during work, whose step is not yet there.
func (m *Table) historyStep(
	label string, k keys.Key, name func(*document.Document) string, do func(*document.Document),
) Action {
	possible := func(t *session.Tab) bool { return name(t.Doc) != "" || t.Doc.Busy() && t.HasTexture() }
	step := m.onTab(label, k, possible, func(t *session.Tab) { do(t.Doc) })
	step.Title = func() string {
		t := m.Session.Current()
		if t == nil {
			return label
		}
		return strings.TrimSpace(label + " " + wording.Shortened(name(t.Doc), 40))
	}
	return step
}

func (m *Table) toolMenu() Action {
	s := m.Session
	menu := submenu("Tool").when(m.hasPicture)
	for tool := range session.ToolCount {
		pick := m.onView(tool.String(), keys.Char(tool.Key()), func(t *session.Tab) { s.SetTool(t, tool) })
		menu.add(pick.ticked(func() bool { return s.Tools.Tool == tool }))
	}
	return menu
}

func (m *Table) adjustMenu() Action {
	menu := submenu("Adjust").when(m.hasPicture)
	for _, group := range steps.Groups() {
		inner := submenu(group.Title)
		for _, spec := range group.Specs {
			adjust := func(t *session.Tab) { m.Tools.Adjust(t, spec) }
			inner.add(m.onView(wording.Titled(spec.Title)+"…", keys.None, adjust))
		}
		menu.add(inner)
	}
	return menu
}

func (m *Table) texelMenu() Action {
	movePin := func(direction string, name fyne.KeyName, x, y int) Action {
		return m.onView("Move the Pin "+direction, keys.Named(name).Shifted(), func(t *session.Tab) {
			t.MovePin(image.Pt(x, y))
			m.Session.ShowPage(session.InspectPage)
		})
	}
	return submenu("Texel",
		m.onView("Copy the Texel's Values", keys.Control(fyne.KeyT), func(*session.Tab) { m.Inspector.CopyTexel() }),
		movePin("Left", fyne.KeyLeft, -1, 0),
		movePin("Right", fyne.KeyRight, 1, 0),
		movePin("Up", fyne.KeyUp, 0, -1),
		movePin("Down", fyne.KeyDown, 0, 1),
	).when(m.hasPicture)
}
