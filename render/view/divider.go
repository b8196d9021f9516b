package view

import (
	"image"
)

// divider is an upright line that can be dragged. The zero value is in the middle.
type divider struct {
	offset    float64 // from the middle, in widths of the stage
	dragStart image.Point
	dragged   bool // the drag from dragStart moves it
}

func (d *divider) x(s Stage) int { return int((0.5 + d.offset) * float64(s.Size.X)) }

// near reports whether a pixel is within reach of the line, which ends at some row.
func (d *divider) near(s Stage, p image.Point, bottom int) bool {
	reach := s.px(8)
	return p.In(image.Rect(d.x(s)-reach, 0, d.x(s)+reach, bottom))
}

// drag takes one step of a drag if that began on the line, and reports whether it did.
func (d *divider) drag(s Stage, start, from, to image.Point, onLine func(Stage, image.Point) bool) bool {
	// The line moves away from start, so only a drag's first step can tell whether it began on it.
	if start == from || start != d.dragStart {
		d.dragStart = start
		d.dragged = onLine(s, start)
	}
	if d.dragged {
		d.offset = clamp(float64(to.X)/float64(s.Size.X), 0.01, 0.99) - 0.5
	}
	return d.dragged
}

// addGrip adds the handle in the middle of a line at some column.
func (l *Layout) addGrip(s Stage, x int, area image.Rectangle) {
	y := area.Dy() / 2
	l.addBox(image.Rect(x-s.px(4), y-s.px(16), x+s.px(5), y+s.px(16)), area, Handle)
}
