package ui

import (
	"unicode"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
)

func (w *window) viewMenu() action {
	var modes []action
	for m := range compareMode + 1 {
		modes = append(modes, w.does(m.String(), modeKey(m), func(t *tab) { w.setMode(t, m) }).ticked(w.is(inMode(m))))
	}
	step := func(label string, k key, move func(*tab, int), by int) action {
		return w.does(label, k, func(t *tab) { move(t, by); w.viewport.reveal() })
	}
	overlays := submenu("Grids").when(w.is((*tab).hasPicture))
	for _, o := range w.gridToggles() {
		overlays.children = append(overlays.children, w.toggles(o))
	}
	return submenu("View", append(modes,
		action{},
		w.toggles(trueSizeToggle).only(w.is(inMode(sheetMode))),
		w.toggles(tileToggle).only(w.is(inMode(surfaceMode))),
		w.spaceMenu().only(w.is(inMode(spaceMode))),
		w.compareMenu().only(w.is(inMode(compareMode))),
		w.channelsMenu(), w.rangeMenu(), overlays,
		action{},
		w.does("Fit", char('f'), func(t *tab) { t.navigator().Fit() }),
		w.does("One Texel to a Pixel", control(fyne.Key0), func(*tab) { w.viewport.zoomTo(1) }),
		w.does("Zoom In", char('+'), func(*tab) { w.viewport.zoomBy(1) }),
		w.does("Zoom Out", char('-'), func(*tab) { w.viewport.zoomBy(-1) }),
		action{},
		step("Larger Level", named(fyne.KeyPageUp), (*tab).stepLevel, -1),
		step("Smaller Level", named(fyne.KeyPageDown), (*tab).stepLevel, 1),
		step("Previous Face, Slice or Layer", char(','), (*tab).stepColumn, -1),
		step("Next Face, Slice or Layer", char('.'), (*tab).stepColumn, 1),
		w.does("Play", char('p'), (*tab).togglePlay).when(w.is((*tab).canPlay)).ticked(w.is(func(t *tab) bool { return t.playing })),
		action{},
		w.panelsMenu(),
		action{label: "Light Theme", run: w.toggleTheme, checked: func() bool { return w.theme.light }},
	)...)
}

func (w *window) channelsMenu() action {
	menu := submenu("Channels").when(w.is((*tab).hasPicture))
	for c := range formats.Alpha + 1 {
		name := titled(c.String())
		menu.children = append(menu.children, w.does(name+" Alone", char(unicode.ToLower(rune(name[0]))), func(t *tab) { t.display.Solo(c) }).
			ticked(w.is(func(t *tab) bool { alone, is := t.display.Alone(); return is && alone == c })))
	}
	menu.children = append(menu.children, action{})
	for c := range formats.Alpha + 1 {
		menu.children = append(menu.children, w.toggles(toggle{label: "Hide " + c.String(), at: func(t *tab) *bool { return &t.display.Hidden[c] }}))
	}
	menu.children = append(menu.children, action{}, w.toggles(blueToggle), choices(w, alphaSetting), choices(w, w.backgroundSetting()))
	return menu
}

func (w *window) rangeMenu() action {
	expose := func(stops float64) func(*tab) {
		return func(t *tab) { t.display.Exposure = max(min(t.display.Exposure+stops, 20), -20) }
	}
	return submenu("Exposure and Range",
		w.does("Brighter", char('e'), expose(0.5)), w.does("Darker", char('E'), expose(-0.5)),
		w.does("Auto Range", char('n'), (*tab).stretch), w.does("Reset", key{}, resetDisplay),
		action{},
		choices(w, readingSetting), choices(w, toneSetting),
		w.toggles(signedToggle).when(w.is(isFloat)), w.toggles(invalidToggle).when(w.is(isFloat)), w.toggles(clippedToggle),
	).when(w.is((*tab).hasPicture))
}

func (w *window) spaceMenu() action {
	menu := submenu("3D View")
	for shape := range view.Slice + 1 {
		menu.children = append(menu.children, w.does(titled(shape.String()), key{}, func(t *tab) { setShape(t, shape) }).
			only(w.is(suits(shape))).ticked(w.is(func(t *tab) bool { return t.shows(shape) })))
	}
	mesh := w.is(showsMesh)
	menu.children = append(menu.children, action{}, choices(w, filterSetting).only(mesh), choices(w, wrapSetting).only(mesh),
		w.toggles(cutToggle).only(mesh), w.toggles(tintToggle).only(mesh), w.toggles(litToggle).only(mesh), w.toggles(greenToggle).only(mesh),
		w.toggles(sharpToggle).only(w.is(func(t *tab) bool { return !showsMesh(t) && !showsSlice(t) && !t.shows(view.Cross) })),
		choices(w, axisSetting).only(w.is(showsSlice)), w.toggles(brightToggle).only(w.is(showsCloud)))
	return menu
}

func (w *window) compareMenu() action {
	menu := choices(w, pairingSetting)
	menu.label = "Comparison"
	menu.children = append(menu.children, w.toggles(flipToggle), action{},
		w.does("With a File…", key{}, w.compareWithFile), w.does("Use B's Format", key{}, w.useCandidate).when(w.is(triesFormat)))
	return menu
}

func (w *window) panelsMenu() action {
	panel := func(label string, k rune, shown *bool) action {
		return action{label: label, key: char(k), checked: func() bool { return *shown }, run: func() {
			*shown = !*shown
			w.showPanels()
			w.refreshView()
		}}
	}
	menu := submenu("Panels", panel("Texture Panel", '[', &w.showForm), panel("Side Panel", ']', &w.showSide), action{}).when(func() bool { return w.current != nil })
	for i, facts := range pageFacts {
		menu.children = append(menu.children, action{label: facts.name + " Page", key: control(fyne.KeyName(rune('1' + i))), run: w.onTab(func(t *tab) { w.openPage(t, page(i)) })})
	}
	return menu
}
