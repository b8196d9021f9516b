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

// Rect returns the texel as a rectangle.
func (t Texel) Rect() image.Rectangle { return image.Rectangle{t.At, t.At.Add(image.Pt(1, 1))} }

// texelAt returns the stored texel that is seen at a place from 0 to 1.
func texelAt(e texture.Extent, flip texture.Flip, u, v float64) image.Point {
	seen := image.Pt(min(max(int(u*float64(e.Width)), 0), e.Width-1), min(max(int(v*float64(e.Height)), 0), e.Height-1))
	return flip.Mirror(Texel{At: seen}.Rect(), e).Min
}

// Grids is what is drawn over magnified texels.
type Grids struct{ Texels, Blocks, Values bool }

// The least sizes of a texel on screen, in interface units.
const (
	gridFrom   = 12
	blocksFrom = 8 // of a block
	valuesFrom = 64
)

// Visible returns the stored texels of a quad that are in sight.
func (q Quad) Visible(e texture.Extent) image.Rectangle {
	seen := q.Rect.Pixels().Intersect(q.Clip)
	if seen.Empty() {
		return seen
	}
	r := image.Rectangle{q.Texel(e, seen.Min), q.Texel(e, seen.Max.Sub(image.Pt(1, 1)))}.Canon()
	r.Max = r.Max.Add(image.Pt(1, 1))
	return r
}

// AddGrids rules the main quads, and lists those whose values are to be written. descs are of the two sources.
func (l *Layout) AddGrids(s Stage, g Grids, descs [2]texture.Desc) {
	var lines []Box
	for _, q := range l.Quads {
		d := descs[q.Side()]
		e, k := d.Extent(q.Surface.Level), d.Format.Block()
		size := min(q.Rect.W/float64(e.Width), q.Rect.H/float64(e.Height)) / s.Scale
		if !q.Main || q.Visible(e).Empty() {
			continue
		}
		if g.Texels && size >= gridFrom {
			lines = q.rule(lines, e, image.Pt(1, 1), TexelLine)
		}
		if step := blockStep(k); g.Blocks && size*float64(step.X) >= blocksFrom {
			lines = q.rule(lines, e, step, BlockLine)
		}
		if g.Values && size >= valuesFrom {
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

func (q Quad) rule(lines []Box, e texture.Extent, step image.Point, role Role) []Box {
	texels, clip := q.Visible(e), q.Rect.Pixels().Intersect(q.Clip)
	for x := max(texels.Min.X/step.X, 1) * step.X; x < texels.Max.X; x += step.X {
		at := q.Place(e, image.Rect(x, 0, x, 0)).Pixels().Min.X
		lines = append(lines, Box{image.Rect(at, clip.Min.Y, at+1, clip.Max.Y), clip, role})
	}
	for y := max(texels.Min.Y/step.Y, 1) * step.Y; y < texels.Max.Y; y += step.Y {
		at := q.Place(e, image.Rect(0, y, 0, y)).Pixels().Min.Y
		lines = append(lines, Box{image.Rect(clip.Min.X, at, clip.Max.X, at+1), clip, role})
	}
	return lines
}

// AddValues writes a quad's visible texels, given row by row, on them.
func (l *Layout) AddValues(q Quad, d texture.Desc, scale float64, values []formats.RGBA) {
	e := d.Extent(q.Surface.Level)
	texels := q.Visible(e)
	for i, value := range values {
		r := q.Place(e, Texel{At: texels.Min.Add(image.Pt(i%texels.Dx(), i/texels.Dx()))}.Rect()).Pixels()
		lines := shortValues(d.Format, value)
		for n, text := range lines {
			down := (float64(n) - float64(len(lines)-1)/2) * 14 * scale
			l.Labels = append(l.Labels, Label{Text: text, At: r.Min.Add(r.Size().Div(2)).Add(image.Pt(0, int(down))), Style: Contrast, Clip: r.Intersect(q.Clip)})
		}
	}
}

// AddCursor outlines, on every quad of the first source, the texel that lies where one does on its own surface.
func (l *Layout) AddCursor(s Stage, t Texel) {
	own := s.Desc.Extent(t.Surface.Level)
	u, v := (float64(t.At.X)+0.5)/float64(own.Width), (float64(t.At.Y)+0.5)/float64(own.Height)
	for _, q := range l.Quads {
		if e := s.Desc.Extent(q.Surface.Level); !q.Other {
			l.outline(s, q, Texel{At: texelAt(e, 0, u, v)}.Rect(), Marquee)
		}
	}
}

// AddOutline marks some stored texels wherever their surface shows.
func (l *Layout) AddOutline(s Stage, a texture.Area, role Role) {
	for _, q := range l.Quads {
		if q.Surface == a.Surface && !q.Other && !a.Empty() {
			l.outline(s, q, a.Rectangle, role)
		}
	}
}

func (l *Layout) outline(s Stage, q Quad, texels image.Rectangle, role Role) {
	r := q.Place(s.Desc.Extent(q.Surface.Level), texels).Pixels()
	r = r.Inset(min(0, (min(r.Dx(), r.Dy())-s.px(7))/2))
	l.Boxes = append(l.Boxes, Box{r, q.Clip, role})
}

// AddBrush draws a ring, some texels of a quad wide, round a pixel.
func (l *Layout) AddBrush(s Stage, q Quad, at image.Point, texels float64) {
	radius := int(math.Ceil(texels * q.Rect.W / float64(s.Desc.Extent(q.Surface.Level).Width) / 2))
	l.Boxes = append(l.Boxes, Box{image.Rectangle{at, at}.Inset(-max(radius, 2)), q.Clip, Ring})
}
