package view

import (
	"image"
	"math"
	"strconv"

	"github.com/texelier/texelier/texture"
)

// Single shows one surface large, over a strip of its levels. Its place is kept
// in terms of level 0, so every level shows at the same place and size. The zero
// value fits the window.
type Single struct {
	zoom   float64 // pixels to a texel of level 0; 0 fits
	dx, dy float64 // the surface's middle, from the middle of the area
}

// Sizes in interface units.
const (
	stripThumb   = 48
	stripCaption = 18
	stripPad     = 6
	singleMargin = 12
	mostZoom     = 256
)

// area returns the room above the strip.
func (s Stage) area() image.Rectangle {
	r := image.Rectangle{Max: s.Size}
	if s.Desc.Levels > 1 {
		r.Max.Y = max(r.Max.Y-s.px(stripThumb+stripCaption+stripPad), 0)
	}
	return r
}

func (s Stage) fitZoom() float64 {
	room := s.area().Inset(s.px(singleMargin))
	zoom := min(float64(max(room.Dx(), 1))/float64(s.Desc.Width), float64(max(room.Dy(), 1))/float64(s.Desc.Height))
	if zoom > 1 {
		return math.Floor(zoom) // so that all texels are the same size
	}
	return zoom
}

// Zoom returns the pixels that a texel of level 0 takes.
func (v *Single) Zoom(s Stage) float64 {
	if v.zoom > 0 {
		return v.zoom
	}
	return s.fitZoom()
}

// Fit goes back to fitting the window.
func (v *Single) Fit() { *v = Single{} }

// ZoomTo sets the zoom and keeps what is at a pixel in place.
func (v *Single) ZoomTo(s Stage, zoom float64, at image.Point) {
	before, fit := v.Zoom(s), s.fitZoom()
	least := 1 / float64(max(s.Desc.Width, s.Desc.Height))
	v.zoom = min(max(zoom, least), max(mostZoom*s.Scale, fit))
	area := s.area()
	x, y := float64(at.X)+0.5-float64(area.Dx())/2, float64(at.Y)+0.5-float64(area.Dy())/2
	v.dx, v.dy = x-(x-v.dx)*v.zoom/before, y-(y-v.dy)*v.zoom/before
	v.Pan(s, image.Point{})
}

// Pan moves the surface by some pixels, but never out of sight.
func (v *Single) Pan(s Stage, by image.Point) {
	v.zoom = v.Zoom(s)
	area := s.area()
	limit := func(offset float64, texels, room int) float64 {
		size := float64(texels) * v.zoom
		most := (size+float64(room))/2 - min(size, float64(s.px(32)))
		return max(min(offset, most), -most)
	}
	v.dx = limit(v.dx+float64(by.X), s.Desc.Width, area.Dx())
	v.dy = limit(v.dy+float64(by.Y), s.Desc.Height, area.Dy())
}

// Drag pans.
func (v *Single) Drag(s Stage, _, from, to image.Point) { v.Pan(s, to.Sub(from)) }

// Layout places the surface and the strip.
func (v *Single) Layout(s Stage, selected texture.Surface) Layout {
	var l Layout
	area, zoom := s.area(), v.Zoom(s)
	w, h := max(float64(s.Desc.Width)*zoom, 1), max(float64(s.Desc.Height)*zoom, 1)
	// A corner on a whole pixel keeps 100% exact.
	rect := Rect{math.Round((float64(area.Dx())-w)/2 + v.dx), math.Round((float64(area.Dy())-h)/2 + v.dy), w, h}
	s.show(&l, Quad{Surface: selected, Rect: rect, Clip: area})
	if s.Desc.Levels > 1 {
		s.addStrip(&l, selected)
	}
	return l
}

func (s Stage) addStrip(l *Layout, selected texture.Surface) {
	d, pad := s.Desc, s.px(stripPad)
	strip := image.Rect(0, s.area().Max.Y, s.Size.X, s.Size.Y)
	l.Boxes = append(l.Boxes, Box{image.Rect(0, strip.Min.Y, strip.Max.X, strip.Min.Y+1), strip, Rule})
	pitch := min(s.px(stripThumb+stripPad+8), strip.Dx()/d.Levels)
	edge := max(min(s.px(stripThumb), pitch-pad), 1)
	left := (strip.Dx() - pitch*d.Levels + pitch - edge) / 2
	for level := range d.Levels {
		box := image.Rect(0, 0, edge, s.px(stripThumb)).Add(image.Pt(left+level*pitch, strip.Min.Y+pad))
		e := d.Extent(level)
		q := Quad{Surface: AtLevel(d, selected, level), Rect: fitted(e, box), Clip: strip}
		s.show(l, q)
		text := strconv.Itoa(level)
		if pitch >= s.px(stripThumb+stripPad) {
			text += " · " + strconv.Itoa(max(e.Width, e.Height))
		}
		l.Labels = append(l.Labels, Label{
			Text: text, At: image.Pt(box.Min.X+edge/2, box.Max.Y+s.px(stripCaption)/2+1), Strong: level == selected.Level, Clip: strip,
		})
		if level == selected.Level {
			l.Boxes = append(l.Boxes, Box{q.Rect.Pixels().Inset(-s.px(2)), strip, Selection})
		}
	}
}
