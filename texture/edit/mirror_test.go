package edit

import (
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// mirrorSlowly paints and encodes everything, and then puts the mirrored bytes over the surfaces that allow it.
func mirrorSlowly(t *testing.T, m mirroring, s State, scope Scope) State {
	paint := must(s.moved(scope, s.Texture.Desc(), m.source))
	next := must(s.apply(t.Context(), scope, paint, nil))
	whole, _ := m.split(s, scope)
	for _, a := range whole {
		im := formats.NewImage(s.Texture.Desc().Format, a.Dx(), a.Dy())
		sample.Check(t, im.CopyFrom(must(s.Texture.Image(a.Surface))))
		sample.Check(t, im.Mirror(m.across, m.down))
		next = must(next.putBytes(a.Surface, im))
	}
	return next
}

func TestMovingBytesGivesWhatPaintingDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	list := []formats.Format{
		rgba8, formats.BC1Unorm, formats.BC2Unorm, formats.BC3Unorm, formats.BC4Snorm, formats.BC5Unorm,
	}
	ways := []mirroring{{across: true}, {down: true}, {across: true, down: true}}
	for i := range 240 {
		d := sample.Shape(list[i%len(list)], rng)
		if i%5 > 0 && d.Kind != texture.Kind1D {
			d.Width = 4 + 4*rng.IntN(5)
			d.Height = d.Width
		}
		d = withLevels(d)
		s := noise(t, d)
		s.Texture.Meta.Flip = texture.Flip(rng.IntN(8))
		s.Quality = formats.Fast
		s = s.Decide(Origin(rng.IntN(3)))
		if rng.IntN(2) == 0 { // so that there is best data
			s = stroked(t, s, texture.Surface{}, Brush{Ink: red}, Point{})
		}
		scope := all
		if rng.IntN(2) == 0 {
			scope = Scope{Area: d.Whole(sample.Level(rng.IntN(min(d.Levels, 2))))}
		}
		m := ways[rng.IntN(len(ways))]
		got, want := must(m.apply(t.Context(), s, scope, nil)), mirrorSlowly(t, m, s, scope)
		if !sameBytes(t, got.Texture, want.Texture) || !sameBytes(t, must(got.Best()), must(want.Best())) {
			t.Fatalf("%+v of %+v in %+v gives other bytes", m, d, scope)
		}
		if got.Origins != want.Origins {
			t.Fatalf("%+v of %+v in %+v gives the origins %v, want %v", m, d, scope, got.Origins, want.Origins)
		}
	}
}

func TestAHalfTurnIsBothFlips(t *testing.T) {
	for _, f := range []formats.Format{formats.BC1Unorm, formats.BC3Unorm, formats.BC5Snorm, formats.R32Uint} {
		s := noise(t, withLevels(sample.Flat(f, 16, 8)))
		turned := applied(t, s, Rotate(2))
		if !sameBytes(t, turned.Texture, applied(t, s, Flip(true), Flip(false)).Texture) {
			t.Errorf("%v: a half turn differs from two flips", f)
		}
		if !sameBytes(t, applied(t, turned, Rotate(-2)).Texture, s.Texture) {
			t.Errorf("%v: two half turns change the bytes", f)
		}
	}
}

func TestFlippingBlocksMakesNoBestData(t *testing.T) {
	if s := applied(t, noise(t, sample.Flat(formats.BC1Unorm, 8, 8)), Flip(true)); s.best != nil {
		t.Error("the blocks were decoded and kept")
	}
}

func TestFlippingASymmetricPictureLeavesItsLevels(t *testing.T) {
	d := withLevels(sample.Flat(rgba8, 4, 4))
	shades := sample.Draw(t, d, func(at texture.Surface, _, _ int) formats.RGBA { return grey(50 * at.Level) })
	if s := applied(t, opened(shades, mip.Data).Decide(Generated), Flip(true)); !sameBytes(t, s.Texture, shades) {
		t.Error("the levels were made anew")
	}
}

func TestAFlipThatChangesNothingLetsReformGoBack(t *testing.T) {
	first := noise(t, sample.Flat(rgba8, 4, 4))
	dot := must(first.Reform(t.Context(), sample.Flat(formats.BC1Unorm, 1, 1), first.Settings, nil))
	back := must(applied(t, dot, Flip(true)).Reform(t.Context(), first.Texture.Desc(), first.Settings, nil))
	if !sameBytes(t, back.Texture, first.Texture) {
		t.Error("the first texture is lost")
	}
}

func TestFlipStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := noise(t, sample.Flat(formats.BC1Unorm, 8, 8))
	for _, scope := range []Scope{all, {Area: texture.Area{Rectangle: image.Rect(0, 0, 8, 8)}}} {
		if _, err := Flip(true)(ctx, s, scope, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("the error is %v", err)
		}
	}
}

func BenchmarkFlip2048BC3(b *testing.B) {
	s := noise(b, withLevels(sample.Flat(formats.BC3Unorm, 2048, 2048)))
	for b.Loop() {
		applied(b, s, Flip(false))
	}
}
