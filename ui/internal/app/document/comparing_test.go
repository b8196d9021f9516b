package document

import (
	"bytes"
	"compress/zlib"
	"math"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

// rampWithCorner is opaque but for the alpha of its last texel.
func rampWithCorner(t *testing.T, alpha int) *texture.Texture {
	return sample.Draw(t, sample.Flat(formats.R8G8B8A8Unorm, 32, 32), func(_ texture.Surface, x, y int) formats.RGBA {
		if x == 31 && y == 31 {
			return sample.Byte(0, 0, 0, alpha)
		}
		return sample.Byte(8*x, x*y%256, 200-5*y, 255)
	})
}

func TestFormatsWithTheSameColourScoreTheSameOnAnOpaqueSource(t *testing.T) {
	p := pairing{a: rampWithCorner(t, 255)}
	both := []pairing{{a: p.a, format: formats.B5G5R5A1Unorm}, {a: p.a, format: formats.B5G5R5X1Unorm}}
	trials := must(try(t.Context(), both, func([]Trial) {}))
	p.format = trials[0].Format
	var squares float64
	total := must(p.measure(t.Context(), nil)).Total
	for _, e := range total[:formats.Alpha] {
		squares += e.RMS() * e.RMS()
	}
	for _, trial := range trials {
		if want := math.Sqrt(squares / 3); want == 0 || math.Abs(trial.Error.RMS()-want) > 1e-9 {
			t.Errorf("%v has the error %g, but its colour %g", trial.Format, trial.Error.RMS(), want)
		}
	}
}

func TestTheZippedSizeIsNearThatOfAnotherDeflate(t *testing.T) {
	d := sample.Flat(formats.BC1Unorm, 256, 200)
	d.Levels = 3
	made := sample.Draw(t, d, func(s texture.Surface, x, y int) formats.RGBA {
		x, y = x<<s.Level, y<<s.Level
		return sample.Byte(x, x*y%256, y, 255)
	})
	var zipped bytes.Buffer
	w := must(zlib.NewWriterLevel(&zipped, zlib.BestCompression))
	must(w.Write(sample.Stored(t, made)))
	sample.Check(t, w.Close())
	if got := must(zippedSize(t.Context(), made)); math.Abs(float64(got)/float64(zipped.Len())-1) > 0.03 {
		t.Errorf("it is %d bytes, want about %d", got, zipped.Len())
	}
}

func TestAlphaCountsWhereASourceUsesIt(t *testing.T) {
	opaque, holed := rampWithCorner(t, 255), rampWithCorner(t, 0)
	for _, c := range []struct {
		name string
		pairing
		counts bool
	}{
		{"an opaque source", pairing{a: opaque, format: formats.BC7Unorm}, false},
		{"a format that drops one hole", pairing{a: holed, format: formats.B5G6R5Unorm}, true},
		{"two opaque textures", pairing{a: opaque, b: opaque}, false},
		{"a hole in B alone", pairing{a: opaque, b: holed}, true},
	} {
		channels := must(c.measure(t.Context(), nil)).Channels
		if slices.Contains(channels, formats.Alpha) != c.counts {
			t.Errorf("%s is measured in %v", c.name, channels)
		}
	}
}
