//go:build !nogui

package main

import "github.com/texelier/texelier/ui"

// window opens the window, and returns when it closes. The nogui tag builds without it, and so without Fyne.
var window = ui.Run
