package view

import (
	"image"
	"strconv"

	"github.com/texelier/texelier/texture"
)

// Single shows one surface large, over a strip of its levels. Its place is kept
// in terms of level 0, so every level shows at the same place and size. The zero
// value fits the window.
type Single struct {
	Tiled bool // three times each way, to show seams
	camera2D
}

// Sizes in interface units.
const (
	stripThumb      = 48 // a level's thumbnail in the strip
	stripPitch      = 62 // from one thumbnail to the next, where there is room
	stripCaption    = 18
	stripPad        = 6
	selectionMargin = 2
)

// aboveStrip returns the pixels above the strip. A texture of one level has no strip.
func (s Stage) aboveStrip() image.Rectangle {
	r := image.Rectangle{Max: s.Size}
	if s.Desc.Levels > 1 {
		r.Max.Y = max(r.Max.Y-s.px(stripThumb+stripCaption+stripPad), 0)
	}
	return r
}

// copies returns how many times the surface shows each way.
func (v *Single) copies() int {
	if v.Tiled {
		return 3
	}
	return 1
}

func (v *Single) framing(s Stage) framing {
	r := s.framing()
	r.content = r.content.Mul(v.copies())
	return r
}

// Zoom returns the pixels that a texel of level 0 takes.
func (v *Single) Zoom(s Stage) float64 { return v.currentZoom(v.framing(s)) }

// Fit goes back to fitting the window.
func (v *Single) Fit() { v.camera2D = camera2D{} }

// ZoomTo sets the zoom and keeps what is at a pixel in place.
func (v *Single) ZoomTo(s Stage, zoom float64, at image.Point) { v.zoomTo(v.framing(s), zoom, at) }

// Drag takes one step of a drag. It pans, but never out of sight.
func (v *Single) Drag(s Stage, _, from, to image.Point) { v.pan(v.framing(s), to.Sub(from)) }

// Layout places the selected surface, whose quads come first, and the strip of levels.
func (v *Single) Layout(s Stage, selected texture.Surface) Layout {
	var l Layout
	all := v.place(v.framing(s))
	n := v.copies()
	for y := range n {
		for x := range n {
			place := all.cell(image.Pt(n, n), image.Pt(x, y))
			s.show(&l, Quad{Surface: selected, Rect: place, Clip: s.aboveStrip(), Main: true})
		}
	}
	s.addStrip(&l, selected)
	return l
}

// addStrip adds a thumbnail of each level, centred along the bottom of the stage.
func (s Stage) addStrip(l *Layout, selected texture.Surface) {
	d := s.Desc
	if d.Levels == 1 {
		return
	}
	strip := image.Rect(0, s.aboveStrip().Max.Y, s.Size.X, s.Size.Y)
	l.addBox(image.Rect(0, strip.Min.Y, strip.Max.X, strip.Min.Y+1), strip, Rule)
	pad := s.px(stripPad)
	pitch := min(s.px(stripPitch), strip.Dx()/d.Levels)
	width := max(min(s.px(stripThumb), pitch-pad), 1)
	left := (strip.Dx() - pitch*d.Levels + pitch - width) / 2
	for level := range d.Levels {
		box := image.Rect(0, 0, width, s.px(stripThumb)).Add(image.Pt(left+level*pitch, strip.Min.Y+pad))
		e := d.Extent(level)
		q := Quad{Surface: AtLevel(d, selected, level), Rect: Fitted(e, box), Clip: strip}
		s.show(l, q)

		caption := Label{
			Text: strconv.Itoa(level),
			At:   image.Pt(box.Min.X+width/2, box.Max.Y+s.px(stripCaption)/2+1),
			Clip: strip,
		}
		if s.HandMade[level] {
			caption.Text += " hand"
		} else if pitch >= s.px(stripThumb+stripPad) {
			caption.Text += " · " + strconv.Itoa(max(e.Width, e.Height))
		}
		if level == selected.Level {
			caption.Style = Strong
			l.addBox(q.Rect.Pixels().Inset(-s.px(selectionMargin)), strip, Selection)
		}
		l.addLabel(caption)
	}
}
