package view

import (
	"image"
	"math"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// Camera is left-handed, as Direct3D's cubes are: x is right, y up and z ahead.
type Camera struct {
	// Eye is its place. The others are its axes, of length 1.
	Eye, Right, Up, Forward texture.Direction
	Focal                   float64 // the distance from the eye to the screen, in pixels
}

// newCamera returns one at the origin that is turned right and up by angles in radians.
func newCamera(yaw, pitch, focal float64) Camera {
	sinYaw, cosYaw := math.Sincos(yaw)
	sinPitch, cosPitch := math.Sincos(pitch)
	return Camera{
		Right:   texture.Direction{cosYaw, 0, -sinYaw},
		Up:      texture.Direction{-sinYaw * sinPitch, cosPitch, -cosYaw * sinPitch},
		Forward: texture.Direction{sinYaw * cosPitch, sinPitch, cosYaw * cosPitch},
		Focal:   focal,
	}
}

// toWorld turns a direction given in the camera's own axes.
func (c Camera) toWorld(right, up, forward float64) (d texture.Direction) {
	for i := range d {
		d[i] = c.Right[i]*right + c.Up[i]*up + c.Forward[i]*forward
	}
	return d
}

// Scene is one frame of the 3D view. [Space.Layout] makes one.
type Scene struct {
	Setup
	Camera
	Surface texture.Surface   // a mesh takes all levels of its chain; the others this level
	Flip    texture.Flip      // the axes along which the texture is stored backwards
	Area    image.Rectangle   // the pixels that it may take, from the frame's top left corner
	Rect    Rect              // of a panorama, a ball or a slice
	Light   texture.Direction // towards it
	Hurried bool              // it is being dragged, so speed counts for more than detail
	Other   bool              // it is of the frame's second side
}

// Side returns the index of the scene's side in a frame.
func (s Scene) Side() int { return Quad{Other: s.Other}.Side() }

// The most that the 3D view holds on the GPU.
const (
	maxSceneBytes      = 256 << 20
	maxSceneSide       = 8192
	maxSceneVolumeSide = 1024
)

// Reduction returns how many times a texture is halved to fit the 3D view's budget; 0 when it shows whole.
func (s Scene) Reduction(d texture.Desc) (times int) {
	texelBytes := 16 * d.Faces() // as four floats
	if d.Format.FitsRGBA8() {
		texelBytes = 4 * d.Faces()
	}
	first := s.Surface.Level
	if s.SamplesLevels() {
		texelBytes *= 2 // with its levels and their tints
		first = 0
	}
	maxSide := maxSceneSide
	if d.Kind == texture.KindVolume {
		maxSide = maxSceneVolumeSide
	}
	for ; ; times++ {
		e := d.Extent(first + times)
		bytes := int64(e.Width) * int64(e.Height) * int64(e.Depth*texelBytes)
		if bytes <= maxSceneBytes && max(e.Width, e.Height, e.Depth) <= maxSide {
			return times
		}
	}
}

// sliceAxes gives, for a slice across each axis, the axes that run right and down.
var sliceAxes = [...]struct{ right, down Axis }{
	AxisX: {right: AxisZ, down: AxisY},
	AxisY: {right: AxisX, down: AxisZ},
	AxisZ: {right: AxisX, down: AxisY},
}

// SlicePlane returns the volume's coordinates, from 0 to 1, at the slice's top left corner, and how they change
// across and down it. e is the size of the level that shows.
func (s Scene) SlicePlane(e texture.Extent) (corner, across, down texture.Direction) {
	index, count := s.SliceIndex(e)
	axes := sliceAxes[s.Axis]
	corner[s.Axis] = (float64(index) + 0.5) / float64(count)
	across[axes.right] = 1
	down[axes.down] = 1
	return corner, across, down
}

// SliceIndex returns which slice along the axis shows, and how many there are in a level of size e.
func (s Setup) SliceIndex(e texture.Extent) (index, count int) {
	count = sideLengths(e)[s.Axis]
	return min(int(s.Position*float64(count)), count-1), count
}

// StepSlice moves on by some slices of a level of size e, or back, and goes round the ends.
func (s *Setup) StepSlice(e texture.Extent, by int) {
	index, count := s.SliceIndex(e)
	index = (index + by) % count
	if index < 0 {
		index += count
	}
	s.Position = (float64(index) + 0.5) / float64(count)
}

func sideLengths(e texture.Extent) [3]int {
	return [3]int{AxisX: e.Width, AxisY: e.Height, AxisZ: e.Depth}
}

// Pick returns the texel, in stored order, that a pixel of a cube or of a slice shows.
// It reports false beside the picture, and for meshes, clouds and a rough ball, whose pixels mix many texels.
func (s Scene) Pick(d texture.Desc, p image.Point) (Texel, bool) {
	if !s.canPick(p) {
		return Texel{}, false
	}
	u, v := s.Rect.fraction(p)
	e := d.Extent(s.Surface.Level)
	if s.Shape == Slice {
		return s.pickInSlice(e, u, v), true
	}
	face, x, y := s.direction(p, u, v).Hit()
	surface := s.Surface
	surface.Face = face
	return Texel{Surface: surface, At: texelAt(e, s.Flip, (x+1)/2, (y+1)/2)}, true
}

func (s Scene) canPick(p image.Point) bool {
	switch {
	case s.SamplesLevels(), s.Shape == Cloud, !p.In(s.Area):
		return false
	case s.Shape == Panorama, s.Shape == Slice:
		return p.In(s.Rect.Pixels())
	}
	return true
}

func (s Scene) pickInSlice(e texture.Extent, u, v float64) Texel {
	place, _, _ := s.SlicePlane(e)
	axes := sliceAxes[s.Axis]
	place[axes.right] = u
	place[axes.down] = v

	surface := s.Surface
	surface.Slice = min(int(place[AxisZ]*float64(e.Depth)), e.Depth-1)
	if s.Flip&texture.FlipZ != 0 {
		surface.Slice = e.Depth - 1 - surface.Slice
	}
	return Texel{Surface: surface, At: texelAt(e, s.Flip, place[AxisX], place[AxisY])}
}

// direction returns where a pixel, which is at u and v of Rect, looks into a cube. It must agree with sky.frag.glsl.
func (s Scene) direction(p image.Point, u, v float64) texture.Direction {
	x, y := 2*u-1, 1-2*v
	switch squared := x*x + y*y; {
	case s.Shape == Panorama:
		return assemble.PanoramaDirection(u, v)
	case s.Shape == Ball && squared < 1: // the line of sight, reflected
		z := math.Sqrt(1 - squared)
		return s.toWorld(2*z*x, 2*z*y, 1-2*z*z)
	}
	right := float64(p.X) + 0.5 - float64(s.Area.Dx())/2
	up := float64(s.Area.Dy())/2 - float64(p.Y) - 0.5
	return s.toWorld(right, up, s.Focal)
}
