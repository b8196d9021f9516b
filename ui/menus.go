package ui

import (
	"runtime"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/formats"
)

// key is how an action is typed: a character, a named key, or a named key with Ctrl (Cmd on macOS).
type key struct {
	char     rune
	name     fyne.KeyName
	modifier fyne.KeyModifier
}

func char(r rune) key             { return key{char: r} }
func named(name fyne.KeyName) key { return key{name: name} }
func control(name fyne.KeyName) key {
	return key{name: name, modifier: fyne.KeyModifierShortcutDefault}
}

func (k key) String() string {
	name := string(k.name)
	if better, ok := map[fyne.KeyName]string{fyne.KeyPageUp: "PgUp", fyne.KeyPageDown: "PgDn"}[k.name]; ok {
		name = better
	}
	switch {
	case unicode.IsUpper(k.char):
		return "Shift+" + string(k.char)
	case k.char != 0:
		return strings.ToUpper(string(k.char))
	case k.modifier == 0:
		return name
	case runtime.GOOS == "darwin":
		return "Cmd+" + name
	}
	return "Ctrl+" + name
}

// action is a line of a menu. The zero value is a separator.
type action struct {
	label            string
	key              key
	run              func()
	checked, enabled func() bool
	item             *fyne.MenuItem
}

type menu struct {
	title   string
	actions []action
}

// menus is the one list of actions: it makes the menu bar, the keys and the list of keys.
type menus struct {
	main *fyne.MainMenu
	all  []menu
}

// onTab wraps an action that needs a document.
func (w *window) onTab(act func(*tab)) func() {
	return func() {
		if w.current != nil {
			act(w.current)
		}
	}
}

// onView wraps an action that changes how the picture is looked at.
func (w *window) onView(act func(*tab)) func() {
	return w.onTab(func(t *tab) {
		if t.hasPicture() {
			act(t)
			w.refreshView()
		}
	})
}

func (w *window) setMode(mode viewMode) {
	w.current.mode = mode
	w.viewport.reveal()
}

func (w *window) is(test func(*tab) bool) func() bool {
	return func() bool { return w.current != nil && test(w.current) }
}

func (w *window) fileMenu() menu {
	return menu{"File", []action{
		{label: "New Texture", key: control(fyne.KeyN), run: w.newTexture},
		{label: "Open…", key: control(fyne.KeyO), run: w.chooseFiles},
		{label: "Save As…", key: control(fyne.KeyS), run: w.onTab(w.saveAs), enabled: w.is(func(t *tab) bool { return t.doc.Shown.Texture != nil })},
		{},
		{label: "Next Tab", key: control(fyne.KeyPageDown), run: w.onTab(func(*tab) { w.stepTab(1) })},
		{label: "Previous Tab", key: control(fyne.KeyPageUp), run: w.onTab(func(*tab) { w.stepTab(-1) })},
		{label: "Close Tab", key: control(fyne.KeyW), run: w.onTab(w.closeTab)},
		{},
		{label: quitLabel, key: control(fyne.KeyQ), run: w.quit},
	}}
}

const quitLabel = "Quit"

func (w *window) viewMenu() menu {
	step := func(move func(*tab, int), by int) func() {
		return w.onView(func(t *tab) { move(t, by); w.viewport.reveal() })
	}
	mode := func(label string, k rune, m viewMode) action {
		return action{label: label, key: char(k), run: w.onView(func(*tab) { w.setMode(m) }), checked: w.is(func(t *tab) bool { return t.mode == m })}
	}
	solo := func(label string, c formats.Channel) action {
		return action{
			label: label + " Alone", key: char(unicode.ToLower(rune(label[0]))), run: w.onView(func(t *tab) { t.solo(c) }),
			checked: w.is(func(t *tab) bool { return t.display.Solo && t.display.Channel == c }),
		}
	}
	expose := func(stops float64) func() {
		return w.onView(func(t *tab) { t.display.Exposure = max(min(t.display.Exposure+stops, 20), -20) })
	}
	return menu{"View", []action{
		mode("Sheet", '1', sheetMode),
		mode("Surface", '2', surfaceMode),
		{
			label: "Levels at True Size", key: char('t'), run: w.onView(toggleTrueSize),
			checked: w.is(func(t *tab) bool { return t.sheet.TrueSize }), enabled: w.is(func(t *tab) bool { return t.mode == sheetMode }),
		},
		{},
		{label: "Fit", key: char('f'), run: w.onView(func(t *tab) { t.navigator().Fit() })},
		{label: "One Texel to a Pixel", key: control(fyne.Key0), run: func() { w.viewport.zoomTo(1) }},
		{label: "Zoom In", key: char('+'), run: func() { w.viewport.zoomBy(1) }},
		{label: "Zoom Out", key: char('-'), run: func() { w.viewport.zoomBy(-1) }},
		{},
		{label: "Larger Level", key: named(fyne.KeyPageUp), run: step((*tab).stepLevel, -1)},
		{label: "Smaller Level", key: named(fyne.KeyPageDown), run: step((*tab).stepLevel, 1)},
		{label: "Previous Face, Slice or Layer", key: char(','), run: step((*tab).stepColumn, -1)},
		{label: "Next Face, Slice or Layer", key: char('.'), run: step((*tab).stepColumn, 1)},
		{},
		solo("Red", formats.Red), solo("Green", formats.Green), solo("Blue", formats.Blue), solo("Alpha", formats.Alpha),
		{label: "Brighter", key: char('e'), run: expose(0.5)},
		{label: "Darker", key: char('E'), run: expose(-0.5)},
		{},
		{label: "Texture Panel", key: char('['), run: w.onTab(func(*tab) { w.togglePanel(w.formPanel) }), checked: func() bool { return w.formPanel.Visible() }},
		{label: "Inspect Panel", key: char(']'), run: w.onTab(func(*tab) { w.togglePanel(w.inspectPanel) }), checked: func() bool { return w.inspectPanel.Visible() }},
		{label: "Light Theme", run: w.onTab(func(*tab) { w.toggleTheme() }), checked: func() bool { return w.theme.light }},
	}}
}

func (w *window) textureMenu() menu {
	return menu{"Texture", []action{
		{label: "Fill with a Picture…", run: w.onTab(func(*tab) { w.choosePicture() })},
		{
			label: "Play Animation", key: char('p'), run: w.onView((*tab).togglePlay),
			checked: w.is(func(t *tab) bool { return t.playing }), enabled: w.is((*tab).canPlay),
		},
		{
			label: "Simulate a Lost Device", key: control(fyne.KeyL), run: w.onTab(func(t *tab) { t.doc.LoseDevice() }),
			enabled: w.is(func(t *tab) bool { return t.doc.CanLoseDevice() }),
		},
	}}
}

func newMenus(w *window) *menus {
	m := &menus{main: fyne.NewMainMenu(), all: []menu{w.fileMenu(), w.viewMenu(), w.textureMenu(), {"Help", []action{
		{label: "Keys", key: char('?'), run: w.showKeys},
		{label: "About", run: w.showAbout},
	}}}}
	for _, each := range m.all {
		bar := fyne.NewMenu(each.title)
		for i := range each.actions {
			a := &each.actions[i]
			a.item = a.menuItem()
			bar.Items = append(bar.Items, a.item)
		}
		m.main.Items = append(m.main.Items, bar)
	}
	return m
}

func (a *action) perform() {
	if a.enabled == nil || a.enabled() {
		a.run()
	}
}

func (a *action) menuItem() *fyne.MenuItem {
	if a.run == nil {
		return fyne.NewMenuItemSeparator()
	}
	item := &fyne.MenuItem{Label: a.label, Action: a.perform, IsQuit: a.label == quitLabel}
	switch {
	case a.key == key{}:
	case a.key.modifier != 0:
		item.Shortcut = &desktop.CustomShortcut{KeyName: a.key.name, Modifier: a.key.modifier}
	case runtime.GOOS == "darwin": // its menus would take plain keys away from the form
		item.Label += "  (" + a.key.String() + ")"
	default: // only shown: Fyne never fires a shortcut without a modifier
		item.Shortcut = &desktop.CustomShortcut{KeyName: fyne.KeyName(a.key.String())}
	}
	return item
}

func (m *menus) each(visit func(*action)) {
	for _, each := range m.all {
		for i := range each.actions {
			visit(&each.actions[i])
		}
	}
}

func (m *menus) typed(k key) {
	m.each(func(a *action) {
		if a.key == k && a.run != nil {
			a.perform()
		}
	})
}

func (m *menus) typedKey(name fyne.KeyName) {
	if name != "" {
		m.typed(named(name))
	}
}

func (m *menus) typedRune(r rune) {
	switch {
	case r == '=': // the same key as plus, without Shift
		r = '+'
	case r != 'E':
		r = unicode.ToLower(r)
	}
	m.typed(char(r))
}

// show updates ticks and greying.
func (m *menus) show() {
	changed := false
	m.each(func(a *action) {
		checked, disabled := a.checked != nil && a.checked(), a.enabled != nil && !a.enabled()
		changed = changed || a.item.Checked != checked || a.item.Disabled != disabled
		a.item.Checked, a.item.Disabled = checked, disabled
	})
	if changed {
		m.main.Refresh()
	}
}
