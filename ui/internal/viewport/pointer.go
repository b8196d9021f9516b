package viewport

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// What the mouse does in the viewport. Points are device pixels from its top left corner.

// Gesture lasts from a press to its release.
type Gesture struct {
	Move func(from, to image.Point)
	End  func(moved bool) // may be nil

	last  image.Point
	moved bool
}

// InGesture reports whether a button is down on the picture.
func (v *Viewport) InGesture() bool { return v.gesture != nil }

func (v *Viewport) watchSpaceBar() {
	c, ok := v.host.Canvas.(desktop.Canvas)
	if !ok {
		return
	}
	track := func(down bool) func(*fyne.KeyEvent) {
		return func(e *fyne.KeyEvent) {
			if e.Name == fyne.KeySpace {
				v.spaceHeld = down
			}
		}
	}
	c.SetOnKeyDown(track(true))
	c.SetOnKeyUp(track(false))
}

func (v *Viewport) pixelAt(p fyne.Position) image.Point {
	p = p.Subtract(v.raster.Position())
	return image.Pt(int(math.Round(float64(p.X)*v.scale)), int(math.Round(float64(p.Y)*v.scale)))
}

// editableAt returns the quad at a pixel if tools work on it.
func (v *Viewport) editableAt(t *session.Tab, p image.Point) (view.Quad, bool) {
	q, ok := v.picture.layout.At(p)
	if !ok || t.Mode == session.CompareMode || v.spaceHeld || t.Doc.Previewing {
		return q, false
	}
	return q, q.Main || t.Mode == session.SheetMode
}

// Cursor says what a press would do.
func (v *Viewport) Cursor() desktop.Cursor {
	t, stage := v.active()
	if t == nil {
		return desktop.DefaultCursor
	}
	if t.Mode == session.CompareMode && t.Pair.OnLine(stage, v.pointer) {
		return desktop.HResizeCursor
	}
	if t.InMaterialView() {
		return materialCursor(t, stage, v.pointer)
	}
	if _, ok := v.editableAt(t, v.pointer); ok && v.host.Tools.Tool != session.MoveTool {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// MouseIn takes the keyboard back from any control but a field.
func (v *Viewport) MouseIn(e *desktop.MouseEvent) {
	// A list or a check box would otherwise keep the keys that steer the view.
	if _, typing := v.host.Canvas.Focused().(*widgets.Field); !typing {
		v.host.Canvas.Unfocus()
	}
	v.MouseMoved(e)
}

// MouseMoved reads the texel under the pointer.
func (v *Viewport) MouseMoved(e *desktop.MouseEvent) { v.hover(true, v.pixelAt(e.Position)) }

// MouseOut takes the pointer's marks out of the picture.
func (v *Viewport) MouseOut() { v.hover(false, v.pointer) }

func (v *Viewport) hover(over bool, at image.Point) {
	before, _, _ := v.texelAt(v.pointer)
	now, _, _ := v.texelAt(at)
	changed := before != now || over != v.hovering
	v.hovering, v.pointer = over, at
	if t, _ := v.active(); t != nil && (v.host.Tools.Tool.HasTip() || t.Mode == session.SheetMode && changed) {
		v.Redraw() // the pointer has a mark in the picture
	} else if changed {
		v.probe()
	}
}

// MouseDown begins a gesture.
func (v *Viewport) MouseDown(e *desktop.MouseEvent) {
	v.host.Canvas.Unfocus()
	v.EndGesture()
	t, _ := v.active()
	if t == nil || e.Button == desktop.MouseButtonSecondary {
		return
	}
	v.hovering = true
	v.pointer = v.pixelAt(e.Position)
	v.gesture = v.gestureFor(t, e)
	if v.gesture != nil {
		v.gesture.last = v.pointer
	}
	v.host.RefreshView()
}

func (v *Viewport) gestureFor(t *session.Tab, e *desktop.MouseEvent) *Gesture {
	if t.InMaterialView() || v.pointer.In(v.picture.layout.Covered) && t.HasInset() {
		return v.materialGesture(t, e)
	}
	if e.Button != desktop.MouseButtonPrimary || v.spaceHeld {
		return v.panning(t, false)
	}
	if a := v.host.Adjustment(); a != nil && a.Movable {
		return v.carrying(t, a)
	}
	if q, ok := v.editableAt(t, v.pointer); ok && v.host.Tools.Tool != session.MoveTool {
		t.Selected = q.Surface
		return v.host.UseTool(t, q, v.pointer)
	}
	if t.ShowsMesh() && t.Space.Lit && e.Modifier&fyne.KeyModifierShift == 0 {
		moveLight := v.onStage(t, func(s view.Stage, _, to image.Point) { t.Space.MoveLight(s, to) })
		moveLight(v.pointer, v.pointer)
		return &Gesture{Move: moveLight}
	}
	return v.panning(t, true)
}

// onStage leaves out moves that come after the texture has gone.
func (v *Viewport) onStage(t *session.Tab, move func(s view.Stage, from, to image.Point)) func(from, to image.Point) {
	return func(from, to image.Point) {
		if active, stage := v.active(); active == t {
			move(stage, from, to)
		}
	}
}

// panning drags the view. With clicks, a release without a move is a click.
func (v *Viewport) panning(t *session.Tab, clicks bool) *Gesture {
	start := v.pointer
	click := v.onStage(t, func(s view.Stage, _, _ image.Point) { v.click(t, s, start) })
	return &Gesture{
		Move: v.onStage(t, func(s view.Stage, from, to image.Point) { t.Navigator().Drag(s, start, from, to) }),
		End: func(moved bool) {
			if clicks && !moved {
				click(start, start)
			}
		},
	}
}

// click selects a surface, or on the one that is selected and large pins a texel.
func (v *Viewport) click(t *session.Tab, stage view.Stage, p image.Point) {
	at, side, ok := v.texelAt(p)
	q, onQuad := v.picture.layout.At(p)
	gap, missing := v.picture.layout.GapAt(p)
	switch {
	case missing:
		t.Selected = gap.Surface
		v.host.Say("The file lacks this face. Edit > Put a Picture adds it.")
	case !ok && t.Mode == session.SheetMode:
		t.Sheet.Drag(stage, p, p, p) // a click on a scroll bar jumps there
	case !ok || side != 0:
	case !onQuad || !q.Main || at.Surface != t.Selected:
		t.Selected = at.Surface
	case t.Pin != nil && *t.Pin == at:
		t.Pin = nil
	default:
		t.Pin = &at
	}
}

// carrying moves a picture that is being put on the surface.
func (v *Viewport) carrying(t *session.Tab, a *session.Adjustment) *Gesture {
	q, ok := v.picture.layout.At(v.pointer)
	if !ok || q.Surface != t.Selected {
		return v.panning(t, true)
	}
	e := t.Desc.Extent(q.Surface.Level)
	left, top := a.Left, a.Top
	x0, y0 := q.Seen(e, v.pointer)
	return &Gesture{Move: func(_, to image.Point) {
		x, y := q.Seen(e, to)
		a.Left, a.Top = left+math.Round(x-x0), top+math.Round(y-y0)
		if v.host.Adjustment() == a {
			a.Preview()
		}
	}}
}

// Dragged moves the gesture on.
func (v *Viewport) Dragged(e *fyne.DragEvent) {
	if g := v.gesture; g != nil {
		v.pointer = v.pixelAt(e.Position)
		g.moved = true
		g.Move(g.last, v.pointer)
		g.last = v.pointer
		v.Redraw()
	}
}

// MouseUp acts at once; Fyne would hold a tap back in case it is the first of two.
func (v *Viewport) MouseUp(*desktop.MouseEvent) { v.EndGesture() }

// DragEnd ends the gesture, also when the button is released outside the viewport.
func (v *Viewport) DragEnd() { v.EndGesture() }

// EndGesture finishes the gesture that is under way, if any.
func (v *Viewport) EndGesture() {
	g := v.gesture
	if g == nil {
		return
	}
	v.gesture = nil
	if g.End != nil {
		g.End(g.moved)
	}
	v.host.Refresh()
}

// DoubleTapped shows a surface large, from the sheet or from a cube's views, or the material from its inset.
func (v *Viewport) DoubleTapped(e *fyne.PointEvent) {
	t, _ := v.active()
	if t == nil || v.host.Tools.Tool != session.MoveTool {
		return
	}
	if t.HasInset() && v.pixelAt(e.Position).In(v.picture.layout.Covered) {
		t.Mode = session.MaterialMode
		v.host.RefreshView()
	}
	if t.Mode != session.SheetMode && t.Mode != session.SpaceMode {
		return
	}
	if at, _, ok := v.texelAt(v.pixelAt(e.Position)); ok {
		t.Selected = at.Surface
		t.Mode = session.SurfaceMode
		t.Pin = nil
		v.host.RefreshView()
	}
}

// Scrolled zooms at the pointer. In the sheet, Shift or a sideways wheel scrolls instead, and Ctrl resizes the cells.
func (v *Viewport) Scrolled(e *fyne.ScrollEvent) {
	t, stage := v.active()
	if t == nil {
		return
	}
	const notch = 10 // the least that Fyne reports for one click of a wheel
	v.hovering = true
	v.pointer = v.pixelAt(e.Position)
	dx := float64(e.Scrolled.DX)
	steps := max(min(float64(e.Scrolled.DY)/notch, 1), -1)
	switch {
	case t.Mode == session.SheetMode && dx != 0: // Fyne turns the wheel sideways under Shift
		by := image.Pt(int(dx*4*v.scale), 0)
		if across, _ := t.Sheet.Overflows(stage); !across {
			by.X, by.Y = 0, by.X
		}
		t.Sheet.Pan(stage, by)
		v.Redraw()
	case t.Mode == session.SheetMode && keys.Held()&fyne.KeyModifierShortcutDefault != 0:
		t.Sheet.Resize(stage, math.Exp2(steps/3), v.pointer)
		v.Redraw()
	case steps != 0:
		v.ZoomBy(steps)
	}
}
