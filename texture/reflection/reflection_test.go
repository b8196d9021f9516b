package reflection

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

const floats = formats.R32G32B32A32Float

// sunnySky has a different value in each channel of each texel, and a sun of one texel.
func sunnySky(tb testing.TB, size int) *texture.Texture {
	random := rand.New(rand.NewPCG(1, 2))
	return sample.Draw(tb, sample.Cube(floats, size, 1), func(s texture.Surface, x, y int) formats.RGBA {
		if s.Face == texture.PositiveY && x == size/3 && y == size/5 {
			return formats.RGBA{100_000, 90_000, 70_000, 1}
		}
		return formats.RGBA{random.Float32(), random.Float32(), 2 * random.Float32(), 1}
	})
}

func blurredTexels(t *testing.T, cube *texture.Texture, size, levels int) []formats.RGBA {
	t.Helper()
	made, err := Blur(t.Context(), cube, size, levels)
	sample.Check(t, err)
	if want := sample.Cube(floats, size, levels); made.Desc() != want {
		t.Fatalf("it is %+v, want %+v", made.Desc(), want)
	}
	return sample.Texels(t, made)
}

func TestSRGBCodesBecomeLightAtAnySize(t *testing.T) {
	cube := sample.Solid(t, sample.Cube(formats.R8G8B8A8Unorm.WithSRGB(true), 8, 1), sample.Byte(188, 0, 255, 51))
	for _, size := range []int{4, 8, 13} {
		diffuse, err := Irradiance(t.Context(), cube, size)
		sample.Check(t, err)
		for _, got := range append(blurredTexels(t, cube, size, 3), sample.Texels(t, diffuse)...) {
			for c, want := range (formats.RGBA{0.5029, 0, 1, 0.2}) {
				if math.Abs(float64(got[c]-want)) > 1e-3 {
					t.Fatalf("size %d has %v", size, got)
				}
			}
		}
	}
}

func TestACubeIsTakenAsItIsSeen(t *testing.T) {
	const size = 8
	upright := sunnySky(t, size)
	texels := sample.Texels(t, upright)
	stored := sample.Draw(t, upright.Desc(), func(s texture.Surface, x, y int) formats.RGBA {
		seen := texels[(int(s.Face)*size+size-1-y)*size+x]
		return formats.RGBA{seen[2], seen[1], seen[0], seen[3]}
	})
	stored.Meta.Flip, stored.Meta.Swizzle = texture.FlipY, "bgra"
	if !slices.Equal(blurredTexels(t, stored, size, 4), blurredTexels(t, upright, size, 4)) {
		t.Error("the flip or the swizzle changes the result")
	}
}

func TestNaNAndInfinityDoNotSpread(t *testing.T) {
	cube := sample.Draw(t, sample.Cube(floats, 8, 1), func(_ texture.Surface, x, y int) formats.RGBA {
		if x == 0 && y == 0 {
			return formats.RGBA{float32(math.NaN()), float32(math.Inf(1)), float32(math.Inf(-1)), 1}
		}
		return formats.RGBA{1, 1, 1, 1}
	})
	for _, got := range blurredTexels(t, cube, 8, 4) {
		if finite := got[0] >= 0 && got[1] <= 65504 && got[2] >= -65504; !finite {
			t.Fatalf("there is a texel %v", got)
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	flat := sample.Solid(t, sample.Flat(floats, 4, 4), formats.RGBA{})
	if _, err := Irradiance(t.Context(), flat, 4); !errors.Is(err, texture.ErrUnsupported) {
		t.Errorf("a flat texture gives %v", err)
	}
	for _, shape := range [][2]int{{0, 1}, {4, 0}, {4, 4}, {-1, -1}} {
		if _, err := Blur(t.Context(), sunnySky(t, 4), shape[0], shape[1]); err == nil {
			t.Errorf("size %d with %d levels is accepted", shape[0], shape[1])
		}
	}
}

func TestEveryProcessorGivesTheSameBytes(t *testing.T) {
	const want uint32 = 0x9692b73e
	made, err := Blur(t.Context(), sunnySky(t, 24), 24, 5)
	sample.Check(t, err)
	if got := crc32.ChecksumIEEE(sample.Stored(t, made)); got != want {
		t.Errorf("the checksum is %#x, want %#x", got, want)
	}
}

func benchmark(b *testing.B, run func(cube *texture.Texture, size int) (*texture.Texture, error)) {
	for _, size := range []int{256, 1024} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			cube := sunnySky(b, size)
			for b.Loop() {
				_, err := run(cube, size)
				sample.Check(b, err)
			}
		})
	}
}

func BenchmarkBlur(b *testing.B) {
	benchmark(b, func(cube *texture.Texture, size int) (*texture.Texture, error) {
		return Blur(b.Context(), cube, size, cube.Desc().FullChain())
	})
}

func BenchmarkIrradiance(b *testing.B) {
	benchmark(b, func(cube *texture.Texture, size int) (*texture.Texture, error) {
		return Irradiance(b.Context(), cube, size)
	})
}
