package actions

import (
	"slices"
	"strconv"
	"unicode"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	comparepanel "github.com/texelier/texelier/ui/internal/compare"
	"github.com/texelier/texelier/ui/internal/keys"
	materialpage "github.com/texelier/texelier/ui/internal/material"
	"github.com/texelier/texelier/ui/internal/toolbar"
	"github.com/texelier/texelier/ui/internal/viewpage"
	"github.com/texelier/texelier/ui/internal/widgets"
)

func (m *Table) inMode(mode session.Mode) func() bool { return m.is(session.InMode(mode)) }

func (m *Table) viewMenu() Action {
	s := m.Session
	menu := submenu("View")
	for mode := range session.ModeCount {
		set := func(t *session.Tab) { s.SetMode(t, mode) }
		menu.add(m.onView(mode.String(), toolbar.ModeKey(mode), set).ticked(m.inMode(mode)))
	}
	grids := submenu("Grids").when(m.hasTexels)
	for _, grid := range viewpage.Grids(&s.Prefs) {
		grids.add(m.toggles(grid))
	}
	step := func(label string, k keys.Key, move func(*session.Tab, int), by int) Action {
		return m.onView(label, k, func(t *session.Tab) {
			move(t, by)
			m.Viewport.Reveal()
		}).when(m.hasTexels)
	}
	playing := m.is(func(t *session.Tab) bool { return t.Playing })
	menu.add(
		separator,
		m.toggles(viewpage.TrueSize).only(m.inMode(session.SheetMode)),
		m.toggles(viewpage.SliceGrid).only(m.is((*session.Tab).OffersSliceGrid)),
		m.toggles(viewpage.Tile).only(m.inMode(session.SurfaceMode)),
		m.spaceMenu().only(m.inMode(session.SpaceMode)),
		m.compareMenu().only(m.inMode(session.CompareMode)),
		m.materialMenu().only(m.is((*session.Tab).InMaterialView)),
		m.toggles(materialpage.UVs).only(m.is((*session.Tab).OnSurfaceOfMaterial)),
		m.toggles(materialpage.Inset).only(m.is((*session.Tab).OnSurfaceOfMaterial)),
		m.channelsMenu(),
		m.rangeMenu(),
		grids,
		separator,
		m.onView("Fit", keys.Char('f'), (*session.Tab).Fit),
		m.onView("One Texel to a Pixel", keys.Control(fyne.Key0), func(*session.Tab) { m.Viewport.ZoomTo(1) }).
			when(m.hasTexels),
		m.onView("Zoom In", keys.Char('+'), func(*session.Tab) { m.Viewport.ZoomBy(1) }),
		m.onView("Zoom Out", keys.Char('-'), func(*session.Tab) { m.Viewport.ZoomBy(-1) }),
		separator,
		step("Larger Level", keys.Named(fyne.KeyPageUp), (*session.Tab).StepLevel, -1),
		step("Smaller Level", keys.Named(fyne.KeyPageDown), (*session.Tab).StepLevel, 1),
		step("Previous Face, Slice or Layer", keys.Char(','), (*session.Tab).StepColumn, -1),
		step("Next Face, Slice or Layer", keys.Char('.'), (*session.Tab).StepColumn, 1),
		m.onView("Play", keys.Char('p'), (*session.Tab).TogglePlay).when(m.is((*session.Tab).CanPlay)).ticked(playing),
		separator,
		m.panelsMenu(),
		Action{Label: "Light Theme", Run: m.ToggleTheme, Checked: func() bool { return s.Prefs.LightTheme }},
	)
	return menu
}

func (m *Table) channelsMenu() Action {
	menu := submenu("Channels").when(m.hasTexels)
	for c := range formats.Alpha + 1 {
		name := wording.Titled(c.String())
		initial := unicode.ToLower(rune(name[0]))
		isAlone := func(t *session.Tab) bool {
			alone, ok := t.Display.Alone()
			return ok && alone == c
		}
		solo := func(t *session.Tab) { t.Display.Solo(c) }
		menu.add(m.onView(name+" Alone", keys.Char(initial), solo).ticked(m.is(isAlone)))
	}
	menu.add(separator)
	for c := range formats.Alpha + 1 {
		hidden := func(t *session.Tab) *bool { return &t.Display.Hidden[c] }
		menu.add(m.toggles(widgets.Toggle{Label: "Hide " + c.String(), At: hidden}))
	}
	menu.add(
		separator,
		m.toggles(viewpage.RebuildBlue),
		choices(m, viewpage.Alpha),
		choices(m, viewpage.Background(&m.Session.Prefs)),
	)
	return menu
}

func (m *Table) rangeMenu() Action {
	expose := func(stops float64) func(*session.Tab) {
		return func(t *session.Tab) {
			*t.Exposure() = max(min(*t.Exposure()+stops, viewpage.MostExposure), -viewpage.MostExposure)
		}
	}
	isFloat := m.is(func(t *session.Tab) bool { return t.IsFloat() && t.ShowsTexels() })
	return submenu("Exposure and Range",
		m.onView("Brighter", keys.Char('e'), expose(viewpage.ExposureStep)),
		m.onView("Darker", keys.Char('E'), expose(-viewpage.ExposureStep)),
		m.onView("Auto Range", keys.Char('n'), (*session.Tab).AutoRange).when(m.hasTexels),
		m.onView("Reset", keys.None, (*session.Tab).ResetDisplay).when(m.hasTexels),
		separator,
		choices(m, viewpage.Reading).when(m.hasTexels),
		choices(m, viewpage.ToneMap),
		m.toggles(viewpage.Signed).when(isFloat),
		m.toggles(viewpage.MarkInvalid).when(isFloat),
		m.toggles(viewpage.MarkClipped).when(m.hasTexels),
	).when(m.hasPicture)
}

func (m *Table) spaceMenu() Action {
	menu := submenu("3D View")
	for shape := range view.Slice + 1 {
		suits := m.is(func(t *session.Tab) bool { return t.Suits(shape) })
		shows := m.is(func(t *session.Tab) bool { return t.Shows(shape) })
		set := func(t *session.Tab) { t.SetShape(shape) }
		menu.add(m.onView(wording.Titled(shape.String()), keys.None, set).only(suits).ticked(shows))
	}
	mesh := m.is((*session.Tab).ShowsMesh)
	maySharpen := m.is(func(t *session.Tab) bool { return !t.ShowsMesh() && !t.ShowsSlice() && !t.Shows(view.Cross) })
	menu.add(
		separator,
		choices(m, viewpage.Filter).only(mesh),
		choices(m, viewpage.Wrap).only(mesh),
		m.toggles(viewpage.AlphaTest).only(mesh),
		m.toggles(viewpage.TintLevels).only(mesh),
		m.toggles(viewpage.Lit).only(mesh),
		m.toggles(viewpage.GreenDown).only(mesh),
		m.toggles(viewpage.Sharp).only(maySharpen),
		choices(m, viewpage.SliceAxis).only(m.is((*session.Tab).ShowsSlice)),
		m.toggles(viewpage.ByBrightness).only(m.is((*session.Tab).ShowsCloud)),
	)
	return menu
}

func (m *Table) compareMenu() Action {
	menu := choices(m, viewpage.Pairing)
	menu.Label = "Comparison"
	menu.add(
		m.toggles(viewpage.ShowB),
		separator,
		m.onView("With a File…", keys.None, m.Compare.WithFile),
		m.onView("Use B's Format", keys.None, comparepanel.UseFormat).when(m.is(comparepanel.TriesFormat)),
	)
	return menu
}

func (m *Table) materialMenu() Action {
	menu := submenu("Material View")
	for shape := range material.OwnModel + 1 {
		exists := m.is(func(t *session.Tab) bool {
			return t.InMaterialView() && slices.Contains(t.Material.Shapes(), shape)
		})
		shows := m.is(func(t *session.Tab) bool { return t.InMaterialView() && t.Material.Shape() == shape })
		set := func(t *session.Tab) { t.Material.SetShape(shape) }
		menu.add(m.onView("On the "+shape.String(), keys.None, set).only(exists).ticked(shows))
	}
	toggle := func(o widgets.Toggle) Action {
		isOn := m.is(func(t *session.Tab) bool { return t.InMaterialView() && o.IsOn(t) })
		return m.toggles(o).ticked(isOn)
	}
	menu.add(
		separator,
		toggle(materialpage.Split),
		toggle(materialpage.ShowSky),
		m.onView("Gather the Textures Again", keys.None, materialpage.Gather),
	)
	return menu
}

func (m *Table) panelsMenu() Action {
	s := m.Session
	panel := func(label string, k rune, shown *bool) Action {
		flip := func() {
			*shown = !*shown
			s.RefreshView()
		}
		return Action{Label: label, Key: keys.Char(k), Run: flip, Checked: func() bool { return *shown }}
	}
	menu := submenu("Panels",
		panel("Texture Panel", '[', &s.Prefs.ShowForm),
		panel("Side Panel", ']', &s.Prefs.ShowSide),
		separator,
	).when(func() bool { return s.Current() != nil })
	for i, page := range m.Pages {
		digit := fyne.KeyName(strconv.Itoa(i + 1))
		open := func(t *session.Tab) { s.OpenPage(t, session.Page(i)) }
		menu.add(Action{Label: page.Name + " Page", Key: keys.Control(digit), Run: s.OnTab(open)})
	}
	return menu
}
