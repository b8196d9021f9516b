package view

import (
	"image"
	"math"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// Shape is what the 3D view shows a texture as.
type Shape uint8

// The shapes.
const (
	Floor Shape = iota
	Plane
	Block
	Sphere

	Inside
	Ball
	Panorama
	Cross

	Cloud
	Slice
)

func (s Shape) String() string {
	return [...]string{"Floor", "Plane", "Cube", "Sphere", "Look around", "Mirror ball", "Panorama", "Cross", "Ray-marched", "Slice"}[s]
}

// Shapes returns those that suit a kind of texture, the usual one first.
func Shapes(k texture.Kind) []Shape {
	switch k {
	case texture.KindCube:
		return []Shape{Inside, Ball, Panorama, Cross}
	case texture.KindVolume:
		return []Shape{Cloud, Slice}
	default:
		return []Shape{Floor, Plane, Block, Sphere}
	}
}

// Mesh reports whether the shape is geometry, for which the GPU picks the levels.
func (s Shape) Mesh() bool { return s <= Sphere }

// Filter is how the GPU samples a mesh.
type Filter uint8

// The filters.
const (
	Trilinear Filter = iota
	Point
	Bilinear
	Anisotropic
)

func (f Filter) String() string {
	return [...]string{"Trilinear", "Point", "Bilinear", "Anisotropic"}[f]
}

// Wrap is what lies past the edge of a texture on a mesh.
type Wrap uint8

// The wrap modes.
const (
	Repeat Wrap = iota
	Mirror
	Clamped
	Border
)

func (w Wrap) String() string { return [...]string{"Repeat", "Mirror", "Clamp", "Border"}[w] }

// Axis is one of a volume's.
type Axis uint8

// The axes.
const (
	AxisX Axis = iota
	AxisY
	AxisZ
)

func (a Axis) String() string { return "XYZ"[a : a+1] }

// Setup is the artist's choices for the 3D view.
type Setup struct {
	Shape Shape

	Filter    Filter
	Wrap      Wrap
	Bias      float64 // added to the level of detail
	Repeats   float64
	Tint      bool // colours each level
	Lit       bool // the texture is a normal map
	GreenDown bool
	Planar    bool // its z is rebuilt, whatever blue holds

	Sharp        bool // a cube or a volume is not filtered
	Axis         Axis
	Position     float64 // of the slice, from 0 to 1
	Density      float64 // extinction across the whole volume
	ByBrightness bool    // opacity comes from brightness, not alpha
	Cut          [3]float64
}

// Camera is left-handed, as Direct3D's cubes are: x is right, y up and z ahead.
type Camera struct {
	Eye, Right, Up, Forward texture.Direction
	Focal                   float64 // in pixels
}

func newCamera(yaw, pitch, focal float64) Camera {
	sy, cy := math.Sincos(yaw)
	sp, cp := math.Sincos(pitch)
	return Camera{Right: texture.Direction{cy, 0, -sy}, Up: texture.Direction{-sy * sp, cp, -cy * sp}, Forward: texture.Direction{sy * cp, sp, cy * cp}, Focal: focal}
}

// toWorld turns a direction given in the camera's own axes.
func (c Camera) toWorld(right, up, forward float64) (d texture.Direction) {
	for i := range d {
		d[i] = c.Right[i]*right + c.Up[i]*up + c.Forward[i]*forward
	}
	return d
}

// Scene is one frame of the 3D view.
type Scene struct {
	Setup
	Camera
	Surface texture.Surface // a mesh takes all levels of its chain; the others this level
	Flip    texture.Flip
	Area    image.Rectangle
	Rect    Rect              // of a panorama, a ball or a slice
	Light   texture.Direction // towards it
	Hurried bool              // it is being dragged, so speed counts for more than detail
}

// sampledBudget is the most that the 3D view holds on the GPU.
const sampledBudget = 256 << 20

// Reduction returns how many times a texture is halved to fit the 3D view's budget.
func (s Scene) Reduction(d texture.Desc) (times int) {
	const widest, deepest = 8192, 1024
	texelBytes, first := 16*d.Faces(), s.Surface.Level
	if d.Format.FitsRGBA8() {
		texelBytes /= 4
	}
	if s.Shape.Mesh() {
		texelBytes, first = 2*texelBytes, 0 // with its levels and their tints
	}
	for ; ; times++ {
		e := d.Extent(first + times)
		longest := max(e.Width, e.Height, e.Depth)
		if int64(e.Width)*int64(e.Height)*int64(e.Depth*texelBytes) <= sampledBudget && longest <= widest && (d.Kind != texture.KindVolume || longest <= deepest) {
			return times
		}
	}
}

// sliceAxes gives, for a slice across each axis, the axes that run right and down.
var sliceAxes = [...][2]Axis{AxisX: {AxisZ, AxisY}, AxisY: {AxisX, AxisZ}, AxisZ: {AxisX, AxisY}}

// SlicePlane returns the volume's coordinates at the slice's top left corner, and how they change across and down it.
func (s Scene) SlicePlane(e texture.Extent) (corner, across, down texture.Direction) {
	index, count := s.SliceIndex(e)
	corner[s.Axis], across[sliceAxes[s.Axis][0]], down[sliceAxes[s.Axis][1]] = (float64(index)+0.5)/float64(count), 1, 1
	return corner, across, down
}

// SliceIndex returns which slice along the axis shows, and how many there are.
func (s Setup) SliceIndex(e texture.Extent) (index, count int) {
	count = sides(e)[s.Axis]
	return min(int(s.Position*float64(count)), count-1), count
}

// StepSlice moves to a neighbouring slice, round the ends.
func (s *Setup) StepSlice(e texture.Extent, by int) {
	index, count := s.SliceIndex(e)
	s.Position = (float64(((index+by)%count+count)%count) + 0.5) / float64(count)
}

func sides(e texture.Extent) [3]int { return [3]int{e.Width, e.Height, e.Depth} }

// Pick returns the texel, in stored order, that a pixel of a cube or of a slice shows.
func (s Scene) Pick(d texture.Desc, p image.Point) (Texel, bool) {
	u, v := (float64(p.X)+0.5-s.Rect.X)/s.Rect.W, (float64(p.Y)+0.5-s.Rect.Y)/s.Rect.H
	if s.Shape.Mesh() || s.Shape == Cloud || !p.In(s.Area) || (s.Shape == Panorama || s.Shape == Slice) && !p.In(s.Rect.Pixels()) {
		return Texel{}, false
	}
	at, e := s.Surface, d.Extent(s.Surface.Level)
	if s.Shape == Slice {
		place, _, _ := s.SlicePlane(e)
		place[sliceAxes[s.Axis][0]], place[sliceAxes[s.Axis][1]] = u, v
		if u, v, at.Slice = place[0], place[1], min(int(place[2]*float64(e.Depth)), e.Depth-1); s.Flip&texture.FlipZ != 0 {
			at.Slice = e.Depth - 1 - at.Slice
		}
	} else {
		at.Face, u, v = s.direction(p, u, v).Hit()
		u, v = (u+1)/2, (v+1)/2
	}
	return Texel{at, texelAt(e, s.Flip, u, v)}, true
}

func (s Scene) direction(p image.Point, u, v float64) texture.Direction {
	x, y := 2*u-1, 1-2*v
	switch squared := x*x + y*y; {
	case s.Shape == Panorama:
		return assemble.PanoramaDirection(u, v)
	case s.Shape == Ball && squared < 1:
		z := math.Sqrt(1 - squared)
		return s.toWorld(2*z*x, 2*z*y, 1-2*z*z)
	}
	return s.toWorld(float64(p.X)+0.5-float64(s.Area.Dx())/2, float64(s.Area.Dy())/2-float64(p.Y)-0.5, s.Focal)
}
