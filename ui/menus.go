package ui

import (
	"runtime"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/ui/internal/modal"
)

// key is how an action is typed: a character, or a named key with any of Shift and Ctrl (Cmd on macOS).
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

func (k key) shifted() key {
	k.modifier |= fyne.KeyModifierShift
	return k
}

func (k key) controlled() bool { return k.modifier&fyne.KeyModifierShortcutDefault != 0 }

var keyNames = map[fyne.KeyName]string{fyne.KeyPageUp: "PgUp", fyne.KeyPageDown: "PgDn", fyne.KeyReturn: "Enter", fyne.KeyEscape: "Esc"}

func (k key) String() string {
	name := string(k.name)
	if better, ok := keyNames[k.name]; ok {
		name = better
	}
	if k.char != 0 {
		name = strings.ToUpper(string(k.char))
	}
	if unicode.IsUpper(k.char) || k.modifier&fyne.KeyModifierShift != 0 {
		name = "Shift+" + name
	}
	switch {
	case !k.controlled():
		return name
	case runtime.GOOS == "darwin":
		return "Cmd+" + name
	}
	return "Ctrl+" + name
}

// after puts the key, if there is one, behind a hint.
func (k key) after(hint string) string {
	if k == (key{}) {
		return hint
	}
	return hint + " (" + k.String() + ")"
}

// action is a line of a menu, or with children a menu. The zero value is a separator.
type action struct {
	label    string
	key      key
	run      func()
	children []action

	// These may be nil.
	title                     func() string // in place of the label, which the list of keys keeps
	checked, enabled, visible func() bool
}

func submenu(label string, children ...action) action {
	return action{label: label, children: children}
}

func (a action) when(enabled func() bool) action {
	if before := a.enabled; before != nil {
		a.enabled = func() bool { return before() && enabled() }
	} else {
		a.enabled = enabled
	}
	return a
}

func (a action) only(visible func() bool) action { a.visible = visible; return a }
func (a action) ticked(on func() bool) action    { a.checked = on; return a }

func (a *action) available() bool {
	return (a.visible == nil || a.visible()) && (a.enabled == nil || a.enabled())
}

// onTab wraps an action that needs a document.
func (w *window) onTab(act func(*tab)) func() {
	return func() {
		if w.current != nil {
			act(w.current)
		}
	}
}

// onView wraps an action that needs a picture, and may change how that is looked at.
func (w *window) onView(act func(*tab)) func() {
	return w.onTab(func(t *tab) {
		if t.hasPicture() {
			act(t)
			w.refreshView()
		}
	})
}

func (w *window) is(test func(*tab) bool) func() bool {
	return func() bool { return w.current != nil && test(w.current) }
}

// does returns an action on the picture.
func (w *window) does(label string, k key, act func(*tab)) action {
	return action{label: label, key: k, run: w.onView(act), enabled: w.is((*tab).hasPicture)}
}

func (w *window) toggles(o toggle) action {
	return w.does(titled(o.label), o.key, o.flip).ticked(w.is(func(t *tab) bool { return *o.at(t) }))
}

func choices[T comparable](w *window, s setting[T]) action {
	menu := submenu(titled(s.label)).when(w.is((*tab).hasPicture))
	for _, v := range s.values {
		menu.children = append(menu.children, w.does(s.name(v), key{}, func(t *tab) { *s.at(t) = v }).ticked(w.is(func(t *tab) bool { return *s.at(t) == v })))
	}
	return menu
}

// titled capitalises a label as menus do.
func titled(label string) string {
	words := strings.Fields(label)
	for i, word := range words {
		if word == strings.ToLower(word) && (i == 0 || !slices.Contains([]string{"a", "and", "as", "from", "is", "on", "the", "to"}, word)) {
			words[i] = strings.ToUpper(word[:1]) + word[1:]
		}
	}
	return strings.Join(words, " ")
}

// menus is the one list of actions: it makes the menu bar, the keys and the list of keys.
type menus struct {
	w     *window
	main  *fyne.MainMenu
	all   []action
	state string // of the bar as it stands
}

func newMenus(w *window) *menus {
	m := &menus{w: w, main: fyne.NewMainMenu(), all: []action{w.fileMenu(), w.editMenu(), w.viewMenu(), w.textureMenu(), w.helpMenu()}}
	m.build()
	return m
}

// build reports whether any label, tick or greying has changed.
func (m *menus) build() bool {
	var state strings.Builder
	var bar []*fyne.Menu
	for _, menu := range m.all {
		bar = append(bar, fyne.NewMenu(menu.label, m.items(menu.children, &state)...))
	}
	if state.String() == m.state {
		return false
	}
	m.main.Items, m.state = bar, state.String()
	return true
}

func (m *menus) show() {
	if m.w.viewport.gesture == nil && m.build() {
		m.main.Refresh()
	}
}

const quitLabel = "Quit"

func (m *menus) items(actions []action, state *strings.Builder) (items []*fyne.MenuItem) {
	for i := range actions {
		a := &actions[i]
		if a.visible != nil && !a.visible() {
			continue
		}
		item := m.item(a)
		if a.children != nil {
			item.Action, item.ChildMenu = nil, fyne.NewMenu("", m.items(a.children, state)...)
		}
		state.WriteString(item.Label + map[bool]string{true: "\x01"}[item.Checked] + map[bool]string{true: "\x02"}[item.Disabled] + "\x00")
		items = append(items, item)
	}
	return items
}

func (m *menus) item(a *action) *fyne.MenuItem {
	if a.label == "" {
		return fyne.NewMenuItemSeparator()
	}
	item := &fyne.MenuItem{Label: a.label, Action: func() { m.perform(a) }, IsQuit: a.label == quitLabel, Disabled: !a.available(), Checked: a.checked != nil && a.checked()}
	if a.title != nil {
		item.Label = a.title()
	}
	if a.key != (key{}) {
		item.Label += "   " // Fyne leaves no gap before the key
	}
	switch {
	case a.key == key{}:
	case a.key.controlled():
		item.Shortcut = &desktop.CustomShortcut{KeyName: a.key.name, Modifier: a.key.modifier}
	case runtime.GOOS == "darwin": // its menus would take plain keys away from the form
		item.Label += "(" + a.key.String() + ")"
	default: // only shown: Fyne never fires a shortcut without a modifier
		item.Shortcut = &desktop.CustomShortcut{KeyName: fyne.KeyName(a.key.String())}
	}
	return item
}

// textKeys are those that Fyne reports as shortcuts of their own, and that an entry takes while it has the keyboard.
func (m *menus) textKeys() map[key]fyne.Shortcut {
	board := m.w.app.Clipboard()
	return map[key]fyne.Shortcut{
		control(fyne.KeyZ): &fyne.ShortcutUndo{}, control(fyne.KeyY): &fyne.ShortcutRedo{}, control(fyne.KeyA): &fyne.ShortcutSelectAll{},
		control(fyne.KeyC): &fyne.ShortcutCopy{Clipboard: board}, control(fyne.KeyV): &fyne.ShortcutPaste{Clipboard: board},
	}
}

func (m *menus) perform(a *action) {
	if entry, typing := m.w.Canvas().Focused().(fyne.Shortcutable); typing && runtime.GOOS == "darwin" && m.textKeys()[a.key] != nil {
		entry.TypedShortcut(m.textKeys()[a.key]) // there the menu gets the key first
	} else if a.available() && !m.w.hasDialog() && !m.w.leaving {
		m.w.viewport.endGesture()
		a.run()
	}
}

// walk visits the actions that do something, and with available only those that can now.
func walk(actions []action, available bool, visit func(*action)) {
	for i := range actions {
		if a := &actions[i]; !available || a.available() {
			if walk(a.children, available, visit); a.run != nil {
				visit(a)
			}
		}
	}
}

func (m *menus) typed(k key) {
	var found *action
	walk(m.all, true, func(a *action) {
		if a.key == k && found == nil {
			found = a
		}
	})
	if found != nil {
		m.perform(found)
	}
}

func (m *menus) listen(c fyne.Canvas) {
	c.SetOnTypedKey(func(e *fyne.KeyEvent) {
		if modal.TypedKey(c, e.Name) {
			return
		}
		k := key{name: e.Name, modifier: m.w.modifiers() & fyne.KeyModifierShift}
		if k.name == fyne.KeyEnter {
			k.name = fyne.KeyReturn
		}
		if front := m.w.front; k.name != "" && (front == nil || front.folder == nil || !front.folder.key(k)) {
			m.typed(k)
		}
	})
	c.SetOnTypedRune(func(r rune) {
		switch {
		case r == '=': // the same key as plus, without Shift
			r = '+'
		case r != 'E':
			r = unicode.ToLower(r)
		}
		m.typed(char(r))
	})
	for k, shortcut := range m.textKeys() {
		c.AddShortcut(shortcut, func(fyne.Shortcut) { m.typed(k) })
	}
	c.AddShortcut(&desktop.CustomShortcut{KeyName: fyne.KeyZ, Modifier: control(fyne.KeyZ).shifted().modifier}, func(fyne.Shortcut) { m.typed(control(fyne.KeyY)) })
}
