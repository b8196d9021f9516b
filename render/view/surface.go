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
	lens
}

// Sizes in interface units.
const (
	stripThumb   = 48
	stripCaption = 18
	stripPad     = 6
)

// area returns the room above the strip.
func (s Stage) area() image.Rectangle {
	r := image.Rectangle{Max: s.Size}
	if s.Desc.Levels > 1 {
		r.Max.Y = max(r.Max.Y-s.px(stripThumb+stripCaption+stripPad), 0)
	}
	return r
}

func (v *Single) copies() int {
	if v.Tiled {
		return 3
	}
	return 1
}

func (v *Single) room(s Stage) room {
	return room{s, image.Pt(s.Desc.Width, s.Desc.Height).Mul(v.copies()), s.area()}
}

// Zoom returns the pixels that a texel of level 0 takes.
func (v *Single) Zoom(s Stage) float64 { return v.current(v.room(s)) }

// Fit goes back to fitting the window.
func (v *Single) Fit() { v.lens = lens{} }

// ZoomTo sets the zoom and keeps what is at a pixel in place.
func (v *Single) ZoomTo(s Stage, zoom float64, at image.Point) { v.zoomTo(v.room(s), zoom, at) }

// Drag pans.
func (v *Single) Drag(s Stage, _, from, to image.Point) { v.pan(v.room(s), to.Sub(from)) }

// Layout places the surface and the strip.
func (v *Single) Layout(s Stage, selected texture.Surface) Layout {
	var l Layout
	all, n := v.place(v.room(s)), v.copies()
	for i := range n * n {
		s.show(&l, Quad{Surface: selected, Rect: all.cell(image.Pt(n, n), image.Pt(i%n, i/n)), Clip: s.area(), Main: true})
	}
	s.addStrip(&l, selected)
	return l
}

func (s Stage) addStrip(l *Layout, selected texture.Surface) {
	d, pad := s.Desc, s.px(stripPad)
	if d.Levels == 1 {
		return
	}
	strip := image.Rect(0, s.area().Max.Y, s.Size.X, s.Size.Y)
	l.Boxes = append(l.Boxes, Box{image.Rect(0, strip.Min.Y, strip.Max.X, strip.Min.Y+1), strip, Rule})
	pitch := min(s.px(stripThumb+stripPad+8), strip.Dx()/d.Levels)
	edge := max(min(s.px(stripThumb), pitch-pad), 1)
	left := (strip.Dx() - pitch*d.Levels + pitch - edge) / 2
	for level := range d.Levels {
		box := image.Rect(0, 0, edge, s.px(stripThumb)).Add(image.Pt(left+level*pitch, strip.Min.Y+pad))
		e := d.Extent(level)
		q := Quad{Surface: AtLevel(d, selected, level), Rect: Fitted(e, box), Clip: strip}
		s.show(l, q)
		text := strconv.Itoa(level)
		if s.HandMade[level] {
			text += " hand"
		} else if pitch >= s.px(stripThumb+stripPad) {
			text += " · " + strconv.Itoa(max(e.Width, e.Height))
		}
		l.Labels = append(l.Labels, Label{
			Text: text, At: image.Pt(box.Min.X+edge/2, box.Max.Y+s.px(stripCaption)/2+1), Style: emphasis(level == selected.Level), Clip: strip,
		})
		if level == selected.Level {
			l.Boxes = append(l.Boxes, Box{q.Rect.Pixels().Inset(-s.px(2)), strip, Selection})
		}
	}
}
