package convert_test

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// mixingFilters is all but Nearest.
var mixingFilters = []mip.Filter{mip.AutoFilter, mip.Box, mip.Triangle, mip.Mitchell, mip.Kaiser, mip.Lanczos}

// impulse returns the next level of a row of 16 in which one texel is lit.
func impulse(t *testing.T, at int, f mip.Filter, e mip.Edge) []formats.RGBA {
	t.Helper()
	src := masked(t, sample.Flat(formats.R32Float, 16, 1), formats.RGBA{1}, func(x, _ int) bool { return x == at })
	o := chain(mip.Data, f)
	o.Edge = e
	return sample.Texels(t, converted(t, src, o))[16:24]
}

// The weights of halving, from the filters' published formulas at distances of 1/4, 3/4 and 5/4.
func TestFilterWeights(t *testing.T) {
	for f, want := range map[mip.Filter][3]float64{
		mip.Box: {0.5, 0, 0}, mip.Triangle: {0.375, 0.125, 0}, mip.Mitchell: {0.3911, 0.1280, -0.0117},
		mip.Lanczos: {0.4464, 0.1355, -0.0666}, mip.Kaiser: {0.4431, 0.1340, -0.0657},
	} {
		got := impulse(t, 8, f, mip.Clamp)
		for i, at := range []int{4, 3, 5} {
			if math.Abs(float64(got[at][0])-want[i]) > 0.002 {
				t.Errorf("%v: weight %d is %v, want %v", f, i, got[at][0], want[i])
			}
		}
	}
}

func TestEdges(t *testing.T) {
	// Mitchell's weights are 0.3911, 0.1280, -0.0117 and -0.0074.
	for e, want := range map[mip.Edge][2]float64{
		mip.Clamp: {0.5, 0}, mip.Wrap: {0.3911, 0.1280}, mip.Mirror: {0.5191, 0},
	} {
		got := impulse(t, 0, mip.Mitchell, e)
		if math.Abs(float64(got[0][0])-want[0])+math.Abs(float64(got[7][0])-want[1]) > 0.001 {
			t.Errorf("%v gives %v", e, got)
		}
	}
}

func TestVolumesFilterInDepth(t *testing.T) {
	d := sample.Flat(formats.R32Float, 2, 2)
	d.Kind = texture.KindVolume
	d.Depth = 4
	src := sample.Draw(t, d, func(s texture.Surface, _, _ int) formats.RGBA { return formats.RGBA{float32(s.Slice)} })
	got := reds(sample.Texels(t, converted(t, src, chain(mip.Data, mip.Box)))[16:])
	if !slices.Equal(got, []float32{0.5, 2.5, 1.5}) {
		t.Errorf("the lower levels are %v", got)
	}
}

func TestCubesFilterAcrossFaces(t *testing.T) {
	src := sample.Draw(t, sample.Cube(formats.R32Float, 8, 1), func(s texture.Surface, _, _ int) formats.RGBA {
		if s.Face == texture.PositiveZ {
			return formats.RGBA{1}
		}
		return formats.RGBA{}
	})
	made := converted(t, src, chain(mip.Data, mip.Triangle))
	texels := make([]formats.RGBA, 16)
	// In Direct3D's layout, these texels touch +Z.
	for face, at := range map[texture.Face]int{
		texture.PositiveX: 4, texture.NegativeX: 7, texture.PositiveY: 13, texture.NegativeY: 1,
	} {
		s := sample.Level(1)
		s.Face = face
		sample.Check(t, made.Decode(texels, s, image.Rect(0, 0, 4, 4)))
		if texels[at][0] != 0.125 || texels[15-at][0] != 0 {
			t.Errorf("%v is %v", face, texels)
		}
	}
}

func TestLevelsDoNotComeFromCompressedOnes(t *testing.T) {
	d := sample.Flat(formats.R32G32B32A32Float, 64, 64)
	src := sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		return formats.RGBA{float32(x%2+y%2) * 0.03, 0, 0, 1} // each rounds to 0 or 1/15, and their mean is 0.03
	})
	o := chain(mip.Data, mip.Box)
	o.Format = formats.B5G6R5Unorm
	wantAll(t, converted(t, src, o), 6, formats.RGBA8{8, 0, 0, 255}, 0)
}

func TestResizeKeepsARamp(t *testing.T) {
	src := sample.Draw(t, sample.Flat(formats.R32Float, 40, 1), func(_ texture.Surface, x, _ int) formats.RGBA {
		return formats.RGBA{(float32(x) + 0.5) / 40}
	})
	for _, width := range []int{25, 64} {
		for _, f := range mixingFilters {
			o := chain(mip.Data, f)
			o.Width = width
			o.Levels = 1
			for x, got := range sample.Texels(t, converted(t, src, o))[5 : width-5] {
				if want := (float64(x) + 5.5) / float64(width); math.Abs(float64(got[0])-want) > 0.01 {
					t.Fatalf("%v to %d: texel %d is %v, want %v", f, width, x+5, got[0], want)
				}
			}
		}
	}
}
