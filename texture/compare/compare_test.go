package compare

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func measured(t *testing.T, a, b *texture.Texture) Report {
	t.Helper()
	r, err := Measure(t.Context(), a, b, Options{})
	sample.Check(t, err)
	return r
}

func TestKnownErrors(t *testing.T) {
	d := sample.Flat(formats.R8G8B8A8Unorm, 1500, 101)
	a := sample.Solid(t, d, sample.Byte(100, 100, 100, 255))
	b := sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		return sample.Byte(101, 90+20*((x+y)%2), 100, 255)
	})
	e := measured(t, a, b).Total
	// One step is 20 log10(255) dB. With equal means, SSIM is C2 / (variance + C2), where C2 is 7.65².
	for name, c := range map[string]struct{ got, want float64 }{
		"red PSNR":   {e[0].PSNR(), 48.1308},
		"green PSNR": {e[1].PSNR(), 28.1308},
		"green SSIM": {e[1].SSIM(), 58.5225 / 158.5225},
		"green max":  {e[1].Max * 255, 10},
		"blue SSIM":  {e[2].SSIM(), 1},
		"all":        {e.All().RMS() * 255, math.Sqrt(101.0 / 4)},
	} {
		if math.Abs(c.got-c.want) > 1e-3 {
			t.Errorf("%s is %v, want %v", name, c.got, c.want)
		}
	}
	difference, err := Difference(a, b, Options{})
	sample.Check(t, err)
	if !math.IsInf(e[2].PSNR(), 1) || sample.Bytes8(t, difference, sample.Level(0))[7] != (formats.RGBA8{1, 10, 0, 0}) {
		t.Errorf("blue has %v dB, or the difference is wrong", e[2].PSNR())
	}
}

func TestATextureEqualsItself(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, f := range []formats.Format{formats.BC7Unorm, formats.R16G16B16A16Float, formats.R8Snorm, formats.L8} {
		for range 20 {
			noise := sample.Noise(t, sample.Shape(f, rng), rng)
			r := measured(t, noise, noise)
			all := r.Total.All()
			if all.Max != 0 || !(all.SSIM() > 0.999) || all.windows == 0 ||
				!slices.Equal(r.Surfaces, slices.Collect(noise.Desc().Surfaces())) {
				t.Fatalf("%+v gives %+v", noise.Desc(), all)
			}
		}
	}
}

func TestWhatIsCompared(t *testing.T) {
	solid := func(f formats.Format, v formats.RGBA) *texture.Texture {
		return sample.Solid(t, sample.Flat(f, 4, 4), v)
	}
	colour := solid(formats.R8G8B8A8Unorm, sample.Byte(0, 255, 188, 255))
	r := measured(t, colour, solid(formats.BC5Snorm, formats.RGBA{-1, 1}))
	if r.Total.All().Max != 0 || len(r.Channels) != 3 {
		t.Errorf("signed against unsigned gives %+v", r)
	}
	most := measured(t, colour, solid(formats.R32G32B32Float, formats.RGBA{0, 1, 0.50289})).Total.All().Max
	if most > 1e-4 {
		t.Errorf("light against its codes differs by %v", most)
	}
	_, err := Measure(t.Context(), colour, sample.Solid(t, sample.Flat(formats.L8, 4, 8), formats.RGBA{}), Options{})
	if err == nil {
		t.Error("two sizes were compared")
	}
}

func TestAnAlphaTestLeavesHiddenColourOut(t *testing.T) {
	flat := sample.Flat(formats.R32G32B32A32Float, 4, 4)
	for alpha, want := range map[float32]float64{0.25: 0, 0.75: 1} {
		a := sample.Solid(t, flat, formats.RGBA{1, 0, 0, 0})
		b := sample.Solid(t, flat, formats.RGBA{0, 0, 0, alpha})
		r, err := Measure(t.Context(), a, b, Options{AlphaTest: 0.5})
		sample.Check(t, err)
		if r.Total[formats.Red].Max != want || r.Total[formats.Alpha].Max != float64(alpha) {
			t.Errorf("with alpha %v: %+v", alpha, r.Total)
		}
	}
}

func TestInfinityIsNoLargeNumber(t *testing.T) {
	flat := sample.Flat(formats.R32Float, 1, 1)
	large := sample.Solid(t, flat, formats.RGBA{1e9})
	infinite := sample.Solid(t, flat, formats.RGBA{float32(math.Inf(1))})
	if measured(t, large, infinite).Total.All().Max == 0 {
		t.Error("they are the same")
	}
}
