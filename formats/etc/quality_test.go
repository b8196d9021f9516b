package etc_test

import (
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
)

// picture is texels row by row, in both the forms that encoders take.
type picture struct {
	bounds image.Rectangle
	bytes  []formats.RGBA8
	floats []formats.RGBA
}

func newPicture(width, height int, at func(x, y int) formats.RGBA8) picture {
	p := picture{bounds: image.Rect(0, 0, width, height)}
	for i := range width * height {
		t := at(i%width, i/width)
		p.bytes = append(p.bytes, t)
		p.floats = append(p.floats, formats.RGBA{
			float32(t[0]) / 255, float32(t[1]) / 255, float32(t[2]) / 255, float32(t[3]) / 255,
		})
	}
	return p
}

// drawn is a picture of our own, of an odd size: cells of many colours, shaded and grainy.
func drawn() picture {
	rng := rand.New(rand.NewPCG(1, 6))
	return newPicture(191, 130, func(x, y int) (t formats.RGBA8) {
		cell := uint32((x+y/3)/13*31+(y+x/5)/11) * 2654435761
		light := x%13*3 - y%11*2 + rng.IntN(1+int(cell>>28))
		for c := range t {
			t[c] = uint8(min(max(int(cell>>(6*c)&255)+light, 0), 255))
		}
		return t
	})
}

// photographs reads the pictures of a benchmark set that match a pattern.
func photographs(tb testing.TB, set, pattern string) (pictures []picture) {
	tb.Helper()
	folder := os.DirFS(testenv.Pictures(tb, set))
	names, _ := fs.Glob(folder, pattern) // the patterns are well formed
	if len(names) == 0 {
		tb.Fatalf("no %s in %s", pattern, set)
	}
	for _, name := range names {
		file, err := folder.Open(name)
		check(tb, err)
		im, err := png.Decode(file)
		check(tb, err)
		check(tb, file.Close())
		pictures = append(pictures, newPicture(im.Bounds().Dx(), im.Bounds().Dy(), func(x, y int) formats.RGBA8 {
			c := color.NRGBAModel.Convert(im.At(x, y)).(color.NRGBA)
			return formats.RGBA8{c.R, c.G, c.B, c.A}
		}))
	}
	return pictures
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func (p picture) encode(im formats.Image, q formats.Quality) error {
	if im.Format.FitsRGBA8() {
		return im.EncodeRGBA8(p.bytes, p.bounds, formats.Options{Quality: q})
	}
	return im.Encode(p.floats, p.bounds, formats.Options{Quality: q})
}

// psnr counts a format's channels, but with 1-bit alpha only the colour of the texels that it keeps.
func (p picture) psnr(tb testing.TB, f formats.Format, q formats.Quality) float64 {
	tb.Helper()
	im, got := formats.NewImage(f, p.bounds.Dx(), p.bounds.Dy()), make([]formats.RGBA, len(p.floats))
	check(tb, p.encode(im, q))
	check(tb, im.Decode(got, p.bounds))
	var sum, count float64
	for c := range formats.Alpha + 1 {
		if !f.Has(c) || f.OneBitAlpha() && c == formats.Alpha {
			continue
		}
		for i, want := range p.floats {
			if miss := float64(want[c] - got[i][c]); !f.OneBitAlpha() || want[formats.Alpha] >= 0.5 {
				sum += miss * miss
				count++
			}
		}
	}
	return -10 * math.Log10(sum/count)
}

// floors is the least PSNR at Fast, Normal and Best. Those left out would take too long.
type floors []float64

var measured = []struct {
	format       formats.Format
	set, pattern string
	mean, drawn  floors
}{
	{formats.ETC1, "colour", "kodim*.png", floors{34.4, 35.65}, floors{21.65, 21.95, 22.05}},
	{formats.ETC2RGBUnorm, "colour", "kodim*.png", floors{34.9, 36.0}, floors{30.05, 31.6, 31.75}},
	{formats.ETC2RGBA1Unorm, "alpha", "*.png", floors{33.55}, floors{32.5, 35.25, 35.45}},
	{formats.ETC2RGBAUnorm, "alpha", "*.png", floors{34.95, 36.2}, floors{31.15, 32.7, 32.85}},
	{formats.EACR11Unorm, "normal", "*.png", floors{48.7, 50.35}, floors{39.55, 41.35, 41.65}},
	{formats.EACRG11Unorm, "normal", "*.png", floors{48.95}, floors{41.25, 43.0, 43.25}},
	{formats.EACRG11Snorm, "normal", "*.png", floors{48.3}, floors{40.75, 42.4, 42.55}},
}

func (least floors) check(t *testing.T, f formats.Format, pictures ...picture) {
	t.Helper()
	for i, q := range formats.Qualities()[:len(least)] {
		var mean float64
		for _, p := range pictures {
			mean += p.psnr(t, f, q) / float64(len(pictures))
		}
		t.Logf("%v %v: %.2f dB", f, q, mean)
		if mean < least[i] {
			t.Errorf("%v %v is under %.2f dB", f, q, least[i])
		}
	}
}

func TestQualityOfADrawnPicture(t *testing.T) {
	p := drawn()
	for _, m := range measured {
		m.drawn.check(t, m.format, p)
	}
}

func TestQualityOfPhotographs(t *testing.T) {
	if testing.Short() {
		t.Skip("encodes some megapixels")
	}
	for _, m := range measured {
		m.mean.check(t, m.format, photographs(t, m.set, m.pattern)...)
	}
}

// BenchmarkEncode includes cutting the rows into blocks.
func BenchmarkEncode(b *testing.B) {
	for _, m := range measured {
		pictures := photographs(b, m.set, m.pattern)
		var images []formats.Image
		var megapixels float64
		for _, p := range pictures {
			images = append(images, formats.NewImage(m.format, p.bounds.Dx(), p.bounds.Dy()))
			megapixels += float64(len(p.bytes)) / 1e6
		}
		for _, q := range formats.Qualities() {
			b.Run(m.format.String()+"/"+q.String(), func(b *testing.B) {
				for b.Loop() {
					for i, p := range pictures {
						check(b, p.encode(images[i], q))
					}
				}
				b.ReportMetric(megapixels*float64(b.N)/b.Elapsed().Seconds(), "Mpx/s")
			})
		}
	}
}
