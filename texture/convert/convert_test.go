package convert_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/simd"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

const rgba8 = formats.R8G8B8A8Unorm

func converted(tb testing.TB, t *texture.Texture, o convert.Options) *texture.Texture {
	tb.Helper()
	made, err := convert.Convert(context.Background(), t, o)
	sample.Check(tb, err)
	return made.Texture
}

func chain(p mip.Purpose, f mip.Filter) convert.Options {
	return convert.Options{Levels: convert.FullChain, Settings: mip.Settings{Purpose: p, Filter: f}}
}

// checker alternates two texels.
func checker(t *testing.T, d texture.Desc, a, b formats.RGBA) *texture.Texture {
	t.Helper()
	return sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		if (x+y)%2 == 0 {
			return a
		}
		return b
	})
}

// masked has a colour where a test holds, and zeros elsewhere.
func masked(t *testing.T, d texture.Desc, colour formats.RGBA, holds func(x, y int) bool) *texture.Texture {
	t.Helper()
	return sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		if holds(x, y) {
			return colour
		}
		return formats.RGBA{}
	})
}

// wantAll checks every texel of a level, to within a tolerance in 255ths.
func wantAll(t *testing.T, made *texture.Texture, level int, want formats.RGBA8, within int) {
	t.Helper()
	for _, got := range sample.Bytes8(t, made, sample.Level(level)) {
		for c := range got {
			if miss := int(got[c]) - int(want[c]); max(miss, -miss) > within {
				t.Fatalf("level %d of %v has %v, want %v", level, made.Desc().Format, got, want)
			}
		}
	}
}

func TestLabelsNeverChangeValues(t *testing.T) {
	grey := sample.Solid(t, sample.Flat(rgba8, 4, 4), sample.Byte(128, 128, 128, 255))
	for _, f := range []formats.Format{
		formats.B8G8R8A8Unorm, formats.R8G8B8A8SRGB, formats.B8G8R8A8SRGB, formats.BC7SRGB,
	} {
		wantAll(t, converted(t, grey, convert.Options{Format: f}), 0, formats.RGBA8{128, 128, 128, 255}, 0)
	}
	blocks := sample.Noise(t, sample.Flat(formats.BC1SRGB, 16, 8), rand.New(rand.NewPCG(1, 1)))
	made := converted(t, blocks, convert.Options{Format: formats.BC1Unorm})
	if !bytes.Equal(sample.Stored(t, made), sample.Stored(t, blocks)) {
		t.Error("relabelling changed the blocks")
	}
}

func TestCheckerAveragesAsLightOrAsData(t *testing.T) {
	for _, f := range []formats.Format{rgba8, formats.R16G16B16A16Unorm, formats.BC1Unorm} {
		src := checker(t, sample.Flat(f, 8, 8), sample.Byte(0, 0, 0, 255), sample.Byte(255, 255, 255, 255))
		slack := 0
		if f.Class() == formats.Compressed {
			slack = 1
		}
		wantAll(t, converted(t, src, chain(mip.Color, mip.Box)), 1, formats.RGBA8{188, 188, 188, 255}, slack)
		wantAll(t, converted(t, src, chain(mip.Data, mip.Box)), 1, formats.RGBA8{128, 128, 128, 255}, slack)
	}
}

func TestClearColourSurvives(t *testing.T) {
	src := sample.Solid(t, sample.Flat(rgba8, 16, 12), sample.Byte(255, 0, 0, 0))
	for _, p := range []mip.Purpose{mip.AutoPurpose, mip.Color, mip.Cutout, mip.Data} {
		for _, f := range mip.Filters() {
			made := converted(t, src, chain(p, f))
			for level := range 5 {
				wantAll(t, made, level, formats.RGBA8{255, 0, 0, 0}, 0)
			}
		}
	}
}

func TestNoDarkHalo(t *testing.T) {
	src := checker(t, sample.Flat(rgba8, 4, 4), sample.Byte(0, 255, 0, 255), formats.RGBA{})
	wantAll(t, converted(t, src, chain(mip.Color, mip.Box)), 1, formats.RGBA8{0, 255, 0, 128}, 0)
	wantAll(t, converted(t, src, chain(mip.Data, mip.Box)), 1, formats.RGBA8{0, 128, 0, 128}, 0)
}

func TestCoverageIsKept(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	masks := map[string]func(x, y float64) bool{
		"specks": func(_, _ float64) bool { return rng.Float64() < 0.3 },
		"blobs":  func(x, y float64) bool { return math.Sin(x/3+2*math.Sin(y/7))*math.Cos(y/2+math.Sin(x/11)) > 0.26 },
	}
	for _, name := range []string{"specks", "blobs"} {
		src := masked(t, sample.Flat(rgba8, 256, 256), formats.RGBA{0, 0.5, 0, 1}, func(x, y int) bool {
			return masks[name](float64(x), float64(y))
		})
		for _, f := range []formats.Format{rgba8, formats.BC1Unorm, formats.BC3Unorm, formats.BC7Unorm} {
			for _, threshold := range []float32{0.5, 0.8} {
				o := chain(mip.Cutout, mip.AutoFilter)
				o.Format = f
				o.Threshold = threshold
				want := coverage(t, src, 0, threshold)
				made := converted(t, src, o)
				for level := range 5 {
					if got := coverage(t, made, level, threshold); math.Abs(got-want) > 0.03 {
						t.Errorf("%s in %v at %v: level %d covers %.3f, want %.3f",
							name, f, threshold, level, got, want)
					}
				}
			}
		}
	}
}

func coverage(t *testing.T, of *texture.Texture, level int, threshold float32) float64 {
	t.Helper()
	texels := sample.Bytes8(t, of, sample.Level(level))
	passing := 0
	for _, texel := range texels {
		if float32(texel[formats.Alpha])/255 >= threshold {
			passing++
		}
	}
	return float64(passing) / float64(len(texels))
}

func TestCutoutBleedsIntoClearTexels(t *testing.T) {
	src := masked(t, sample.Flat(rgba8, 32, 32), formats.RGBA{0, 1, 0, 1}, func(x, _ int) bool { return x < 5 })
	made := converted(t, src, chain(mip.Cutout, mip.Box))
	if got := sample.Bytes8(t, made, sample.Level(0))[31]; got != (formats.RGBA8{0, 255, 0, 0}) {
		t.Errorf("a clear texel is %v", got)
	}
}

func TestNormalsAreRenormalised(t *testing.T) {
	for f, want := range map[formats.Format]formats.RGBA{
		formats.R8G8B8A8Snorm:     {0, 0, 1, 1},
		formats.R16G16B16A16Float: {0, 0, 1, 1},
		formats.R8G8Snorm:         {0, 0, 0, 1},
		rgba8:                     {0.5, 0.5, 1, 1},
	} {
		a, b := formats.RGBA{0.6, 0, 0.8, 1}, formats.RGBA{-0.6, 0, 0.8, 1}
		if f == rgba8 {
			a, b = formats.RGBA{0.8, 0.5, 0.9, 1}, formats.RGBA{0.2, 0.5, 0.9, 1}
		}
		got := sample.Texels(t, converted(t, checker(t, sample.Flat(f, 2, 2), a, b), chain(mip.Normal, mip.Box)))[4]
		for c := range got {
			if math.Abs(float64(got[c]-want[c])) > 0.6/255 {
				t.Errorf("%v gives %v, want %v", f, got, want)
			}
		}
	}
}

func TestOneBitAlphaFollowsThePurpose(t *testing.T) {
	src := sample.Solid(t, sample.Flat(rgba8, 4, 4), sample.Byte(255, 0, 0, 0))
	for p, want := range map[mip.Purpose]formats.RGBA8{mip.Data: {255, 0, 0, 255}, mip.Cutout: {}} {
		o := convert.Options{Format: formats.BC1Unorm, Settings: mip.Settings{Purpose: p}}
		wantAll(t, converted(t, src, o), 0, want, 0)
	}
}

func TestBC7AlphaStaysExact(t *testing.T) {
	d := sample.Flat(rgba8, 8, 8)
	opaque := checker(t, d, sample.Byte(0, 0, 0, 255), sample.Byte(254, 254, 254, 255))
	clearWhite := sample.Solid(t, d, sample.Byte(255, 255, 255, 0))
	for _, q := range formats.Qualities() {
		o := convert.Options{Format: formats.BC7Unorm, Quality: q}
		for _, got := range sample.Bytes8(t, converted(t, opaque, o), sample.Level(0)) {
			if got[formats.Alpha] != 255 {
				t.Fatalf("%v gives %v", q, got)
			}
		}
		wantAll(t, converted(t, clearWhite, o), 0, formats.RGBA8{255, 255, 255, 0}, 0)
	}
}

func TestAddingMipsKeepsTheTop(t *testing.T) {
	for _, f := range []formats.Format{
		formats.BC1Unorm, formats.BC3Unorm, formats.BC5Snorm, formats.BC6HUfloat, formats.BC7SRGB,
	} {
		for _, p := range mip.Purposes() {
			src := sample.Noise(t, sample.Flat(f, 20, 12), rand.New(rand.NewPCG(9, 9)))
			made := converted(t, src, chain(p, mip.Kaiser))
			if made.Desc().Levels != 5 || !bytes.HasPrefix(sample.Stored(t, made), sample.Stored(t, src)) {
				t.Errorf("%v as %v: level 0 changed", f, p)
			}
		}
	}
}

func TestHandMadeLevelsAreKept(t *testing.T) {
	colours := []formats.RGBA8{{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}}
	d := sample.Flat(rgba8, 16, 16)
	d.Levels = 3
	src := sample.Draw(t, d, func(s texture.Surface, _, _ int) formats.RGBA {
		colour := formats.RGBA{formats.Alpha: 1}
		colour[s.Level] = 1
		return colour
	})
	for _, levels := range []int{0, convert.FullChain} {
		made := converted(t, src, convert.Options{Format: formats.BC1Unorm, Levels: levels})
		for level, want := range colours {
			wantAll(t, made, level, want, 0)
		}
	}
	wantAll(t, converted(t, src, convert.Options{UpdateMips: true}), 2, colours[0], 0)
}

func TestEveryTexelCountsAndNothingShifts(t *testing.T) {
	for _, size := range [][2]int{{5, 3}, {1, 7}} {
		d := sample.Flat(formats.R32Float, size[0], size[1])
		lit := func(at int, f mip.Filter) []formats.RGBA {
			src := masked(t, d, formats.RGBA{1}, func(x, y int) bool { return y*d.Width+x == at })
			o := chain(mip.Data, f)
			o.Levels = 2
			return sample.Texels(t, converted(t, src, o))[d.Width*d.Height:]
		}
		for at := range d.Width * d.Height {
			var mean float64
			for _, texel := range lit(at, mip.AutoFilter) {
				mean += float64(texel[0]) / float64(max(d.Width/2, 1)*(d.Height/2))
			}
			if want := 1 / float64(d.Width*d.Height); math.Abs(mean-want) > 1e-5 {
				t.Errorf("%v: texel %d gives a mean of %v, want %v", size, at, mean, want)
			}
			for _, f := range mixingFilters {
				here, opposite := lit(at, f), lit(d.Width*d.Height-1-at, f)
				if math.Abs(float64(here[0][0]-opposite[len(opposite)-1][0])) > 1e-5 {
					t.Errorf("%v, %v: texel %d gives %v, but its opposite %v", size, f, at, here, opposite)
				}
			}
		}
	}
}

func TestFloatsLookTheSame(t *testing.T) {
	grey := sample.Solid(t, sample.Flat(rgba8, 1, 1), sample.Byte(188, 188, 188, 128))
	made, err := convert.Convert(context.Background(), grey, convert.Options{Format: formats.R32G32B32A32Float})
	sample.Check(t, err)
	got := sample.Texels(t, made.Texture)[0]
	if math.Abs(float64(got[0])-0.50289) > 1e-5 || got[3] != 128.0/255 || len(made.Notes) != 1 {
		t.Errorf("188 becomes %v, with notes %v", got, made.Notes)
	}
	wantAll(t, converted(t, made.Texture, convert.Options{Format: rgba8}), 0, formats.RGBA8{188, 188, 188, 128}, 0)
}

func TestDitherKeepsTheMean(t *testing.T) {
	src := sample.Solid(t, sample.Flat(rgba8, 8, 8), sample.Byte(8, 8, 8, 255))
	meanRed := func(dither bool) (mean float64) {
		made := converted(t, src, convert.Options{Format: formats.B4G4R4A4Unorm, Dither: dither})
		for _, texel := range sample.Texels(t, made) {
			mean += float64(texel[formats.Red]) * 255 / 64
		}
		return mean
	}
	if plain, dithered := meanRed(false), meanRed(true); plain != 0 || math.Abs(dithered-8) > 0.3 {
		t.Errorf("the mean is %v, and %v with dither", plain, dithered)
	}
}

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		convert.Rounding
		from, to [2]int
	}{
		{convert.PowerOfTwo, [2]int{95, 96}, [2]int{64, 128}},
		{convert.PowerOfTwo, [2]int{1, 1024}, [2]int{1, 1024}},
		{convert.MultipleOf4, [2]int{1, 9}, [2]int{4, 8}},
		{convert.MultipleOf4, [2]int{10, 12}, [2]int{12, 12}},
	} {
		d := convert.Options{Round: c.Rounding}.Describe(sample.Flat(rgba8, c.from[0], c.from[1]))
		if [2]int{d.Width, d.Height} != c.to {
			t.Errorf("%v rounds %v to %v", c.Rounding, c.from, d.Extent(0))
		}
	}
}

func TestSameBytesOnAnyMachine(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))

	rng := rand.New(rand.NewPCG(4, 4))
	purposes, filters, edges := mip.Purposes(), mip.Filters(), mip.Edges()
	targets := []formats.Format{
		rgba8, formats.R32G32B32A32Float, formats.BC1Unorm, formats.BC5Unorm, formats.BC6HUfloat, formats.BC7Unorm,
	}
	for i := range testenv.Affordable(90) {
		d := sample.Shape(rgba8, rng)
		d.Levels = 1
		if i%10 == 0 { // large enough for several bands
			d = sample.Flat(rgba8, 200+i/10, 190)
		}
		src := sample.Noise(t, d, rng)
		o := chain(purposes[i%len(purposes)], filters[rng.IntN(len(filters))])
		o.Format = targets[rng.IntN(len(targets))]
		o.Edge = edges[i%len(edges)]
		runtime.GOMAXPROCS(5)
		want := sample.Stored(t, converted(t, src, o))
		runtime.GOMAXPROCS(1)
		for path := range simd.Fallbacks() {
			if !bytes.Equal(sample.Stored(t, converted(t, src, o)), want) {
				t.Fatalf("%+v with %+v differs in %s", d, o, path)
			}
		}
	}
}

func TestCancellingAndProgress(t *testing.T) {
	src := sample.Noise(t, sample.Flat(rgba8, 512, 512), rand.New(rand.NewPCG(1, 1)))
	var finished atomic.Bool
	o := chain(mip.Color, mip.Box)
	o.Format = formats.BC1Unorm
	o.Progress = func(done float64) {
		if done > 0.999 {
			finished.Store(true)
		}
	}
	converted(t, src, o)
	if !finished.Load() {
		t.Error("progress never reached 1")
	}
	ctx, cancel := context.WithCancel(context.Background())
	o.Progress = func(float64) { cancel() }
	if _, err := convert.Convert(ctx, src, o); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}
