package ui

import (
	"image"
	"image/draw"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/internal/view"
	"github.com/texelier/texelier/render"
)

// viewport shows the painter's pictures, one pixel to a device pixel, and turns the mouse into moves of the view.
type viewport struct {
	widget.BaseWidget
	window  *window
	painter *painter
	raster  *canvas.Raster

	shown  *image.RGBA
	size   image.Point
	scale  float64
	layout view.Layout

	hovering        bool
	pointer         image.Point
	pressed, before image.Point // where a drag started, and where it last was
	dragged         bool
}

func newViewport(viewer *render.Viewer, w *window) *viewport {
	v := &viewport{window: w, scale: 1}
	v.ExtendBaseWidget(v)
	v.raster = canvas.NewRaster(v.pixels)
	v.raster.ScaleMode = canvas.ImageScalePixels
	v.painter = startPainter(viewer, v.drawn, v.read, w.status.fail)
	return v
}

func (v *viewport) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(v.raster))
}

func (v *viewport) MinSize() fyne.Size { return fyne.NewSize(240, 200) }

func (v *viewport) Resize(size fyne.Size) {
	v.BaseWidget.Resize(size)
	v.measure()
}

// measure lays the raster on whole device pixels, where Fyne draws it without resampling.
func (v *viewport) measure() {
	const far = 10000
	x, _ := v.window.Canvas().PixelCoordinateForPosition(fyne.NewPos(far, 0))
	scale := float64(x) / far
	at := fyne.CurrentApp().Driver().AbsolutePositionForObject(v)
	snap := func(start, length float32) (offset float32, pixels int) {
		first := math.Round(float64(start) * scale)
		return float32(first/scale) - start, int(math.Round(float64(start+length)*scale) - first)
	}
	dx, width := snap(at.X, v.Size().Width)
	dy, height := snap(at.Y, v.Size().Height)
	if offset := fyne.NewPos(dx, dy); offset != v.raster.Position() {
		v.raster.Move(offset)
	}
	if size := image.Pt(width, height); size != v.size || scale != v.scale {
		v.size, v.scale = size, scale
		v.raster.Resize(fyne.NewSize(float32(float64(width)/scale), float32(float64(height)/scale)))
		v.redraw()
	}
}

// pixels is called by Fyne as it paints.
func (v *viewport) pixels(width, height int) image.Image {
	size := image.Pt(width, height)
	if size != v.size {
		go fyne.Do(v.measure) // the window has moved to a screen of another scale
	}
	if v.shown != nil && v.shown.Rect.Size() == size {
		return v.shown
	}
	// Until a picture of the new size comes, the old one keeps its proportions.
	background := image.NewUniform(v.window.theme.backdrop(v.scale).Background)
	if v.shown == nil {
		return background
	}
	padded := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(padded, padded.Rect, background, image.Point{}, draw.Src)
	draw.Draw(padded, padded.Rect, v.shown, image.Point{}, draw.Src)
	return padded
}

func (v *viewport) drawn(picture *image.RGBA) {
	if v.shown != nil {
		v.painter.spare <- v.shown
	}
	v.shown = picture
	v.raster.Refresh()
	v.measure()
	if t := v.window.current; t != nil {
		v.window.toolbar.show(t, v.zoom())
	}
	v.window.frameShown()
}

// active returns the current tab and its stage, or nil when there is nothing to move around in.
func (v *viewport) active() (*tab, view.Stage) {
	t := v.window.current
	if t == nil || !t.hasPicture() || v.size.X < 1 || v.size.Y < 1 {
		return nil, view.Stage{}
	}
	meta := t.doc.Shown.Texture.Meta
	return t, view.Stage{Desc: t.desc, Missing: meta.Missing, Flip: meta.Flip, Size: v.size, Scale: v.scale}
}

func (v *viewport) redraw() {
	if v.size.X < 1 || v.size.Y < 1 {
		return
	}
	theme := v.window.theme
	pic := picture{size: v.size, scale: v.scale, ink: theme.ink()}
	pic.frame.Look.Backdrop = theme.backdrop(v.scale)
	if t, stage := v.active(); t != nil {
		shown := t.doc.Shown
		pic.layout = t.navigator().Layout(stage, t.selected)
		pic.frame = view.Frame{
			Source: shown.Source, Quads: pic.layout.Quads,
			Look: t.display.Look(t.holding.Format, shown.Texture.Meta, pic.frame.Look.Backdrop),
		}
		pic.frame.Source.Moving = t.playing
	}
	v.layout = pic.layout
	v.painter.pictures.put(pic)
	v.probe()
}

// probe asks for the texel under the pointer.
func (v *viewport) probe() {
	t, _ := v.active()
	q, ok := v.layout.At(v.pointer)
	if t == nil || !ok || !v.hovering {
		v.window.inspector.showTexel(nil)
		return
	}
	v.painter.probes.put(probe{
		source: t.doc.Shown.Source, surface: q.Surface, at: q.Texel(t.desc.Extent(q.Surface.Level), v.pointer),
		sample: t.display.Sample, format: t.holding.Format,
	})
}

func (v *viewport) read(p probe) {
	t, _ := v.active()
	if _, ok := v.layout.At(v.pointer); ok && t != nil && v.hovering {
		v.window.inspector.showTexel(&texelReading{p, view.ColumnName(t.desc, p.surface)})
	}
}

// zoom returns the pixels that a texel on show takes, or 0 without a picture.
func (v *viewport) zoom() float64 {
	t, stage := v.active()
	if t == nil {
		return 0
	}
	return t.navigator().Zoom(stage) * t.levelScale()
}

// zoomTo zooms about the pointer, or about the middle when it is elsewhere.
func (v *viewport) zoomTo(zoom float64) {
	t, stage := v.active()
	if t == nil {
		return
	}
	at := v.size.Div(2)
	if v.hovering {
		at = v.pointer
	}
	t.navigator().ZoomTo(stage, zoom/t.levelScale(), at)
	v.window.refreshView()
}

// zoomBy takes steps of a third of an octave, landing on 50%, 100%, 200% and so on.
func (v *viewport) zoomBy(steps float64) {
	step := 3*math.Log2(v.zoom()) + steps
	if math.Abs(steps) >= 1 {
		step = math.Round(step)
	}
	v.zoomTo(math.Exp2(step / 3))
}

// reveal scrolls the sheet to the selected surface.
func (v *viewport) reveal() {
	if t, stage := v.active(); t != nil {
		t.sheet.Reveal(stage, t.selected)
	}
}

func (v *viewport) pixelAt(p fyne.Position) image.Point {
	p = p.Subtract(v.raster.Position())
	return image.Pt(int(math.Round(float64(p.X)*v.scale)), int(math.Round(float64(p.Y)*v.scale)))
}

func (v *viewport) MouseIn(e *desktop.MouseEvent) {
	// A list or a check box would otherwise keep the keys that steer the view.
	if _, typing := v.window.Canvas().Focused().(*field); !typing {
		v.window.Canvas().Unfocus()
	}
	v.MouseMoved(e)
}

func (v *viewport) MouseMoved(e *desktop.MouseEvent) {
	v.hovering, v.pointer = true, v.pixelAt(e.Position)
	v.probe()
}

func (v *viewport) MouseOut() {
	v.hovering = false
	v.probe()
}

func (v *viewport) MouseDown(e *desktop.MouseEvent) {
	v.window.Canvas().Unfocus()
	v.pressed = v.pixelAt(e.Position)
	v.before, v.dragged = v.pressed, false
}

// MouseUp selects at once; Fyne would hold a tap back in case it is the first of two.
func (v *viewport) MouseUp(e *desktop.MouseEvent) {
	t, stage := v.active()
	if t == nil || v.dragged || e.Button != desktop.MouseButtonPrimary {
		return
	}
	if q, ok := v.layout.At(v.pressed); ok {
		t.selected = q.Surface
	} else if t.mode == sheetMode {
		t.sheet.Drag(stage, v.pressed, v.pressed, v.pressed) // a click on a scroll bar jumps there
	}
	v.window.refreshView()
}

func (v *viewport) DoubleTapped(e *fyne.PointEvent) {
	t, _ := v.active()
	if _, ok := v.layout.At(v.pixelAt(e.Position)); t != nil && ok && t.mode == sheetMode {
		t.mode = surfaceMode
		v.window.refreshView()
	}
}

func (v *viewport) Dragged(e *fyne.DragEvent) {
	if t, stage := v.active(); t != nil {
		v.pointer, v.dragged = v.pixelAt(e.Position), true
		t.navigator().Drag(stage, v.pressed, v.before, v.pointer)
		v.before = v.pointer
		v.redraw()
	}
}

func (v *viewport) DragEnd() {}

// Scrolled zooms at the pointer. In the sheet, Shift or a sideways wheel scrolls instead.
func (v *viewport) Scrolled(e *fyne.ScrollEvent) {
	t, stage := v.active()
	if t == nil {
		return
	}
	v.hovering, v.pointer = true, v.pixelAt(e.Position)
	dx, dy := float64(e.Scrolled.DX), float64(e.Scrolled.DY)
	if t.mode == sheetMode && dx != 0 { // Fyne turns the wheel sideways under Shift
		by := image.Pt(int(dx*4*v.scale), 0)
		if across, _ := t.sheet.Overflows(stage); !across {
			by.X, by.Y = 0, by.X
		}
		t.sheet.Pan(stage, by)
		v.redraw()
		return
	}
	const notch = 10 // the least that Fyne reports for one click of a wheel
	if dy != 0 {
		v.zoomBy(max(min(dy/notch, 1), -1))
	}
}
