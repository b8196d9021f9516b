package view

import (
	"image"

	"github.com/texelier/texelier/texture"
)

// Sheet shows every surface at once: a row per level and a column per face, slice or layer, with each slice of a
// volume under the slices of level 0 that it covers. With only one level, or only one column, the cells run in reading
// order and fill the view.
// Zooming in magnifies the same part of every cell. The zero value fits the window, with all levels at equal size.
type Sheet struct {
	TrueSize bool // each level keeps its size relative to the first
	// SliceGrid shows one level of a texture that [HasSlices], in reading order. It is the level of the surface that
	// Layout or Reveal was given last.
	SliceGrid bool

	level     int
	zoom      float64 // of the cells, in pixels to a texel of level 0; 0 fits
	scroll    image.Point
	magnifier magnifier
}

// HasSlices reports whether a texture is a volume or an array of more than one slice or layer.
func HasSlices(d texture.Desc) bool { return d.Depth > 1 || d.Layers > 1 }

func (v *Sheet) arrangement(s Stage) arrangement {
	a := arrangement{Stage: s, trueSize: v.TrueSize}
	switch {
	case Columns(s.Desc, 0) == 1:
		a.order = wrappedLevels
	case s.Desc.Levels == 1 || v.SliceGrid && HasSlices(s.Desc):
		a.order = wrappedColumns
		a.level = min(v.level, s.Desc.Levels-1)
	}
	return a
}

// grid returns the geometry at the sheet's zoom.
func (v *Sheet) grid(s Stage) grid {
	if v.zoom > 0 {
		return v.arrangement(s).at(v.zoom)
	}
	return v.arrangement(s).fitted()
}

// Zoom returns the pixels that a texel of level 0 takes.
func (v *Sheet) Zoom(s Stage) float64 { return v.grid(s).zoom * v.magnifier.power() }

// Fit goes back to fitting the window.
func (v *Sheet) Fit() { *v = Sheet{TrueSize: v.TrueSize, SliceGrid: v.SliceGrid, level: v.level} }

// ZoomTo sets the zoom and keeps what is at a pixel in place. Up to the size that fits, it resizes the cells.
// Beyond that it magnifies within them.
func (v *Sheet) ZoomTo(s Stage, zoom float64, at image.Point) {
	cellZoom := v.grid(s).zoom
	fitZoom := v.arrangement(s).fitted().zoom
	if v.magnifier.power() == 1 && (zoom < cellZoom || cellZoom < fitZoom) {
		v.Resize(s, min(zoom, max(fitZoom, cellZoom))/cellZoom, at)
		return
	}
	x, y := 0.5, 0.5
	if q, ok := v.Layout(s, SurfaceAt(s.Desc, v.arrangement(s).level, 0)).At(at); ok {
		x, y = v.magnifier.cell(q.Rect).fraction(at)
	}
	v.magnifier.magnify(min(zoom, maxZoom*s.Scale)/cellZoom, x, y)
}

// Resize makes the cells larger or smaller by a factor, within limits, and keeps what is at a pixel in place.
func (v *Sheet) Resize(s Stage, factor float64, at image.Point) {
	before := v.grid(s)
	longest := float64(max(s.Desc.Width, s.Desc.Height))
	// One pixel to a texel can always be had.
	smallest := min(float64(s.px(sheetMinRow))/longest, 1)
	largest := max(float64(s.px(sheetMaxCell))/longest, 1)
	v.zoom = clamp(before.zoom*factor, smallest, largest)

	after := v.grid(s)
	pointer := at.Sub(before.area.Min)
	held := before.clamp(v.scroll).Add(pointer)
	from, to := before.content(), after.content()
	held.X = int(float64(held.X) * float64(to.X) / float64(from.X))
	held.Y = int(float64(held.Y) * float64(to.Y) / float64(from.Y))
	v.scroll = after.clamp(held.Sub(pointer))
}

// Pan moves the cells by some pixels, as far as they can scroll.
func (v *Sheet) Pan(s Stage, by image.Point) {
	g := v.grid(s)
	v.scroll = g.clamp(g.clamp(v.scroll).Sub(by))
}

// Overflows reports the directions in which the cells do not fit.
func (v *Sheet) Overflows(s Stage) (across, down bool) { return v.grid(s).overflows() }

// Drag takes one step of a drag that began at start. It pans the cells, or within them when they are magnified, or
// moves a scroll bar when it began on one.
func (v *Sheet) Drag(s Stage, start, from, to image.Point) {
	g := v.grid(s)
	across, down := g.overflows()
	v.scroll = g.clamp(v.scroll)
	switch {
	case across && start.Y >= g.area.Max.Y:
		v.scroll.X = g.scrollForThumbAt(to.X-g.area.Min.X, g.area.Dx(), g.content().X)
	case down && start.X >= g.area.Max.X:
		v.scroll.Y = g.scrollForThumbAt(to.Y-g.area.Min.Y, g.area.Dy(), g.content().Y)
	case v.magnifier.power() > 1 && start.In(g.area):
		size := g.largest()
		v.magnifier.move(float64(to.X-from.X)/float64(size.X), float64(to.Y-from.Y)/float64(size.Y))
	default:
		v.scroll = v.scroll.Sub(to.Sub(from))
	}
	v.scroll = g.clamp(v.scroll)
}

// Reveal scrolls a surface into sight, by as little as it can.
func (v *Sheet) Reveal(s Stage, surface texture.Surface) {
	v.level = surface.Level
	g := v.grid(s)
	span := g.span(surface)
	// A cell may lie anywhere in its span. One that is larger than the area shows its top left corner.
	v.scroll = g.clamp(image.Pt(
		clamp(v.scroll.X, span.Min.X+g.pitch()-g.area.Max.X, span.Max.X-g.cell.X-g.area.Min.X),
		clamp(v.scroll.Y, span.Max.Y+g.gap-g.area.Max.Y, span.Min.Y-g.area.Min.Y),
	))
}

// Layout places the cells in sight, so its cost does not grow with the number of slices. It outlines the selected one.
func (v *Sheet) Layout(s Stage, selected texture.Surface) Layout {
	v.level = selected.Level
	g := v.grid(s)
	g.magnifier = v.magnifier
	var l Layout
	if g.area.Empty() {
		return l
	}
	scroll := g.clamp(v.scroll)
	if g.order == table {
		g.addTable(&l, scroll, selected)
	} else {
		g.addWrapped(&l, scroll, selected)
	}
	g.addScrollBars(&l, scroll)
	return l
}
