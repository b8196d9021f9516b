package ui

import (
	"fmt"
	"time"
)

// A driver that has been reset takes a few seconds to give contexts again.
const (
	restoreTries = 20
	restorePause = 500 * time.Millisecond
)

// surviveResets has the window carry on after the graphics driver is reset. Documents never live on the GPU, so
// only what shows them has to be made again.
func (w *window) surviveResets() {
	w.gpu.OnLost(func() {
		w.session.Host.Post(func() { w.restoreGPU(restoreTries) })
	})
}

func (w *window) restoreGPU(tries int) {
	if w.session.Ending() {
		return
	}
	err := w.gpu.Restore()
	switch {
	case err == nil:
		w.session.AfterGPUReset()
		w.Refresh()
		w.Say("The graphics driver was reset. Your textures and edits are unharmed.")
	case tries > 1:
		time.AfterFunc(restorePause, func() {
			w.session.Host.Post(func() { w.restoreGPU(tries - 1) })
		})
	default:
		w.status.Fail(fmt.Errorf("the graphics driver stopped; save your work and start Texelier again: %w", err))
	}
}
