package ui

import (
	"image"
	"image/draw"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

// viewport shows the painter's pictures, one pixel to a device pixel.
type viewport struct {
	widget.BaseWidget
	window  *window
	painter *painter
	raster  *canvas.Raster

	shown     *image.RGBA
	taken     drawing
	size      image.Point
	scale     float64
	picture   picture     // the last that was asked for
	completed view.Source // of the last that was drawn whole
	probed    probes

	hovering, space bool
	pointer         image.Point
	gesture         *gesture
}

func newViewport(viewer *render.Viewer, w *window) *viewport {
	v := &viewport{window: w, scale: 1}
	v.ExtendBaseWidget(v)
	v.raster = canvas.NewRaster(v.pixels)
	v.raster.ScaleMode = canvas.ImageScalePixels
	v.painter = &painter{viewer: viewer, post: w.post, drawn: v.drawn, read: v.read, failed: w.status.fail}
	v.painter.start()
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
	scale := pixelScale(v.window.Canvas())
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
	v.take()
	size := image.Pt(width, height)
	if size != v.size {
		go v.window.post(v.measure) // the window has moved to a screen of another scale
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

// take puts the painter's newest picture on screen. Fyne paints the window once before it runs anything that was posted.
func (v *viewport) take() {
	for len(v.painter.finished) > 0 {
		if v.shown != nil {
			v.painter.spare <- v.shown
		}
		v.taken = <-v.painter.finished
		v.shown = v.taken.pixels
	}
}

func (v *viewport) drawn() {
	v.take()
	d := v.taken
	v.raster.Refresh()
	v.measure()
	if t := v.window.current; t != nil {
		if v.window.toolbar.show(t, v.zoom()); d.complete && v.completed != d.source {
			v.completed = d.source
			v.window.side.show(t)
		}
	}
	v.window.frameShown()
}

func (v *viewport) describe(s view.Source) view.Holding { return v.painter.viewer.Describe(s) }

func stageOf(t *texture.Texture) view.Stage {
	return view.Stage{Desc: t.Desc(), Missing: t.Meta.Missing, Flip: t.Meta.Flip}
}

// active returns the current tab and its stage, or nil when there is nothing to move around in.
func (v *viewport) active() (*tab, view.Stage) {
	t := v.window.current
	if t == nil || !t.hasPicture() || v.size.X < 1 || v.size.Y < 1 {
		return nil, view.Stage{}
	}
	stage := stageOf(t.doc.Shown.Texture)
	stage.Size, stage.Scale = v.size, v.scale
	for level, origin := range t.doc.Now().State.Origins {
		stage.HandMade[level] = level > 0 && origin == edit.HandMade
	}
	return t, stage
}

func (v *viewport) redraw() {
	if v.size.X < 1 || v.size.Y < 1 {
		return
	}
	theme := v.window.theme
	pic := picture{size: v.size, scale: v.scale, ink: theme.ink()}
	pic.frame.Sides[0].Look.Backdrop = theme.backdrop(v.scale)
	if t, stage := v.active(); t != nil {
		v.setSides(&pic, t)
		pic.layout = t.navigator().Layout(stage, t.selected)
		pic.layout.AddGrids(stage, v.window.grids, pic.descs)
		pic.frame.Quads, pic.frame.Scene = pic.layout.Quads, pic.layout.Scene
		if scene := pic.frame.Scene; scene != nil {
			scene.Hurried = v.gesture != nil
		}
		v.picture = pic
		v.addMarks(&pic.layout, t, stage)
	}
	v.picture = pic
	v.painter.pictures.put(pic)
	v.probe()
}

func (v *viewport) setSides(pic *picture, t *tab) {
	backdrop, display := pic.frame.Sides[0].Look.Backdrop, t.display
	if display.Background = v.window.background; showsMesh(t) && t.cutsOut {
		display.Alpha = view.Tested
	}
	display.Packing, display.Unpack = t.filtering.Packing, showsMesh(t) && t.space.Lit
	set := func(i int, source view.Source, of *texture.Texture, display view.Display) {
		pic.descs[i] = of.Desc()
		pic.descs[i].Format = v.describe(source).Format
		pic.frame.Sides[i] = view.Side{Source: source, Look: display.Look(pic.descs[i].Format, of.Meta, backdrop)}
	}
	source, c := t.doc.Shown.Source, &t.comparing
	source.Moving = t.playing && t.animates()
	set(0, source, t.doc.Shown.Texture, display)
	if t.pair.Other, t.pair.Names = (view.Stage{}), pairNames(t); t.mode != compareMode || c.B == nil || c.A.Desc().Extent(0) != t.desc.Extent(0) || c.A.Desc().Levels != t.desc.Levels {
		return
	}
	set(0, view.Source{Texture: c.A}, c.A, display)
	other := c.B
	if t.pair.Pairing == view.Difference {
		other, display = c.Difference, view.Display{Hidden: display.Hidden, White: 1 / t.gain}
	}
	if other != nil {
		set(1, view.Source{Texture: other}, other, display)
		t.pair.Other = stageOf(other)
	}
}

func (v *viewport) addMarks(l *view.Layout, t *tab, stage view.Stage) {
	if !t.selection.Empty() {
		stored := t.selection
		stored.Rectangle = stage.Flip.Mirror(stored.Rectangle, t.desc.Extent(stored.Level))
		l.AddOutline(stage, stored, view.Marquee)
	}
	if t.pin != nil {
		l.AddOutline(stage, texture.Area{Surface: t.pin.Surface, Rectangle: t.pin.Rect()}, view.Pin)
	}
	if q, ok := v.canvasAt(t, v.pointer); ok && v.hovering && v.window.tools.tool.hasTip() {
		l.AddBrush(stage, q, v.pointer, v.window.tools.size)
	}
	if at, _, ok := v.texelAt(v.pointer); ok && v.hovering && t.mode == sheetMode {
		l.AddCursor(stage, at)
	}
}

// texelAt returns the texel that shows at a pixel, and the side of the frame that it is of.
func (v *viewport) texelAt(p image.Point) (at view.Texel, side int, ok bool) {
	if q, ok := v.picture.layout.At(p); ok {
		return view.Texel{Surface: q.Surface, At: q.Texel(v.picture.descs[q.Side()].Extent(q.Surface.Level), p)}, q.Side(), true
	}
	if scene := v.picture.layout.Scene; scene != nil {
		at, ok = scene.Pick(v.picture.descs[0], p)
	}
	return at, 0, ok
}

// probe asks for the texel under the pointer, and the pinned one.
func (v *viewport) probe() {
	t, _ := v.active()
	var asked probes
	ask := func(at view.Texel, side int) *probe {
		d := v.picture.descs[side]
		p := &probe{Texel: at, Readout: view.Readout{Format: d.Format}, side: v.picture.frame.Sides[side], name: d.Name(at.Surface)}
		if p.stored = p.side.Source.Texture; p.stored == nil && t.doc.Shown.Label == "" && t.desc.Format == d.Format {
			p.stored = t.doc.Shown.Texture
		}
		if t.mode == compareMode {
			p.name += " of " + "AB"[side:side+1]
		}
		return p
	}
	if at, side, ok := v.texelAt(v.pointer); ok && t != nil && v.hovering {
		asked[0] = ask(at, side)
	}
	if t != nil && t.pin != nil {
		asked[1] = ask(*t.pin, 0)
	}
	v.painter.probes.put(asked)
}

func (v *viewport) read(p probes) {
	v.probed = p
	v.window.side.showTexels()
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
	step := 3*math.Log2(max(v.zoom(), 1e-6)) + steps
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
