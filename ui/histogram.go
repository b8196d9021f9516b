package ui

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
)

// histogram draws the colour channels as overlapping light, and alpha as a line.
type histogram struct {
	raster *canvas.Raster
	chart
}

type chart struct {
	summary  *stats.Summary
	channels [4]bool
	grey     bool
	theme    studioTheme
}

func newHistogram() *histogram {
	h := &histogram{}
	h.raster = canvas.NewRaster(func(width, height int) image.Image { return h.draw(width, height) })
	h.raster.SetMinSize(fyne.NewSize(0, 56))
	return h
}

func (h *histogram) show(s *stats.Summary, f formats.Format, hidden [4]bool, theme studioTheme) {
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
		columns[x] = math.Sqrt(float64(slices.Max(counts[first:max((x+1)*stats.Bins/width, first+1)])) / most)
	}
	return columns
}

func (c chart) draw(width, height int) *image.RGBA {
	out, empty := image.NewRGBA(image.Rect(0, 0, width, height)), c.theme.pick(shades{grey(0x1a), grey(0xff)})
	var heights [4][]float64
	for i := range formats.Alpha + 1 {
		heights[i] = c.heights(i, width)
	}
	for i := range width * height {
		x, y := i%width, float64(height-1-i/width)
		reach := func(channel formats.Channel) float64 { return math.Ceil(heights[channel][x] * float64(height)) }
		lit := func(channel formats.Channel) uint8 {
			if y < reach(channel) || c.grey && y < reach(formats.Red) {
				return 0xb8
			}
			return 0x30
		}
		colour := color.RGBA{lit(formats.Red), lit(formats.Green), lit(formats.Blue), 255}
		switch {
		case y == reach(formats.Alpha)-1:
			colour = c.theme.pick(text)
		case colour == grey(0x30):
			colour = empty
		}
		out.SetRGBA(x, i/width, colour)
	}
	return out
}
