package view

import (
	"image"
	"sort"

	"github.com/texelier/texelier/texture"
)

// Placing the cells of a sheet that are in sight.

// addWrapped adds cells in reading order, each under its caption.
func (g grid) addWrapped(l *Layout, scroll image.Point, selected texture.Surface) {
	firstRow := sort.Search(g.rows, func(row int) bool { return g.top(row+1) > scroll.Y })
	for i := firstRow * g.across; i < g.count(); i++ {
		box := g.box(i/g.across, i%g.across).Sub(scroll)
		if box.Min.Y >= g.area.Max.Y {
			break
		}
		s := g.wrappedSurface(i)
		caption := Label{Text: g.caption(s), At: image.Pt(middle(box).X, box.Min.Y+g.px(sheetCaption)/2), Clip: g.area}
		if s == selected {
			caption.Style = Strong
		}
		l.addLabel(caption)
		box.Min.Y += g.px(sheetCaption)
		g.addCell(l, s, box, selected)
	}
	if g.hasTitle() {
		g.addTitle(l)
	}
}

func (g grid) wrappedSurface(i int) texture.Surface {
	if g.order == wrappedLevels {
		return SurfaceAt(g.Desc, i, 0)
	}
	return SurfaceAt(g.Desc, g.level, i)
}

// addTable adds a row for each level, and the names along the top and the side.
func (g grid) addTable(l *Layout, scroll image.Point, selected texture.Surface) {
	inSight := func(columns int) (first, last int) {
		width := g.content().X
		return scroll.X * columns / width, min((scroll.X+g.area.Dx())*columns/width, columns-1)
	}
	for level := range g.rows {
		first, last := inSight(Columns(g.Desc, level))
		for column := first; column <= last; column++ {
			s := SurfaceAt(g.Desc, level, column)
			span := g.span(s).Sub(scroll)
			box := g.placeIn(span)
			g.addBracket(l, span, box)
			g.addCell(l, s, box, selected)
		}
	}
	first, last := inSight(g.across)
	g.addColumnNames(l, first, last, scroll)
	g.addLevelNames(l, scroll)
}

// placeIn returns a cell in the middle of the part of its span that is in sight, so that every level has one on show.
func (g grid) placeIn(span image.Rectangle) image.Rectangle {
	from, to := max(span.Min.X, g.area.Min.X), min(span.Max.X, g.area.Max.X)
	left := clamp((from+to-g.cell.X)/2, span.Min.X, span.Max.X-g.cell.X)
	return image.Rect(left, span.Min.Y, left+g.cell.X, span.Max.Y)
}

// addBracket draws lines from a cell to the ends of its span, where they turn up to the slices that it covers.
func (g grid) addBracket(l *Layout, span, cell image.Rectangle) {
	width := max(g.px(1), 1)
	y := middle(span).Y
	addArm := func(from, to, end int) {
		if to-from > width {
			l.addBox(image.Rect(from, y, to, y+width), g.area, Rule)
			l.addBox(image.Rect(end, y-g.gap, end+width, y), g.area, Rule)
		}
	}
	addArm(span.Min.X, cell.Min.X-g.gap, span.Min.X)
	addArm(cell.Max.X+g.gap, span.Max.X, span.Max.X-width)
}

// addCell adds a surface in the middle of a box, if that is in sight.
func (g grid) addCell(l *Layout, s texture.Surface, box image.Rectangle, selected texture.Surface) {
	if !box.Overlaps(g.area) {
		return
	}
	e := g.Desc.Extent(s.Level)
	place := Fitted(e, box)
	if g.trueSize || s.Level == 0 {
		place = centred(e, g.zoom, box)
	}
	cell := place.Pixels()
	g.show(l, Quad{Surface: s, Rect: g.magnifier.over(place), Clip: cell.Intersect(g.area)})
	if s == selected {
		margin := g.px(selectionMargin)
		l.addBox(cell.Inset(-margin), g.area.Inset(-margin), Selection)
	}
}
