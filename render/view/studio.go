package view

import (
	"cmp"
	"image"
	"math"

	"github.com/texelier/texelier/render/mesh"
	"github.com/texelier/texelier/texture"
)

// Lighting is the artist's choices for the Material view. [NewStudio] has the usual ones.
type Lighting struct {
	Sun      float64 // the light that a matte white surface gives back when it faces the sun
	Sky      float64 // multiplies the environment
	Turn     float64 // of the environment about the vertical, in degrees
	ShowSky  bool    // the environment is behind the mesh, in place of the background
	Exposure float64 // in stops
	ToneMap  ToneMap
	Repeats  float64 // copies of the textures each way
	Filter   Filter
}

// Studio is the Material view: a mesh that turns before a camera, under lights that stay. Start from [NewStudio].
// It reads only the size and the scale of a stage.
type Studio struct {
	Lighting
	Mesh        *mesh.Mesh
	Environment Environment // without one there is only the sun
	// Materials has one for each part of the mesh. If there is a second list, that shows to the right of a line.
	Materials [2][]Material
	Names     [2]string // written over the two sides

	yaw, pitch float64 // of the mesh, in radians
	closeness  float64 // 0 means 1
	panX, panY float64 // in lengths of the shorter side
	sunX, sunY float64 // within the unit circle
	line       divider
}

// NewStudio returns the view as it opens, with a grey sphere.
func NewStudio() Studio {
	return Studio{
		Lighting:  Lighting{Sun: 0.8, Sky: 1, ShowSky: true, ToneMap: Neutral, Repeats: 1},
		Mesh:      mesh.Sphere(),
		Materials: [2][]Material{{NewMaterial()}},
		sunX:      -0.45,
		sunY:      0.45,
	}
}

// EyeDistance is how far the camera of a [MaterialScene] is from the middle of the mesh, whose radius is 1.
const EyeDistance = 3.2

const (
	widestSunAngle = math.Pi / 2 // from the camera, at the edge of the sun's circle
	sunRingRadius  = 10          // in interface units
	insetSide      = 0.42        // in lengths of the stage's shorter side
	insetMargin    = 8           // in interface units
)

// MaterialScene is one picture of the Material view. Its space is left-handed: the camera looks along +Z, with
// +Y up. [Studio.Layout] makes one.
type MaterialScene struct {
	Shot
	Materials [2][]Material // as in Studio
}

// Shot is all of a [MaterialScene] but its materials.
type Shot struct {
	Lighting
	Mesh        *mesh.Mesh
	Environment Environment
	Axes        [3]texture.Direction // where the mesh's X, Y and Z point
	ToSun       texture.Direction

	Area            image.Rectangle // the pixels that it covers
	Focal, SkyFocal float64         // the distance from the eye to the screen in pixels, for the mesh and the sky
	PanX, PanY      float64         // from the middle of Area to that of the mesh, in pixels
	Divider         int             // the first column of the second side, from the left of Area
	Hurried         bool            // it is being dragged, so speed counts for more than detail
}

func shorterSide(size image.Point) float64 { return float64(max(min(size.X, size.Y), 1)) }

// Zoom returns how close the camera is, where 1 is as it starts.
func (v *Studio) Zoom(Stage) float64 { return cmp.Or(v.closeness, 1) }

// Fit puts the mesh and the dividing line back. The lights stay.
func (v *Studio) Fit() {
	v.yaw, v.pitch = 0, 0
	v.closeness = 0
	v.panX, v.panY = 0, 0
	v.line = divider{}
}

// Pose turns the mesh, by radians to the right and then downward.
func (v *Studio) Pose(yaw, pitch float64) { v.yaw, v.pitch = yaw, clamp(pitch, -math.Pi/2, math.Pi/2) }

// ZoomTo sets what Zoom returns, within limits. Zooming in keeps what is at a pixel in place, and zooming out
// brings the mesh back to the middle.
func (v *Studio) ZoomTo(s Stage, zoom float64, at image.Point) {
	zoom = clamp(zoom, 1.0/maxCloseness, maxCloseness)
	growth := zoom / v.Zoom(s)
	var x, y float64
	if growth > 1 && zoom > 1 {
		from := at.Sub(s.Size.Div(2))
		x, y = float64(from.X)/shorterSide(s.Size), float64(from.Y)/shorterSide(s.Size)
	}
	v.panX = x + (v.panX-x)*growth
	v.panY = y + (v.panY-y)*growth
	v.closeness = zoom
}

// Pan moves the mesh by some pixels, but keeps it within reach.
func (v *Studio) Pan(s Stage, by image.Point) {
	reach := v.Zoom(s)/2 + 0.25
	v.panX = clamp(v.panX+float64(by.X)/shorterSide(s.Size), -reach, reach)
	v.panY = clamp(v.panY+float64(by.Y)/shorterSide(s.Size), -reach, reach)
}

func (v *Studio) isSplit() bool { return v.Materials[1] != nil }

// OnLine reports whether a drag from a pixel would move the dividing line.
func (v *Studio) OnLine(s Stage, p image.Point) bool {
	return v.isSplit() && v.line.near(s, p, s.Size.Y)
}

// Drag takes one step of a drag that began at start. It turns the mesh, or moves the line when it began there.
func (v *Studio) Drag(s Stage, start, from, to image.Point) {
	if v.line.drag(s, start, from, to, v.OnLine) {
		return
	}
	v.Spin(s, to.Sub(from))
}

// Spin turns the mesh as a drag of some pixels does.
func (v *Studio) Spin(s Stage, by image.Point) {
	turn := turnPerUnit / s.Scale / max(v.Zoom(s), 1)
	v.Pose(v.yaw+turn*float64(by.X), v.pitch+turn*float64(by.Y))
}

func (v *Studio) sunRing(s Stage) image.Rectangle {
	radius := lightRadius(image.Rectangle{Max: s.Size})
	at := s.Size.Div(2).Add(image.Pt(int(v.sunX*radius), -int(v.sunY*radius)))
	return squareAround(at, s.px(sunRingRadius))
}

// OnSun reports whether a pixel is on the sun's ring.
func (v *Studio) OnSun(s Stage, p image.Point) bool {
	return v.Sun > 0 && p.In(v.sunRing(s).Inset(-s.px(sunRingRadius/2)))
}

// MoveSun puts the sun under a pixel. In the middle it is behind the camera, and far out it shines from the side.
func (v *Studio) MoveSun(s Stage, to image.Point) {
	v.sunX, v.sunY = placeInCircle(image.Rectangle{Max: s.Size}, to, 1)
}

func (v *Studio) toSun() texture.Direction {
	out := math.Hypot(v.sunX, v.sunY)
	if out == 0 {
		return texture.Direction{0, 0, -1}
	}
	sin, cos := math.Sincos(out * widestSunAngle)
	return texture.Direction{v.sunX / out * sin, v.sunY / out * sin, -cos}
}

// axes also takes the mesh from its right-handed space, where its front is +Z, to face the camera.
func (v *Studio) axes() [3]texture.Direction {
	sinYaw, cosYaw := math.Sincos(v.yaw)
	sinPitch, cosPitch := math.Sincos(v.pitch)
	return [3]texture.Direction{
		{cosYaw, sinYaw * sinPitch, sinYaw * cosPitch},
		{0, cosPitch, -sinPitch},
		{sinYaw, -cosYaw * sinPitch, -cosYaw * cosPitch},
	}
}

func (v *Studio) scene(s Stage, area image.Rectangle) *MaterialScene {
	side := shorterSide(area.Size())
	return &MaterialScene{
		Materials: v.Materials,
		Shot: Shot{
			Lighting: v.Lighting, Mesh: v.Mesh, Environment: v.Environment,
			Axes: v.axes(), ToSun: v.toSun(),
			Area: area, Focal: objectFocal * side * v.Zoom(s), SkyFocal: skyFocal * side,
			PanX: v.panX * side, PanY: v.panY * side,
			Divider: area.Dx(),
		},
	}
}

// Layout fills the stage with the scene, and adds the sun's ring, the dividing line and the names.
func (v *Studio) Layout(s Stage, _ texture.Surface) Layout {
	area := image.Rectangle{Max: s.Size}
	l := Layout{Material: v.scene(s, area)}
	if v.isSplit() {
		x := v.line.x(s)
		l.Material.Divider = x
		l.addGrip(s, x, area)
		l.addBox(image.Rect(x, 0, x+s.px(1), area.Max.Y), area, Handle)
		at := image.Pt(area.Max.X-s.px(cornerLabelX), s.px(cornerLabelY))
		l.addLabel(Label{Text: v.Names[1], At: at, Align: Right, Style: Plate, Clip: area})
	}
	at := image.Pt(s.px(cornerLabelX), s.px(cornerLabelY))
	l.addLabel(Label{Text: v.Names[0], At: at, Align: Left, Style: Plate, Clip: area})
	if v.Sun > 0 {
		ring := v.sunRing(s)
		l.addBox(ring, area, Ring)
		l.addBox(ring.Inset(s.px(3)), area, Ring)
		beside := image.Pt(ring.Max.X+s.px(8), middle(ring).Y)
		l.addLabel(Label{Text: "Sun", At: beside, Align: Left, Style: Plate, Clip: area})
	}
	return l
}

// Inset returns where AddInset puts the scene: in the top right corner.
func (s Stage) Inset() image.Rectangle {
	side := int(insetSide * shorterSide(s.Size))
	margin := s.px(insetMargin)
	return image.Rect(s.Size.X-side, 0, s.Size.X, side).Add(image.Pt(-margin, margin))
}

// AddInset lays the first side of the scene over a corner of another view, which it hides with its marks.
func (v *Studio) AddInset(l *Layout, s Stage) {
	area := s.Inset()
	if area.Empty() {
		return
	}
	l.Material = v.scene(s, area)
	l.Material.Materials[1] = nil
	l.Covered = area
}

// UVOutline is the edges of some parts of a mesh, to draw over the main quads of a frame's first side.
// Each edge is moved by whole textures until it lies on the surface.
type UVOutline struct {
	Mesh  *mesh.Mesh
	Parts []int // indices into the mesh's
}
