package edit

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

func TestTryingFormatsDegradesNothing(t *testing.T) {
	for _, f := range []formats.Format{rgba8, formats.BC7Unorm} {
		first := noise(t, withLevels(sample.Flat(f, 32, 32)))
		s, d := first, first.Texture.Desc()
		for _, to := range []texture.Desc{
			sample.Flat(formats.BC1Unorm, 32, 32), sample.Flat(formats.L8, 1, 1), sample.Cube(formats.BC5Unorm, 64, 3),
			d,
		} {
			s = must(s.Reform(t.Context(), to, s.Settings, nil))
			if s.Texture.Desc() != to {
				t.Fatalf("%+v, want %+v", s.Texture.Desc(), to)
			}
		}
		if s.Texture != first.Texture {
			t.Errorf("%v did not come back", f)
		}
	}
}

func TestPaintingOnBlocksKeepsTheBestData(t *testing.T) {
	first := noise(t, sample.Flat(rgba8, 32, 32))
	blocks := must(first.Reform(t.Context(), sample.Flat(formats.BC1Unorm, 32, 32), first.Settings, nil))
	painted := stroked(t, blocks, texture.Surface{}, Brush{Ink: red}, Point{})
	back := must(painted.Reform(t.Context(), first.Texture.Desc(), first.Settings, nil))
	if changedUnits(first, back, texture.Subresource{}, 4) != 1 {
		t.Error("painting while the format was BC1 lost the best data")
	}
}

func TestAnyDescriptionReformsIntoAnyOther(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	list := []formats.Format{
		rgba8, formats.BC1Unorm, formats.BC3Premultiplied, formats.BC6HUfloat, formats.B5G6R5Unorm,
		formats.R16G16B16A16Snorm, formats.YUY2,
	}
	for range 200 {
		s := opened(sample.Solid(t, sample.Shape(list[rng.IntN(len(list))], rng), formats.RGBA{1, 1, 1, 1}), mip.Color)
		to := sample.Shape(list[rng.IntN(len(list))], rng)
		s.Origins[1] = Origin(rng.IntN(3))
		made, err := s.Reform(t.Context(), to, s.Settings, nil)
		notWhite := func(t formats.RGBA) bool { return t[formats.Green] < 0.98 }
		if err != nil || made.Texture.Desc() != to || slices.ContainsFunc(sample.Texels(t, made.Texture), notWhite) {
			t.Fatalf("%+v to %+v: %v", s.Texture.Desc(), to, err)
		}
	}
}

func TestHandMadeLevelsSurviveEditsAndResizing(t *testing.T) {
	s := opened(sample.Solid(t, withLevels(sample.Flat(rgba8, 16, 16)), formats.RGBA{0, 0, 1, 1}), mip.Color)
	s = s.Decide(Generated)
	s = stroked(t, s, sample.Level(2), Brush{Ink: red, Size: 99}, Point{})
	s = stroked(t, s, sample.Level(0), Brush{Ink: Ink{Color: formats.RGBA{0, 1, 0, 1}}, Size: 99}, Point{})
	s = must(Resize(32, 32)(t.Context(), s, all, nil))
	for level, want := range []formats.RGBA8{{0, 255, 0, 255}, {0, 255, 0, 255}, {255, 0, 0, 255}, {255, 0, 0, 255}} {
		if got := sample.Bytes8(t, s.Texture, sample.Level(level))[0]; got != want {
			t.Errorf("level %d is %v, want %v", level, got, want)
		}
	}
}

func TestReorderRepeatsDropsAndBlanks(t *testing.T) {
	for _, d := range []texture.Desc{
		{Width: 1, Height: 1, Depth: 1, Layers: 3, Levels: 1, Format: formats.R8Unorm},
		{Kind: texture.KindVolume, Width: 1, Height: 1, Depth: 3, Layers: 1, Levels: 1, Format: formats.R8Unorm},
	} {
		s := opened(sample.Draw(t, d, func(s texture.Surface, _, _ int) formats.RGBA {
			return sample.Byte(1+s.Layer+s.Slice, 0, 0, 0)
		}), mip.Data)
		got := sample.Stored(t, must(s.Reorder(t.Context(), []int{2, Blank, 0, 2}, nil)).Texture)
		if !bytes.Equal(got, []byte{3, 0, 1, 3}) {
			t.Errorf("%v gives %v", d.Kind, got)
		}
		for _, order := range [][]int{{3}, nil} {
			if _, err := s.Reorder(t.Context(), order, nil); err == nil {
				t.Errorf("%v is an order", order)
			}
		}
	}
}
