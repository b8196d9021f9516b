package basis

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
)

// photographs returns the Kodak pictures of the benchmarks.
func photographs(tb testing.TB) (pictures []*picture) {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(testenv.Pictures(tb, "colour"), "kodim*.png"))
	if err != nil || len(paths) == 0 {
		tb.Skip("there are no Kodak pictures")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		im, err := png.Decode(bytes.NewReader(data))
		if err != nil {
			tb.Fatal(err)
		}
		pictures = append(pictures, draw(im.Bounds().Dx(), im.Bounds().Dy(), false, func(x, y int) [4]uint8 {
			c := color.NRGBAModel.Convert(im.At(x, y)).(color.NRGBA)
			return [4]uint8{c.R, c.G, c.B, c.A}
		}))
	}
	return pictures
}

// score returns the means over some encoded pictures.
func score(tb testing.TB, pictures []*picture) (dB, bits float64) {
	tb.Helper()
	const ktx2Header = 220
	for _, p := range pictures {
		dB += p.psnr(image.Rect(0, 0, p.Width, p.Height))
		bits += float64(8*(ktx2Header+p.packedSize(tb))) / float64(len(p.texels))
	}
	return dB / float64(len(pictures)), bits / float64(len(pictures))
}

// The figures are those of basisu 1.16 with -linear, at -q 128 and -q 255.
func TestPhotographsAreBetterAndSmallerThanBasisus(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	pictures := photographs(t)
	for q, peer := range map[Quality]struct{ dB, bits float64 }{Normal: {29.67, 1.23}, Best: {32.83, 2.18}} {
		for _, p := range pictures {
			p.encode(t, Options{Quality: q})
		}
		if dB, bits := score(t, pictures); dB < peer.dB || bits > peer.bits {
			t.Errorf("quality %d: %.2f dB at %.2f bits, and basisu has %+v", q, dB, bits, peer)
		}
	}
}

// BenchmarkEncode includes the packing.
func BenchmarkEncode(b *testing.B) {
	pictures := photographs(b)
	for i, name := range []string{"fast", "normal", "best"} {
		b.Run(name, func(b *testing.B) {
			texels := 0
			for b.Loop() {
				for _, p := range pictures {
					var packer Packer
					errAdd := packer.Add(0, p.encode(b, Options{Quality: everyQuality[i]}), p.size().X)
					if _, _, err := packer.Pack(context.Background()); err != nil || errAdd != nil {
						b.Fatal(errAdd, err)
					}
					texels += len(p.texels)
				}
			}
			dB, bits := score(b, pictures)
			b.ReportMetric(float64(texels)/1e6/b.Elapsed().Seconds(), "Mpx/s")
			b.ReportMetric(dB, "dB")
			b.ReportMetric(bits, "bits")
		})
	}
}
