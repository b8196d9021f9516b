package convert_test

import (
	"math"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

func TestABrightTexelKeepsItsEnergyAndGetsNoRing(t *testing.T) {
	const side, sky, sun = 32, 0.5, 1000
	d := sample.Flat(formats.R32G32B32A32Float, side, side)
	source := sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		if x == 15 && y == 16 {
			return formats.RGBA{sun, sun, sun, 1}
		}
		return formats.RGBA{sky, sky, sky, 1}
	})
	const wantMean = sky + (sun-sky)/(side*side)
	for _, filter := range []mip.Filter{mip.Mitchell, mip.Kaiser, mip.Lanczos} {
		for _, size := range []int{8, 16, 80} {
			o := convert.Options{Width: size, Height: size, Settings: mip.Settings{Purpose: mip.Color, Filter: filter}}
			darkest, mean := math.Inf(1), 0.0
			for _, texel := range sample.Texels(t, converted(t, source, o)) {
				darkest = min(darkest, float64(texel[formats.Red]))
				mean += float64(texel[formats.Red]) / float64(size*size)
			}
			if darkest < 0.99*sky || math.Abs(mean/wantMean-1) > 0.05 {
				t.Errorf("%v to %d: the darkest is %g and the mean %g, want %g and %g",
					filter, size, darkest, mean, sky, wantMean)
			}
		}
	}
}
