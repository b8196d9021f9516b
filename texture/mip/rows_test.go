package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
)

func randomBytes(rng *rand.Rand, count int) []formats.RGBA8 {
	row := make([]formats.RGBA8, count)
	for i := range 4 * count {
		row[i/4][i%4] = uint8(rng.Uint32())
	}
	return row
}

func randomLight(rng *rand.Rand, count int) []formats.RGBA {
	row := make([]formats.RGBA, count)
	for i := range 4 * count {
		row[i/4][i%4] = 1.4*rng.Float32() - 0.2
	}
	return row
}

// sameRows has two functions fill a row each. The rows have a texel to spare, which both must leave alone.
func sameRows[T comparable](t *testing.T, name string, count int, fast, plain func(dst []T)) {
	t.Helper()
	got, want := make([]T, count+1), make([]T, count+1)
	fast(got[:count])
	plain(want[:count])
	if !slices.Equal(got, want) {
		t.Errorf("%s of %d texels gives %v, want %v", name, count, got, want)
	}
}

func TestAssemblyOfRowsEqualsPlainGo(t *testing.T) {
	type light = []formats.RGBA
	rng := rand.New(rand.NewPCG(7, 7))
	tables, codes := lightTables(), lightCodes()
	oddities := []float32{0, float32(math.NaN()), float32(math.Inf(1)), float32(math.Inf(-1)), 1e30, 1e-40, leastWeight}
	for count := 1; count < 40; count++ {
		upper, lower := randomBytes(rng, 2*count), randomBytes(rng, 2*count)
		sameRows(t, "lookUp", count,
			func(dst light) { lookUp(dst, upper[:count], tables) },
			func(dst light) { lookUpPlain(dst, upper[:count], tables) })
		sameRows(t, "meanLight", count,
			func(dst light) { meanLight(dst, upper, lower, tables) },
			func(dst light) { meanLightPlain(dst, upper, lower, tables) })

		a, b := randomLight(rng, count), randomLight(rng, count)
		sameRows(t, "blend", count,
			func(dst light) { blend(dst, a, b, 0.3, -1.7) },
			func(dst light) { blendPlain(dst, a, b, 0.3, -1.7) })

		for range count {
			a[rng.IntN(count)][rng.IntN(4)] = oddities[rng.IntN(len(oddities))]
		}
		sameRows(t, "codeLight", count,
			func(dst []formats.RGBA8) { codeLight(dst, a, codes) },
			func(dst []formats.RGBA8) { codeLightPlain(dst, a, codes) })

		for filter := range curves {
			for _, from := range []int{count/2 + 1, 2 * count, 2*count + 1, 5 * count} {
				taps := newTaps(filter, from, count)
				src := randomLight(rng, from+2*taps.margin)
				sameRows(t, "gather with "+filter.String(), count,
					func(dst light) { gather(dst, src, taps) },
					func(dst light) { gatherPlain(dst, src, taps) })
			}
		}
	}
}
