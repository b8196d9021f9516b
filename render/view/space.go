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

// Space is the 3D view: a Setup, and where the camera and the light are. Start from [NewSpace].
type Space struct {
	Setup

	camera2D               // of the flat shapes
	yaw, pitch     float64 // from the shape's home view, in radians
	closeness      float64 // 0 means 1
	lightX, lightY float64 // on the half sphere that faces the camera
}

// NewSpace returns the view as it opens. Its shape is Floor, so set another for a cube or a volume.
func NewSpace() Space {
	return Space{Setup: Setup{Repeats: 1, Position: 0.5, Density: 8}, lightX: -0.5, lightY: 0.5}
}

// homeViews is where the camera starts for each shape. The others look straight ahead from the middle.
var homeViews = map[Shape]struct{ yaw, pitch, distance float64 }{
	Floor:  {pitch: -0.3},
	Plane:  {distance: 3},
	Block:  {yaw: -0.6, pitch: -0.45, distance: 5.2},
	Sphere: {distance: 3.2},
	Cloud:  {yaw: -0.6, pitch: -0.45, distance: 5.2},
}

const (
	maxCloseness  = 64    // and its inverse is the least
	turnPerUnit   = 0.008 // radians for each interface unit of a drag
	maxFloorPitch = 0.2   // which keeps the floor in sight

	// In lengths of the area's shorter side.
	objectFocal  = 1.35
	skyFocal     = 0.6
	ballDiameter = 0.8
	lightRange   = 0.48
)

func (v *Space) framing(s Stage) framing {
	r := s.framing()
	switch {
	case v.Shape == Panorama:
		r.content = assemble.Panorama.Size().Mul(s.Desc.Width)
	case v.Shape == Cross:
		r.content = assemble.Cross.Size().Mul(s.Desc.Width)
	case v.Shape == Slice:
		size := sideLengths(s.Desc.Extent(0))
		axes := sliceAxes[v.Axis]
		r.content = image.Pt(size[axes.right], size[axes.down])
	case v.Shape.Mesh(): // which has no strip
		r.area.Max = s.Size
	}
	return r
}

// Zoom returns the pixels that a texel of level 0 takes on a flat shape, and otherwise how close the camera is,
// where 1 is as it starts.
func (v *Space) Zoom(s Stage) float64 {
	if v.Shape.Flat() {
		return v.currentZoom(v.framing(s))
	}
	return cmp.Or(v.closeness, 1)
}

// Fit puts the camera back where it starts. The light stays.
func (v *Space) Fit() {
	v.camera2D = camera2D{}
	v.yaw, v.pitch = 0, 0
	v.closeness = 0
}

// ZoomTo sets what Zoom returns, within limits. On a flat shape it keeps what is at a pixel in place.
func (v *Space) ZoomTo(s Stage, zoom float64, at image.Point) {
	if v.Shape.Flat() {
		v.zoomTo(v.framing(s), zoom, at)
	} else {
		v.closeness = clamp(zoom, 1.0/maxCloseness, maxCloseness)
	}
}

// Drag takes one step of a drag. It pans a flat shape, and turns the camera for the others.
func (v *Space) Drag(s Stage, _, from, to image.Point) {
	by := to.Sub(from)
	if v.Shape.Flat() {
		v.pan(v.framing(s), by)
		return
	}
	turn := turnPerUnit / s.Scale
	if v.Shape == Inside || v.Shape == Floor { // what is under the pointer stays there
		turn = -1 / v.camera(s).Focal
	}
	low, high := -math.Pi/2, math.Pi/2
	if v.Shape == Floor {
		high = maxFloorPitch
	}
	home := homeViews[v.Shape].pitch
	v.yaw += turn * float64(by.X)
	v.pitch = clamp(home+v.pitch-turn*float64(by.Y), low, high) - home
}

// lightRadius returns how far from the middle of the area the light is when it grazes the surface.
func lightRadius(area image.Rectangle) float64 {
	return lightRange * float64(min(area.Dx(), area.Dy()))
}

// MoveLight puts the light of Setup.Lit under a pixel, or as near as it gets while staying in front of the shape.
func (v *Space) MoveLight(s Stage, to image.Point) {
	const furthest = 0.99
	v.lightX, v.lightY = placeInCircle(v.framing(s).area, to, furthest)
}

// placeInCircle returns how far right and up of an area's middle a pixel is, in light radii and at most furthest.
func placeInCircle(area image.Rectangle, p image.Point, furthest float64) (x, y float64) {
	x = float64(p.X-area.Dx()/2) / lightRadius(area)
	y = float64(area.Dy()/2-p.Y) / lightRadius(area)
	excess := max(math.Hypot(x, y)/furthest, 1)
	return x / excess, y / excess
}

// camera zooms by its focal length, and never moves closer, so it cannot end up inside a shape.
func (v *Space) camera(s Stage) Camera {
	area := v.framing(s).area
	side := float64(max(min(area.Dx(), area.Dy()), 1))
	closeness := cmp.Or(v.closeness, 1)
	var focal float64
	switch v.Shape {
	case Inside:
		focal = skyFocal * side * closeness
	case Ball: // zooming makes the ball grow instead
		focal = skyFocal * side
	case Floor:
		focal = side * closeness
	default:
		focal = objectFocal * side * closeness
	}
	home := homeViews[v.Shape]
	c := newCamera(home.yaw+v.yaw, home.pitch+v.pitch, focal)
	if v.Shape == Floor {
		c.Eye = texture.Direction{0, 1, 0}
	} else {
		c.Eye = c.toWorld(0, 0, -home.distance)
	}
	return c
}

// Layout places the scene, and the strip of levels unless the GPU picks them. A Cross is six quads and no scene.
func (v *Space) Layout(s Stage, selected texture.Surface) Layout {
	var l Layout
	r := v.framing(s)
	if !v.Shape.Mesh() {
		s.addStrip(&l, selected)
	}
	if v.Shape == Cross {
		s.addCross(&l, v.place(r), selected)
		return l
	}
	scene := &Scene{
		Setup:   v.Setup,
		Camera:  v.camera(s),
		Surface: selected,
		Flip:    s.Flip,
		Area:    r.area,
		Rect:    v.place(r),
	}
	scene.Light = scene.toWorld(v.lightX, v.lightY, -math.Sqrt(1-v.lightX*v.lightX-v.lightY*v.lightY))
	if v.Shape == Ball {
		width, height := float64(r.area.Dx()), float64(r.area.Dy())
		side := ballDiameter * min(width, height) * cmp.Or(v.closeness, 1)
		scene.Rect = Rect{X: (width - side) / 2, Y: (height - side) / 2, W: side, H: side}
	}
	l.Scene = scene
	v.annotate(&l, s)
	return l
}

// addCross adds the six faces of the selected layer and level, each with its name.
func (s Stage) addCross(l *Layout, all Rect, selected texture.Surface) {
	nameOffset := image.Pt(s.px(8), s.px(14))
	for face := range texture.Face(texture.CubeFaces) {
		q := Quad{Rect: all.cell(assemble.Cross.Size(), assemble.Cross.Cell(face)), Clip: s.aboveStrip(), Main: true}
		q.Surface.Subresource = texture.Subresource{Layer: selected.Layer, Face: face, Level: selected.Level}
		s.show(l, q)
		at := q.Rect.Pixels().Min.Add(nameOffset)
		l.addLabel(Label{Text: face.String(), At: at, Align: Left, Style: Plate, Clip: q.Clip})
	}
}

// LevelTints are the colours of the first levels under Setup.Tint, and then repeat. It must not be changed.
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

// annotate adds the notes in the scene's top left corner, the light's ring, and the key to the tints.
func (v *Space) annotate(l *Layout, s Stage) {
	const lineHeight, ringRadius = 22, 8
	area := l.Scene.Area
	var notes []string
	reduction := l.Scene.Reduction(s.Desc)
	if reduction > 0 {
		notes = append(notes, fmt.Sprintf("Too large to hold whole: shown at 1/%d of its size", 1<<reduction))
	}
	if v.Shape == Slice {
		index, count := v.SliceIndex(s.Desc.Extent(l.Scene.Surface.Level))
		axes := sliceAxes[v.Axis]
		notes = append(notes, fmt.Sprintf("%v = %d of 0 to %d; %v runs right, %v down",
			v.Axis, index, count-1, axes.right, axes.down))
	}
	if l.Scene.Rough() && s.Desc.Levels > 1 {
		last := s.Desc.Levels - 1
		notes = append(notes, fmt.Sprintf("Roughness %.2f reads level %.1f of 0 to %d",
			v.Roughness, v.Roughness*float64(last), last))
	}
	if v.Shape.Mesh() && v.Lit {
		notes = append(notes, "Drag to move the light, Shift+drag to turn")
		radius := lightRadius(area)
		at := image.Pt(area.Dx()/2+int(v.lightX*radius), area.Dy()/2-int(v.lightY*radius))
		l.addBox(squareAround(at, s.px(ringRadius)), area, Ring)
	}
	for line, text := range notes {
		at := image.Pt(s.px(cornerLabelX), s.px(float64(cornerLabelY+lineHeight*line)))
		l.addLabel(Label{Text: text, At: at, Align: Left, Style: Plate, Clip: area})
	}
	if v.Shape.Mesh() && v.Tint {
		s.addTintKey(l, reduction, area)
	}
}

// addTintKey writes the number of each level, from first on, on its tint, ending in the top right corner.
func (s Stage) addTintKey(l *Layout, first int, area image.Rectangle) {
	const pitch = 24
	for level := first; level < s.Desc.Levels; level++ {
		fromRight := cornerLabelX + pitch*(s.Desc.Levels-1-level)
		l.addLabel(Label{
			Text:  fmt.Sprint(level),
			At:    image.Pt(area.Max.X-s.px(float64(fromRight)), s.px(cornerLabelY)),
			Align: Right,
			Style: Plate,
			Tint:  LevelTints[level%len(LevelTints)],
			Clip:  area,
		})
	}
}
