package viewport

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Describing the picture that the painter is to draw, and the texels that it is to read.

// Redraw asks for a picture of the current tab as it is now.
func (v *Viewport) Redraw() {
	if v.size.X < 1 || v.size.Y < 1 {
		return
	}
	colours := themeOf(v.host.Prefs)
	pic := picture{size: v.size, scale: v.scale, ink: colours.Ink()}
	pic.frame.Sides[0].Look.Backdrop = colours.Backdrop(v.scale)
	if t, stage := v.active(); t != nil {
		v.setSides(&pic, t)
		pic.layout = t.Navigator().Layout(stage, t.Selected)
		pic.layout.AddGrids(stage, v.host.Prefs.Grids, pic.descs)
		pic.frame.Quads, pic.frame.Scene = pic.layout.Quads, pic.layout.Scene
		if scene := pic.frame.Scene; scene != nil {
			scene.Hurried = v.gesture != nil
			v.useBlurredCube(&pic, t)
		}
		v.addMaterial(&pic, t, stage)
		if t.Mode == session.SurfaceMode {
			pic.sketch = t.Sketch
		}
		v.picture = pic // the marks look up what is under the pointer
		v.addMarks(&pic.layout, t, stage)
	}
	v.picture = pic
	v.painter.pictures.put(pic)
	v.probe()
}

// addMaterial completes the Material view, or adds to the Surface view what it has of the material.
func (v *Viewport) addMaterial(pic *picture, t *session.Tab, stage view.Stage) {
	if t.HasInset() {
		t.Material.AddInset(&pic.layout, stage)
	}
	if t.OnSurfaceOfMaterial() && t.ShowUVs {
		pic.frame.Outline = t.Material.Outline(t.Doc)
	}
	pic.frame.Material = pic.layout.Material
	if scene := pic.frame.Material; scene != nil {
		scene.Hurried = v.gesture != nil
	}
}

// useBlurredCube has a rough ball show the second side, if the texture itself has no levels to offer.
func (v *Viewport) useBlurredCube(pic *picture, t *session.Tab) {
	blurred, _ := t.BlurredCube() // the page says why there is none
	if blurred == nil {
		return
	}
	display := v.displayOf(t)
	display.Reading = view.AsLinear
	look := display.Look(blurred.Desc().Format, blurred.Meta, pic.frame.Sides[0].Look.Backdrop)
	pic.frame.Sides[1] = view.Side{Source: view.Source{Texture: blurred}, Look: look}
	scene := pic.frame.Scene
	scene.Other, scene.Surface, scene.Flip = true, texture.Surface{}, 0
}

// setSides says what the frame draws from: the texture, or in a comparison A and B.
func (v *Viewport) setSides(pic *picture, t *session.Tab) {
	backdrop := pic.frame.Sides[0].Look.Backdrop
	set := func(i int, source view.Source, of *texture.Texture, display view.Display) {
		pic.descs[i] = of.Desc()
		pic.descs[i].Format = v.Describe(source).Format
		pic.frame.Sides[i] = view.Side{Source: source, Look: display.Look(pic.descs[i].Format, of.Meta, backdrop)}
	}
	display := v.displayOf(t)
	source := t.Doc.Shown.Source
	source.Moving = t.Playing && t.Animates()
	set(0, source, t.Doc.Shown.Texture, display)

	t.Pair.Other = view.Stage{}
	t.Pair.Names = pairNames(t)
	if !showsPair(t) {
		return
	}
	c := &t.Comparing
	set(0, view.Source{Texture: c.A}, c.A, display)
	other := c.B
	if t.Pair.Pairing == view.Difference {
		other = c.Difference
		display = view.Display{Hidden: display.Hidden, White: 1 / t.Gain}
	}
	if other != nil {
		set(1, view.Source{Texture: other}, other, display)
		t.Pair.Other = stageOf(other)
	}
}

// displayOf completes a tab's display with what the preferences, the purpose and the 3D view decide.
func (v *Viewport) displayOf(t *session.Tab) view.Display {
	display := t.Display
	display.Background = v.host.Prefs.Background
	display.Packing = t.Filtering.Packing
	display.Unpack = t.ShowsMesh() && t.Space.Lit
	if t.ShowsMesh() && t.CutsOut {
		display.Alpha = view.Tested
	}
	return display
}

// showsPair is false while the comparison is still of the texture as it was before a change of shape.
func showsPair(t *session.Tab) bool {
	if t.Mode != session.CompareMode || t.Comparing.B == nil {
		return false
	}
	a := t.Comparing.A.Desc()
	return a.Extent(0) == t.Desc.Extent(0) && a.Levels == t.Desc.Levels
}

// pairNames returns the captions of a comparison's sides.
func pairNames(t *session.Tab) [2]string {
	const longest = 22
	c := &t.Comparing
	switch {
	case c.A == nil || c.B == nil:
		return [2]string{}
	case t.Pair.Pairing == view.Difference:
		return [2]string{"A", fmt.Sprintf("Difference × %g", t.Gain)}
	}
	a, b := wording.FormatName(c.A.Desc().Format), wording.FormatName(c.B.Desc().Format)
	if c.With != nil {
		a = wording.Shortened(t.Doc.Name(), longest) + ", " + a
		b = wording.Shortened(c.With.Name(), longest) + ", " + b
	} else if c.A.Desc().Format != t.Desc.Format {
		a = "before encoding"
	}
	return [2]string{"A: " + a, "B: " + b}
}

// addMarks outlines the selection, the pin and what is under the pointer.
func (v *Viewport) addMarks(l *view.Layout, t *session.Tab, stage view.Stage) {
	if !t.Selection.Empty() {
		stored := t.Selection
		stored.Rectangle = stage.Flip.Mirror(stored.Rectangle, t.Desc.Extent(stored.Level))
		l.AddOutline(stage, stored, view.Marquee)
	}
	if t.Pin != nil {
		l.AddOutline(stage, texture.Area{Surface: t.Pin.Surface, Rectangle: t.Pin.Rect()}, view.Pin)
	}
	if q, ok := v.editableAt(t, v.pointer); ok && v.hovering && v.host.Tools.Tool.HasTip() {
		l.AddBrush(stage, q, v.pointer, v.host.Tools.Size)
	}
	if at, _, ok := v.texelAt(v.pointer); ok && v.hovering && t.Mode == session.SheetMode {
		l.AddCursor(stage, at)
	}
}

// texelAt returns the texel that shows at a pixel, and the side of the frame that it is of.
func (v *Viewport) texelAt(p image.Point) (at view.Texel, side int, ok bool) {
	if q, ok := v.picture.layout.At(p); ok {
		e := v.picture.descs[q.Side()].Extent(q.Surface.Level)
		return view.Texel{Surface: q.Surface, At: q.Texel(e, p)}, q.Side(), true
	}
	if scene := v.picture.layout.Scene; scene != nil {
		at, ok = scene.Pick(v.picture.descs[0], p)
	}
	return at, 0, ok
}

// SurfaceAt returns the texture's own surface at a position in the window.
func (v *Viewport) SurfaceAt(at fyne.Position) (texture.Surface, bool) {
	origin := fyne.CurrentApp().Driver().AbsolutePositionForObject(v)
	texel, side, ok := v.texelAt(v.pixelAt(at.Subtract(origin)))
	return texel.Surface, ok && side == 0
}

// probe asks for the texel under the pointer, and the pinned one.
func (v *Viewport) probe() {
	var asked Probes
	if t, _ := v.active(); t != nil {
		if at, side, ok := v.texelAt(v.pointer); ok && v.hovering {
			asked.Pointed = v.newProbe(t, at, side)
		}
		if t.Pin != nil {
			asked.Pinned = v.newProbe(t, *t.Pin, 0)
		}
	}
	v.painter.probes.put(asked)
}

var sideNames = [2]string{"A", "B"}

func (v *Viewport) newProbe(t *session.Tab, at view.Texel, side int) *Probe {
	d := v.picture.descs[side]
	p := &Probe{Texel: at, Readout: view.Readout{Format: d.Format}, Name: d.Name(at.Surface)}
	p.side = v.picture.frame.Sides[side]
	p.stored = p.side.Source.Texture
	if p.stored == nil && t.Doc.Shown.Label == "" && t.Desc.Format == d.Format { // the GPU has the document's texels
		p.stored = t.Doc.Shown.Texture
	}
	if t.Mode == session.CompareMode {
		p.Name += " of " + sideNames[side]
	}
	return p
}

func (v *Viewport) read(p Probes) {
	v.probed = p
	v.host.Probed()
}

// Probes returns the texels that were read last.
func (v *Viewport) Probes() Probes { return v.probed }
