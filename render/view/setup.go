package view

import (
	"github.com/texelier/texelier/texture"
)

// Shape is what the 3D view shows a texture as.
type Shape uint8

// The shapes. The shaders know the first four by number.
const (
	// Meshes, for 1D and 2D textures.

	Floor Shape = iota // runs to the horizon, to show the levels and the filters
	Plane
	Block // a box with the texture on each side
	Sphere

	// For cubes.

	Inside   // seen from the middle, as a sky
	Ball     // reflected in a sphere
	Panorama // unrolled by longitude and latitude
	Cross    // unfolded flat

	// For volumes.

	Cloud // seen through, by marching rays
	Slice // one plane across any axis
)

var shapeNames = []string{
	Floor: "Floor", Plane: "Plane", Block: "Cube", Sphere: "Sphere",
	Inside: "Look around", Ball: "Mirror ball", Panorama: "Panorama", Cross: "Cross",
	Cloud: "Ray-marched", Slice: "Slice",
}

// String returns the name that the window shows.
func (s Shape) String() string { return nameOf(s, shapeNames) }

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

// Flat reports whether the shape zooms and pans as a picture does.
func (s Shape) Flat() bool { return s == Panorama || s == Cross || s == Slice }

// Filter is how the GPU samples a mesh.
type Filter uint8

// The filters.
const (
	Trilinear   Filter = iota // blends texels, and the two nearest levels
	Point                     // the nearest texel of the nearest level
	Bilinear                  // blends texels of the nearest level
	Anisotropic               // as Trilinear on a GPU without it
)

var filterNames = []string{Trilinear: "Trilinear", Point: "Point", Bilinear: "Bilinear", Anisotropic: "Anisotropic"}

// String returns the name that the window shows.
func (f Filter) String() string { return nameOf(f, filterNames) }

// Wrap is what lies past the edge of a texture on a mesh.
type Wrap uint8

// The wrap modes.
const (
	Repeat Wrap = iota
	Mirror
	Clamped // the texels of the edge go on
	Border  // clear black
)

var wrapNames = []string{Repeat: "Repeat", Mirror: "Mirror", Clamped: "Clamp", Border: "Border"}

// String returns the name that the window shows.
func (w Wrap) String() string { return nameOf(w, wrapNames) }

// Axis is one of a volume's.
type Axis uint8

// The axes.
const (
	AxisX Axis = iota // along a row
	AxisY             // down a slice
	AxisZ             // from slice to slice
)

var axisNames = []string{AxisX: "X", AxisY: "Y", AxisZ: "Z"}

// String returns the axis's letter.
func (a Axis) String() string { return nameOf(a, axisNames) }

// Setup is the artist's choices for the 3D view. [NewSpace] has the usual ones.
type Setup struct {
	Shape Shape // one of Shapes for the texture's kind

	// For meshes.
	Filter    Filter
	Wrap      Wrap
	Bias      float64 // added to the level of detail
	Repeats   float64 // copies of the texture each way
	Tint      bool    // colours each level, by LevelTints
	Lit       bool    // the texture is a normal map
	GreenDown bool    // its Y points down the picture
	Planar    bool    // its Z is rebuilt, whatever blue holds

	// For cubes and volumes.
	Sharp        bool       // texels are not filtered
	Roughness    float64    // of the ball, from 0 to 1. Above 0 it picks the level, with 1 as the last
	Axis         Axis       // that the slice lies across
	Position     float64    // of the slice, from 0 to 1
	Density      float64    // extinction across the whole volume
	ByBrightness bool       // opacity comes from brightness, not alpha
	Cut          [3]float64 // how much of each axis is cut away from the cloud, from 0 to 1
}

// Rough reports whether the ball shows, and its roughness picks the level.
func (s Setup) Rough() bool { return s.Shape == Ball && s.Roughness > 0 }

// SamplesLevels reports whether the GPU reads all levels, and not just the selected one.
func (s Setup) SamplesLevels() bool { return s.Shape.Mesh() || s.Rough() }
