package ui

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/render/view"
)

// What the mouse does in the viewport.

// gesture lasts from a press to its release.
type gesture struct {
	move  func(from, to image.Point)
	end   func(moved bool) // may be nil
	last  image.Point
	moved bool
}

func (v *viewport) pixelAt(p fyne.Position) image.Point {
	p = p.Subtract(v.raster.Position())
	return image.Pt(int(math.Round(float64(p.X)*v.scale)), int(math.Round(float64(p.Y)*v.scale)))
}

// canvasAt returns the quad at a pixel if tools work on it.
func (v *viewport) canvasAt(t *tab, p image.Point) (view.Quad, bool) {
	q, ok := v.picture.layout.At(p)
	return q, ok && t.mode != compareMode && (q.Main || t.mode == sheetMode) && !v.space && !t.doc.Previewing
}

func (v *viewport) Cursor() desktop.Cursor {
	t, stage := v.active()
	if t == nil {
		return desktop.DefaultCursor
	}
	if t.mode == compareMode && t.pair.OnLine(stage, v.pointer) {
		return desktop.HResizeCursor
	}
	if _, ok := v.canvasAt(t, v.pointer); ok && v.window.tools.tool != moveTool {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

func (v *viewport) MouseIn(e *desktop.MouseEvent) {
	// A list or a check box would otherwise keep the keys that steer the view.
	if _, typing := v.window.Canvas().Focused().(*field); !typing {
		v.window.Canvas().Unfocus()
	}
	v.MouseMoved(e)
}

func (v *viewport) MouseMoved(e *desktop.MouseEvent) { v.hover(true, v.pixelAt(e.Position)) }
func (v *viewport) MouseOut()                        { v.hover(false, v.pointer) }

func (v *viewport) hover(over bool, at image.Point) {
	before, _, _ := v.texelAt(v.pointer)
	now, _, _ := v.texelAt(at)
	changed := before != now || over != v.hovering
	v.hovering, v.pointer = over, at
	if t, _ := v.active(); t != nil && (v.window.tools.tool.hasTip() || t.mode == sheetMode && changed) {
		v.redraw() // the pointer has a mark in the picture
	} else if changed {
		v.probe()
	}
}

func (v *viewport) MouseDown(e *desktop.MouseEvent) {
	v.window.Canvas().Unfocus()
	v.endGesture()
	t, _ := v.active()
	if t == nil || e.Button == desktop.MouseButtonSecondary {
		return
	}
	v.hovering, v.pointer = true, v.pixelAt(e.Position)
	plain := e.Button == desktop.MouseButtonPrimary && !v.space
	q, onCanvas := v.canvasAt(t, v.pointer)
	switch a := v.window.adjusting; {
	case plain && a != nil && a.movable:
		v.gesture = v.carrying(t, a)
	case plain && onCanvas && v.window.tools.tool != moveTool:
		t.selected = q.Surface
		v.gesture = v.window.useTool(t, q, v.pointer)
	case plain && showsMesh(t) && t.space.Lit && e.Modifier&fyne.KeyModifierShift == 0:
		v.gesture = &gesture{move: v.onStage(t, func(s view.Stage, _, to image.Point) { t.space.MoveLight(s, to) })}
		v.gesture.move(v.pointer, v.pointer)
	default:
		v.gesture = v.panning(t, plain)
	}
	if v.gesture != nil {
		v.gesture.last = v.pointer
	}
	v.window.refreshView()
}

// onStage leaves out moves that come after the texture has gone.
func (v *viewport) onStage(t *tab, move func(s view.Stage, from, to image.Point)) func(from, to image.Point) {
	return func(from, to image.Point) {
		if active, stage := v.active(); active == t {
			move(stage, from, to)
		}
	}
}

func (v *viewport) panning(t *tab, clicks bool) *gesture {
	start := v.pointer
	click := v.onStage(t, func(s view.Stage, _, _ image.Point) { v.click(t, s, start) })
	return &gesture{
		move: v.onStage(t, func(s view.Stage, from, to image.Point) { t.navigator().Drag(s, start, from, to) }),
		end: func(moved bool) {
			if clicks && !moved {
				click(start, start)
			}
		},
	}
}

// click selects a surface, or on the one that is selected and large pins a texel.
func (v *viewport) click(t *tab, stage view.Stage, p image.Point) {
	at, side, ok := v.texelAt(p)
	q, onQuad := v.picture.layout.At(p)
	switch gap, missing := v.picture.layout.GapAt(p); {
	case missing:
		t.selected = gap.Surface
		v.window.status.say("The file lacks this face. Edit > Put a Picture adds it.")
	case !ok && t.mode == sheetMode:
		t.sheet.Drag(stage, p, p, p) // a click on a scroll bar jumps there
	case !ok || side != 0:
	case !onQuad || !q.Main || at.Surface != t.selected:
		t.selected = at.Surface
	case t.pin != nil && *t.pin == at:
		t.pin = nil
	default:
		t.pin = &at
	}
}

// carrying moves a picture that is being put on the surface.
func (v *viewport) carrying(t *tab, a *adjustment) *gesture {
	q, ok := v.picture.layout.At(v.pointer)
	if !ok || q.Surface != t.selected {
		return v.panning(t, true)
	}
	e, left, top := t.desc.Extent(q.Surface.Level), a.left, a.top
	x0, y0 := q.Seen(e, v.pointer)
	return &gesture{move: func(_, to image.Point) {
		x, y := q.Seen(e, to)
		a.left, a.top = left+math.Round(x-x0), top+math.Round(y-y0)
		v.window.preview()
	}}
}

func (v *viewport) Dragged(e *fyne.DragEvent) {
	if g := v.gesture; g != nil {
		v.pointer, g.moved = v.pixelAt(e.Position), true
		g.move(g.last, v.pointer)
		g.last = v.pointer
		v.redraw()
	}
}

// MouseUp acts at once; Fyne would hold a tap back in case it is the first of two.
func (v *viewport) MouseUp(*desktop.MouseEvent) { v.endGesture() }
func (v *viewport) DragEnd()                    { v.endGesture() }

func (v *viewport) endGesture() {
	g := v.gesture
	if v.gesture = nil; g == nil {
		return
	}
	if g.end != nil {
		g.end(g.moved)
	}
	v.window.refresh()
}

// DoubleTapped shows a surface large, from the sheet or from a cube's views.
func (v *viewport) DoubleTapped(e *fyne.PointEvent) {
	t, _ := v.active()
	if at, _, ok := v.texelAt(v.pixelAt(e.Position)); t != nil && ok && v.window.tools.tool == moveTool && (t.mode == sheetMode || t.mode == spaceMode) {
		t.selected, t.mode, t.pin = at.Surface, surfaceMode, nil
		v.window.refreshView()
	}
}

// Scrolled zooms at the pointer. In the sheet, Shift or a sideways wheel scrolls instead, and Ctrl resizes the cells.
func (v *viewport) Scrolled(e *fyne.ScrollEvent) {
	t, stage := v.active()
	if t == nil {
		return
	}
	const notch = 10 // the least that Fyne reports for one click of a wheel
	v.hovering, v.pointer = true, v.pixelAt(e.Position)
	dx, steps := float64(e.Scrolled.DX), max(min(float64(e.Scrolled.DY)/notch, 1), -1)
	switch {
	case t.mode == sheetMode && dx != 0: // Fyne turns the wheel sideways under Shift
		by := image.Pt(int(dx*4*v.scale), 0)
		if across, _ := t.sheet.Overflows(stage); !across {
			by.X, by.Y = 0, by.X
		}
		t.sheet.Pan(stage, by)
		v.redraw()
	case t.mode == sheetMode && v.window.modifiers()&fyne.KeyModifierShortcutDefault != 0:
		t.sheet.Resize(stage, math.Exp2(steps/3), v.pointer)
		v.redraw()
	case steps != 0:
		v.zoomBy(steps)
	}
}
