package bc

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
)

// loadImages cuts each picture of a benchmark set into blocks.
func loadImages(tb testing.TB, set string) (images [][]Texels) {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(tb, "bench", "images", set), "*.png"))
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

// qualitySets gives the least mean PSNR at Fast, Normal and Best, over every
// 13th block.
var qualitySets = []struct {
	encoder
	set   string
	floor [3]float64
}{
	{encoders[0], "colour", [3]float64{35.25, 36.15, 36.3}},
	{encoders[2], "alpha", [3]float64{35.95, 36.3, 36.35}},
	{encoders[5], "normal", [3]float64{48.25, 50.15, 50.4}},
}

func TestQuality(t *testing.T) {
	for _, s := range qualitySets {
		images := loadImages(t, s.set)
		for n, q := range qualities {
			mean := 0.0
			for _, blocks := range images {
				var src []Texels
				for b := 0; b < len(blocks); b += 13 {
					src = append(src, blocks[b])
				}
				in, out := s.roundTrip(src, Options{Quality: q.Quality})
				sum := 0.0
				for b := range in {
					sum += squaredError(&in[b], &out[b], s.channels)
				}
				mean += 10 * math.Log10(255*255*float64(16*len(src)*s.channels)/sum) / float64(len(images))
			}
			t.Logf("%s %s: %.2f dB", s.name, q.name, mean)
			if mean < s.floor[n] {
				t.Errorf("%s %s: %.2f dB, want at least %.2f", s.name, q.name, mean, s.floor[n])
			}
		}
	}
}

func BenchmarkEncode(b *testing.B) {
	for _, s := range qualitySets {
		src := slices.Concat(loadImages(b, s.set)...)
		for _, q := range qualities {
			b.Run(s.name+"/"+q.name, func(b *testing.B) { benchmarkEncode(b, s.encoder, src, q.Quality) })
		}
	}
}

func BenchmarkEncodeFlat(b *testing.B) {
	b.Run("solid", func(b *testing.B) { benchmarkEncode(b, encoders[0], randomBlocks(4096, 1), Fast) })
	b.Run("run", func(b *testing.B) { benchmarkEncode(b, encoders[0], make([]Texels, 4096), Fast) })
	b.Run("pair", func(b *testing.B) { benchmarkEncode(b, encoders[0], randomBlocks(4096, 2), Normal) })
}

// Unlike noise, a picture keeps to one mode, which the processor predicts.
func BenchmarkDecodeBC1Picture(b *testing.B) {
	src := loadImages(b, "colour")[0]
	data := make([]byte, 8*len(src))
	EncodeBC1(data, src, Options{Quality: Fast})
	for b.Loop() {
		for i := range src {
			DecodeBC1(&src[i], data[8*i:])
		}
	}
	reportSpeed(b, len(src))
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
