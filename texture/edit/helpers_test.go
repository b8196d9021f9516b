package edit

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

const rgba8 = formats.R8G8B8A8Unorm

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func opened(t *texture.Texture, p mip.Purpose) State {
	s := must(Open(t, ""))
	s.Purpose = p
	return s
}

func noise(tb testing.TB, d texture.Desc) State {
	return opened(sample.Noise(tb, d, rand.New(rand.NewPCG(1, 1))), mip.Data)
}

func withLevels(d texture.Desc) texture.Desc {
	d.Levels = d.FullChain()
	return d
}

func stroked(tb testing.TB, s State, at texture.Surface, b Brush, points ...Point) State {
	k := must(s.Stroke(at, b))
	must(k.To(tb.Context(), points...))
	return must(k.End(tb.Context()))
}

// changedUnits counts the runs of some bytes in which a subresource differs.
func changedUnits(a, b State, s texture.Subresource, size int) (count int) {
	x, y := must(a.Texture.Bytes(s)), must(b.Texture.Bytes(s))
	for i := 0; i < len(x); i += size {
		if !bytes.Equal(x[i:i+size], y[i:i+size]) {
			count++
		}
	}
	return count
}

// applied runs operations on the whole texture.
func applied(tb testing.TB, s State, ops ...Operation) State {
	tb.Helper()
	for _, op := range ops {
		next, err := op(tb.Context(), s, all, nil)
		sample.Check(tb, err)
		s = next
	}
	return s
}

func grey(v int) formats.RGBA { return sample.Byte(v, v, v, 255) }

// seenTexels returns a surface through its flip and swizzle.
func seenTexels(t *testing.T, of *texture.Texture, at texture.Surface) []formats.RGBA {
	r := of.Desc().Whole(at).Rectangle
	texels := make([]formats.RGBA, r.Dx()*r.Dy())
	sample.Check(t, convert.Seen(of).Floats(texels, at, r))
	return texels
}

func near(a, b formats.RGBA, slack float64) bool {
	for c := range a {
		if math.Abs(float64(a[c]-b[c])) > slack {
			return false
		}
	}
	return true
}

func sameBytes(t *testing.T, a, b *texture.Texture) bool {
	return bytes.Equal(sample.Stored(t, a), sample.Stored(t, b))
}
