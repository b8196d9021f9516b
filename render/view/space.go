package view

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// Space is the 3D view: a Setup, and where the camera and the light are.
type Space struct {
	Setup

	lens                   // of the flat shapes
	yaw, pitch     float64 // from the shape's usual view
	closeness      float64 // 0 means 1
	lightX, lightY float64 // on the half sphere that faces the camera
}

// NewSpace returns the view as it opens.
func NewSpace() Space {
	return Space{Setup: Setup{Repeats: 1, Position: 0.5, Density: 8}, lightX: -0.5, lightY: 0.5}
}

// Flat reports whether the shape zooms and pans as a picture does.
func (s Shape) Flat() bool { return s == Panorama || s == Cross || s == Slice }

func (v *Space) room(s Stage) room {
	d := s.Desc
	r := room{s, image.Pt(d.Width, d.Height), s.area()}
	switch v.Shape {
	case Panorama:
		r.content = assemble.Panorama.Size().Mul(d.Width)
	case Cross:
		r.content = assemble.Cross.Size().Mul(d.Width)
	case Slice:
		size, axes := sides(d.Extent(0)), sliceAxes[v.Axis]
		r.content = image.Pt(size[axes[0]], size[axes[1]])
	default:
		if v.Shape.Mesh() {
			r.area.Max = s.Size
		}
	}
	return r
}

// Zoom returns the pixels that a texel of level 0 takes on a flat shape, and otherwise how close the camera is.
func (v *Space) Zoom(s Stage) float64 {
	if v.Shape.Flat() {
		return v.current(v.room(s))
	}
	return cmp.Or(v.closeness, 1)
}

// Fit goes back to the usual view.
func (v *Space) Fit() { v.lens, v.yaw, v.pitch, v.closeness = lens{}, 0, 0, 0 }

// ZoomTo sets what Zoom returns.
func (v *Space) ZoomTo(s Stage, zoom float64, at image.Point) {
	if v.Shape.Flat() {
		v.zoomTo(v.room(s), zoom, at)
	} else {
		v.closeness = min(max(zoom, 1.0/64), 64)
	}
}

// usual gives each shape's first yaw and pitch, and the camera's distance from the middle.
var usual = map[Shape][3]float64{Floor: {0, -0.3, 0}, Plane: {0, 0, 3}, Block: {-0.6, -0.45, 5.2}, Sphere: {0, 0, 3.2}, Cloud: {-0.6, -0.45, 5.2}}

// Drag pans a flat shape, and turns the camera for the others.
func (v *Space) Drag(s Stage, _, from, to image.Point) {
	by := to.Sub(from)
	if v.Shape.Flat() {
		v.pan(v.room(s), by)
		return
	}
	turn := 0.008 / s.Scale
	if v.Shape == Inside || v.Shape == Floor { // what is under the pointer stays there
		turn = -1 / v.camera(s).Focal
	}
	low, high := -math.Pi/2, math.Pi/2
	if v.Shape == Floor {
		high = 0.2
	}
	first := usual[v.Shape][1]
	v.yaw, v.pitch = v.yaw+turn*float64(by.X), min(max(first+v.pitch-turn*float64(by.Y), low), high)-first
}

func lightRadius(area image.Rectangle) float64 { return 0.48 * float64(min(area.Dx(), area.Dy())) }

// MoveLight puts the light under a pixel.
func (v *Space) MoveLight(s Stage, to image.Point) {
	area := v.room(s).area
	x, y := float64(to.X-area.Dx()/2)/lightRadius(area), float64(area.Dy()/2-to.Y)/lightRadius(area)
	length := max(math.Hypot(x, y)/0.99, 1)
	v.lightX, v.lightY = x/length, y/length
}

func (v *Space) camera(s Stage) Camera {
	area, first, closeness := v.room(s).area, usual[v.Shape], cmp.Or(v.closeness, 1)
	side := float64(max(min(area.Dx(), area.Dy()), 1))
	focal := 1.35 * side * closeness
	switch v.Shape {
	case Inside:
		focal = 0.6 * side * closeness
	case Ball:
		focal = 0.6 * side
	case Floor:
		focal = side * closeness
	default:
	}
	c := newCamera(first[0]+v.yaw, first[1]+v.pitch, focal)
	if c.Eye = c.toWorld(0, 0, -first[2]); v.Shape == Floor {
		c.Eye = texture.Direction{0, 1, 0}
	}
	return c
}

// Layout places the scene, and the strip of levels unless the GPU picks them.
func (v *Space) Layout(s Stage, selected texture.Surface) Layout {
	var l Layout
	r := v.room(s)
	if !v.Shape.Mesh() {
		s.addStrip(&l, selected)
	}
	if v.Shape == Cross {
		s.addCross(&l, v.place(r), selected)
		return l
	}
	scene := &Scene{Setup: v.Setup, Camera: v.camera(s), Surface: selected, Flip: s.Flip, Area: r.area, Rect: v.place(r)}
	scene.Light = scene.toWorld(v.lightX, v.lightY, -math.Sqrt(1-v.lightX*v.lightX-v.lightY*v.lightY))
	if v.Shape == Ball {
		side := 0.8 * float64(min(r.area.Dx(), r.area.Dy())) * cmp.Or(v.closeness, 1)
		scene.Rect = Rect{(float64(r.area.Dx()) - side) / 2, (float64(r.area.Dy()) - side) / 2, side, side}
	}
	l.Scene = scene
	v.annotate(&l, s)
	return l
}

func (s Stage) addCross(l *Layout, all Rect, selected texture.Surface) {
	for at := (texture.Surface{Subresource: texture.Subresource{Layer: selected.Layer, Level: selected.Level}}); at.Face < texture.CubeFaces; at.Face++ {
		q := Quad{Surface: at, Rect: all.cell(assemble.Cross.Size(), assemble.Cross.Cell(at.Face)), Clip: s.area(), Main: true}
		s.show(l, q)
		l.Labels = append(l.Labels, Label{Text: at.Face.String(), At: q.Rect.Pixels().Min.Add(image.Pt(s.px(8), s.px(14))), Align: Left, Style: Plate, Clip: q.Clip})
	}
}

// LevelTints are the colours of the first levels under Setup.Tint, and then repeat.
var LevelTints = [8]color.RGBA{
	{235, 50, 50, 255},
	{250, 160, 20, 255},
	{240, 235, 40, 255},
	{50, 200, 70, 255},
	{40, 215, 225, 255},
	{50, 90, 245, 255},
	{190, 70, 235, 255},
	{245, 245, 245, 255},
}

func (v *Space) annotate(l *Layout, s Stage) {
	area, line := l.Scene.Area, 0
	say := func(text string) {
		l.Labels = append(l.Labels, Label{Text: text, At: image.Pt(s.px(10), s.px(float64(16+22*line))), Align: Left, Style: Plate, Clip: area})
		line++
	}
	reduction := l.Scene.Reduction(s.Desc)
	if reduction > 0 {
		say(fmt.Sprintf("Too large to hold whole: shown at 1/%d of its size", 1<<reduction))
	}
	if v.Shape == Slice {
		index, count := v.SliceIndex(s.Desc.Extent(l.Scene.Surface.Level))
		say(fmt.Sprintf("%v = %d of 0 to %d; %v runs right, %v down", v.Axis, index, count-1, sliceAxes[v.Axis][0], sliceAxes[v.Axis][1]))
	}
	if v.Shape.Mesh() && v.Lit {
		say("Drag to move the light, Shift+drag to turn")
		at := image.Pt(area.Dx()/2+int(v.lightX*lightRadius(area)), area.Dy()/2-int(v.lightY*lightRadius(area)))
		l.Boxes = append(l.Boxes, Box{image.Rectangle{at, at}.Inset(-s.px(8)), area, Ring})
	}
	for level := reduction; level < s.Desc.Levels && v.Shape.Mesh() && v.Tint; level++ {
		at := image.Pt(area.Max.X-s.px(float64(10+24*(s.Desc.Levels-1-level))), s.px(16))
		l.Labels = append(l.Labels, Label{Text: fmt.Sprint(level), At: at, Align: Right, Style: Plate, Tint: LevelTints[level%len(LevelTints)], Clip: area})
	}
}
