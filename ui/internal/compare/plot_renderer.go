package compare

import (
	"fmt"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// CreateRenderer implements [fyne.Widget].
func (p *Plot) CreateRenderer() fyne.WidgetRenderer { return &plotRenderer{plot: p} }

// plotRenderer makes its few shapes anew for each change.
type plotRenderer struct {
	plot    *Plot
	objects []fyne.CanvasObject
	frame   box
	taken   []box // by points and their labels
}

const (
	plotTextSize = 10
	pointRadius  = 4
)

// box is a rectangle.
type box struct {
	fyne.Position
	fyne.Size
}

func (b box) right() float32  { return b.X + b.Width }
func (b box) bottom() float32 { return b.Y + b.Height }

func (b box) overlaps(o box) bool {
	return b.X < o.right() && o.X < b.right() && b.Y < o.bottom() && o.Y < b.bottom()
}

func (b box) holds(o box) bool {
	return b.X <= o.X && o.right() <= b.right() && b.Y <= o.Y && o.bottom() <= b.bottom()
}

func (r *plotRenderer) Destroy()                     {}
func (r *plotRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *plotRenderer) MinSize() fyne.Size           { return fyne.NewSize(0, plotHeight) }

func (r *plotRenderer) Refresh() {
	r.Layout(r.plot.Size())
	canvas.Refresh(r.plot)
}

func (r *plotRenderer) Layout(size fyne.Size) {
	r.objects, r.taken = nil, nil
	r.frame = box{
		fyne.NewPos(marginLeft, marginTop),
		fyne.NewSize(size.Width-marginLeft-marginRight, size.Height-marginTop-marginBottom),
	}
	r.add(canvas.NewRectangle(theme.Color(theme.ColorNameInputBackground)), r.frame)
	if len(r.plot.points) == 0 {
		return
	}
	r.addQualityAxis()
	r.addSizeAxis()
	for i := 1; i < len(r.plot.trail); i++ {
		r.addLine(r.plot.PlaceOf(r.plot.trail[i-1]), r.plot.PlaceOf(r.plot.trail[i]), theme.ColorNamePrimary)
	}
	r.addPoints()
}

func (r *plotRenderer) add(o fyne.CanvasObject, b box) {
	o.Move(b.Position)
	o.Resize(b.Size)
	r.objects = append(r.objects, o)
}

func (r *plotRenderer) addLine(from, to fyne.Position, ink fyne.ThemeColorName) {
	line := canvas.NewLine(theme.Color(ink))
	line.Position1, line.Position2 = from, to
	r.objects = append(r.objects, line)
}

func newText(words string, ink fyne.ThemeColorName) (*canvas.Text, fyne.Size) {
	text := canvas.NewText(words, theme.Color(ink))
	text.TextSize = plotTextSize
	return text, text.MinSize()
}

func (r *plotRenderer) addQualityAxis() {
	const mostLines, gap = 5, 3
	tick := func(decibels float64, words string) {
		y := r.plot.PlaceOf(Point{Decibels: decibels}).Y
		r.addLine(fyne.NewPos(r.frame.X, y), fyne.NewPos(r.frame.right(), y), theme.ColorNameButton)
		text, size := newText(words, widgets.QuietText)
		r.add(text, box{fyne.NewPos(r.frame.X-gap-size.Width, y-size.Height/2), size})
	}
	s := r.plot.scale
	if s.hasExact {
		tick(math.Inf(1), "exact")
	}
	if !s.hasErrors() {
		return
	}
	step := math.Ceil((s.high-s.low)/decibelStep/(mostLines-1)) * decibelStep
	for decibels := s.low; decibels <= s.high; decibels += step {
		tick(decibels, fmt.Sprintf("%.0f dB", decibels))
	}
}

func (r *plotRenderer) addSizeAxis() {
	zero, size := newText("0", widgets.QuietText)
	r.add(zero, box{fyne.NewPos(r.frame.X+inset-size.Width/2, r.frame.bottom()), size})
	largest, size := newText(memory.Size(r.plot.scale.largest)+" zipped", widgets.QuietText)
	r.add(largest, box{fyne.NewPos(r.frame.right()-size.Width, r.frame.bottom()), size})
}

func (r *plotRenderer) inkOf(i int) fyne.ThemeColorName {
	switch {
	case r.plot.points[i].Marked:
		return theme.ColorNamePrimary
	case i == r.plot.hovered:
		return widgets.PlainText
	}
	return widgets.QuietText
}

func (r *plotRenderer) addPoints() {
	var first, rest []int
	for i, point := range r.plot.points {
		if point.Marked || i == r.plot.hovered {
			first = append(first, i)
		} else {
			rest = append(rest, i)
		}
	}
	for _, i := range slices.Concat(rest, first) { // the last lie on top
		r.addDot(i)
	}
	for _, i := range first {
		r.addLabel(i, true)
	}
	for _, i := range rest {
		r.addLabel(i, false)
	}
}

// addDot leaves a stale point hollow.
func (r *plotRenderer) addDot(i int) {
	point, ink := r.plot.points[i], theme.Color(r.inkOf(i))
	dot := &canvas.Circle{StrokeColor: ink, StrokeWidth: 1}
	if !point.Stale {
		dot.FillColor = ink
	}
	b := box{r.plot.PlaceOf(point).SubtractXY(pointRadius, pointRadius), fyne.NewSquareSize(2 * pointRadius)}
	r.add(dot, b)
	r.taken = append(r.taken, b)
}

// addLabel takes the first free place around a point. Without one the name shows only if it is needed.
func (r *plotRenderer) addLabel(i int, needed bool) {
	const gap = pointRadius + 2
	point := r.plot.points[i]
	text, size := newText(shortName(point.Format), r.inkOf(i))
	at := r.plot.PlaceOf(point)
	left, right := at.X-gap-size.Width, at.X+gap
	middle := min(max(at.X-size.Width/2, r.frame.X), r.frame.right()-size.Width-1)
	above, level, below := at.Y-pointRadius-size.Height, at.Y-size.Height/2, at.Y+pointRadius
	var inside []box
	for _, corner := range [][2]float32{
		{right, level},
		{left, level},
		{middle, above},
		{middle, below},
		{left, above},
		{right, below},
		{left, below},
		{right, above},
	} {
		if b := (box{fyne.NewPos(corner[0], corner[1]), size}); r.frame.holds(b) {
			inside = append(inside, b)
		}
	}
	free := slices.IndexFunc(inside, func(b box) bool { return !slices.ContainsFunc(r.taken, b.overlaps) })
	if len(inside) == 0 || free < 0 && !needed {
		return
	}
	b := inside[max(free, 0)]
	r.add(text, b)
	r.taken = append(r.taken, b)
}
