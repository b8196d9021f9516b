package actions

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
)

func (m *Table) textureMenu() Action {
	s := m.Session
	hasLevels := m.is(func(t *session.Tab) bool { return t.Desc.Levels > 1 })
	belowTop := m.is(func(t *session.Tab) bool { return t.Selected.Level > 0 })
	link := func(t *session.Tab) { s.LinkPicture(t, session.EverySurface) }
	return submenu("Texture",
		m.onView("Check", keys.None, func(t *session.Tab) { s.OpenPage(t, session.CheckPage) }),
		m.onView("Fix All Findings", keys.None, m.Check.FixAll),
		separator,
		m.onView("Regenerate All Levels", keys.Control(fyne.KeyG), s.RegenerateLevels).when(hasLevels),
		m.onView("Regenerate This Level", keys.None, s.RegenerateLevel).when(belowTop),
		m.onView("Keep This Level as Hand-made", keys.None, s.KeepLevel).when(belowTop),
		m.orderMenu(),
		separator,
		m.onTab("Fill with a Linked Picture…", keys.None, (*session.Tab).HasTexture, link),
		m.onTab("Open a Second Texture on Its Resource", keys.None,
			func(t *session.Tab) bool { return t.Doc.CanOpenShared() }, s.OpenShared),
		m.onTab("Simulate a Lost Device", keys.Control(fyne.KeyL),
			func(t *session.Tab) bool { return t.Doc.CanLoseDevice() },
			func(t *session.Tab) { t.Doc.LoseDevice() }),
	)
}

func (m *Table) orderMenu() Action {
	reorder := func(label string, shift int, change func(order []int, at int) []int) Action {
		how := session.Reordering{Name: label, Change: change, Shift: shift}
		return m.onView(label, keys.None, func(t *session.Tab) { m.Session.Reorder(t, how) })
	}
	place := func(test func(at, count int) bool) func() bool {
		return m.is(func(t *session.Tab) bool { return test(t.Place()) })
	}
	return submenu("Layers and Slices",
		reorder("Add a Blank One", 1, addBlank),
		reorder("Duplicate This One", 1, duplicate),
		reorder("Remove This One", 0, remove).when(place(func(_, count int) bool { return count > 1 })),
		reorder("Move It Earlier", -1, swap(-1)).when(place(func(at, _ int) bool { return at > 0 })),
		reorder("Move It Later", 1, swap(1)).when(place(func(at, count int) bool { return at+1 < count })),
	).when(m.hasPicture)
}

func addBlank(order []int, at int) []int  { return slices.Insert(order, at+1, edit.Blank) }
func duplicate(order []int, at int) []int { return slices.Insert(order, at, at) }
func remove(order []int, at int) []int    { return slices.Delete(order, at, at+1) }

func swap(by int) func(order []int, at int) []int {
	return func(order []int, at int) []int {
		other := min(max(at+by, 0), len(order)-1)
		order[at], order[other] = order[other], order[at]
		return order
	}
}
