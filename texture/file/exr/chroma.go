package exr

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
)

// chromaticities has x and y of red, green, blue and white.
type chromaticities [4]struct{ X, Y float32 }

// bt709 is what a file has unless it says otherwise. sRGB has the same.
var bt709 = chromaticities{{0.64, 0.33}, {0.3, 0.6}, {0.15, 0.06}, {0.3127, 0.329}}

func (c chromaticities) areSRGB() bool {
	const slack = 0.005
	for i, point := range c {
		if math.Hypot(float64(point.X-bt709[i].X), float64(point.Y-bt709[i].Y)) > slack {
			return false
		}
	}
	return true
}

// luminances returns the share that red, green and blue have in that of white.
func (c chromaticities) luminances() (shares [3]float32) {
	white := c[3]
	var total float32
	for i := range shares {
		// A primary weighs as much as the triangle that white makes with the other two.
		a, b := c[(i+1)%3], c[(i+2)%3]
		area := float32((a.X-white.X)*(b.Y-white.Y)) - float32((b.X-white.X)*(a.Y-white.Y))
		shares[i] = float32(area * c[i].Y)
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// fromChroma turns texels of RY, Y and BY into colours. RY is (R-Y)/Y, and BY likewise.
func fromChroma(texels []formats.RGBA, shares [3]float32) {
	for i, t := range texels {
		luminance := t[formats.Green]
		red := float32((t[formats.Red] + 1) * luminance)
		blue := float32((t[formats.Blue] + 1) * luminance)
		green := (luminance - float32(red*shares[0]) - float32(blue*shares[2])) / shares[1]
		texels[i] = formats.RGBA{red, green, blue, t[formats.Alpha]}
	}
}

// sparsePlane is all the samples of a channel that has one only for some pixels.
type sparsePlane struct {
	values []float32
	size   image.Point
	first  image.Point // the pixel of the first sample
	step   image.Point
}

func newSparsePlane(c channel, data image.Rectangle) *sparsePlane {
	p := &sparsePlane{step: c.step()}
	p.size.X, p.size.Y = c.size(data)
	p.values = make([]float32, p.size.X*p.size.Y)
	toMultiple := func(v, step int) int { return v + (-v%step+step)%step }
	p.first = image.Pt(toMultiple(data.Min.X, p.step.X), toMultiple(data.Min.Y, p.step.Y))
	return p
}

// at blends the samples round a pixel.
func (p *sparsePlane) at(pixel image.Point) float32 {
	if len(p.values) == 0 {
		return 0
	}
	between := func(offset, step, count int) (low, high int, share float32) {
		offset = max(offset, 0)
		return min(offset/step, count-1), min(offset/step+1, count-1), float32(offset%step) / float32(step)
	}
	left, right, across := between(pixel.X-p.first.X, p.step.X, p.size.X)
	top, bottom, down := between(pixel.Y-p.first.Y, p.step.Y, p.size.Y)
	blend := func(a, b, share float32) float32 {
		if share == 0 {
			return a // even beside an infinity
		}
		return a + float32((b-a)*share)
	}
	above, below := p.values[top*p.size.X:], p.values[bottom*p.size.X:]
	return blend(blend(above[left], above[right], across), blend(below[left], below[right], across), down)
}
