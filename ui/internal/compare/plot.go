package compare

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Point is a format on a [Plot].
type Point struct {
	Format   formats.Format
	Bytes    int64   // zipped
	Decibels float64 // infinite without any error
	Marked   bool    // it is B
	Stale    bool    // its figures are being measured again
}

// Plot sets the zipped size of formats against their quality. Each is a point to click.
type Plot struct {
	widget.BaseWidget
	points, trail []Point
	scale         scale
	hovered       int
	picked        func(formats.Format)
	hint          widgets.Hinter
}

const (
	noPoint    = -1
	plotHeight = 150
	// The margins leave room for the figures of the axes.
	marginLeft, marginRight, marginTop, marginBottom = 38, 4, 2, 16
	// inset keeps points off the frame.
	inset = 9
)

// NewPlot returns a plot without points.
func NewPlot(hint widgets.Hinter, picked func(formats.Format)) *Plot {
	p := &Plot{hovered: noPoint, picked: picked, hint: hint}
	p.ExtendBaseWidget(p)
	return p
}

// Set replaces the points, and the trail: a line through the places that the marked one has had.
func (p *Plot) Set(points, trail []Point) {
	if !slices.Equal(points, p.points) || !slices.Equal(trail, p.trail) {
		p.points, p.trail = points, trail
		p.scale = scaleFor(slices.Concat(points, trail))
		p.Refresh()
	}
}

// Points returns those that show, which must not be changed.
func (p *Plot) Points() []Point { return p.points }

// PlaceOf returns where a point is drawn.
func (p *Plot) PlaceOf(point Point) fyne.Position {
	across, up := p.scale.across(point.Bytes), p.scale.up(point.Decibels)
	width := p.Size().Width - marginLeft - marginRight - 2*inset
	height := p.Size().Height - marginTop - marginBottom - 2*inset
	return fyne.NewPos(marginLeft+inset+across*width, marginTop+inset+(1-up)*height)
}

// pointAt returns the nearest point within reach. Of those on one spot it takes another than the marked one, so
// that clicks get to both.
func (p *Plot) pointAt(at fyne.Position) int {
	const reach, markedYields = 16, 1.5
	nearest, least := noPoint, float64(reach)
	for i, point := range p.points {
		way := p.PlaceOf(point).Subtract(at)
		distance := math.Hypot(float64(way.X), float64(way.Y))
		if point.Marked {
			distance += markedYields
		}
		if distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}

// Tapped picks a format.
func (p *Plot) Tapped(e *fyne.PointEvent) {
	if i := p.pointAt(e.Position); i != noPoint {
		p.picked(p.points[i].Format)
	}
}

// MouseIn shows the hint.
func (p *Plot) MouseIn(e *desktop.MouseEvent) {
	p.hint("Zipped size against quality: up and to the left is better. Click a point to see it as B")
	p.MouseMoved(e)
}

// MouseMoved lights the point that a click would pick.
func (p *Plot) MouseMoved(e *desktop.MouseEvent) { p.hover(p.pointAt(e.Position)) }

// MouseOut clears the hint.
func (p *Plot) MouseOut() {
	p.hint("")
	p.hover(noPoint)
}

func (p *Plot) hover(point int) {
	if point != p.hovered {
		p.hovered = point
		p.Refresh()
	}
}

// scale is the ranges of the axes. Sizes start at 0.
type scale struct {
	largest   int64
	low, high float64 // decibels
	// hasExact is set if points without error have a line of their own, above the others.
	hasExact bool
}

// decibelStep is what the ends of the axis are rounded to, so that it seldom moves.
const decibelStep = 5

func scaleFor(points []Point) scale {
	s := scale{largest: 1, low: math.Inf(1), high: math.Inf(-1)}
	for _, p := range points {
		s.largest = max(s.largest, p.Bytes)
		if math.IsInf(p.Decibels, 1) {
			s.hasExact = true
			continue
		}
		s.low = min(s.low, math.Floor(p.Decibels/decibelStep)*decibelStep)
		s.high = max(s.high, (math.Floor(p.Decibels/decibelStep)+1)*decibelStep)
	}
	return s
}

// hasErrors reports whether low and high mean anything.
func (s scale) hasErrors() bool { return s.low < s.high }

// across and up return places from 0 to 1.
func (s scale) across(bytes int64) float32 { return float32(bytes) / float32(max(s.largest, 1)) }

func (s scale) up(decibels float64) float32 {
	const belowExact = 0.85
	if math.IsInf(decibels, 1) {
		return 1
	}
	share := float32((decibels - s.low) / (s.high - s.low))
	if s.hasExact {
		return share * belowExact
	}
	return share
}
