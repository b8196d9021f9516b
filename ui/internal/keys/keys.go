// Package keys names keystrokes, for the menus that bind them and the hints that mention them.
package keys

import (
	"runtime"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// Key is how an action is typed: a character, or a named key with any of Shift and Ctrl (Cmd on macOS).
type Key struct {
	Char     rune
	Name     fyne.KeyName
	Modifier fyne.KeyModifier
}

// None is for an action without a key.
var None Key

// Char returns the key that types a character.
func Char(r rune) Key { return Key{Char: r} }

// Named returns a key such as F5, without a modifier.
func Named(name fyne.KeyName) Key { return Key{Name: name} }

// Control returns a key with Ctrl, or on macOS with Cmd.
func Control(name fyne.KeyName) Key {
	return Key{Name: name, Modifier: fyne.KeyModifierShortcutDefault}
}

// Shifted adds Shift.
func (k Key) Shifted() Key {
	k.Modifier |= fyne.KeyModifierShift
	return k
}

// HasControl reports whether the key needs Ctrl or Cmd.
func (k Key) HasControl() bool { return k.Modifier&fyne.KeyModifierShortcutDefault != 0 }

var keyNames = map[fyne.KeyName]string{
	fyne.KeyPageUp: "PgUp", fyne.KeyPageDown: "PgDn", fyne.KeyReturn: "Enter", fyne.KeyEscape: "Esc",
}

func (k Key) String() string {
	name := string(k.Name)
	if better, ok := keyNames[k.Name]; ok {
		name = better
	}
	if k.Char != 0 {
		name = strings.ToUpper(string(k.Char))
	}
	if unicode.IsUpper(k.Char) || k.Modifier&fyne.KeyModifierShift != 0 {
		name = "Shift+" + name
	}
	switch {
	case !k.HasControl():
		return name
	case runtime.GOOS == "darwin":
		return "Cmd+" + name
	}
	return "Ctrl+" + name
}

// After puts the key, if there is one, behind a hint.
func (k Key) After(hint string) string {
	if k == None {
		return hint
	}
	return hint + " (" + k.String() + ")"
}

// Held returns the modifiers that are down now.
func Held() fyne.KeyModifier {
	if d, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return d.CurrentKeyModifiers()
	}
	return 0
}
