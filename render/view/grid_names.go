package view

import (
	"fmt"
	"image"
	"strconv"

	"github.com/texelier/texelier/texture"
)

// What a sheet writes beside its cells.

const sheetLetterWidth = 6 // roughly, in interface units

func (s Stage) textWidth(text string) int { return s.px(float64(len(text)) * sheetLetterWidth) }

func levelName(level int, e texture.Extent) string {
	return fmt.Sprintf("%d · %s", level, SizeName(e))
}

// shortColumnName is Desc.ColumnName without its words.
func shortColumnName(d texture.Desc, s texture.Surface) string {
	name := strconv.Itoa(s.Slice)
	switch {
	case d.Kind == texture.KindCube:
		name = s.Face.String()
	case d.Kind != texture.KindVolume:
		return strconv.Itoa(s.Layer)
	}
	if d.Layers > 1 {
		return fmt.Sprintf("%d: %s", s.Layer, name)
	}
	return name
}

// lastSurface returns the surface of a level that has the longest name.
func (s Stage) lastSurface(level int) texture.Surface {
	return SurfaceAt(s.Desc, level, Columns(s.Desc, level)-1)
}

// caption returns what stands over a cell in reading order. Where one cell's name is too long, all are short.
func (g grid) caption(s texture.Surface) string {
	switch {
	case g.order == wrappedLevels && g.HandMade[s.Level]:
		return levelName(s.Level, g.Desc.Extent(s.Level)) + " hand"
	case g.order == wrappedLevels:
		return levelName(s.Level, g.Desc.Extent(s.Level))
	case g.shortNames:
		return shortColumnName(g.Desc, s)
	}
	return g.Desc.ColumnName(s)
}

// addTitle says which level a grid of slices is of.
func (g grid) addTitle(l *Layout) {
	title := "Level " + levelName(g.level, g.Desc.Extent(g.level))
	if g.HandMade[g.level] {
		title += " · hand-made"
	}
	header := image.Rect(0, 0, g.Size.X, g.area.Min.Y)
	l.addLabel(Label{Text: title, At: middle(header), Style: Strong, Clip: header})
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
	every := g.textWidth(longest)/g.pitch() + 1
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
