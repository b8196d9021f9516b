package picture

import (
	"bytes"
	"errors"
	"hash/adler32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/klauspost/compress/zlib"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/pngfilter"
	"github.com/texelier/texelier/texture/file/internal/scanline"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

type painter func(x, y float64, random *rand.Rand) formats.RGBA

var painters = map[string]painter{
	"grainy": func(x, y float64, random *rand.Rand) formats.RGBA {
		v := float32(0.5 + 0.3*math.Sin(x/31)*math.Cos(y/17) + 0.02*random.NormFloat64())
		return formats.RGBA{v, v * 0.8, 1 - v + 0.01*random.Float32(), 1}
	},
	"drawn": func(x, y float64, _ *rand.Rand) formats.RGBA {
		ring := int(math.Hypot(x-200, y-150) / 40)
		tile := int(x/57) + int(y/43)
		return formats.RGBA{float32(ring%3) / 2, float32(tile % 2), 0.25, float32(min(ring%4, 1))}
	},
	"normals": func(x, y float64, _ *rand.Rand) formats.RGBA {
		nx, ny := 0.6*math.Sin(x/50+y/200), 0.5*math.Cos(y/35)
		return formats.RGBA{float32(nx+1) / 2, float32(ny+1) / 2, float32(math.Sqrt(1-nx*nx-ny*ny)+1) / 2, 1}
	},
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func paint(t testing.TB, p painter, f formats.Format, size image.Point) (formats.Image, *texture.Texture) {
	random, texels := rand.New(rand.NewPCG(1, 1)), make([]formats.RGBA, size.X*size.Y)
	for i := range texels {
		texels[i] = p(float64(i%size.X), float64(i/size.X), random)
	}
	im := formats.NewImage(f, size.X, size.Y)
	must(t, im.Encode(texels, im.Bounds(), formats.Options{}))
	picture, err := texture.FromImage(im)
	must(t, err)
	return im, picture
}

func written(t testing.TB, picture *texture.Texture) []byte {
	var file bytes.Buffer
	must(t, WritePNG(&file, picture, nil, nil))
	return file.Bytes()
}

// unmultiplied returns a colour of Go's reader without multiplying it by alpha.
func unmultiplied(c color.Color) [4]uint32 {
	switch c := c.(type) {
	case color.NRGBA:
		return [4]uint32{0x101 * uint32(c.R), 0x101 * uint32(c.G), 0x101 * uint32(c.B), 0x101 * uint32(c.A)}
	case color.NRGBA64:
		return [4]uint32{uint32(c.R), uint32(c.G), uint32(c.B), uint32(c.A)}
	}
	r, g, b, a := c.RGBA()
	return [4]uint32{r, g, b, a}
}

func TestGoReadsThePNGsOfEveryFormatAndShape(t *testing.T) {
	for _, f := range PNGFormats() {
		threeBands := image.Pt(3001, 2*bandRows(3001*f.Block().Bytes)+1)
		for _, size := range []image.Point{{1, 1}, {1, 70}, {70, 1}, {5, 3}, {9001, 3}, threeBands} {
			im, picture := paint(t, painters["grainy"], f, size)
			read, err := png.Decode(bytes.NewReader(written(t, picture)))
			must(t, err)
			texels := make([]formats.RGBA, size.X*size.Y)
			must(t, im.Decode(texels, im.Bounds()))
			for i, texel := range texels {
				for c, got := range unmultiplied(read.At(i%size.X, i/size.X)) {
					if want := uint32(math.Round(float64(texel[c]) * 0xffff)); got != want {
						t.Fatalf("%v at %v: channel %d of texel %d is %d, want %d", f, size, c, i, got, want)
					}
				}
			}
		}
	}
}

func TestAPNGIsTheSameWithAnyNumberOfCores(t *testing.T) {
	_, picture := paint(t, painters["normals"], formats.R16G16B16A16Unorm, image.Pt(700, 600))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := written(t, picture)
	for _, cores := range []int{2, 3, 16} {
		runtime.GOMAXPROCS(cores)
		if !bytes.Equal(written(t, picture), want) {
			t.Errorf("%d cores give other bytes than one", cores)
		}
	}
}

// librarySize returns what the rows of a picture come to in one stream of a general compressor.
func librarySize(t testing.TB, im formats.Image) int {
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	data, above, filtered := bytes.Clone(im.Data), make([]byte, im.Pitch), make([]byte, 1+im.Pitch)
	stored.SwapWords(data, im.Format.Fields()[0].Bits/8)
	for y := range im.Height {
		row := data[y*im.Pitch:][:im.Pitch]
		pngfilter.Apply(filtered, row, above, im.Format.Block().Bytes)
		_, err := z.Write(filtered)
		must(t, err)
		above = row
	}
	must(t, z.Close())
	return packed.Len()
}

func TestAPNGIsAtMostATwentiethLargerThanByTheLibrary(t *testing.T) {
	const chunks = 57 // the bytes around the stream
	for name, p := range painters {
		for _, f := range PNGFormats() {
			im, picture := paint(t, p, f, image.Pt(512, 320))
			if got, usual := len(written(t, picture)), librarySize(t, im)+chunks; got > usual+usual/20 {
				t.Errorf("%s in %v takes %d bytes, against %d", name, f, got, usual)
			}
		}
	}
}

func TestJoinedChecksumsAreThatOfTheWhole(t *testing.T) {
	data := bytes.Repeat([]byte{255, 254, 0, 255, 77}, 60000)
	for _, cut := range []int{0, 1, 257, 65521, 200000, len(data)} {
		got := joinAdler(scanline.EmptyAdler.Add(data[:cut]), scanline.EmptyAdler.Add(data[cut:]), len(data)-cut)
		if want := adler32.Checksum(data); uint32(got) != want {
			t.Errorf("cut at %d: %08x, want %08x", cut, got, want)
		}
	}
}

type fullDisk struct{ room int }

func (d *fullDisk) Write(data []byte) (int, error) {
	d.room -= len(data)
	if d.room < 0 {
		return 0, io.ErrShortWrite
	}
	return len(data), nil
}

func TestAFailureInAnyBandEndsThePNG(t *testing.T) {
	d := texture.Desc{Width: 2048, Height: 2048, Depth: 1, Layers: 1, Levels: 1, Format: formats.L8}
	for _, row := range []int{0, 1000, 2047} {
		broken, err := texture.Computed(d, func(a texture.Area) (formats.Image, error) {
			if image.Pt(0, row).In(a.Rectangle) {
				return formats.Image{}, texture.ErrCorrupt
			}
			return formats.NewImage(d.Format, a.Dx(), a.Dy()), nil
		})
		must(t, err)
		if err := WritePNG(io.Discard, broken, nil, nil); !errors.Is(err, texture.ErrCorrupt) {
			t.Errorf("with row %d unreadable: %v", row, err)
		}
	}
	black, err := texture.New(d)
	must(t, err)
	if err := WritePNG(&fullDisk{room: 1500}, black, nil, nil); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("on a full disk: %v", err)
	}
}

func BenchmarkWritePNG(b *testing.B) {
	for name, p := range painters {
		for _, f := range []formats.Format{formats.L8, formats.R8G8B8Unorm, formats.R8G8B8A8Unorm} {
			b.Run(name+"/"+f.String(), func(b *testing.B) {
				im, picture := paint(b, p, f, image.Pt(2048, 1024))
				b.SetBytes(int64(len(im.Data)))
				for b.Loop() {
					must(b, WritePNG(io.Discard, picture, nil, nil))
				}
				b.ReportMetric(float64(len(written(b, picture)))/float64(librarySize(b, im)), "size/library's")
			})
		}
	}
}
