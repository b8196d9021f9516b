package view

import (
	"image"

	"github.com/texelier/texelier/texture"
)

// Pairing is how two textures share the screen.
type Pairing uint8

// The pairings.
const (
	Split Pairing = iota
	Flipping
	SideBySide
	Difference // the frame's other source is the difference
)

func (p Pairing) String() string {
	return [...]string{"Split", "Flip", "Side by side", "Difference"}[p]
}

// Comparison shows a surface and its counterpart in another texture, under one zoom.
type Comparison struct {
	Pairing Pairing
	Flipped bool
	// Other is the second texture; only its Desc, Missing and Flip count. It is stretched over the first.
	Other Stage
	Names [2]string

	lens
	line    float64 // from the middle, in widths of the area
	grabbed image.Point
	sliding bool
}

// Follow takes over the zoom and the place of another view.
func (v *Comparison) Follow(from *Single) { v.lens = from.lens }

func (v *Comparison) room(s Stage) room {
	r := room{s, image.Pt(s.Desc.Width, s.Desc.Height), s.area()}
	if v.Pairing == SideBySide {
		r.area.Max.X /= 2
	}
	return r
}

// Zoom returns the pixels that a texel of level 0 takes.
func (v *Comparison) Zoom(s Stage) float64 { return v.current(v.room(s)) }

// Fit goes back to fitting the window.
func (v *Comparison) Fit() { v.lens, v.line = lens{}, 0 }

// ZoomTo sets the zoom and keeps what is at a pixel in place.
func (v *Comparison) ZoomTo(s Stage, zoom float64, at image.Point) {
	r := v.room(s)
	at.X %= max(r.area.Dx(), 1)
	v.zoomTo(r, zoom, at)
}

func (v *Comparison) divide(s Stage) int { return int((0.5 + v.line) * float64(s.Size.X)) }

// OnLine reports whether a drag from a pixel would move the dividing line.
func (v *Comparison) OnLine(s Stage, p image.Point) bool {
	x := v.divide(s)
	return v.Pairing == Split && p.In(image.Rect(x-s.px(8), 0, x+s.px(8), s.area().Max.Y))
}

// Drag pans, or moves the dividing line when it started there.
func (v *Comparison) Drag(s Stage, start, from, to image.Point) {
	if start == from || start != v.grabbed {
		v.grabbed, v.sliding = start, v.OnLine(s, start)
	}
	if v.sliding {
		v.line = min(max(float64(to.X)/float64(s.Size.X), 0.01), 0.99) - 0.5
	} else {
		v.pan(v.room(s), to.Sub(from))
	}
}

// Layout places both surfaces and the strip.
func (v *Comparison) Layout(s Stage, selected texture.Surface) Layout {
	var l Layout
	area, r := s.area(), v.room(s)
	first := Quad{Surface: selected, Rect: v.place(r), Clip: area, Main: true}
	second, other := first, v.Other
	second.Other, other.Scale = true, s.Scale
	x := r.area.Max.X
	switch {
	case other.Desc.Levels == 0:
		x = area.Max.X
	case v.Pairing == Split:
		x = v.divide(s)
		l.Boxes = append(l.Boxes, Box{image.Rect(x-s.px(4), area.Dy()/2-s.px(16), x+s.px(5), area.Dy()/2+s.px(16)), area, Handle})
	case v.Pairing == SideBySide:
		second.Rect.X += float64(x)
	case v.Pairing == Difference || v.Flipped:
		x = 0
	}
	first.Clip.Max.X, second.Clip.Min.X = x, x
	if x > 0 {
		s.show(&l, first)
		l.Labels = append(l.Labels, Label{Text: v.Names[0], At: image.Pt(s.px(10), s.px(16)), Align: Left, Style: Plate, Clip: first.Clip})
	}
	if x < area.Max.X {
		second.Surface = Clamp(other.Desc, selected)
		other.show(&l, second)
		l.Labels = append(l.Labels, Label{Text: v.Names[1], At: image.Pt(area.Max.X-s.px(10), s.px(16)), Align: Right, Style: Plate, Clip: second.Clip})
	}
	if x > 0 && x < area.Max.X {
		l.Boxes = append(l.Boxes, Box{image.Rect(x, 0, x+s.px(1), area.Max.Y), area, Handle})
	}
	s.addStrip(&l, selected)
	return l
}
