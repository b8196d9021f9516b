package file_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// outsideSample is a file that another program wrote, and the texels that another program reads from it.
type outsideSample struct {
	name   string
	data   []byte
	answer []formats.RGBA
}

// samples returns the pictures of testdata/make_samples.py.
func samples(tb testing.TB) []outsideSample { return samplesIn(tb, "testdata/samples.zip") }

// textureSamples returns the textures of testdata/make_textures.py.
func textureSamples(tb testing.TB) []outsideSample { return samplesIn(tb, "testdata/textures.zip") }

func samplesIn(tb testing.TB, archive string) (all []outsideSample) {
	tb.Helper()
	packed, err := os.ReadFile(archive)
	sample.Check(tb, err)
	files, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	sample.Check(tb, err)
	for _, f := range files.File {
		if name, ok := strings.CutSuffix(f.Name, ".answer"); ok {
			data, err := fs.ReadFile(files, name)
			sample.Check(tb, err)
			answer, err := fs.ReadFile(files, f.Name)
			sample.Check(tb, err)
			s := outsideSample{name, data, make([]formats.RGBA, len(answer)/16)}
			sample.Check(tb, binary.Read(bytes.NewReader(answer), le, s.answer))
			all = append(all, s)
		}
	}
	return all
}

func TestPicturesReadAsOthersReadThem(t *testing.T) {
	for _, s := range samples(t) {
		tolerance := 0.9 / 255
		switch ending := path.Ext(s.name); {
		case ending == ".jpg", s.name == "jpeg.tif", s.name == "lossy.webp", s.name == "alpha.webp":
			tolerance = 3.1 / 255 // decoders round their transforms differently
		case ending == ".exr", ending == ".hdr", strings.Contains(s.name, "16"), s.name == "deep.psd":
			tolerance = 1e-6
		}
		if s.name == "moved.exr" { // whose answer is its data window, which lies 5 to the left of the frame and 7 below
			s.answer = shifted(s.answer, 37, image.Pt(-5, 7))
		}
		t.Run(s.name, func(t *testing.T) {
			if miss := worst(sample.Texels(t, open(t, s.data)), s.answer); !(miss <= tolerance) {
				t.Errorf("off by %.2f of 255", miss*255)
			}
		})
	}
}

// shifted moves rows of texels within their frame, and leaves zeros behind.
func shifted(texels []formats.RGBA, width int, by image.Point) []formats.RGBA {
	frame := image.Rect(0, 0, width, len(texels)/width)
	moved := make([]formats.RGBA, len(texels))
	for i, texel := range texels {
		if to := image.Pt(i%width, i/width).Add(by); to.In(frame) {
			moved[to.Y*width+to.X] = texel
		}
	}
	return moved
}

func TestTexturesReadAsOthersReadThem(t *testing.T) {
	for _, s := range textureSamples(t) {
		tolerance := 1.01 / 255 // the answers are rounded to bytes, each program in its own way
		if path.Ext(s.name) == ".ktx2" {
			tolerance = 1e-6 // ETC1S and UASTC are defined in bytes
		}
		t.Run(s.name, func(t *testing.T) {
			if miss := worst(sample.Texels(t, open(t, s.data)), s.answer); !(miss <= tolerance) {
				t.Errorf("off by %.2f of 255", miss*255)
			}
		})
	}
}

func TestFilesCutShortAreDamaged(t *testing.T) {
	for _, s := range samples(t) {
		if s.name == "mips.exr" || s.name == "parts.exr" || path.Ext(s.name) == ".psd" || path.Ext(s.name) == ".psb" {
			continue // half of these still holds the first picture
		}
		_, err := file.Read(bytes.NewReader(s.data), int64(len(s.data)/2))
		if !errors.Is(err, texture.ErrCorrupt) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: %v", s.name, err)
		}
	}
}

func tgaFile(kind, depth, descriptor byte, width, height uint16, data ...byte) []byte {
	head := []byte{2: kind, 11: 0} // no ID, palette or position
	head = le.AppendUint16(head, width)
	head = le.AppendUint16(head, height)
	return slices.Concat(head, []byte{depth, descriptor}, data)
}

func bmpFile(width, height int32, depth, compression uint32, palette []byte, data ...byte) []byte {
	start := uint32(54 + len(palette))
	return slices.Concat(
		[]byte("BM"), words(le, start+uint32(len(data)), 0, start),
		words(le, 40, uint32(width), uint32(height), 1|depth<<16, compression, 0, 0, 0, uint32(len(palette)/4), 0),
		palette, data,
	)
}

// What the programs behind the samples cannot write, from the specifications.
func TestPicturesBuiltByHand(t *testing.T) {
	red := formats.RGBA8{255, 0, 0, 255}
	green := formats.RGBA8{0, 255, 0, 255}
	blue := formats.RGBA8{0, 0, 255, 255}
	black := formats.RGBA8{0, 0, 0, 255}
	five := []byte{0, 0x7c, 0xe0, 3, 0x1f, 0, 0, 0}
	palette := []byte{0, 0, 0, 0, 0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 0}
	for name, c := range map[string]struct {
		data []byte
		want []formats.RGBA8
	}{
		"TGA from the bottom left":  {tgaFile(2, 15, 0, 2, 2, five...), []formats.RGBA8{blue, black, red, green}},
		"TGA from the bottom right": {tgaFile(2, 16, 0x10, 2, 2, five...), []formats.RGBA8{black, blue, green, red}},
		"TGA from the top right":    {tgaFile(2, 16, 0x30, 2, 2, five...), []formats.RGBA8{green, red, black, blue}},
		"TGA with an alpha bit": {
			tgaFile(2, 16, 0x21, 2, 1, 0, 0xfc, 0x1f, 0), []formats.RGBA8{red, {0, 0, 255, 0}},
		},
		"TGA run across rows": {
			tgaFile(10, 24, 0x20, 2, 2, 0x82, 0, 0, 255, 0, 255, 0, 0), []formats.RGBA8{red, red, red, blue},
		},
		"BMP top down":          {bmpFile(2, -2, 16, 0, nil, five...), []formats.RGBA8{red, green, blue, black}},
		"BMP with unused alpha": {bmpFile(1, 1, 32, 0, nil, 0, 0, 255, 0), []formats.RGBA8{red}},
		"BMP with plain alpha":  {bmpFile(1, 1, 32, 0, nil, 0, 0, 255, 9), []formats.RGBA8{{255, 0, 0, 9}}},
		"BMP 4-bit runs and a jump": {
			bmpFile(3, 2, 4, 2, palette, 0, 3, 0x12, 0x30, 0, 0, 0, 2, 1, 0, 2, 0x31, 0, 1),
			[]formats.RGBA8{black, blue, red, red, green, blue},
		},
		"HDR turned, with an old run": {
			[]byte("#?RGBE\nEXPOSURE=2\n\n+X 2 +Y 2\n" +
				"\x80\x00\x00\x81\x01\x01\x01\x01" + "\x00\x80\x00\x81\x00\x00\x80\x81"),
			[]formats.RGBA8{red, blue, red, green},
		},
	} {
		if got := sample.Bytes8(t, open(t, c.data), texture.Surface{}); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestSizesAreCheckedBeforeMemoryIsTaken(t *testing.T) {
	for name, c := range map[string]struct {
		data []byte
		want error
		text string
	}{
		"wide TGA":  {tgaFile(2, 32, 0, 40000, 1), texture.ErrTooLarge, "40000"},
		"empty TGA": {tgaFile(10, 32, 0, 32768, 32768, 0xff, 0, 0, 0, 0), texture.ErrCorrupt, "32768x32768"},
		"empty BMP": {bmpFile(32768, 32768, 8, 1, nil, 0, 1), texture.ErrCorrupt, "32768x32768"},
		"empty HDR": {[]byte("#?RADIANCE\n\n-Y 30000 +X 30000\n"), texture.ErrCorrupt, "30000x30000"},
		"empty KTX": {ktx1(le, glRGBA8, 32768, 32768, "S=r,T=d", nil), texture.ErrCorrupt, "32768x32768"},
		"tall KTX":  {ktx1(le, glRGBA8, 1, 1<<20, "S=r,T=d", nil), texture.ErrTooLarge, "1048576"},
	} {
		_, err := file.Read(bytes.NewReader(c.data), int64(len(c.data)))
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("%s: got %v, want %v with %s", name, err, c.want, c.text)
		}
	}
	texture.SetMemoryBudget(1000)
	defer texture.SetMemoryBudget(0)
	for _, s := range samples(t) {
		if _, err := file.Read(bytes.NewReader(s.data), int64(len(s.data))); !errors.Is(err, texture.ErrTooLarge) {
			t.Errorf("%s past the budget: %v", s.name, err)
		}
	}
}
