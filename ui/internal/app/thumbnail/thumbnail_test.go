package thumbnail

import (
	"bytes"
	"image"
	"image/color"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/ktx"
)

func draw(t *testing.T, from *texture.Texture, name string, edge int) *image.NRGBA {
	t.Helper()
	picture, err := Draw(t.Context(), from, filepath.Join(t.TempDir(), name), edge)
	sample.Check(t, err)
	return picture
}

func TestColoursAreThoseOfTheWindow(t *testing.T) {
	nan, infinity := float32(math.NaN()), float32(math.Inf(1))
	for _, c := range []struct {
		name   string
		format formats.Format
		meta   texture.Meta
		stored formats.RGBA
		want   color.NRGBA
	}{
		{
			name: "glass", format: formats.R8G8B8A8Unorm, meta: texture.Meta{Alpha: texture.AlphaStraight},
			stored: sample.Byte(200, 100, 50, 64), want: color.NRGBA{200, 100, 50, 64},
		},
		{
			name: "premultiplied", format: formats.R8G8B8A8Unorm, meta: texture.Meta{Alpha: texture.AlphaPremultiplied},
			stored: sample.Byte(51, 10, 0, 51), want: color.NRGBA{255, 50, 0, 51},
		},
		{
			name: "opaque", format: formats.R8G8B8A8Unorm, meta: texture.Meta{Alpha: texture.AlphaOpaque},
			stored: sample.Byte(1, 2, 3, 0), want: color.NRGBA{1, 2, 3, 255},
		},
		{
			name: "swizzled", format: formats.R8G8B8A8Unorm, meta: texture.Meta{Swizzle: "bgr1"},
			stored: sample.Byte(1, 2, 3, 0), want: color.NRGBA{3, 2, 1, 255},
		},
		{name: "grey", format: formats.R8Unorm, stored: sample.Byte(90, 0, 0, 255), want: color.NRGBA{90, 90, 90, 255}},
		{
			name: "light", format: formats.R32G32B32Float,
			stored: formats.RGBA{0.5, nan, infinity, 1}, want: color.NRGBA{188, 0, 255, 255},
		},
		{
			name: "wall_normal", format: formats.R8G8Unorm,
			stored: sample.Byte(204, 128, 0, 255), want: color.NRGBA{204, 128, 229, 255},
		}, // 0.6, 0 and 0.8
	} {
		solid := sample.Solid(t, sample.Flat(c.format, 32, 32), c.stored)
		solid.Meta = c.meta
		for _, edge := range []int{32, 20, 3} { // copied, averaged and sampled
			if got := draw(t, solid, c.name+".dds", edge).NRGBAAt(1, 1); got != c.want {
				t.Errorf("%s at %d is %v, want %v", c.name, edge, got, c.want)
			}
		}
	}
}

func TestThePictureHasTheTexturesShapeAndIsNeverLarger(t *testing.T) {
	for _, c := range []struct{ size, want image.Point }{
		{image.Pt(512, 128), image.Pt(64, 16)},
		{image.Pt(100, 300), image.Pt(21, 64)},
		{image.Pt(4096, 1), image.Pt(64, 1)},
		{image.Pt(5, 3), image.Pt(5, 3)},
	} {
		d := sample.Flat(formats.BC1Unorm, c.size.X, c.size.Y)
		for _, d.Levels = range []int{1, d.FullChain()} {
			blank, err := texture.New(d)
			sample.Check(t, err)
			if got := draw(t, blank, "a.dds", 64).Rect.Size(); got != c.want {
				t.Errorf("%v with %d levels gives %v, want %v", c.size, d.Levels, got, c.want)
			}
		}
	}
}

func TestAClearTexelLendsNoColourAndAFlipIsUndone(t *testing.T) {
	rows, err := texture.New(sample.Flat(formats.R8G8B8A8Unorm, 1, 4))
	sample.Check(t, err)
	stored := []byte{255, 0, 0, 255, 0, 255, 0, 0, 0, 0, 200, 255, 0, 0, 100, 255}
	sample.Check(t, rows.Set(texture.Subresource{}, stored))
	rows.Meta.Flip = texture.FlipY
	if got, want := draw(t, rows, "a.ktx", 2).Pix, []byte{0, 0, 150, 255, 255, 0, 0, 128}; !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

type countingReader struct {
	io.ReaderAt
	bytes atomic.Int64
}

func (r *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.bytes.Add(int64(len(p)))
	return r.ReaderAt.ReadAt(p, offset)
}

func TestItReadsLittleMoreThanTheSurfaceThatItShows(t *testing.T) {
	const edge, surfaceBytes = 64, 64 * 64 * 4
	flat := sample.Flat(formats.R8G8B8A8Unorm, 1024, 1024)
	array, volume := sample.Flat(flat.Format, 128, 128), sample.Flat(flat.Format, 128, 128)
	array.Layers = 64
	volume.Kind, volume.Depth = texture.KindVolume, 32
	for name, c := range map[string]struct {
		desc   texture.Desc
		shown  texture.Surface
		before int64 // surfaces of its level
	}{
		"flat":   {flat, sample.Level(4), 0},
		"array":  {array, sample.Level(1), 0},
		"volume": {volume, texture.Surface{Subresource: texture.Subresource{Level: 1}, Slice: 8}, 8},
		"cube": {
			sample.Cube(flat.Format, 512, 1),
			texture.Surface{Subresource: texture.Subresource{Face: texture.PositiveZ, Level: 3}},
			4,
		},
	} {
		c.desc.Levels = c.desc.FullChain()
		noise := sample.Noise(t, c.desc, rand.New(rand.NewPCG(1, 2)))
		noise.Meta.Alpha = texture.AlphaStraight
		shown, err := noise.Image(c.shown)
		sample.Check(t, err)
		for _, container := range []file.Container{file.DDS, file.KTX, file.KTX2} {
			most := int64(3 * surfaceBytes) // with the header, and the sample for the guess
			var options file.Options
			if container == file.KTX2 {
				const zstdBlock = 128 << 10
				options.Compression = ktx.Zstandard
				most += c.before*surfaceBytes + zstdBlock
			}
			var data bytes.Buffer
			_, err := file.Write(t.Context(), &data, container, noise, options)
			sample.Check(t, err)
			reader := &countingReader{ReaderAt: bytes.NewReader(data.Bytes())}
			opened, err := file.Read(reader, int64(data.Len()))
			sample.Check(t, err)
			picture := draw(t, opened, "noise", edge)
			if read := reader.bytes.Load(); read > most {
				t.Errorf("%s in %v: it read %d of %d bytes, want at most %d", name, container, read, data.Len(), most)
			}
			if !bytes.Equal(picture.Pix[:3], shown.Data[:3]) {
				t.Errorf("%s in %v starts with %v, want %v", name, container, picture.Pix[:3], shown.Data[:3])
			}
		}
	}
}

// The files are from Khronos's tools, with Zstandard, zlib and BasisLZ.
func TestASurfaceInflatedAloneIsThatOfTheWholeLevel(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "corpus"), "*", "*.ktx2"))
	sample.Check(t, err)
	compared := 0
	for _, path := range paths {
		data, err := os.ReadFile(path)
		sample.Check(t, err)
		opened, err := file.Read(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			continue
		}
		packed, ok := opened.Source().(packedSource)
		if !ok {
			continue
		}
		for s := range opened.Desc().Surfaces() {
			want, err := opened.Image(s)
			sample.Check(t, err)
			if got, err := packed.InflateSurface(s); err != nil || !bytes.Equal(got, want.Data) {
				t.Fatalf("%s: %+v differs (%v)", path, s, err)
			}
			compared++
		}
	}
	if compared == 0 {
		t.Error("no file is supercompressed")
	}
}
