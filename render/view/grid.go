package view

import (
	"fmt"
	"image"
	"math"

	"github.com/texelier/texelier/texture"
)

// Sizes in interface units.
const (
	sheetGap          = 6   // between cells
	sheetGutter       = 108 // for the levels' names
	sheetHeader       = 22  // for the columns' names
	sheetCaption      = 20  // over each level when they run in reading order
	sheetCaptionWidth = 88
	sheetMinCell      = 34 // below this, fitting gives way to scrolling
	sheetMinRow       = 18
	sheetFitCell      = 256 // where fitting starts from
	sheetMaxCell      = 1024
	sheetLetterWidth  = 6 // roughly, in a column's name
	scrollBar         = 12
	scrollBarInset    = 3
	minThumbLength    = 28
)

// grid is a sheet's geometry at one zoom. Its columns are equally wide, and its rows may differ in height.
type grid struct {
	Stage
	zoom      float64
	trueSize  bool
	magnifier magnifier
	area      image.Rectangle // where cells show
	gap       int
	cell      image.Point // of level 0
	across    int         // cells in a row
	tops      []int       // of each row, and of the end
}

// singleColumn reports whether each level is one surface, so that a sheet has the levels in reading order.
func (s Stage) singleColumn() bool { return Columns(s.Desc, 0) == 1 }

// fittedGrid shrinks the cells a little at a time until they all show, or are as small as they get.
func fittedGrid(s Stage, trueSize bool) grid {
	const shrink = 0.97
	longest := float64(max(s.Desc.Width, s.Desc.Height))
	least := float64(s.px(sheetMinCell))
	cell := float64(s.px(sheetFitCell))
	if s.singleColumn() || s.Desc.Levels == 1 {
		cell *= 2
	}
	if trueSize && longest >= least {
		cell = min(longest, float64(s.Size.X))
	}
	// With too many columns to fit anyway, they scroll, and only the rows need to fit.
	smallest := newGrid(s, least/longest, trueSize)
	scrolls, _ := smallest.overflows()
	if scrolls {
		cell = min(cell, float64(s.px(sheetFitCell/2)))
	}
	for ; cell > least; cell = math.Floor(cell * shrink) {
		g := newGrid(s, cell/longest, trueSize)
		if across, down := g.overflows(); !down && (scrolls || !across) {
			return g
		}
	}
	return smallest
}

func newGrid(s Stage, zoom float64, trueSize bool) grid {
	g := grid{Stage: s, zoom: zoom, trueSize: trueSize, gap: s.px(sheetGap), across: Columns(s.Desc, 0)}
	g.area.Min = image.Pt(s.px(sheetGutter), s.px(sheetHeader))
	g.area.Max = s.Size.Sub(image.Pt(s.px(scrollBar), s.px(scrollBar)))
	g.cell = zoomedSize(s.Desc.Extent(0), zoom)
	g.cell.X = max(g.cell.X, s.px(sheetMinRow))
	rows := s.Desc.Levels
	levelsInRow := 1
	caption := 0
	if s.singleColumn() {
		g.area.Min = image.Pt(g.gap, g.gap)
		g.cell.X = max(g.cell.X, s.px(sheetCaptionWidth))
		g.across = clamp(g.area.Dx()/g.pitch(), 1, s.Desc.Levels)
		levelsInRow = g.across
		rows = (s.Desc.Levels + levelsInRow - 1) / levelsInRow
		caption = s.px(sheetCaption)
	}
	g.tops = make([]int, rows+1)
	for row := range rows {
		height := g.cell.Y
		if trueSize {
			height = zoomedSize(s.Desc.Extent(row*levelsInRow), zoom).Y
		}
		g.tops[row+1] = g.tops[row] + caption + max(height, s.px(sheetMinRow)) + g.gap
	}
	return g
}

// pitch returns the distance from one column to the next.
func (g grid) pitch() int { return g.cell.X + g.gap }

// content returns the size of all the cells together.
func (g grid) content() image.Point { return image.Pt(g.across*g.pitch(), g.tops[len(g.tops)-1]) }

func (g grid) overflows() (across, down bool) {
	size := g.content()
	return size.X > g.area.Dx(), size.Y > g.area.Dy()
}

// clamp keeps a scroll offset within the content.
func (g grid) clamp(scroll image.Point) image.Point {
	hidden := g.content().Sub(g.area.Size())
	return image.Pt(clamp(scroll.X, 0, max(hidden.X, 0)), clamp(scroll.Y, 0, max(hidden.Y, 0)))
}

// box returns a cell, caption included, before scrolling.
func (g grid) box(row, column int) image.Rectangle {
	left := column * g.pitch()
	return image.Rect(left, g.tops[row], left+g.cell.X, g.tops[row+1]-g.gap).Add(g.area.Min)
}

// addCell adds the surface at a place in the grid, if there is one and it is in sight.
func (g grid) addCell(l *Layout, row, column int, scroll image.Point, selected texture.Surface) {
	d := g.Desc
	box := g.box(row, column).Sub(scroll)
	level := row
	if g.singleColumn() {
		level = row*g.across + column
		column = 0
	}
	if level >= d.Levels || column >= Columns(d, level) || !box.Overlaps(g.area) {
		return
	}
	e := d.Extent(level)
	if g.singleColumn() {
		caption := levelName(level, e)
		if g.HandMade[level] {
			caption += " hand"
		}
		at := image.Pt((box.Min.X+box.Max.X)/2, box.Min.Y+g.px(sheetCaption)/2)
		l.addLabel(Label{Text: caption, At: at, Clip: g.area})
		box.Min.Y += g.px(sheetCaption)
	}
	place := Fitted(e, box)
	if g.trueSize || level == 0 {
		place = centred(e, g.zoom, box)
	}
	cell := place.Pixels()
	q := Quad{Surface: SurfaceAt(d, level, column), Rect: g.magnifier.over(place), Clip: cell.Intersect(g.area)}
	g.show(l, q)
	if q.Surface == selected {
		margin := g.px(selectionMargin)
		l.addBox(cell.Inset(-margin), g.area.Inset(-margin), Selection)
	}
}

func levelName(level int, e texture.Extent) string {
	return fmt.Sprintf("%d · %s", level, SizeName(e))
}

// shortFaceName names a face of a cube array, with the layer on the first face only.
func shortFaceName(s texture.Surface) string {
	if s.Face == 0 {
		return fmt.Sprintf("%d: %v", s.Layer, s.Face)
	}
	return s.Face.String()
}

func (g grid) addColumnNames(l *Layout, first, last int, scroll image.Point) {
	d := g.Desc
	header := image.Rect(g.area.Min.X-g.gap, 0, g.Size.X, g.area.Min.Y)
	// Where names would collide, only every so many columns has one.
	longest := d.ColumnName(SurfaceAt(d, 0, g.across-1))
	every := g.px(float64(len(longest))*sheetLetterWidth)/g.pitch() + 1
	name := d.ColumnName
	if every > 1 && d.Kind == texture.KindCube && d.Layers > 1 {
		every = 1
		name = shortFaceName
	}
	for column := first - first%every; column <= last; column += every {
		box := g.box(0, column).Sub(scroll)
		at := image.Pt((box.Min.X+box.Max.X)/2, header.Dy()/2)
		l.addLabel(Label{Text: name(SurfaceAt(d, 0, column)), At: at, Style: Strong, Clip: header})
	}
}

func (g grid) addLevelNames(l *Layout, scroll image.Point) {
	const lineHeight = 12
	gutter := image.Rect(0, g.area.Min.Y, g.area.Min.X, g.area.Max.Y)
	for level := range g.Desc.Levels {
		seen := g.box(level, 0).Sub(image.Pt(0, scroll.Y)).Intersect(g.area)
		if seen.Empty() {
			continue
		}
		at := image.Pt(gutter.Max.X-g.gap, (seen.Min.Y+seen.Max.Y)/2)
		l.addLabel(Label{Text: levelName(level, g.Desc.Extent(level)), At: at, Align: Right, Clip: gutter})
		if g.HandMade[level] {
			at.Y += g.px(lineHeight)
			l.addLabel(Label{Text: "hand-made", At: at, Align: Right, Style: Strong, Clip: gutter})
		}
	}
}

// A scroll bar's track is as long as the view, which shows a part of the content. All are lengths along one axis.

func (g grid) thumbLength(view, content int) int { return max(view*view/content, g.px(minThumbLength)) }

// thumb returns where on its track the thumb lies.
func (g grid) thumb(scroll, view, content int) (from, to int) {
	length := g.thumbLength(view, content)
	from = int(float64(scroll) / float64(content-view) * float64(view-length))
	return from, from + length
}

// scrollForThumbAt returns the offset that puts the thumb's middle at a place on its track.
func (g grid) scrollForThumbAt(at, view, content int) int {
	length := g.thumbLength(view, content)
	return int(float64(at-length/2) / float64(max(view-length, 1)) * float64(content-view))
}

func (g grid) addScrollBars(l *Layout, scroll image.Point) {
	all := image.Rectangle{Max: g.Size}
	inset := g.px(scrollBarInset)
	across, down := g.overflows()
	if across {
		from, to := g.thumb(scroll.X, g.area.Dx(), g.content().X)
		l.addBox(image.Rect(g.area.Min.X+from, g.area.Max.Y+inset, g.area.Min.X+to, g.Size.Y-inset), all, Thumb)
	}
	if down {
		from, to := g.thumb(scroll.Y, g.area.Dy(), g.content().Y)
		l.addBox(image.Rect(g.area.Max.X+inset, g.area.Min.Y+from, g.Size.X-inset, g.area.Min.Y+to), all, Thumb)
	}
}
