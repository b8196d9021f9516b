// Package view lays a texture's surfaces out on the screen. It knows nothing of
// OpenGL or of widgets: the window feeds it input, and render draws its frames.
// All lengths are device pixels.
package view

import (
	"image"
	"image/color"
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
	// Anisotropy is the most samples that the GPU's anisotropic filter takes; 0 without one.
	Anisotropy int
}

// Frame is one picture to draw.
type Frame struct {
	Sides [2]Side // the second is what the first is compared with
	Quads []Quad
	Scene *Scene // of the first side, under the quads
}

// Side is something to show, and how.
type Side struct {
	Source Source
	Look   Look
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
	return (float64(p.X) + 0.5 - q.Rect.X) * float64(e.Width) / q.Rect.W, (float64(p.Y) + 0.5 - q.Rect.Y) * float64(e.Height) / q.Rect.H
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

// Style is how a label stands out.
type Style uint8

// The styles.
const (
	Quiet Style = iota
	Strong
	Plate    // on a plate of its own, for any background
	Contrast // black or white, by the pixel beneath
)

func emphasis(strong bool) Style {
	if strong {
		return Strong
	}
	return Quiet
}

// Label is a line of text, centred vertically on At.
type Label struct {
	Text  string
	At    image.Point
	Align Align
	Style Style
	Tint  color.RGBA // of a plate; the zero value is dark
	Clip  image.Rectangle
}

// Role says what a box is for, and so its colour.
type Role uint8

// The roles.
const (
	Selection Role = iota // an outline
	Gap                   // an outline where a surface is missing
	Thumb                 // of a scroll bar
	Rule                  // a dividing line
	Handle                // something to drag
	TexelLine             // of the texel grid
	BlockLine             // of the block grid
	Marquee               // an outline that shows on any picture
	Pin                   // the outline of the pinned texel
	Ring                  // the circle inside the rectangle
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
	Scene  *Scene
	// Gaps are where the faces that a cube lacks would be.
	Gaps []Quad
	// Numbered are the quads whose texels are to have their values written on them.
	Numbered []Quad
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

// GapAt returns the missing face at a pixel.
func (l Layout) GapAt(p image.Point) (Quad, bool) { return Layout{Quads: l.Gaps}.At(p) }

// Stage is what there is to show and the room to show it in.
type Stage struct {
	Desc    texture.Desc
	Missing [texture.CubeFaces]bool
	Flip    texture.Flip
	// HandMade marks levels that never follow the one above.
	HandMade [16]bool
	Size     image.Point
	Scale    float64 // device pixels to a unit of the interface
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
	l.Gaps, l.Boxes = append(l.Gaps, q), append(l.Boxes, Box{r, q.Clip, Gap})
	if r.Dx() >= s.px(48) {
		seen := r.Intersect(q.Clip)
		l.Labels = append(l.Labels, Label{Text: "missing", At: seen.Min.Add(seen.Size().Div(2)), Clip: q.Clip})
	}
}

// Fitted returns the largest rectangle of whole pixels with e's shape in the middle of box.
func Fitted(e texture.Extent, box image.Rectangle) Rect {
	zoom := min(float64(box.Dx())/float64(e.Width), float64(box.Dy())/float64(e.Height))
	return centred(e, zoom, box)
}

func centred(e texture.Extent, zoom float64, box image.Rectangle) Rect {
	w, h := max(int(math.Round(float64(e.Width)*zoom)), 1), max(int(math.Round(float64(e.Height)*zoom)), 1)
	return Rect{float64(box.Min.X + (box.Dx()-w)/2), float64(box.Min.Y + (box.Dy()-h)/2), float64(w), float64(h)}
}
