package view

import (
	"image"
	"math"
)

// Sizes in interface units.
const (
	lensMargin = 12
	mostZoom   = 256
)

// room is something flat to look at, and where.
type room struct {
	Stage
	content image.Point // in texels of level 0
	area    image.Rectangle
}

// lens is a zoom and a pan. The zero value fits the room.
type lens struct {
	zoom   float64 // pixels to a texel of level 0; 0 fits
	dx, dy float64 // the content's middle, from the middle of the area
}

func (r room) fitZoom() float64 {
	inside := r.area.Inset(r.px(lensMargin))
	zoom := min(float64(max(inside.Dx(), 1))/float64(r.content.X), float64(max(inside.Dy(), 1))/float64(r.content.Y))
	if zoom > 1 {
		return math.Floor(zoom) // so that all texels are the same size
	}
	return zoom
}

func (l *lens) current(r room) float64 {
	if l.zoom > 0 {
		return l.zoom
	}
	return r.fitZoom()
}

// zoomTo keeps what is at a pixel in place.
func (l *lens) zoomTo(r room, zoom float64, at image.Point) {
	before := l.current(r)
	least := 1 / float64(max(r.content.X, r.content.Y))
	l.zoom = min(max(zoom, least), max(mostZoom*r.Scale, r.fitZoom()))
	x, y := float64(at.X)+0.5-float64(r.area.Dx())/2, float64(at.Y)+0.5-float64(r.area.Dy())/2
	l.dx, l.dy = x-(x-l.dx)*l.zoom/before, y-(y-l.dy)*l.zoom/before
	l.pan(r, image.Point{})
}

// pan moves the content by some pixels, but never out of sight.
func (l *lens) pan(r room, by image.Point) {
	l.zoom = l.current(r)
	limit := func(offset float64, texels, space int) float64 {
		size := float64(texels) * l.zoom
		most := (size+float64(space))/2 - min(size, float64(r.px(32)))
		return max(min(offset, most), -most)
	}
	l.dx = limit(l.dx+float64(by.X), r.content.X, r.area.Dx())
	l.dy = limit(l.dy+float64(by.Y), r.content.Y, r.area.Dy())
}

// place returns where the content lies. A corner on a whole pixel keeps 100% exact.
func (l *lens) place(r room) Rect {
	zoom := l.current(r)
	w, h := max(float64(r.content.X)*zoom, 1), max(float64(r.content.Y)*zoom, 1)
	return Rect{math.Round((float64(r.area.Dx())-w)/2 + l.dx), math.Round((float64(r.area.Dy())-h)/2 + l.dy), w, h}
}

// cell returns one of a rectangle's equal parts.
func (r Rect) cell(grid, at image.Point) Rect {
	w, h := r.W/float64(grid.X), r.H/float64(grid.Y)
	return Rect{r.X + float64(at.X)*w, r.Y + float64(at.Y)*h, w, h}
}
