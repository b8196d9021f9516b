package view

import (
	"image"
	"math"

	"github.com/texelier/texelier/texture"
)

// Sizes in interface units.
const (
	sheetGap          = 6   // between cells
	sheetGutter       = 108 // for the levels' names
	sheetHeader       = 22  // for the columns' names, or the title
	sheetCaption      = 18  // over each cell in reading order
	sheetCaptionWidth = 88  // of a level's
	sheetMinCell      = 34  // below this, fitting gives way to scrolling
	sheetMinRow       = 18  // which is also where it does for a grid of slices
	sheetFitCell      = 256 // where fitting a table starts from
	sheetScrollCell   = 96  // of a grid of slices that cannot fit
	sheetMaxCell      = 1024
)

// order is how a sheet's surfaces follow each other.
type order uint8

const (
	table          order = iota // a row for each level, with its faces, slices or layers across
	wrappedLevels               // the levels in reading order, when each is one surface
	wrappedColumns              // the faces, slices or layers of one level in reading order
)

// arrangement is what decides a sheet's geometry, apart from the zoom.
type arrangement struct {
	Stage
	order    order
	level    int // that wrappedColumns shows
	trueSize bool
}

// grid is a sheet's geometry at one zoom. Its columns are equally wide, and its rows may differ in height.
type grid struct {
	arrangement
	zoom       float64
	magnifier  magnifier
	area       image.Rectangle // where cells show
	origin     image.Point     // of the first cell, before scrolling
	gap        int
	cell       image.Point // of the largest level that shows
	across     int         // cells in a row
	rows       int
	rowPitch   int   // from one row to the next, unless there are tops
	tops       []int // of each row, and of the end, where rows differ in height
	shortNames bool  // the captions have no room for words
}

// fitted shrinks the cells a little at a time until they all show, or are as small as they get.
func (a arrangement) fitted() grid {
	const shrink = 0.97
	longest := float64(max(a.Desc.Width, a.Desc.Height))
	least := float64(a.px(sheetMinCell))
	cell := float64(a.px(sheetFitCell))
	if a.order != table {
		cell = float64(min(max(a.Size.X, a.Size.Y), a.px(sheetMaxCell)))
	}
	if a.trueSize && longest >= least {
		cell = min(longest, float64(a.Size.X))
	}
	if a.order == wrappedColumns {
		least = float64(a.px(sheetMinRow))
	}
	smallest := a.at(least / longest)
	scrollsAcross, scrollsDown := smallest.overflows()
	if scrollsDown && a.order == wrappedColumns { // too many to fit anyway, so they may as well be legible
		return a.at(min(cell, float64(a.px(sheetScrollCell))) / longest)
	}
	if scrollsAcross { // too many columns to fit anyway, so only the rows need to
		cell = min(cell, float64(a.px(sheetFitCell/2)))
	}
	for ; cell > least; cell = math.Floor(cell * shrink) {
		g := a.at(cell / longest)
		if across, down := g.overflows(); !down && (scrollsAcross || !across) {
			return g
		}
	}
	return smallest
}

// at returns the geometry at a zoom.
func (a arrangement) at(zoom float64) grid {
	g := grid{arrangement: a, zoom: zoom, gap: a.px(sheetGap)}
	g.area.Max = a.Size.Sub(image.Pt(a.px(scrollBar), a.px(scrollBar)))
	g.cell = g.largest()
	g.cell.X = max(g.cell.X, a.px(sheetMinRow))
	if a.order != table {
		g.wrap()
		return g
	}
	g.area.Min = image.Pt(a.px(sheetGutter), a.px(sheetHeader))
	g.origin = g.area.Min
	g.across, g.rows = Columns(a.Desc, 0), a.Desc.Levels
	g.measureRows(0, 1)
	return g
}

// largest returns the size of the largest picture.
func (g grid) largest() image.Point {
	if g.trueSize {
		return zoomedSize(g.Desc.Extent(g.level), g.zoom)
	}
	return zoomedSize(g.Desc.Extent(0), g.zoom)
}

// wrap lays the cells out in reading order, in the middle of the room that they leave.
func (g *grid) wrap() {
	g.area.Min = image.Pt(g.px(scrollBar), g.gap)
	if g.hasTitle() {
		g.area.Min.Y = g.px(sheetHeader)
	}
	if g.order == wrappedLevels {
		g.cell.X = max(g.cell.X, g.px(sheetCaptionWidth))
	} else {
		last := g.lastSurface(g.level)
		g.cell.X = max(g.cell.X, g.textWidth(shortColumnName(g.Desc, last)))
		g.shortNames = g.textWidth(g.Desc.ColumnName(last)) > g.cell.X
	}
	g.across = g.evenRow(clamp(g.area.Dx()/g.pitch(), 1, g.count()))
	g.rows = divideUp(g.count(), g.across)
	g.measureRows(g.px(sheetCaption), g.across)

	spare := g.area.Size().Sub(g.content())
	g.origin = g.area.Min
	if spare.X > 0 {
		g.origin.X += (spare.X + g.gap) / 2 // the content ends with a gap
	}
	g.origin.Y += max(spare.Y, 0) / 2
}

// evenRow returns how many cells to put in a row that has room for some: whole cubes or equal parts of one, and
// no more than it takes for the same number of rows.
func (g grid) evenRow(room int) int {
	group := g.Desc.Faces()
	switch {
	case g.order == wrappedLevels && g.trueSize: // a level that moves down makes its new row higher
		return room
	case room < group:
		return min(room, group/2)
	}
	groups := g.count() / group
	return divideUp(groups, divideUp(groups, room/group)) * group
}

func divideUp(n, by int) int { return (n + by - 1) / by }

// measureRows gives each row the height of its first cell, and of a caption.
func (g *grid) measureRows(caption, levelsInRow int) {
	pitch := func(height int) int { return caption + max(height, g.px(sheetMinRow)) + g.gap }
	if !g.trueSize || g.order == wrappedColumns {
		g.rowPitch = pitch(g.cell.Y)
		return
	}
	g.tops = make([]int, g.rows+1)
	for row := range g.rows {
		g.tops[row+1] = g.tops[row] + pitch(zoomedSize(g.Desc.Extent(row*levelsInRow), g.zoom).Y)
	}
}

// hasTitle reports whether one level of several shows.
func (a arrangement) hasTitle() bool { return a.order == wrappedColumns && a.Desc.Levels > 1 }

// count returns how many cells run in reading order.
func (a arrangement) count() int {
	if a.order == wrappedLevels {
		return a.Desc.Levels
	}
	return Columns(a.Desc, a.level)
}

// pitch returns the distance from one column to the next.
func (g grid) pitch() int { return g.cell.X + g.gap }

// top returns how far a row lies below the first. It also takes the row after the last.
func (g grid) top(row int) int {
	if g.tops != nil {
		return g.tops[row]
	}
	return row * g.rowPitch
}

// content returns the size of all the cells together.
func (g grid) content() image.Point { return image.Pt(g.across*g.pitch(), g.top(g.rows)) }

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
	return image.Rect(left, g.top(row), left+g.cell.X, g.top(row+1)-g.gap).Add(g.origin)
}

// span returns the room that a surface has, before scrolling. That is one cell, except that in a table a slice has
// the width of all the slices of level 0 that it covers.
func (g grid) span(s texture.Surface) image.Rectangle {
	column := Column(g.Desc, s)
	switch g.order {
	case wrappedLevels:
		return g.box(s.Level/g.across, s.Level%g.across)
	case wrappedColumns:
		return g.box(column/g.across, column%g.across)
	}
	width, columns := g.content().X, Columns(g.Desc, s.Level)
	r := g.box(s.Level, 0)
	r.Min.X = g.origin.X + column*width/columns
	r.Max.X = g.origin.X + (column+1)*width/columns - g.gap
	return r
}
