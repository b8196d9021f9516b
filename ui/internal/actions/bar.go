package actions

import (
	"runtime"
	"strconv"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/modal"
)

// Host is what the menu bar needs of the window.
type Host struct {
	Canvas fyne.Canvas
	// Ready is asked before each action, and may refuse it, as while a dialog is open.
	Ready func() bool
	// TypedKey gets a named key before the menus do, and reports whether it took it.
	TypedKey func(fyne.KeyName) bool
}

// Bar is the menu bar, and the keys that stand for its lines.
type Bar struct {
	Main  *fyne.MainMenu
	Menus []Action

	host  Host
	state string // the labels, ticks and greying of the bar as it stands
}

// NewBar builds the menu bar, and takes the keys that are typed on the host's canvas.
func NewBar(menus []Action, host Host) *Bar {
	b := &Bar{Main: fyne.NewMainMenu(), Menus: menus, host: host}
	b.build()
	b.listen()
	return b
}

// Show brings the menus up to date.
func (b *Bar) Show() {
	if b.build() {
		b.Main.Refresh()
	}
}

// build reports whether any label, tick or greying has changed.
func (b *Bar) build() bool {
	var state strings.Builder
	var menus []*fyne.Menu
	for _, menu := range b.Menus {
		menus = append(menus, fyne.NewMenu(menu.Label, b.items(menu.Children, &state)...))
	}
	if state.String() == b.state {
		return false
	}
	b.Main.Items = menus
	b.state = state.String()
	return true
}

func (b *Bar) items(menu []Action, state *strings.Builder) []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for i := range menu {
		a := &menu[i]
		if !a.shows() {
			continue
		}
		item := b.item(a)
		if a.Children != nil {
			item.Action = nil
			item.ChildMenu = fyne.NewMenu("", b.items(a.Children, state)...)
		}
		state.WriteString(item.Label)
		state.WriteString(strconv.FormatBool(item.Checked))
		state.WriteString(strconv.FormatBool(item.Disabled))
		items = append(items, item)
	}
	return items
}

const quitLabel = "Quit"

func (b *Bar) item(a *Action) *fyne.MenuItem {
	if a.Label == "" {
		return fyne.NewMenuItemSeparator()
	}
	item := &fyne.MenuItem{
		Label:    a.Label,
		Action:   func() { b.Perform(a) },
		IsQuit:   a.Label == quitLabel,
		Disabled: !a.available(),
		Checked:  a.Checked != nil && a.Checked(),
	}
	if a.Title != nil {
		item.Label = a.Title()
	}
	if a.Key == keys.None {
		return item
	}
	item.Label += "   " // Fyne leaves no gap before the key
	switch {
	case a.Key.HasControl():
		item.Shortcut = &desktop.CustomShortcut{KeyName: a.Key.Name, Modifier: a.Key.Modifier}
	case runtime.GOOS == "darwin": // its menus would take plain keys away from the form
		item.Label += "(" + a.Key.String() + ")"
	default: // only shown: Fyne never fires a shortcut without a modifier
		item.Shortcut = &desktop.CustomShortcut{KeyName: fyne.KeyName(a.Key.String())}
	}
	return item
}

// textKeys are those that Fyne reports as shortcuts of their own, and that an entry takes while it has the keyboard.
func textKeys() map[keys.Key]fyne.Shortcut {
	board := fyne.CurrentApp().Clipboard()
	return map[keys.Key]fyne.Shortcut{
		keys.Control(fyne.KeyZ): &fyne.ShortcutUndo{},
		keys.Control(fyne.KeyY): &fyne.ShortcutRedo{},
		keys.Control(fyne.KeyA): &fyne.ShortcutSelectAll{},
		keys.Control(fyne.KeyC): &fyne.ShortcutCopy{Clipboard: board},
		keys.Control(fyne.KeyV): &fyne.ShortcutPaste{Clipboard: board},
	}
}

// Perform runs an action, if it is available and the window is ready for it.
func (b *Bar) Perform(a *Action) {
	if runtime.GOOS == "darwin" { // there the menu gets a key before the entry does
		entry, typing := b.host.Canvas.Focused().(fyne.Shortcutable)
		if shortcut := textKeys()[a.Key]; typing && shortcut != nil {
			entry.TypedShortcut(shortcut)
			return
		}
	}
	if a.available() && b.host.Ready() {
		a.Run()
	}
}

func (b *Bar) typed(k keys.Key) {
	for _, a := range Available(b.Menus) {
		if a.Key == k {
			b.Perform(a)
			return
		}
	}
}

func (b *Bar) listen() {
	c := b.host.Canvas
	c.SetOnTypedKey(b.typedKey)
	c.SetOnTypedRune(b.typedRune)
	for k, shortcut := range textKeys() {
		c.AddShortcut(shortcut, func(fyne.Shortcut) { b.typed(k) })
	}
	otherRedo := keys.Control(fyne.KeyZ).Shifted()
	c.AddShortcut(&desktop.CustomShortcut{KeyName: otherRedo.Name, Modifier: otherRedo.Modifier},
		func(fyne.Shortcut) { b.typed(keys.Control(fyne.KeyY)) })
}

func (b *Bar) typedKey(e *fyne.KeyEvent) {
	if modal.TypedKey(b.host.Canvas, e.Name) {
		return
	}
	k := keys.Key{Name: e.Name, Modifier: keys.Held() & fyne.KeyModifierShift}
	if k.Name == fyne.KeyEnter {
		k.Name = fyne.KeyReturn
	}
	if k.Name != "" && !b.host.TypedKey(k.Name) {
		b.typed(k)
	}
}

func (b *Bar) typedRune(r rune) {
	switch r {
	case '=': // the same key as plus, without Shift
		r = '+'
	case 'E': // the only capital with an action of its own
	default:
		r = unicode.ToLower(r)
	}
	b.typed(keys.Char(r))
}
