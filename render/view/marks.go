package view

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Texel is one place of one surface, in stored order.
type Texel struct {
	Surface texture.Surface
	At      image.Point
}

// Rect returns the texel as a rectangle, one wide and one high.
func (t Texel) Rect() image.Rectangle { return unitSquare(t.At) }

// texelAt returns the stored texel that is seen at a place from 0 to 1.
func texelAt(e texture.Extent, flip texture.Flip, u, v float64) image.Point {
	x := clamp(int(u*float64(e.Width)), 0, e.Width-1)
	y := clamp(int(v*float64(e.Height)), 0, e.Height-1)
	return flip.Mirror(unitSquare(image.Pt(x, y)), e).Min
}

// Grids is what is drawn over magnified texels. Each shows only once there is room for it.
type Grids struct {
	Texels bool // lines between texels
	Blocks bool // lines between compressed blocks
	Values bool // each texel's numbers
}

// Sizes on screen, in interface units.
const (
	minTexelForGrid   = 12
	minBlockForGrid   = 8
	minTexelForValues = 64
	valueLineHeight   = 14
	minOutline        = 7 // so that one small texel can still be found
)

// AddGrids rules the main quads, under any boxes that the layout has, and adds to Numbered those whose values are to
// be written. descs are of the frame's two sides.
func (l *Layout) AddGrids(s Stage, g Grids, descs [2]texture.Desc) {
	var lines []Box
	for _, q := range l.Quads {
		d := descs[q.Side()]
		e := d.Extent(q.Surface.Level)
		if !q.Main || q.Visible(e).Empty() {
			continue
		}
		texelSize := min(q.Rect.W/float64(e.Width), q.Rect.H/float64(e.Height)) / s.Scale
		block := blockStep(d.Format.Block())
		if g.Texels && texelSize >= minTexelForGrid {
			lines = q.appendGridLines(lines, e, image.Pt(1, 1), TexelLine)
		}
		if g.Blocks && texelSize*float64(block.X) >= minBlockForGrid {
			lines = q.appendGridLines(lines, e, block, BlockLine)
		}
		if g.Values && texelSize >= minTexelForValues {
			l.Numbered = append(l.Numbered, q)
		}
	}
	l.Boxes = append(lines, l.Boxes...)
}

// blockStep gives an uncompressed format the blocks that it would have as BC.
func blockStep(k formats.Block) image.Point {
	if k.Height == 1 {
		return image.Pt(4, 4)
	}
	return image.Pt(k.Width, k.Height)
}

// appendGridLines adds a line every step texels, but none on the surface's own edges.
func (q Quad) appendGridLines(lines []Box, e texture.Extent, step image.Point, role Role) []Box {
	texels := q.Visible(e)
	clip := q.Rect.Pixels().Intersect(q.Clip)
	for x := max(texels.Min.X/step.X, 1) * step.X; x < texels.Max.X; x += step.X {
		at := q.Place(e, image.Rect(x, 0, x, 0)).Pixels().Min.X
		lines = append(lines, Box{Rect: image.Rect(at, clip.Min.Y, at+1, clip.Max.Y), Clip: clip, Role: role})
	}
	for y := max(texels.Min.Y/step.Y, 1) * step.Y; y < texels.Max.Y; y += step.Y {
		at := q.Place(e, image.Rect(0, y, 0, y)).Pixels().Min.Y
		lines = append(lines, Box{Rect: image.Rect(clip.Min.X, at, clip.Max.X, at+1), Clip: clip, Role: role})
	}
	return lines
}

// AddValues writes on each texel of a quad what it holds. values are the texels of [Quad.Visible], row by row,
// d describes the quad's texture, and scale is the stage's.
func (l *Layout) AddValues(q Quad, d texture.Desc, scale float64, values []formats.RGBA) {
	e := d.Extent(q.Surface.Level)
	visible := q.Visible(e)
	for i, value := range values {
		texel := visible.Min.Add(image.Pt(i%visible.Dx(), i/visible.Dx()))
		r := q.Place(e, unitSquare(texel)).Pixels()
		lines := shortValues(d.Format, value)
		for n, text := range lines {
			down := (float64(n) - float64(len(lines)-1)/2) * valueLineHeight * scale
			at := middle(r).Add(image.Pt(0, int(down)))
			l.addLabel(Label{Text: text, At: at, Style: Contrast, Clip: r.Intersect(q.Clip)})
		}
	}
}

// AddCursor outlines, on every quad of the first side, the texel that lies where t does on its own surface.
func (l *Layout) AddCursor(s Stage, t Texel) {
	own := s.Desc.Extent(t.Surface.Level)
	u, v := Rect{W: float64(own.Width), H: float64(own.Height)}.fraction(t.At)
	for _, q := range l.Quads {
		if q.Other {
			continue
		}
		texel := texelAt(s.Desc.Extent(q.Surface.Level), 0, u, v) // u and v are in stored order already
		l.outline(s, q, unitSquare(texel), Marquee)
	}
}

// AddOutline marks some stored texels of the first side wherever their surface shows. An empty area adds nothing.
func (l *Layout) AddOutline(s Stage, a texture.Area, role Role) {
	for _, q := range l.Quads {
		if q.Surface == a.Surface && !q.Other && !a.Empty() {
			l.outline(s, q, a.Rectangle, role)
		}
	}
}

func (l *Layout) outline(s Stage, q Quad, texels image.Rectangle, role Role) {
	r := q.Place(s.Desc.Extent(q.Surface.Level), texels).Pixels()
	if lacking := s.px(minOutline) - min(r.Dx(), r.Dy()); lacking > 0 {
		r = r.Inset(-lacking / 2)
	}
	l.addBox(r, q.Clip, role)
}

// AddBrush draws a ring round a pixel, as wide as some texels of a quad.
func (l *Layout) AddBrush(s Stage, q Quad, at image.Point, texels float64) {
	const minRadius = 2
	width := s.Desc.Extent(q.Surface.Level).Width
	radius := int(math.Ceil(texels * q.Rect.W / float64(width) / 2))
	l.addBox(squareAround(at, max(radius, minRadius)), q.Clip, Ring)
}
