package edit

import (
	"context"
	"image"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// canvas is a surface that a stroke can reach, and how much of it the stroke has covered.
type canvas struct {
	surface texture.Surface
	corner  image.Point                  // in texels from that of the surface which the brush was put down on
	cover   map[image.Point]*coverSquare // by column and row of squares
}

// canvases returns the surfaces that a brush can reach from the one that it is put down on.
func (s State) canvases(first texture.Surface, b Brush) []canvas {
	all := []canvas{{surface: first, cover: map[image.Point]*coverSquare{}}}
	if !b.Cross || b.Wrap || !b.Within.Empty() {
		return all
	}
	d := s.Texture.Desc()
	for face := range texture.Face(d.Faces()) {
		if face == first.Face || s.Texture.Meta.Missing[face] {
			continue
		}
		other := canvas{surface: first, cover: map[image.Point]*coverSquare{}}
		other.surface.Face = face
		other.corner = assemble.Cross.Cell(face).Sub(assemble.Cross.Cell(first.Face)).Mul(d.Extent(first.Level).Width)
		all = append(all, other)
	}
	return all
}

// canvasOf takes a surface that the stroke can reach.
func (k *Stroke) canvasOf(s texture.Surface) canvas {
	return k.canvases[slices.IndexFunc(k.canvases, func(c canvas) bool { return c.surface == s })]
}

// place returns where a point of the stroke lies on the canvas.
func (c canvas) place(p Point) Point {
	return Point{p.X - float64(c.corner.X), p.Y - float64(c.corner.Y)}
}

// raise lifts a texel's coverage to a share, and reports whether it was less.
func (c canvas) raise(at image.Point, share float32) bool {
	square := c.cover[at.Div(coverSide)]
	if square == nil {
		square = new(coverSquare)
		c.cover[at.Div(coverSide)] = square
	}
	held := &square[at.Y%coverSide*coverSide+at.X%coverSide]
	if share <= *held {
		return false
	}
	*held = share
	return true
}

// changeFaces is change for areas that lie within any faces of one layer and level. The levels below follow only when
// all are painted, since a cube's filter reads over the edges.
func (s State) changeFaces(ctx context.Context, areas []texture.Area, paint painter) (State, error) {
	first := areas[0].Surface
	if !slices.ContainsFunc(areas, func(a texture.Area) bool { return a.Surface != first }) {
		return s.change(ctx, areas, paint, nil)
	}
	stored := make([]texture.Area, len(areas))
	for i, a := range areas {
		stored[i] = s.Mirror(a)
	}
	next, changed, err := s.write(ctx, stored, s.asSeen(paint), false, nil)
	if err != nil || changed == nil {
		return s, err
	}
	// An empty area, since a whole one would have only its own face follow.
	return next.afterChange(ctx, texture.Area{Surface: first}, changed)
}
