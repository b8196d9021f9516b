package assemble

import (
	"crypto/sha256"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

const floats = formats.R32G32B32A32Float

// cubeSolidAngle returns that of a texel of a face.
func cubeSolidAngle(edge, x, y int) float64 {
	toCorner := func(x, y int) float64 {
		u, v := 2*float64(x)/float64(edge)-1, 2*float64(y)/float64(edge)-1
		return math.Atan2(u*v, math.Sqrt(u*u+v*v+1))
	}
	return toCorner(x, y) - toCorner(x+1, y) - toCorner(x, y+1) + toCorner(x+1, y+1)
}

// panoramaSolidAngle returns that of a texel in a row.
func panoramaSolidAngle(size image.Point, y int) float64 {
	height := func(y int) float64 { return math.Cos(math.Pi * float64(y) / float64(size.Y)) }
	return 2 * math.Pi / float64(size.X) * (height(y) - height(y+1))
}

// spread passes on the solid angle of a texel of the result, shared among its taps.
func spread(taps []tap, solidAngle float64, add func(tap, float64)) {
	var total float64
	for _, one := range taps {
		total += float64(one.weight)
	}
	for _, one := range taps {
		add(one, solidAngle*float64(one.weight)/total)
	}
}

func expectKept(t *testing.T, kept []float64, within float64) {
	t.Helper()
	least, most := slices.Min(kept), slices.Max(kept)
	t.Logf("a texel keeps from %.4f to %.4f of its energy", least, most)
	if !(least > 1-within && most < 1+within) {
		t.Fail()
	}
}

func TestEveryTexelOfAPanoramaKeepsItsEnergyInTheCube(t *testing.T) {
	for _, size := range []image.Point{{512, 256}, {100, 50}, {64, 200}, {130, 20}, {8, 4}, {2, 1}} {
		t.Run(size.String(), func(t *testing.T) {
			edge := max(size.X/4, 1)
			kept := make([]float64, size.X*size.Y)
			count := 0
			for face := range texture.Face(texture.CubeFaces) {
				sampler := newPanoramaSampler(size, face, edge)
				for i := range edge * edge {
					taps := sampler.footprint(nil, i%edge, i/edge)
					count += len(taps)
					spread(taps, cubeSolidAngle(edge, i%edge, i/edge), func(to tap, share float64) {
						kept[int(to.y)*size.X+int(to.x)] += share / panoramaSolidAngle(size, int(to.y))
					})
				}
			}
			expectKept(t, kept, 0.05)
			if most := 25*(len(kept)+6*edge*edge) + 4000; count > most {
				t.Errorf("it takes %d taps, and at most %d are in proportion", count, most)
			}
		})
	}
}

func TestEveryTexelOfACubeKeepsItsEnergyInThePanorama(t *testing.T) {
	for _, edge := range []int{128, 25, 16, 8} {
		t.Run(fmt.Sprint(edge), func(t *testing.T) {
			size := Panorama.Size().Mul(edge)
			kept := make([]float64, texture.CubeFaces*edge*edge)
			sampler := newCubeSampler(edge, size)
			for i := range size.X * size.Y {
				x, y := i%size.X, i/size.X
				spread(sampler.footprint(nil, x, y), panoramaSolidAngle(size, y), func(to tap, share float64) {
					at := (int(to.face)*edge+int(to.y))*edge + int(to.x)
					kept[at] += share / cubeSolidAngle(edge, int(to.x), int(to.y))
				})
			}
			expectKept(t, kept, 0.05)
		})
	}
}

func TestASunNearAPoleLightsTheCubeAsMuch(t *testing.T) {
	size := image.Pt(512, 256)
	suns := [4]image.Point{{37, 0}, {300, 2}, {511, 255}, {0, 250}} // one to a channel
	panorama := sample.Draw(t, sample.Flat(floats, size.X, size.Y), func(_ texture.Surface, x, y int) formats.RGBA {
		var texel formats.RGBA
		if c := slices.Index(suns[:], image.Pt(x, y)); c >= 0 {
			texel[c] = 1000
		}
		return texel
	})
	kept := make([]float64, len(suns))
	for f := range texture.Face(texture.CubeFaces) {
		face, err := Panorama.face(t.Context(), panorama, f, mip.AutoFilter)
		sample.Check(t, err)
		for i, texel := range sample.Texels(t, face) {
			for c, sun := range suns {
				energy := float64(texel[c]) * cubeSolidAngle(128, i%128, i/128)
				kept[c] += energy / (1000 * panoramaSolidAngle(size, sun.Y))
			}
		}
	}
	expectKept(t, kept, 0.05)
}

func TestAnEvenSkyStaysExactlyEvenBothWays(t *testing.T) {
	sky := formats.RGBA{0.1, 7, 60000, 1}
	even := sample.Solid(t, sample.Flat(floats, 36, 18), sky)
	face, err := Panorama.face(t.Context(), even, texture.PositiveY, mip.AutoFilter)
	sample.Check(t, err)
	panorama, err := Panorama.Unfold(t.Context(), sample.Solid(t, sample.Cube(floats, 9, 1), sky), 0, 0)
	sample.Check(t, err)
	for i, got := range append(sample.Texels(t, face), sample.Texels(t, panorama)...) {
		if got != sky {
			t.Fatalf("texel %d is %v", i, got)
		}
	}
}

func TestProjectingGivesTheSameBytesOnEveryProcessor(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 10))
	noise := func(texture.Surface, int, int) formats.RGBA {
		return formats.RGBA{random.Float32(), random.Float32(), random.Float32(), 1}
	}
	panorama, err := Panorama.Unfold(t.Context(), sample.Draw(t, sample.Cube(floats, 37, 1), noise), 0, 0)
	sample.Check(t, err)
	all := sample.Stored(t, panorama)
	for f := range texture.Face(texture.CubeFaces) {
		face, err := Panorama.face(t.Context(), panorama, f, mip.AutoFilter)
		sample.Check(t, err)
		all = append(all, sample.Stored(t, face)...)
	}
	if got := fmt.Sprintf("%.8x", sha256.Sum256(all)); got != "315d64a3153a581b" {
		t.Errorf("the digest is %s", got)
	}
}

func TestAnglesAgreeWithPackageMath(t *testing.T) {
	for turns := -0.499; turns < 0.5; turns += 0.001 {
		wantSin, wantCos := math.Sincos(2 * math.Pi * turns)
		sin, cos := sinCos(turns)
		back := longitude(wantSin, wantCos)
		if max(math.Abs(sin-wantSin), math.Abs(cos-wantCos)) > 1e-13 || math.Abs(back-turns) > 2e-12 {
			t.Fatalf("%v turns give %v and %v, and come back as %v", turns, sin, cos, back)
		}
	}
}
