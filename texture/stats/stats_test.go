package stats

import (
	"math"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func TestAQuarterIsWhiteAndHalfIsClear(t *testing.T) {
	stripes := []formats.RGBA{{1, 1, 1, 1}, {0, 0, 0, 1}, {}, {}}
	for _, f := range []formats.Format{formats.R8G8B8A8Unorm, formats.R16G16B16A16Unorm, formats.R16G16B16A16Float} {
		of := sample.Draw(t, sample.Flat(f, 400, 300), func(_ texture.Surface, x, _ int) formats.RGBA {
			return stripes[x%len(stripes)]
		})
		s, err := Measure(t.Context(), of, []texture.Surface{{}}, 0.5)
		sample.Check(t, err)
		if s.Mean != (formats.RGBA{0.25, 0.25, 0.25, 0.5}) || s.Coverage != 0.5 || math.Abs(s.Brightness-0.5) > 1e-3 ||
			s.Histogram[1][255] != 30000 || s.Min[0] != 0 || s.Max[0] != 1 {
			t.Errorf("%v: mean %v, coverage %v, brightness %v", f, s.Mean, s.Coverage, s.Brightness)
		}
	}
}

func TestNaNAndInfinityAreCountedApart(t *testing.T) {
	values := []float32{-2, 6, float32(math.NaN()), float32(math.Inf(1))}
	of := sample.Draw(t, sample.Flat(formats.R32Float, 4, 1), func(_ texture.Surface, x, _ int) formats.RGBA {
		return formats.RGBA{values[x]}
	})
	s, err := Measure(t.Context(), of, []texture.Surface{{}}, 0.5)
	if err != nil || s.NaN != 1 || s.Infinite != 1 || s.Mean[0] != 2 || s.Low != -2 || s.High != 6 ||
		s.Histogram[0][0]+s.Histogram[0][255] != 2 {
		t.Errorf("%d NaN, %d infinite, mean %v, from %v to %v: %v", s.NaN, s.Infinite, s.Mean, s.Low, s.High, err)
	}
}
