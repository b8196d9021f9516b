package view

import (
	"image"
	"image/color"
	"math"

	"github.com/texelier/texelier/texture"
)

// Align is which part of a label lies at its point.
type Align uint8

// The alignments.
const (
	Centre Align = iota
	Right        // the text ends at the point
	Left         // the text starts at the point
)

// Style is how a label stands out.
type Style uint8

// The styles.
const (
	Quiet    Style = iota // in Ink.Text
	Strong                // in Ink.Strong
	Plate                 // on a plate of its own, for any background
	Contrast              // black or white, by the pixel beneath
)

// Where a label in a top corner of the picture lies, in interface units.
const cornerLabelX, cornerLabelY = 10, 16

// Label is a line of text, centred vertically on At, of which only Clip is drawn.
type Label struct {
	Text  string
	At    image.Point
	Align Align
	Style Style
	Tint  color.RGBA // of a plate; the zero value is dark
	Clip  image.Rectangle
}

// Role says what a box is for, and so its colour and whether it is filled or outlined.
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

// Box is a marked rectangle, of which only Clip is drawn.
type Box struct {
	Rect, Clip image.Rectangle
	Role       Role
}

// Layout is all that a view shows. Quads and Scene go into a [Frame], and an [Overlay] draws Boxes and then Labels
// over the result, each in order. The zero value shows nothing.
type Layout struct {
	Quads  []Quad
	Boxes  []Box
	Labels []Label
	Scene  *Scene // nil unless a Space made the layout, of another shape than Cross
	// Material is nil unless a Studio made the layout, or added to it.
	Material *MaterialScene
	// Covered is where an inset lies over the quads, boxes and labels.
	Covered image.Rectangle
	// Gaps are where the faces that a cube lacks would be.
	Gaps []Quad
	// Numbered are the quads whose texels are to have their values written on them: see AddValues.
	Numbered []Quad
}

func (l *Layout) addBox(r, clip image.Rectangle, role Role) {
	l.Boxes = append(l.Boxes, Box{Rect: r, Clip: clip, Role: role})
}

func (l *Layout) addLabel(label Label) { l.Labels = append(l.Labels, label) }

// At returns the first quad that shows at a pixel, and whether there is one.
func (l Layout) At(p image.Point) (Quad, bool) {
	if p.In(l.Covered) {
		return Quad{}, false
	}
	return quadAt(l.Quads, p)
}

// GapAt returns the missing face at a pixel, and whether there is one.
func (l Layout) GapAt(p image.Point) (Quad, bool) { return quadAt(l.Gaps, p) }

func quadAt(quads []Quad, p image.Point) (Quad, bool) {
	for _, q := range quads {
		if q.Covers(p) {
			return q, true
		}
	}
	return Quad{}, false
}

// Stage is what there is to show and the room to show it in.
type Stage struct {
	Desc    texture.Desc            // must be valid
	Missing [texture.CubeFaces]bool // the faces that a cube lacks
	Flip    texture.Flip            // the axes along which the texture is stored backwards
	// HandMade marks levels that never follow the one above.
	HandMade [16]bool
	Size     image.Point // of the whole view, in device pixels
	Scale    float64     // device pixels to a unit of the interface; must be above 0
}

// px converts interface units to device pixels.
func (s Stage) px(units float64) int { return int(math.Round(units * s.Scale)) }

// show adds a surface to a layout, or a marked gap when the file lacks it.
func (s Stage) show(l *Layout, q Quad) {
	if !s.Missing[q.Surface.Face] {
		q.Flip = s.Flip
		l.Quads = append(l.Quads, q)
		return
	}
	const labelWidth = 48
	r := q.Rect.Pixels()
	l.Gaps = append(l.Gaps, q)
	l.addBox(r, q.Clip, Gap)
	if r.Dx() >= s.px(labelWidth) {
		l.addLabel(Label{Text: "missing", At: middle(r.Intersect(q.Clip)), Clip: q.Clip})
	}
}
