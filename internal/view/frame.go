// Package view lays a texture's surfaces out on the screen. It knows nothing of
// OpenGL or of widgets: the window feeds it input, and render draws its frames.
// All lengths are device pixels.
package view

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// Source is what a frame shows: a resource on the GPU, or else a texture's bytes, or nothing.
type Source struct {
	Resource device.Resource
	Texture  *texture.Texture
	Revision uint64 // changes whenever the contents do
	Moving   bool   // an animation is playing, so frames must be quick and whole
}

// Holding is how the GPU has a source.
type Holding struct {
	Format  formats.Format // what its texels read as
	Held    formats.Format // differs from Format when it was converted
	Samples int
}

// Frame is one picture to draw.
type Frame struct {
	Source Source
	Look   Look
	Quads  []Quad
}

// Rect is a rectangle that need not lie on whole pixels.
type Rect struct{ X, Y, W, H float64 }

// Pixels returns the pixels whose centres are inside.
func (r Rect) Pixels() image.Rectangle {
	edge := func(v float64) int { return int(math.Ceil(v - 0.5)) }
	return image.Rect(edge(r.X), edge(r.Y), edge(r.X+r.W), edge(r.Y+r.H))
}

// Quad is a surface stretched over Rect, of which only Clip is drawn.
type Quad struct {
	Surface texture.Surface
	Rect    Rect
	Clip    image.Rectangle
	Flip    texture.Flip // the axes along which the surface is stored backwards
}

// Covers reports whether the quad shows at a pixel.
func (q Quad) Covers(p image.Point) bool { return p.In(q.Clip) && p.In(q.Rect.Pixels()) }

// Texel returns the texel at a pixel's centre, or the nearest one, for a surface of size e.
func (q Quad) Texel(e texture.Extent, p image.Point) image.Point {
	along := func(pixel int, start, length float64, size int) int {
		return min(max(int((float64(pixel)+0.5-start)*float64(size)/length), 0), size-1)
	}
	seen := image.Pt(along(p.X, q.Rect.X, q.Rect.W, e.Width), along(p.Y, q.Rect.Y, q.Rect.H, e.Height))
	return q.Flip.Mirror(image.Rectangle{seen, seen.Add(image.Pt(1, 1))}, e).Min
}

// Place returns where some texels of a surface of size e lie on screen.
func (q Quad) Place(e texture.Extent, texels image.Rectangle) Rect {
	texels = q.Flip.Mirror(texels, e)
	sx, sy := q.Rect.W/float64(e.Width), q.Rect.H/float64(e.Height)
	return Rect{
		q.Rect.X + float64(texels.Min.X)*sx, q.Rect.Y + float64(texels.Min.Y)*sy,
		float64(texels.Dx()) * sx, float64(texels.Dy()) * sy,
	}
}

// Align is which part of a label lies at its point.
type Align uint8

// The alignments.
const (
	Centre Align = iota
	Right
	Left
)

// Label is a line of text, centred vertically on At.
type Label struct {
	Text   string
	At     image.Point
	Align  Align
	Strong bool
	Clip   image.Rectangle
}

// Role says what a box is for, and so its colour.
type Role uint8

// The roles.
const (
	Selection Role = iota // an outline
	Gap                   // an outline where a surface is missing
	Thumb                 // of a scroll bar
	Rule                  // a dividing line
)

// Box is a marked rectangle.
type Box struct {
	Rect, Clip image.Rectangle
	Role       Role
}

// Layout is all that a view shows: quads for the GPU, then boxes and labels over them.
type Layout struct {
	Quads  []Quad
	Boxes  []Box
	Labels []Label
}

// At returns the quad that shows at a pixel.
func (l Layout) At(p image.Point) (Quad, bool) {
	for _, q := range l.Quads {
		if q.Covers(p) {
			return q, true
		}
	}
	return Quad{}, false
}

// Stage is what there is to show and the room to show it in.
type Stage struct {
	Desc    texture.Desc
	Missing [texture.CubeFaces]bool
	Flip    texture.Flip
	Size    image.Point
	Scale   float64 // device pixels to a unit of the interface
}

func (s Stage) px(units float64) int { return int(math.Round(units * s.Scale)) }

// show adds a surface to a layout, or a marked gap when the file lacks it.
func (s Stage) show(l *Layout, q Quad) {
	if !s.Missing[q.Surface.Face] {
		q.Flip = s.Flip
		l.Quads = append(l.Quads, q)
		return
	}
	r := q.Rect.Pixels()
	l.Boxes = append(l.Boxes, Box{r, q.Clip, Gap})
	if r.Dx() >= s.px(48) {
		seen := r.Intersect(q.Clip)
		l.Labels = append(l.Labels, Label{Text: "missing", At: seen.Min.Add(seen.Size().Div(2)), Clip: q.Clip})
	}
}

// fitted returns the largest rectangle of whole pixels with e's shape in the middle of box.
func fitted(e texture.Extent, box image.Rectangle) Rect {
	zoom := min(float64(box.Dx())/float64(e.Width), float64(box.Dy())/float64(e.Height))
	return centred(e, zoom, box)
}

func centred(e texture.Extent, zoom float64, box image.Rectangle) Rect {
	w, h := max(int(math.Round(float64(e.Width)*zoom)), 1), max(int(math.Round(float64(e.Height)*zoom)), 1)
	return Rect{float64(box.Min.X + (box.Dx()-w)/2), float64(box.Min.Y + (box.Dy()-h)/2), float64(w), float64(h)}
}
