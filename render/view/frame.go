package view

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// Source is what a frame shows: a resource on the GPU, or else a texture's bytes, or nothing.
// The viewer caches what it draws from one, so contents that change in place need a new Revision.
type Source struct {
	Resource device.Resource // of the context that draws the frame
	Texture  *texture.Texture
	Revision uint64 // changes whenever the contents do
	Moving   bool   // an animation is playing, so frames must be quick and whole
}

// Holding is how the GPU has a source.
type Holding struct {
	Format  formats.Format // what its texels read as
	Held    formats.Format // differs from Format when it was converted
	Samples int            // in each texel, which may be fewer than were asked for
	// Anisotropy is the most samples that the GPU's anisotropic filter takes; 0 without one.
	Anisotropy int
}

// Frame is one picture for the GPU to draw: the first side's background, then the scene, the quads in order,
// the outline and the material.
type Frame struct {
	Sides [2]Side // the second is what the first is compared with, and may be left empty
	Quads []Quad
	Scene *Scene // nil without a 3D view

	Outline  *UVOutline     // may be nil
	Material *MaterialScene // likewise; it brings its own textures
}

// Side is something to show, and how.
type Side struct {
	Source Source
	Look   Look
}

// Quad is a surface stretched over Rect, of which only Clip is drawn. Rect must have a width and a height.
type Quad struct {
	Surface texture.Surface
	Rect    Rect
	Clip    image.Rectangle
	Flip    texture.Flip // the axes along which the surface is stored backwards
	Main    bool         // it is shown large, not as one of many
	Other   bool         // it is of the frame's second side
}

// Side returns the index of the quad's side in a frame.
func (q Quad) Side() int {
	if q.Other {
		return 1
	}
	return 0
}

// Seen returns a pixel's place on a surface of size e, in texels from the corner that shows at the top left.
func (q Quad) Seen(e texture.Extent, p image.Point) (x, y float64) {
	x = (float64(p.X) + 0.5 - q.Rect.X) * float64(e.Width) / q.Rect.W
	y = (float64(p.Y) + 0.5 - q.Rect.Y) * float64(e.Height) / q.Rect.H
	return x, y
}

// Covers reports whether the quad shows at a pixel.
func (q Quad) Covers(p image.Point) bool { return p.In(q.Clip) && p.In(q.Rect.Pixels()) }

// Texel returns the stored texel at a pixel's centre, or the nearest one, for a surface of size e.
func (q Quad) Texel(e texture.Extent, p image.Point) image.Point {
	x, y := q.Seen(e, p)
	seen := image.Pt(clamp(int(x), 0, e.Width-1), clamp(int(y), 0, e.Height-1))
	return q.Flip.Mirror(unitSquare(seen), e).Min
}

// Visible returns the stored texels of a quad that are in sight, for a surface of size e. It may be empty.
func (q Quad) Visible(e texture.Extent) image.Rectangle {
	seen := q.Rect.Pixels().Intersect(q.Clip)
	if seen.Empty() {
		return seen
	}
	topLeft := q.Texel(e, seen.Min)
	bottomRight := q.Texel(e, seen.Max.Sub(image.Pt(1, 1)))
	return unitSquare(topLeft).Union(unitSquare(bottomRight))
}

// Place returns where some stored texels of a surface of size e lie on screen, whether or not Clip shows them.
func (q Quad) Place(e texture.Extent, texels image.Rectangle) Rect {
	texels = q.Flip.Mirror(texels, e)
	sx, sy := q.Rect.W/float64(e.Width), q.Rect.H/float64(e.Height)
	return Rect{
		X: q.Rect.X + float64(texels.Min.X)*sx,
		Y: q.Rect.Y + float64(texels.Min.Y)*sy,
		W: float64(texels.Dx()) * sx,
		H: float64(texels.Dy()) * sy,
	}
}
