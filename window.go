//go:build !nogui

package main

import (
	"github.com/texelier/texelier/ui"
	"github.com/texelier/texelier/ui/cli"
)

// window shows the files. The nogui tag builds without it, and so without Fyne.
func window(version string, r cli.WindowRequest) error {
	if r.NewWindow {
		return ui.Run(version, r.Paths)
	}
	return ui.Open(version, r.Paths)
}
