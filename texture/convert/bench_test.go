package convert_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

func benchPicture(tb testing.TB, set, name string) *texture.Texture {
	tb.Helper()
	t, err := file.Open(filepath.Join(testenv.Pictures(tb, set), name))
	sample.Check(tb, err)
	return t
}

func reportSpeed(b *testing.B, d texture.Desc) {
	b.Helper()
	b.ReportMetric(float64(d.Width*d.Height)*float64(b.N)/1e6/b.Elapsed().Seconds(), "Mpx/s")
}

func benchConvert(b *testing.B, t *texture.Texture, o convert.Options) (made convert.Result) {
	b.Helper()
	for b.Loop() {
		var err error
		made, err = convert.Convert(context.Background(), t, o)
		sample.Check(b, err)
	}
	reportSpeed(b, t.Desc())
	return made
}

// logError is the RMS error of log2(1+x).
func logError(tb testing.TB, a, b *texture.Texture) float64 {
	tb.Helper()
	want, got := sample.Texels(tb, a), sample.Texels(tb, b)
	var sum float64
	for i := range want {
		for c := range formats.Alpha {
			miss := math.Log2(1+float64(want[i][c])) - math.Log2(1+float64(got[i][c]))
			sum += miss * miss
		}
	}
	return math.Sqrt(sum / float64(3*len(want)))
}

func TestBC6HQualityOfAPhotograph(t *testing.T) {
	src := benchPicture(t, "hdr", "hdr-rgb-canarywharf.hdr")
	if got := logError(t, src, converted(t, src, convert.Options{Format: formats.BC6HUfloat})); got > 0.0085 {
		t.Errorf("the RMS error is %.5f", got)
	}
}

func BenchmarkBC6H(b *testing.B) {
	src := benchPicture(b, "hdr", "hdr-rgb-canarywharf.hdr")
	for _, q := range formats.Qualities() {
		b.Run(q.String(), func(b *testing.B) {
			made := benchConvert(b, src, convert.Options{Format: formats.BC6HUfloat, Quality: q})
			b.ReportMetric(1000*logError(b, src, made.Texture), "millistops")
		})
	}
}

func BenchmarkMipChain(b *testing.B) {
	src := sample.Noise(b, sample.Flat(formats.R8G8B8A8SRGB, 2048, 2048), rand.New(rand.NewPCG(1, 1)))
	for _, f := range []mip.Filter{mip.Box, mip.Mitchell, mip.Lanczos} {
		b.Run(f.String(), func(b *testing.B) {
			benchConvert(b, src, chain(mip.Color, f))
		})
	}
}

// tiled repeats the top left 1024x1024 of a picture.
type tiled struct {
	of   formats.Image
	side int
}

func (t tiled) ReadAt(_ texture.Subresource, dst []byte, offset int64) error {
	const tileSide, texelBytes = 1024, 4
	const rowBytes = tileSide * texelBytes
	for at := int(offset); len(dst) > 0; {
		y := at / (texelBytes * t.side) % tileSide
		row := t.of.Data[y*t.of.Pitch:][:rowBytes]
		n := copy(dst, row[at%rowBytes:])
		dst = dst[n:]
		at += n
	}
	return nil
}

// Run it with -cpu 1,2 to see how it scales.
func BenchmarkBC7WithMips(b *testing.B) {
	tile, err := benchPicture(b, "colour", "ldr-rgb-diffuse.png").Image(texture.Surface{})
	sample.Check(b, err)
	for _, side := range []int{1024, 16384} {
		b.Run(fmt.Sprint(side), func(b *testing.B) {
			src, err := texture.FromSource(sample.Flat(tile.Format, side, side), tiled{tile, side})
			sample.Check(b, err)
			o := convert.Options{Format: formats.BC7SRGB, Levels: convert.FullChain, Quality: formats.Fast}
			benchConvert(b, src, o)
		})
	}
}

func BenchmarkDecode(b *testing.B) {
	for _, f := range []formats.Format{formats.BC1Unorm, formats.BC7Unorm} {
		b.Run(f.String(), func(b *testing.B) {
			var images []formats.Image
			total := sample.Flat(f, 0, 1)
			for _, name := range []string{"kodim01", "kodim05", "kodim13", "kodim23", "ldr-rgb-diffuse"} {
				picture := benchPicture(b, "colour", name+".png")
				im, err := converted(b, picture, convert.Options{Format: f}).Image(texture.Surface{})
				sample.Check(b, err)
				images = append(images, im)
				total.Width += im.Width * im.Height
			}
			dst := make([]formats.RGBA8, total.Width)
			for b.Loop() {
				for _, im := range images {
					sample.Check(b, im.DecodeRGBA8(dst, im.Bounds()))
				}
			}
			reportSpeed(b, total)
		})
	}
}
