package view

import (
	"image"
	"math"
)

// Sizes in interface units.
const (
	fitMargin  = 12  // round a picture that fits the window
	maxZoom    = 256 // the largest that a texel gets
	minInSight = 32  // of a picture that is panned away
)

// framing is something flat to look at, and where.
type framing struct {
	Stage
	content image.Point // in texels of level 0
	area    image.Rectangle
}

// framing returns one surface in the space above the strip.
func (s Stage) framing() framing {
	return framing{Stage: s, content: image.Pt(s.Desc.Width, s.Desc.Height), area: s.aboveStrip()}
}

func (r framing) fitZoom() float64 {
	inside := r.area.Inset(r.px(fitMargin))
	across := float64(max(inside.Dx(), 1)) / float64(r.content.X)
	down := float64(max(inside.Dy(), 1)) / float64(r.content.Y)
	zoom := min(across, down)
	if zoom > 1 {
		return math.Floor(zoom) // so that all texels are the same size
	}
	return zoom
}

// camera2D is a zoom and a pan. The zero value fits the content into the area, whatever their sizes.
type camera2D struct {
	zoom   float64 // pixels to a texel of level 0; 0 fits
	dx, dy float64 // the content's middle, from the middle of the area
}

func (c *camera2D) currentZoom(r framing) float64 {
	if c.zoom > 0 {
		return c.zoom
	}
	return r.fitZoom()
}

// zoomTo keeps what is at a pixel in place.
func (c *camera2D) zoomTo(r framing, zoom float64, at image.Point) {
	before := c.currentZoom(r)
	smallest := 1 / float64(max(r.content.X, r.content.Y)) // all of it in one pixel
	largest := max(maxZoom*r.Scale, r.fitZoom())
	c.zoom = clamp(zoom, smallest, largest)

	x := float64(at.X) + 0.5 - float64(r.area.Dx())/2
	y := float64(at.Y) + 0.5 - float64(r.area.Dy())/2
	c.dx = x - (x-c.dx)*c.zoom/before
	c.dy = y - (y-c.dy)*c.zoom/before
	c.pan(r, image.Point{}) // to keep it in sight
}

// pan moves the content by some pixels, but never out of sight. The zoom then no longer follows the window.
func (c *camera2D) pan(r framing, by image.Point) {
	c.zoom = c.currentZoom(r)
	limit := func(offset float64, texels, space int) float64 {
		size := float64(texels) * c.zoom
		furthest := (size+float64(space))/2 - min(size, float64(r.px(minInSight)))
		return max(min(offset, furthest), -furthest)
	}
	c.dx = limit(c.dx+float64(by.X), r.content.X, r.area.Dx())
	c.dy = limit(c.dy+float64(by.Y), r.content.Y, r.area.Dy())
}

// place returns where the content lies. A corner on a whole pixel keeps 100% exact.
func (c *camera2D) place(r framing) Rect {
	zoom := c.currentZoom(r)
	w := max(float64(r.content.X)*zoom, 1)
	h := max(float64(r.content.Y)*zoom, 1)
	return Rect{
		X: math.Round((float64(r.area.Dx())-w)/2 + c.dx),
		Y: math.Round((float64(r.area.Dy())-h)/2 + c.dy),
		W: w,
		H: h,
	}
}
