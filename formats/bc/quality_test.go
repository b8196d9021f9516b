package bc

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
)

// loadImages cuts each picture of a benchmark set into blocks.
func loadImages(tb testing.TB, set string) (images [][]Texels) {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(testenv.Pictures(tb, set), "*.png"))
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no pictures in %s: %v", set, err)
	}
	for _, path := range paths {
		decoded, err := png.Decode(bytes.NewReader(readFile(tb, path)))
		if err != nil {
			tb.Fatal(err)
		}
		img := image.NewNRGBA(decoded.Bounds())
		draw.Draw(img, img.Rect, decoded, image.Point{}, draw.Src)
		across := img.Rect.Dx() / 4
		blocks := make([]Texels, img.Rect.Dy()/4*across)
		for b := range blocks {
			for i := range blocks[b] {
				blocks[b][i] = [4]uint8(img.Pix[img.PixOffset(b%across*4+i%4, b/across*4+i/4):])
			}
		}
		images = append(images, blocks)
	}
	return images
}

// drawnBlocks is a picture of our own: shaded discs of many colours over noise.
// Whole numbers keep it the same everywhere.
func drawnBlocks(alpha bool) []Texels {
	const size = 256
	rng := rand.New(rand.NewPCG(7, 7))
	blocks := make([]Texels, size*size/16)
	for disc := range 400 {
		cx, cy := rng.IntN(size), rng.IntN(size)
		radius := 2 + 2*size/(disc/2+1) + rng.IntN(12)
		grain := 1 + rng.IntN(12)
		color := rng.Uint32()
		for i := range size * size {
			x, y := i%size, i/size
			if (x-cx)*(x-cx)+(y-cy)*(y-cy) > radius*radius {
				continue
			}
			light := 160 + 64*(x-cx+y-cy)/radius + rng.IntN(2*grain)
			t := &blocks[y/4*size/4+x/4][y%4*4+x%4]
			for c := range t {
				t[c] = uint8(min(int(color>>(8*c)&255)*light/200+rng.IntN(3), 255))
			}
			if !alpha {
				t[3] = 255
			}
		}
	}
	return blocks
}

type qualitySet struct {
	encoder
	set string
	// The least PSNR at Fast, Normal and Best: the mean over the set's pictures, and of drawnBlocks.
	floor, drawn [3]float64
}

var opaqueBC7 = encoder{codec: bc7Codec, channels: 3, texels: EncodeBC7}

var qualitySets = []qualitySet{
	{bc1, "colour", [3]float64{35.65, 36.2, 36.3}, [3]float64{29.5, 29.6, 29.65}},
	{bc3, "alpha", [3]float64{36.1, 36.35, 36.4}, [3]float64{30.6, 30.75, 30.8}},
	{bc5, "normal", [3]float64{49.25, 49.95, 50.1}, [3]float64{41.0, 41.6, 41.75}},
	{opaqueBC7, "colour", [3]float64{45.05, 46.0, 46.6}, [3]float64{39.95, 43.5, 44.2}},
	{bc7, "alpha", [3]float64{43.0, 44.2, 44.6}, [3]float64{37.9, 39.15, 39.45}},
}

func (s qualitySet) check(t *testing.T, images [][]Texels, floor [3]float64) {
	t.Helper()
	for n, q := range qualities {
		mean := 0.0
		for _, src := range images {
			in, out := s.roundTrip(src, Options{Quality: q.Quality})
			sum := 0.0
			for b := range in {
				sum += squaredError(&in[b], &out[b], s.channels)
			}
			mean += 10 * math.Log10(255*255*float64(16*len(src)*s.channels)/sum) / float64(len(images))
		}
		t.Logf("%s %s %s: %.2f dB", s.name, s.set, q.name, mean)
		if mean < floor[n] {
			t.Errorf("%s %s %s: %.2f dB, want at least %.2f", s.name, s.set, q.name, mean, floor[n])
		}
	}
}

func TestQualityOfADrawnPicture(t *testing.T) {
	skipIfShort(t)
	opaque, translucent := drawnBlocks(false), drawnBlocks(true)
	for _, s := range qualitySets {
		picture := opaque
		if s.set == "alpha" {
			picture = translucent
		}
		s.check(t, [][]Texels{picture}, s.drawn)
	}
}

func TestQualityOfPhotographs(t *testing.T) {
	skipIfShort(t)
	for _, s := range qualitySets {
		s.check(t, loadImages(t, s.set), s.floor)
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, s := range qualitySets {
		src := slices.Concat(loadImages(b, s.set)...)
		for _, q := range qualities {
			b.Run(s.name+"/"+s.set+"/"+q.name, func(b *testing.B) { benchmarkEncode(b, s.encoder, src, q.Quality) })
		}
	}
}

func BenchmarkEncodeFlat(b *testing.B) {
	b.Run("solid", func(b *testing.B) { benchmarkEncode(b, bc1, randomBlocks(4096, 1), Fast) })
	b.Run("run", func(b *testing.B) { benchmarkEncode(b, bc1, make([]Texels, 4096), Fast) })
	b.Run("pair", func(b *testing.B) { benchmarkEncode(b, bc1, randomBlocks(4096, 2), Normal) })
}

func benchmarkEncode(b *testing.B, e encoder, src []Texels, q Quality) {
	b.Helper()
	_, encode := e.prepare(src)
	dst := make([]byte, len(src)*e.size)
	for b.Loop() {
		encode(dst, Options{Quality: q})
	}
	reportSpeed(b, len(src))
}

func reportSpeed(b *testing.B, blocks int) {
	b.Helper()
	b.ReportMetric(float64(16*blocks)*float64(b.N)/1e6/b.Elapsed().Seconds(), "Mpx/s")
}
