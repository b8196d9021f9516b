// Package viewport shows the texture, and turns what the mouse does on it into changes to the tab.
//
// Fyne has no OpenGL widget. So the viewport describes a picture, a painter draws that in a hidden context on a
// goroutine of its own, and Fyne gets the pixels. Only the latest picture asked for is drawn, and a slow one
// arrives in stages.
package viewport

import (
	"errors"
	"image"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Host is what the viewport needs of the window. Its functions are called on the UI goroutine, except Post.
type Host struct {
	Canvas     fyne.Canvas
	Prefs      *session.Preferences
	Tools      *session.Toolbox
	Current    func() *session.Tab
	Adjustment func() *session.Adjustment
	// UseTool presses the current tool on a quad. It returns nil when there is nothing to drag.
	UseTool func(t *session.Tab, q view.Quad, pressed image.Point) *Gesture

	Post                 func(func())
	Say                  func(text string)
	Failed               func(error)
	Refresh, RefreshView func()
	// Drawn follows each picture that reaches the screen. One that is not complete has a sharper successor.
	Drawn func(source view.Source, complete bool)
	// Probed follows a change in what [Viewport.Probes] returns.
	Probed func()
}

// Viewport shows the painter's pictures, one pixel to a device pixel.
type Viewport struct {
	widget.BaseWidget
	host    Host
	painter *painter
	raster  *canvas.Raster

	size     image.Point // in device pixels
	scale    float64     // device pixels to a unit
	picture  picture     // the last that was asked for
	shown    drawing     // the last that was drawn; it has no pixels before the first
	probed   Probes
	starting bool // no texture has been drawn yet, or has failed to be

	hovering  bool
	spaceHeld bool // which makes any drag pan
	pointer   image.Point
	gesture   *Gesture
}

// New returns a viewport with its painter running.
func New(viewer *render.Viewer, host Host) *Viewport {
	v := &Viewport{host: host, scale: 1, starting: true}
	v.ExtendBaseWidget(v)
	v.raster = canvas.NewRaster(v.pixels)
	v.raster.ScaleMode = canvas.ImageScalePixels
	v.painter = &painter{viewer: viewer, post: host.Post, drawn: v.drawn, read: v.read, failed: host.Failed}
	v.painter.start()
	v.watchSpaceBar()
	return v
}

// Close stops the painter.
func (v *Viewport) Close() { v.painter.stop() }

// CreateRenderer implements [fyne.Widget].
func (v *Viewport) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(v.raster))
}

// MinSize keeps the panels from squeezing the picture out.
func (v *Viewport) MinSize() fyne.Size { return fyne.NewSize(240, 200) }

// Resize also asks for a picture of the new size.
func (v *Viewport) Resize(size fyne.Size) {
	v.BaseWidget.Resize(size)
	v.measure()
}

// measure lays the raster on whole device pixels, where Fyne draws it without resampling.
func (v *Viewport) measure() {
	scale := widgets.PixelScale(v.host.Canvas)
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
		v.Redraw()
	}
}

// pixels is called by Fyne as it paints.
func (v *Viewport) pixels(width, height int) image.Image {
	v.takeNewest()
	size := image.Pt(width, height)
	if size != v.size {
		go v.host.Post(v.measure) // the window has moved to a screen of another scale
	}
	if v.starting && len(v.picture.frame.Quads) > 0 {
		return v.picture.standIn(size)
	}
	shown := v.shown.pixels
	if shown != nil && shown.Rect.Size() == size {
		return shown
	}
	// Until a picture of the new size comes, the old one keeps its proportions.
	background := image.NewUniform(themeOf(v.host.Prefs).Backdrop(v.scale).Background)
	if shown == nil {
		return background
	}
	padded := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(padded, padded.Rect, background, image.Point{}, draw.Src)
	draw.Draw(padded, padded.Rect, shown, image.Point{}, draw.Src)
	return padded
}

func themeOf(p *session.Preferences) widgets.Theme { return widgets.Theme{Light: p.LightTheme} }

// takeNewest puts the painter's newest picture on screen, and gives the buffers of older ones back. It is also
// called while painting, since Fyne paints the window once before it runs anything that was posted.
func (v *Viewport) takeNewest() {
	for len(v.painter.finished) > 0 {
		if v.shown.pixels != nil {
			v.painter.spare <- v.shown.pixels
		}
		v.shown = <-v.painter.finished
		v.starting = v.starting && v.shown.source == view.Source{}
	}
}

func (v *Viewport) drawn() {
	v.takeNewest()
	d := v.shown
	v.raster.Refresh()
	v.measure()
	v.host.Drawn(d.source, d.complete)
}

// Describe says how the GPU holds a source.
func (v *Viewport) Describe(s view.Source) view.Holding { return v.painter.viewer.Describe(s) }

// Snapshot returns a copy of what the viewport shows.
func (v *Viewport) Snapshot() (*texture.Texture, error) {
	shown := v.shown.pixels
	if shown == nil {
		return nil, errors.New("nothing has been drawn yet")
	}
	return texture.FromImage(formats.Image{
		Format: formats.R8G8B8A8Unorm,
		Width:  shown.Rect.Dx(),
		Height: shown.Rect.Dy(),
		Pitch:  shown.Stride,
		Data:   slices.Clone(shown.Pix),
	})
}

func stageOf(t *texture.Texture) view.Stage {
	return view.Stage{Desc: t.Desc(), Missing: t.Meta.Missing, Flip: t.Meta.Flip}
}

// active returns the current tab and its stage, or nil when there is nothing to move around in.
func (v *Viewport) active() (*session.Tab, view.Stage) {
	t := v.host.Current()
	if t == nil || !t.HasPicture() || v.size.X < 1 || v.size.Y < 1 {
		return nil, view.Stage{}
	}
	stage := stageOf(t.Doc.Shown.Texture)
	stage.Size, stage.Scale = v.size, v.scale
	for level, origin := range t.Doc.Now().State.Origins {
		stage.HandMade[level] = level > 0 && origin == edit.HandMade
	}
	return t, stage
}

// Zoom returns the pixels that a texel on show takes, or 0 without a picture.
func (v *Viewport) Zoom() float64 {
	t, stage := v.active()
	if t == nil {
		return 0
	}
	return t.Navigator().Zoom(stage) * t.LevelScale()
}

// ZoomTo zooms about the pointer, or about the middle when it is elsewhere.
func (v *Viewport) ZoomTo(zoom float64) {
	t, stage := v.active()
	if t == nil {
		return
	}
	at := v.size.Div(2)
	if v.hovering {
		at = v.pointer
	}
	t.Navigator().ZoomTo(stage, zoom/t.LevelScale(), at)
	v.host.RefreshView()
}

// ZoomBy takes steps of a third of an octave, landing on 50%, 100%, 200% and so on.
func (v *Viewport) ZoomBy(steps float64) {
	step := 3*math.Log2(max(v.Zoom(), 1e-6)) + steps
	if math.Abs(steps) >= 1 {
		step = math.Round(step)
	}
	v.ZoomTo(math.Exp2(step / 3))
}

// Reveal scrolls the sheet to the selected surface.
func (v *Viewport) Reveal() {
	if t, stage := v.active(); t != nil {
		t.Sheet.Reveal(stage, t.Selected)
	}
}
