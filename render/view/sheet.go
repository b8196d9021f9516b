package view

import (
	"fmt"
	"image"
	"math"

	"github.com/texelier/texelier/texture"
)

// Sheet shows every surface at once: a row per level and a column per face,
// slice or layer, or the levels in reading order when there is only one column.
// Zooming in magnifies the same part of every cell. The zero value fits the window, with all levels at equal size.
type Sheet struct {
	TrueSize bool // each level keeps its size relative to the first

	zoom   float64 // of the cells, in pixels to a texel of level 0; 0 fits
	scroll image.Point
	glass  glass
}

// Sizes in interface units.
const (
	sheetGap       = 6
	sheetGutter    = 108 // for the levels' names
	sheetHeader    = 22  // for the columns' names
	sheetCaption   = 20  // over each level when they run in reading order
	sheetLeastCell = 34
	sheetLeastRow  = 18
	sheetFitCell   = 256
	scrollBar      = 12
)

// grid is a sheet's geometry at one zoom.
type grid struct {
	Stage
	zoom     float64
	trueSize bool
	glass    glass
	area     image.Rectangle // where cells show
	gap      int
	cell     image.Point // of level 0
	across   int         // cells in a row
	tops     []int       // of each row, and of the end
}

func (s Stage) flowing() bool { return Columns(s.Desc, 0) == 1 }

func (v *Sheet) grid(s Stage) grid {
	if v.zoom > 0 {
		return newGrid(s, v.zoom, v.TrueSize)
	}
	longest := float64(max(s.Desc.Width, s.Desc.Height))
	least := float64(s.px(sheetLeastCell))
	cell := float64(s.px(sheetFitCell))
	if s.flowing() || s.Desc.Levels == 1 {
		cell *= 2
	}
	if v.TrueSize && longest >= least {
		cell = min(longest, float64(s.Size.X))
	}
	// With too many columns to fit anyway, they scroll, and only the rows need to fit.
	smallest := newGrid(s, least/longest, v.TrueSize)
	wide := smallest.content().X > smallest.area.Dx()
	if wide {
		cell = min(cell, float64(s.px(sheetFitCell/2)))
	}
	for ; cell > least; cell = math.Floor(cell * 0.97) {
		g := newGrid(s, cell/longest, v.TrueSize)
		if size := g.content(); size.Y <= g.area.Dy() && (wide || size.X <= g.area.Dx()) {
			return g
		}
	}
	return smallest
}

func newGrid(s Stage, zoom float64, trueSize bool) grid {
	g := grid{Stage: s, zoom: zoom, trueSize: trueSize, gap: s.px(sheetGap), across: Columns(s.Desc, 0)}
	g.area = image.Rectangle{Min: image.Pt(s.px(sheetGutter), s.px(sheetHeader)), Max: s.Size.Sub(image.Pt(s.px(scrollBar), s.px(scrollBar)))}
	g.cell = centred(s.Desc.Extent(0), zoom, image.Rectangle{}).Pixels().Size()
	g.cell.X = max(g.cell.X, s.px(sheetLeastRow))
	rows, caption := s.Desc.Levels, 0
	if s.flowing() {
		g.area.Min = image.Pt(g.gap, g.gap)
		g.cell.X = max(g.cell.X, s.px(sheetGutter-20))
		g.across = min(max(g.area.Dx()/(g.cell.X+g.gap), 1), rows)
		rows, caption = (rows+g.across-1)/g.across, s.px(sheetCaption)
	}
	g.tops = make([]int, rows+1)
	for row := range rows {
		height := g.cell.Y
		if trueSize {
			first := row
			if s.flowing() {
				first *= g.across
			}
			height = centred(s.Desc.Extent(first), zoom, image.Rectangle{}).Pixels().Dy()
		}
		g.tops[row+1] = g.tops[row] + caption + max(height, s.px(sheetLeastRow)) + g.gap
	}
	return g
}

func (g grid) pitch() int           { return g.cell.X + g.gap }
func (g grid) content() image.Point { return image.Pt(g.across*g.pitch(), g.tops[len(g.tops)-1]) }

func (g grid) clamp(scroll image.Point) image.Point {
	most := g.content().Sub(g.area.Size())
	return image.Pt(max(min(scroll.X, most.X), 0), max(min(scroll.Y, most.Y), 0))
}

// box returns a cell, caption included, before scrolling.
func (g grid) box(row, column int) image.Rectangle {
	return image.Rect(column*g.pitch(), g.tops[row], column*g.pitch()+g.cell.X, g.tops[row+1]-g.gap).Add(g.area.Min)
}

// Zoom returns the pixels that a texel of level 0 takes.
func (v *Sheet) Zoom(s Stage) float64 { return v.grid(s).zoom * v.glass.power() }

// Fit goes back to fitting the window.
func (v *Sheet) Fit() { *v = Sheet{TrueSize: v.TrueSize} }

// ZoomTo sets the zoom and keeps what is at a pixel in place. Below the size that fits, the cells shrink.
func (v *Sheet) ZoomTo(s Stage, zoom float64, at image.Point) {
	cells, fit := v.grid(s).zoom, (&Sheet{TrueSize: v.TrueSize}).Zoom(s)
	if v.glass.power() == 1 && (zoom < cells || cells < fit) {
		v.Resize(s, min(zoom, max(fit, cells))/cells, at)
		return
	}
	x, y := 0.5, 0.5
	if q, ok := v.Layout(s, texture.Surface{}).At(at); ok {
		cell := v.glass.cell(q.Rect)
		x, y = (float64(at.X)+0.5-cell.X)/cell.W, (float64(at.Y)+0.5-cell.Y)/cell.H
	}
	v.glass.magnify(min(zoom, mostZoom*s.Scale)/cells, x, y)
}

// Resize makes the cells larger or smaller, and keeps what is at a pixel in place.
func (v *Sheet) Resize(s Stage, factor float64, at image.Point) {
	before := v.grid(s)
	zoom := before.zoom * factor
	longest := float64(max(s.Desc.Width, s.Desc.Height))
	v.zoom = min(max(zoom, min(float64(s.px(sheetLeastRow))/longest, 1)), max(float64(s.px(1024))/longest, 1))
	after := v.grid(s)
	offset := at.Sub(before.area.Min)
	held, from, to := before.clamp(v.scroll).Add(offset), before.content(), after.content()
	v.scroll = after.clamp(image.Pt(
		int(float64(held.X)*float64(to.X)/float64(from.X)),
		int(float64(held.Y)*float64(to.Y)/float64(from.Y)),
	).Sub(offset))
}

// Pan moves the cells by some pixels.
func (v *Sheet) Pan(s Stage, by image.Point) {
	g := v.grid(s)
	v.scroll = g.clamp(g.clamp(v.scroll).Sub(by))
}

// Overflows reports the directions in which the cells do not fit.
func (v *Sheet) Overflows(s Stage) (across, down bool) {
	g := v.grid(s)
	return g.content().X > g.area.Dx(), g.content().Y > g.area.Dy()
}

// Drag pans the cells, or within them when they are magnified, or moves a scroll bar when it started on one.
func (v *Sheet) Drag(s Stage, start, from, to image.Point) {
	g := v.grid(s)
	across, down := v.Overflows(s)
	v.scroll = g.clamp(v.scroll)
	// The thumb's middle follows the pointer.
	along := func(at, view, content int) int {
		thumb := g.thumbLength(view, content)
		return int(float64(at-thumb/2) / float64(max(view-thumb, 1)) * float64(content-view))
	}
	switch {
	case across && start.Y >= g.area.Max.Y:
		v.scroll.X = along(to.X-g.area.Min.X, g.area.Dx(), g.content().X)
	case down && start.X >= g.area.Max.X:
		v.scroll.Y = along(to.Y-g.area.Min.Y, g.area.Dy(), g.content().Y)
	case v.glass.power() > 1 && start.In(g.area):
		size := centred(s.Desc.Extent(0), g.zoom, image.Rectangle{})
		v.glass.move(float64(to.X-from.X)/size.W, float64(to.Y-from.Y)/size.H)
	default:
		v.scroll = v.scroll.Sub(to.Sub(from))
	}
	v.scroll = g.clamp(v.scroll)
}

// Reveal scrolls a surface into sight.
func (v *Sheet) Reveal(s Stage, surface texture.Surface) {
	g := v.grid(s)
	box := g.box(surface.Level/g.across, surface.Level%g.across)
	if !s.flowing() {
		box = g.box(surface.Level, Column(s.Desc, surface))
	}
	v.scroll = g.clamp(image.Pt(
		min(max(v.scroll.X, box.Max.X+g.gap-g.area.Max.X), box.Min.X-g.area.Min.X),
		min(max(v.scroll.Y, box.Max.Y+g.gap-g.area.Max.Y), box.Min.Y-g.area.Min.Y),
	))
}

// Layout places the cells in sight, so its cost does not grow with the number of slices.
func (v *Sheet) Layout(s Stage, selected texture.Surface) Layout {
	g := v.grid(s)
	g.glass = v.glass
	var l Layout
	if g.area.Empty() {
		return l
	}
	scroll := g.clamp(v.scroll)
	first, last := scroll.X/g.pitch(), min((scroll.X+g.area.Dx())/g.pitch(), g.across-1)
	for row := range len(g.tops) - 1 {
		for column := first; column <= last; column++ {
			g.addCell(&l, row, column, scroll, selected)
		}
	}
	if !s.flowing() {
		g.addHeaders(&l, first, last, scroll)
	}
	g.addScrollBars(&l, scroll)
	return l
}

func (g grid) addCell(l *Layout, row, column int, scroll image.Point, selected texture.Surface) {
	d, box, level := g.Desc, g.box(row, column).Sub(scroll), row
	if g.flowing() {
		level, column = row*g.across+column, 0
	}
	if level >= d.Levels || column >= Columns(d, level) || !box.Overlaps(g.area) {
		return
	}
	e := d.Extent(level)
	if g.flowing() {
		l.Labels = append(l.Labels, Label{
			Text: levelName(level, e) + map[bool]string{true: " hand"}[g.HandMade[level]], At: image.Pt((box.Min.X+box.Max.X)/2, box.Min.Y+g.px(sheetCaption)/2), Clip: g.area,
		})
		box.Min.Y += g.px(sheetCaption)
	}
	q := Quad{Surface: SurfaceAt(d, level, column), Rect: Fitted(e, box), Clip: g.area}
	if g.trueSize || level == 0 {
		q.Rect = centred(e, g.zoom, box)
	}
	cell := q.Rect.Pixels()
	q.Rect, q.Clip = g.glass.over(q.Rect), cell.Intersect(g.area)
	g.show(l, q)
	if q.Surface == selected {
		l.Boxes = append(l.Boxes, Box{cell.Inset(-g.px(2)), g.area.Inset(-g.px(2)), Selection})
	}
}

func levelName(level int, e texture.Extent) string {
	return fmt.Sprintf("%d · %s", level, SizeName(e))
}

func (g grid) addHeaders(l *Layout, first, last int, scroll image.Point) {
	d := g.Desc
	top := image.Rect(g.area.Min.X-g.gap, 0, g.Size.X, g.area.Min.Y)
	// Where names would collide, only every so many columns has one.
	longest := d.ColumnName(SurfaceAt(d, 0, g.across-1))
	every := g.px(float64(len(longest))*6)/g.pitch() + 1
	name := d.ColumnName
	if every > 1 && d.Kind == texture.KindCube && d.Layers > 1 {
		every, name = 1, func(s texture.Surface) string {
			if s.Face == 0 {
				return fmt.Sprintf("%d: %v", s.Layer, s.Face)
			}
			return s.Face.String()
		}
	}
	for column := first / every * every; column <= last; column += every {
		box := g.box(0, column).Sub(scroll)
		l.Labels = append(l.Labels, Label{
			Text: name(SurfaceAt(d, 0, column)), At: image.Pt((box.Min.X+box.Max.X)/2, top.Dy()/2), Style: Strong, Clip: top,
		})
	}
	left := image.Rect(0, g.area.Min.Y, g.area.Min.X, g.area.Max.Y)
	for level := range d.Levels {
		if seen := g.box(level, 0).Sub(image.Pt(0, scroll.Y)).Intersect(g.area); !seen.Empty() {
			at := image.Pt(left.Max.X-g.gap, (seen.Min.Y+seen.Max.Y)/2)
			l.Labels = append(l.Labels, Label{Text: levelName(level, d.Extent(level)), At: at, Align: Right, Clip: left})
			if g.HandMade[level] {
				l.Labels = append(l.Labels, Label{Text: "hand-made", At: at.Add(image.Pt(0, g.px(12))), Align: Right, Style: Strong, Clip: left})
			}
		}
	}
}

func (g grid) thumbLength(view, content int) int { return max(view*view/content, g.px(28)) }

func (g grid) addScrollBars(l *Layout, scroll image.Point) {
	thumb := func(scroll, view, content int) (from, to int) {
		length := g.thumbLength(view, content)
		from = int(float64(scroll) / float64(content-view) * float64(view-length))
		return from, from + length
	}
	all, size, inset := image.Rectangle{Max: g.Size}, g.content(), g.px(3)
	if size.X > g.area.Dx() {
		from, to := thumb(scroll.X, g.area.Dx(), size.X)
		l.Boxes = append(l.Boxes, Box{image.Rect(g.area.Min.X+from, g.area.Max.Y+inset, g.area.Min.X+to, g.Size.Y-inset), all, Thumb})
	}
	if size.Y > g.area.Dy() {
		from, to := thumb(scroll.Y, g.area.Dy(), size.Y)
		l.Boxes = append(l.Boxes, Box{image.Rect(g.area.Max.X+inset, g.area.Min.Y+from, g.Size.X-inset, g.area.Min.Y+to), all, Thumb})
	}
}
