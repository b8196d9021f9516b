package view

import (
	"image"

	"github.com/texelier/texelier/texture"
)

// Pairing is how two textures share the screen.
type Pairing uint8

// The pairings.
const (
	Split      Pairing = iota // one on each side of a line that can be dragged
	Flipping                  // one at a time, as Comparison.Flipped says
	SideBySide                // each in its own half
	Difference                // the frame's second side alone, which the caller makes the difference
)

var pairingNames = []string{Split: "Split", Flipping: "Flip", SideBySide: "Side by side", Difference: "Difference"}

// String returns the name that the window shows.
func (p Pairing) String() string { return nameOf(p, pairingNames) }

// Comparison shows a surface and its counterpart in another texture, under one zoom.
// The zero value fits the window, and shows only the first texture until Other is set.
type Comparison struct {
	Pairing Pairing
	Flipped bool // Flipping shows the second texture
	// Other is the second texture; only its Desc, Missing and Flip count. It is stretched over the first.
	Other Stage
	Names [2]string // written over the two pictures

	camera2D
	line divider
}

// Follow takes over the zoom and the place of another view.
func (v *Comparison) Follow(from *Single) { v.camera2D = from.camera2D }

func (v *Comparison) framing(s Stage) framing {
	r := s.framing()
	if v.Pairing == SideBySide {
		r.area.Max.X /= 2
	}
	return r
}

// Zoom returns the pixels that a texel of level 0 takes.
func (v *Comparison) Zoom(s Stage) float64 { return v.currentZoom(v.framing(s)) }

// Fit goes back to fitting the window, with the dividing line in the middle.
func (v *Comparison) Fit() {
	v.camera2D = camera2D{}
	v.line.offset = 0
}

// ZoomTo sets the zoom and keeps what is at a pixel in place.
func (v *Comparison) ZoomTo(s Stage, zoom float64, at image.Point) {
	r := v.framing(s)
	at.X %= max(r.area.Dx(), 1) // side by side, the halves are alike
	v.zoomTo(r, zoom, at)
}

// OnLine reports whether a drag from a pixel would move the dividing line.
func (v *Comparison) OnLine(s Stage, p image.Point) bool {
	return v.Pairing == Split && v.line.near(s, p, s.aboveStrip().Max.Y)
}

// Drag takes one step of a drag that began at start. It pans, or moves the dividing line when it began there.
func (v *Comparison) Drag(s Stage, start, from, to image.Point) {
	if !v.line.drag(s, start, from, to, v.OnLine) {
		v.pan(v.framing(s), to.Sub(from))
	}
}

// Layout places the selected surface, the nearest one that the other texture has, and the strip of levels.
func (v *Comparison) Layout(s Stage, selected texture.Surface) Layout {
	var l Layout
	area := s.aboveStrip()
	r := v.framing(s)
	first := Quad{Surface: selected, Rect: v.place(r), Clip: area, Main: true}
	second := first
	second.Other = true
	other := v.Other
	other.Scale = s.Scale

	// The first texture shows to the left of x, and the second to the right.
	x := r.area.Max.X
	switch {
	case other.Desc.Levels == 0:
		x = area.Max.X
	case v.Pairing == Split:
		x = v.line.x(s)
		l.addGrip(s, x, area)
	case v.Pairing == SideBySide:
		second.Rect.X += float64(x)
	case v.Pairing == Difference || v.Flipped:
		x = 0
	}
	first.Clip.Max.X = x
	second.Clip.Min.X = x

	if x > 0 {
		s.show(&l, first)
		at := image.Pt(s.px(cornerLabelX), s.px(cornerLabelY))
		l.addLabel(Label{Text: v.Names[0], At: at, Align: Left, Style: Plate, Clip: first.Clip})
	}
	if x < area.Max.X {
		second.Surface = Clamp(other.Desc, selected)
		other.show(&l, second)
		at := image.Pt(area.Max.X-s.px(cornerLabelX), s.px(cornerLabelY))
		l.addLabel(Label{Text: v.Names[1], At: at, Align: Right, Style: Plate, Clip: second.Clip})
	}
	if x > 0 && x < area.Max.X {
		l.addBox(image.Rect(x, 0, x+s.px(1), area.Max.Y), area, Handle)
	}
	s.addStrip(&l, selected)
	return l
}
