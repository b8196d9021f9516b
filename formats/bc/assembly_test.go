package bc

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/internal/simd"
)

// withoutAssembly returns what a function makes on the plain path.
func withoutAssembly[T any](t *testing.T, run func() T) T {
	t.Helper()
	if !simd.AVX2 {
		t.Skip("this processor has only the plain path")
	}
	simd.AVX2 = false
	defer func() { simd.AVX2 = true }()
	return run()
}

// withoutAVX512 returns what a function makes with AVX2 at most.
func withoutAVX512[T any](run func() T) T {
	defer func(was bool) { simd.AVX512 = was }(simd.AVX512)
	simd.AVX512 = false
	return run()
}

func TestAssemblyEqualsPlainGo(t *testing.T) {
	skipIfShort(t)
	src := shuffledBlocks()[:1500]
	for _, e := range everyEncoder {
		for _, o := range []Options{
			{Quality: Fast},
			{Quality: Normal, AlphaThreshold: 100, Weights: [4]float32{3, 4, 2, 3}},
			{Quality: Best, Weights: [4]float32{1, 0.01, 0.3, 0}},
		} {
			_, encode := e.prepare(src[:pick(o.Quality, 1500, 1000, 300)])
			run := func() []byte {
				dst := make([]byte, len(src)*e.size)
				encode(dst, o)
				return dst
			}
			want := withoutAssembly(t, run)
			if !bytes.Equal(withoutAVX512(run), want) {
				t.Errorf("%s with %+v differs in AVX2", e.name, o)
			}
			if simd.AVX512 && !bytes.Equal(run(), want) {
				t.Errorf("%s with %+v differs in AVX-512", e.name, o)
			}
		}
	}
}

func TestRowDecoderEqualsPlainGo(t *testing.T) {
	blocks := make([]byte, 8*4099)
	_, _ = rand.NewChaCha8([32]byte{}).Read(blocks) // never fails
	copy(blocks[2:4], blocks)                       // equal endpoints
	run := func() [][4]uint8 {
		dst := make([][4]uint8, 4*17000)
		DecodeBC1Row(dst, 17000, blocks)
		return dst
	}
	if !slices.Equal(run(), withoutAssembly(t, run)) {
		t.Error("the rows differ")
	}
}

func TestBC7DecoderEqualsPlainGo(t *testing.T) {
	blocks := noise(20000)
	for i, block := range blocks {
		block[0] = (block[0] | 1) << (i % 8) // every mode in turn
	}
	run := func() []Texels {
		dst := make([]Texels, len(blocks))
		for i, block := range blocks {
			DecodeBC7(&dst[i], block)
		}
		return dst
	}
	if want := withoutAssembly(t, run); !slices.Equal(run(), want) {
		t.Error("the texels differ")
	}
}
