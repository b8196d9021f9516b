package view

import (
	"image"
	"math"

	"github.com/texelier/texelier/texture"
)

// Rect is a rectangle that need not lie on whole pixels: its top left corner, its width and its height.
type Rect struct{ X, Y, W, H float64 }

// Pixels returns the pixels whose centres are inside. Rectangles that meet share no pixel and leave none out.
func (r Rect) Pixels() image.Rectangle {
	edge := func(v float64) int { return int(math.Ceil(v - 0.5)) }
	return image.Rect(edge(r.X), edge(r.Y), edge(r.X+r.W), edge(r.Y+r.H))
}

// cell returns one of a rectangle's equal parts.
func (r Rect) cell(grid, at image.Point) Rect {
	w, h := r.W/float64(grid.X), r.H/float64(grid.Y)
	return Rect{X: r.X + float64(at.X)*w, Y: r.Y + float64(at.Y)*h, W: w, H: h}
}

// fraction returns where a pixel's centre lies, with the rectangle running from 0 to 1.
func (r Rect) fraction(p image.Point) (u, v float64) {
	return (float64(p.X) + 0.5 - r.X) / r.W, (float64(p.Y) + 0.5 - r.Y) / r.H
}

// Fitted returns the largest rectangle of whole pixels with e's shape in the middle of box.
// It is at least one pixel each way.
func Fitted(e texture.Extent, box image.Rectangle) Rect {
	zoom := min(float64(box.Dx())/float64(e.Width), float64(box.Dy())/float64(e.Height))
	return centred(e, zoom, box)
}

// centred returns a surface at a zoom in the middle of box, on whole pixels.
func centred(e texture.Extent, zoom float64, box image.Rectangle) Rect {
	size := zoomedSize(e, zoom)
	corner := box.Min.Add(box.Size().Sub(size).Div(2))
	return Rect{X: float64(corner.X), Y: float64(corner.Y), W: float64(size.X), H: float64(size.Y)}
}

// zoomedSize returns a surface's size in whole pixels, and never less than one.
func zoomedSize(e texture.Extent, zoom float64) image.Point {
	width := int(math.Round(float64(e.Width) * zoom))
	height := int(math.Round(float64(e.Height) * zoom))
	return image.Pt(max(width, 1), max(height, 1))
}

func middle(r image.Rectangle) image.Point { return r.Min.Add(r.Size().Div(2)) }

// unitSquare returns the rectangle of one pixel or texel.
func unitSquare(p image.Point) image.Rectangle {
	return image.Rectangle{Min: p, Max: p.Add(image.Pt(1, 1))}
}

// squareAround returns the square that reaches some way from a point on all sides.
func squareAround(p image.Point, reach int) image.Rectangle {
	return image.Rectangle{Min: p, Max: p}.Inset(-reach)
}

// clamp limits v to a range. If that is empty, high wins.
func clamp[T int | float64](v, low, high T) T { return min(max(v, low), high) }
