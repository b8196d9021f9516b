package viewport

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/session"
)

// What the mouse does to a material, in the Material view or in its inset.

func materialCursor(t *session.Tab, stage view.Stage, at image.Point) desktop.Cursor {
	switch {
	case t.Material.OnSun(stage, at):
		return desktop.PointerCursor
	case t.Material.OnLine(stage, at):
		return desktop.HResizeCursor
	}
	return desktop.DefaultCursor
}

func (v *Viewport) materialGesture(t *session.Tab, e *desktop.MouseEvent) *Gesture {
	_, stage := v.active()
	studio, start := &t.Material.Studio, v.pointer
	move := func(s view.Stage, from, to image.Point) { studio.Drag(s, start, from, to) }
	switch {
	case !t.InMaterialView():
		move = func(s view.Stage, from, to image.Point) { studio.Spin(s, to.Sub(from)) }
	case e.Button != desktop.MouseButtonPrimary || v.spaceHeld:
		move = func(s view.Stage, from, to image.Point) { studio.Pan(s, to.Sub(from)) }
	case e.Modifier&fyne.KeyModifierShift != 0 || studio.OnSun(stage, start):
		move = func(s view.Stage, _, to image.Point) { studio.MoveSun(s, to) }
		move(stage, start, start)
	}
	return &Gesture{Move: v.onStage(t, move)}
}
