package inspector

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/stats"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// histogram draws the colour channels as overlapping light, and alpha as a line.
type histogram struct {
	raster *canvas.Raster
	chart
}

// chart is all that the histogram's picture depends on.
type chart struct {
	summary  *stats.Summary
	channels [4]bool
	grey     bool
	theme    widgets.Theme
}

func newHistogram() *histogram {
	h := &histogram{}
	h.raster = canvas.NewRaster(func(width, height int) image.Image { return h.draw(width, height) })
	h.raster.SetMinSize(fyne.NewSize(0, 56))
	return h
}

func (h *histogram) show(s *stats.Summary, f formats.Format, hidden [4]bool, theme widgets.Theme) {
	c := chart{summary: s, grey: convert.IsGrey(f), theme: theme}
	for i := range formats.Alpha + 1 {
		c.channels[i] = f.Has(i) && !hidden[i]
	}
	if c != h.chart {
		h.chart = c
		h.raster.Refresh()
	}
}

// heights returns a channel's column heights from 0 to 1. Roots keep one spike from flattening the rest.
func (c chart) heights(channel formats.Channel, width int) []float64 {
	columns := make([]float64, width)
	if c.summary == nil || !c.channels[channel] {
		return columns
	}
	counts := c.summary.Histogram[channel][:]
	most := float64(max(slices.Max(counts), 1))
	for x := range columns {
		first := x * stats.Bins / width
		end := max((x+1)*stats.Bins/width, first+1)
		columns[x] = math.Sqrt(float64(slices.Max(counts[first:end])) / most)
	}
	return columns
}

// What a colour channel adds to a pixel that its column reaches, and to one that it does not.
const lit, unlit = 0xb8, 0x30

func (c chart) draw(width, height int) *image.RGBA {
	out := image.NewRGBA(image.Rect(0, 0, width, height))
	paper, ink := c.theme.Paper(), c.theme.Ink().Strong
	var heights [4][]float64
	for i := range formats.Alpha + 1 {
		heights[i] = c.heights(i, width)
	}
	for x := range width {
		top := func(channel formats.Channel) float64 { return math.Ceil(heights[channel][x] * float64(height)) }
		for y := range height {
			up := float64(height - 1 - y)
			light := func(channel formats.Channel) uint8 {
				if up < top(channel) || c.grey && up < top(formats.Red) {
					return lit
				}
				return unlit
			}
			colour := color.RGBA{R: light(formats.Red), G: light(formats.Green), B: light(formats.Blue), A: 255}
			switch {
			case up == top(formats.Alpha)-1:
				colour = ink
			case colour.R == unlit && colour.G == unlit && colour.B == unlit:
				colour = paper
			}
			out.SetRGBA(x, y, colour)
		}
	}
	return out
}
