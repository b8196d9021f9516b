// Package actions is everything that the artist can ask for by name. [Table] lists it once, as a tree of menus,
// and the menu bar, the keys and the list of keys are all made from that.
package actions

import (
	"strings"

	"github.com/texelier/texelier/ui/internal/help"
	"github.com/texelier/texelier/ui/internal/keys"
)

// Action is a line of a menu, or with children a menu. The zero value is a separator.
type Action struct {
	Label    string
	Key      keys.Key
	Run      func()
	Children []Action

	// These may be nil.
	Title                     func() string // in place of the label, which the list of keys keeps
	Checked, Enabled, Visible func() bool
}

var separator Action

func submenu(label string, children ...Action) Action {
	return Action{Label: label, Children: children}
}

func (a *Action) add(children ...Action) { a.Children = append(a.Children, children...) }

// when greys an action out unless a condition holds, besides any that it has.
func (a Action) when(enabled func() bool) Action {
	if before := a.Enabled; before != nil {
		a.Enabled = func() bool { return before() && enabled() }
	} else {
		a.Enabled = enabled
	}
	return a
}

// only leaves an action out of its menu unless a condition holds.
func (a Action) only(visible func() bool) Action {
	a.Visible = visible
	return a
}

func (a Action) ticked(on func() bool) Action {
	a.Checked = on
	return a
}

func (a *Action) shows() bool { return a.Visible == nil || a.Visible() }

func (a *Action) available() bool { return a.shows() && (a.Enabled == nil || a.Enabled()) }

// Available returns the actions that can be run now, in the menus' order.
func Available(menus []Action) []*Action { return leaves(menus, (*Action).available) }

// leaves returns the actions that do something, without those that fail a test or are in a menu that does.
func leaves(menu []Action, test func(*Action) bool) []*Action {
	var found []*Action
	for i := range menu {
		a := &menu[i]
		if !test(a) {
			continue
		}
		found = append(found, leaves(a.Children, test)...)
		if a.Run != nil {
			found = append(found, a)
		}
	}
	return found
}

// Bindings lists what the mouse does, and every key of the menus.
func Bindings(menus []Action) []help.Binding {
	bindings := help.MouseBindings()
	for _, a := range leaves(menus, func(*Action) bool { return true }) {
		if a.Key != keys.None {
			bindings = append(bindings, help.Binding{Input: a.Key.String(), Does: strings.TrimSuffix(a.Label, "…")})
		}
	}
	return bindings
}
