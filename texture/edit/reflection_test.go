package edit

import (
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/reflection"
)

// reflecting returns a cube of noise with loaded levels, after the filter GGX has been chosen for it.
func reflecting(t *testing.T) (chosen, loaded State) {
	random := rand.New(rand.NewPCG(1, 2))
	d := sample.Cube(formats.R32G32B32A32Float, 16, 5)
	loaded = must(Open(sample.Draw(t, d, func(texture.Surface, int, int) formats.RGBA {
		return formats.RGBA{random.Float32(), random.Float32(), random.Float32(), 1}
	}), ""))
	settings := loaded.Settings
	settings.Filter = mip.GGX
	return must(loaded.Reform(t.Context(), d, settings, nil)), loaded
}

func hasReflections(t *testing.T, s State) bool {
	d := s.Texture.Desc()
	return sameBytes(t, s.Texture, must(reflection.Blur(t.Context(), s.Texture, d.Width, d.Levels)))
}

var sunBrush = Brush{Ink: Ink{Color: formats.RGBA{500, 400, 300, 1}}, Size: 2}

func TestTheFormBlursACubeAndGivesItsLevelsBack(t *testing.T) {
	s, loaded := reflecting(t)
	d := s.Texture.Desc()
	for _, to := range []texture.Desc{d, sample.Cube(d.Format, 16, 3), sample.Cube(d.Format, 10, 4)} {
		s = must(s.Reform(t.Context(), to, s.Settings, nil))
		if !hasReflections(t, s) {
			t.Errorf("%+v has other levels", to)
		}
	}
	if back := must(s.Reform(t.Context(), d, loaded.Settings, nil)); !sameBytes(t, back.Texture, loaded.Texture) {
		t.Error("the loaded levels do not come back with the old filter")
	}
	flat := must(s.Reform(t.Context(), withLevels(sample.Flat(d.Format, 8, 8)), s.Settings, nil))
	if got := flat.Filtering().Filter; got != mip.AutoFilter {
		t.Errorf("a flat texture is filtered with %v", got)
	}
}

func TestReflectionsFollowAStrokeWhenItEnds(t *testing.T) {
	s, _ := reflecting(t)
	k := must(s.Stroke(texture.Surface{}, sunBrush))
	moving := must(k.To(t.Context(), Point{1, 1}))
	if changedUnits(s, moving, texture.Subresource{Level: 1}, 1) > 0 || moving.Origins != s.Origins {
		t.Error("the levels change while the brush is down")
	}
	if ended := must(k.End(t.Context())); !hasReflections(t, ended) || sameBytes(t, ended.Texture, s.Texture) {
		t.Error("the levels do not follow the stroke")
	}
	if !hasReflections(t, applied(t, s, Rotate(1))) || !hasReflections(t, applied(t, s, Rotate(2))) {
		t.Error("the levels do not follow a turn")
	}
}

func TestAPaintedLevelOfAReflectionCubeStandsAlone(t *testing.T) {
	s, _ := reflecting(t)
	painted := stroked(t, s, sample.Level(1), sunBrush, Point{1, 1})
	both := stroked(t, painted, sample.Level(0), sunBrush, Point{9, 9})
	topOnly := stroked(t, s, sample.Level(0), sunBrush, Point{9, 9})
	if changedUnits(painted, both, texture.Subresource{Level: 1}, 1) > 0 {
		t.Error("the painted level is overwritten")
	}
	below := texture.Subresource{Level: 2}
	if changedUnits(s, painted, below, 1) > 0 || changedUnits(both, topOnly, below, 1) > 0 {
		t.Error("the level below it does not come from level 0")
	}
}
