package mip

import (
	"math"
	"slices"
)

// curves holds each filter's reach and shape, in texels of the smaller picture. A shape need not sum to 1.
// Box has none: it weighs by the area in common.
var curves = map[Filter]struct {
	reach float64
	shape func(x float64) float64
}{
	Box:      {0.5, nil},
	Triangle: {1, func(x float64) float64 { return 1 - x }},
	Mitchell: {2, mitchell},
	Kaiser:   {3, func(x float64) float64 { return sinc(x) * bessel(4*math.Sqrt(1-x*x/9)) }},
	Lanczos:  {3, func(x float64) float64 { return sinc(x) * sinc(x/3) }},
}

// mitchell is the cubic with B and C at a third.
func mitchell(x float64) float64 {
	if x < 1 {
		return (21*x-36)*x*x + 16
	}
	return ((-7*x+36)*x-60)*x + 32
}

func sinc(x float64) float64 {
	if x < 1e-9 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// bessel is the modified Bessel function of order 0.
func bessel(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; k < 16; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// taps says how one axis is resampled: texel i is count weights times the source from first[i] on.
type taps struct {
	first   []int32 // may lie outside the source
	weights []float32
	soft    []float32 // the weights that replace them where they would ring; see guardedSum
	count   int
	margin  int  // how far outside, at most
	halves  bool // each texel is the mean of the next two
}

// of returns the weights of texel i.
func (t *taps) of(i int) []float32 { return t.weights[i*t.count:][:t.count] }

func (t *taps) softOf(i int) []float32 { return t.soft[i*t.count:][:t.count] }

// rings reports whether any weight is negative.
func (t *taps) rings() bool {
	return slices.ContainsFunc(t.weights, func(w float32) bool { return w < 0 })
}

// addSoft fills in the soft weights: a triangle's, which every filter that rings reaches beyond.
func (t *taps) addSoft(from int) {
	if !t.rings() {
		t.soft = t.weights
		return
	}
	t.soft = make([]float32, len(t.weights))
	for i := range t.first {
		first, weights := weigh(Triangle, from, len(t.first), i)
		for k, w := range weights {
			at := min(max(int(first-t.first[i])+k, 0), t.count-1)
			t.softOf(i)[at] += w
		}
	}
}

// newTaps resamples an axis of from texels to one of to.
func newTaps(f Filter, from, to int) *taps {
	switch {
	case from == to || f == AutoFilter && from > to:
		f = Box
	case f == AutoFilter:
		f = Mitchell
	}
	t := &taps{first: make([]int32, to), halves: f == Box && from == 2*to}
	lists := make([][]float32, to)
	for i := range to {
		if from%to == 0 && i > 0 { // every texel has the weights of the first
			t.first[i] = t.first[0] + int32(i*(from/to))
			lists[i] = lists[0]
		} else {
			t.first[i], lists[i] = weigh(f, from, to, i)
		}
		t.count = max(t.count, len(lists[i]))
	}
	t.weights = make([]float32, to*t.count)
	for i, list := range lists {
		copy(t.of(i), list)
		t.margin = max(t.margin, -int(t.first[i]), int(t.first[i])+t.count-from)
	}
	return t
}

// weigh returns the weights of one texel, without zeros at either end, and the source texel of the first.
func weigh(f Filter, from, to, i int) (first int32, weights []float32) {
	if f == Nearest {
		return int32(nearest(from, to, i)), []float32{1}
	}
	low, exact := sampleCurve(f, from, to, i)
	weights = normalise(exact)
	skip := slices.IndexFunc(weights, func(w float32) bool { return w != 0 })
	for weights[len(weights)-1] == 0 {
		weights = weights[:len(weights)-1]
	}
	return int32(low + skip), weights[skip:]
}

// sampleCurve lays a filter over the middle of texel i, and returns its value at each source texel from low on.
func sampleCurve(f Filter, from, to, i int) (low int, values []float64) {
	curve := curves[f]
	centre := float64((2*i+1)*from) / float64(2*to)
	width := float64(from) / float64(to)
	if f != Box {
		width = max(width, 1)
	}
	low = int(math.Floor(centre - curve.reach*width))
	for j := low; float64(j) < centre+curve.reach*width; j++ {
		distance := math.Abs(float64(j)+0.5-centre) / width
		var value float64
		switch {
		case f == Box:
			common := min((j+1)*to, (i+1)*from) - max(j*to, i*from)
			value = float64(max(common, 0))
		case distance < curve.reach:
			value = curve.shape(distance)
		}
		values = append(values, value)
	}
	return low, values
}

// normalise returns weights that are whole 2^-20ths, so that they sum to exactly 1 and do not depend on how a
// processor rounds. Each takes up the rounding error of those before it.
func normalise(exact []float64) (weights []float32) {
	const unit = 1 << 20
	var total float64
	for _, w := range exact {
		total += w
	}
	var sum, given float64
	for _, w := range exact {
		sum += w
		step := math.Round(sum/total*unit) - given
		weights = append(weights, float32(step/unit))
		given += step
	}
	return weights
}
