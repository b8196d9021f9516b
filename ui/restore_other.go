//go:build !windows

package ui

import "fyne.io/fyne/v2"

// restore has nothing to do where asking for the focus also brings back a minimised window.
func restore(fyne.Window) {}
