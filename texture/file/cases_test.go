package file_test

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
)

// What goes wrong with files in other tools. Flawed DDS headers are tested in package dds.

// astcFile is 5x3 texels in one block of a constant colour.
var astcFile = []byte("\x13\xab\xa1\x5c\x06\x06\x01\x05\x00\x00\x03\x00\x00\x01\x00\x00" +
	"\xfc\xfd\xff\xff\xff\xff\xff\xff\x00\x10\x00\x20\x00\x30\x00\x40")

func pngFile(t *testing.T, im image.Image, chunk string) []byte {
	var out bytes.Buffer
	sample.Check(t, png.Encode(&out, im))
	if chunk == "" {
		return out.Bytes()
	}
	return sample.WithChunk(out.Bytes(), chunk[:4], []byte(chunk[4:]))
}

func wantTexels(t *testing.T, got *texture.Texture, want ...formats.RGBA8) {
	t.Helper()
	if texels := sample.Bytes8(t, got, texture.Surface{}); !slices.Equal(texels[:len(want)], want) {
		t.Errorf("%v holds %v, want %v", got.Desc().Format, texels[:len(want)], want)
	}
}

func TestColourChunksAndClearTexelsChangeNoValue(t *testing.T) {
	im := image.NewNRGBA(image.Rect(0, 0, 2, 1))
	copy(im.Pix, []byte{10, 20, 30, 0, 128, 128, 128, 255})
	for _, chunk := range []string{"", "sRGB\x00", "gAMA\x00\x00\xb1\x8f", "gAMA\x00\x01\x86\xa0"} {
		opened := open(t, pngFile(t, im, chunk))
		if noted := len(opened.Meta.Notes) > 0; noted != (chunk != "") {
			t.Errorf("chunk %q: notes %v", chunk, opened.Meta.Notes)
		}
		moved := through(t, opened, file.DDS, file.TGA, file.KTX, file.TIFF, file.KTX2)
		saved := write(t, file.PNG, moved, file.Options{})
		back, err := png.Decode(bytes.NewReader(saved))
		got, ok := back.(*image.NRGBA)
		if err != nil || !ok || !bytes.Equal(got.Pix, im.Pix) || bytes.Contains(saved, []byte("gAMA")) {
			t.Errorf("chunk %q comes back as %v, %v", chunk, back, err)
		}
	}
}

func TestTGAAlphaGoesByThePixels(t *testing.T) {
	zeros := open(t, tgaFile(2, 32, 8, 2, 1, 1, 2, 3, 0, 4, 5, 6, 0))
	if zeros.Meta.Alpha != texture.AlphaOpaque || !hasNote(zeros.Meta.Notes, "tga-zero-alpha") {
		t.Errorf("all zeros: %+v", zeros.Meta)
	}
	wantTexels(t, through(t, zeros, file.DDS, file.TGA), formats.RGBA8{3, 2, 1, 0}, formats.RGBA8{6, 5, 4, 0})
	unclaimed := open(t, tgaFile(2, 32, 0, 2, 1, 1, 2, 3, 0, 4, 5, 6, 99))
	wantTexels(t, unclaimed, formats.RGBA8{3, 2, 1, 0}, formats.RGBA8{6, 5, 4, 99})
	if unclaimed.Meta.Alpha == texture.AlphaOpaque {
		t.Error("varying alpha is hidden")
	}
}

func TestSixteenBitGreySurvives(t *testing.T) {
	im := image.NewGray16(image.Rect(0, 0, 5, 1))
	for x, v := range []uint16{0, 1, 256, 257, 65535} {
		im.SetGray16(x, 0, color.Gray16{Y: v})
	}
	moved := through(t, open(t, pngFile(t, im, "")), file.DDS, file.KTX2, file.TIFF, file.KTX)
	saved := write(t, file.PNG, moved, file.Options{})
	back, err := png.Decode(bytes.NewReader(saved))
	if got, ok := back.(*image.Gray16); err != nil || !ok || !bytes.Equal(got.Pix, im.Pix) {
		t.Errorf("came back as %v, %v", back, err)
	}
}

func TestGreyStaysGrey(t *testing.T) {
	for _, f := range []formats.Format{formats.L8, formats.L16, formats.L8A8} {
		grey := sample.Solid(t, sample.Flat(f, 4, 4), sample.Byte(77, 77, 77, 200))
		back := through(t, grey, file.KTX2, file.DDS, file.KTX, file.PNG)
		if back.Desc() != grey.Desc() || !bytes.Equal(sample.Stored(t, back), sample.Stored(t, grey)) {
			t.Errorf("%v comes back as %v", f, back.Desc().Format)
		}
	}
	oneChannel := sample.Solid(t, sample.Flat(formats.BC4Unorm, 4, 4), sample.Byte(77, 0, 0, 255))
	wantTexels(t, through(t, oneChannel, file.PNG), formats.RGBA8{77, 77, 77, 255})
}

func TestPremultipliedAlphaKeepsItsFlagAndExportsStraight(t *testing.T) {
	for _, f := range []formats.Format{formats.BC3Premultiplied, formats.R8G8B8A8Unorm} {
		made := sample.Solid(t, sample.Flat(f, 4, 4), sample.Byte(128, 0, 0, 128))
		if !f.Premultiplied() {
			made.Meta.Alpha = texture.AlphaPremultiplied
		}
		back := through(t, made, file.DDS, file.KTX2, file.KTX, file.DDS)
		if !back.Premultiplied() || !bytes.Equal(sample.Stored(t, back), sample.Stored(t, made)) {
			t.Errorf("%v comes back as %v, %+v", f, back.Desc().Format, back.Meta)
		}
		wantTexels(t, through(t, back, file.PNG), formats.RGBA8{255, 0, 0, 128})
	}
}

func TestOrientationsLookTheSameInEveryContainer(t *testing.T) {
	rows := [][]byte{
		{1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 0, 0},
		{11, 12, 13, 14, 15, 16, 17, 18, 19, 0, 0, 0},
		{21, 22, 23, 24, 25, 26, 27, 28, 29, 0, 0, 0},
	}
	down := open(t, ktx1(le, glRGB8, 3, 3, "S=r,T=d", slices.Concat(rows...)))
	up := open(t, ktx1(binary.BigEndian, glRGB8, 3, 3, "S=r,T=u", slices.Concat(rows[2], rows[1], rows[0])))
	for _, way := range [][]file.Container{{file.DDS}, {file.PNG}, {file.KTX2, file.DDS}} {
		for _, from := range []*texture.Texture{down, up} {
			wantTexels(t, through(t, from, way...), []formats.RGBA8{
				{1, 2, 3, 255}, {4, 5, 6, 255}, {7, 8, 9, 255}, {11, 12, 13, 255},
			}...)
		}
	}
	saved := write(t, file.KTX, through(t, down, file.KTX2), file.Options{})
	if !bytes.HasSuffix(saved, append(words(le, 36), slices.Concat(rows...)...)) {
		t.Errorf("rows are not padded to 12 bytes: % x", saved[len(saved)-40:])
	}
}

func TestWhatAContainerCannotSayIsBakedOrRefused(t *testing.T) {
	flipped := sample.Noise(t, sample.Flat(formats.BC3Unorm, 8, 8), seeded(1))
	flipped.Meta.Flip = texture.FlipY
	was := sample.Bytes8(t, flipped, texture.Surface{})
	now := sample.Bytes8(t, through(t, flipped, file.DDS), texture.Surface{})
	for y := range 8 {
		if !slices.Equal(now[8*y:][:8], was[8*(7-y):][:8]) {
			t.Errorf("row %d of the flipped blocks is wrong", y)
		}
	}
	swizzled := sample.Solid(t, sample.Flat(formats.R8G8Unorm, 1, 1), sample.Byte(10, 20, 0, 255))
	swizzled.Meta.Swizzle = "g1rr"
	wantTexels(t, through(t, swizzled, file.KTX2, file.DDS), formats.RGBA8{20, 255, 10, 10})
	wantTexels(t, through(t, open(t, astcFile), file.KTX2, file.DDS, file.TGA), formats.RGBA8{0x10, 0x20, 0x30, 0x40})

	for f, meta := range map[formats.Format]texture.Meta{
		formats.BC7Unorm:     {Flip: texture.FlipY},
		formats.BC1Unorm:     {Swizzle: "bgra"},
		formats.ETC2RGBUnorm: {},
	} {
		blocks := sample.Noise(t, sample.Flat(f, 8, 8), seeded(2))
		blocks.Meta = meta
		refused(t, file.DDS, blocks, file.Options{}, "--format R8G8B8A8_UNORM")
	}
	refused(t, file.KTX2, sample.Noise(t, sample.Flat(formats.YUY2, 2, 2), seeded(3)), file.Options{}, "--format")
	array := sample.Flat(formats.BC1Unorm, 4, 4)
	array.Layers = 2
	refused(t, file.DDS, sample.Noise(t, array, seeded(4)), file.Options{Header: dds.HeaderLegacy}, "array")
}

func TestAFormatWithoutADecoderIsDescribedAndNamed(t *testing.T) {
	atc := open(t, ktx1(le, glATC, 8, 8, "S=r,T=d", make([]byte, 32)))
	if !hasNote(atc.Meta.Notes, "no-decoder") || through(t, atc, file.DDS, file.KTX).Desc() != atc.Desc() {
		t.Errorf("%+v", atc.Meta)
	}
	refused(t, file.PNG, atc, file.Options{}, "ATC_RGB")
}

func TestContentDecidesTheTypeAndOutputMayBeInput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "漢字 é", "тест #1 100%.DDS")
	sample.Check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	sample.Check(t, os.WriteFile(path, pngFile(t, image.NewGray(image.Rect(0, 0, 3, 2)), ""), 0o644))
	for _, want := range []string{"PNG", "DDS (legacy header)", "DDS (legacy header)"} {
		opened, err := file.Open(path)
		sample.Check(t, err)
		if got := opened.Meta.Origin.Container(); got != want || opened.Desc() != sample.Flat(formats.L8, 3, 2) {
			t.Errorf("opened as %s %+v, want %s", got, opened.Desc(), want)
		}
		_, err = file.Save(t.Context(), path, opened, file.Options{})
		sample.Check(t, err)
		sample.Check(t, opened.Close())
	}
}

func TestATGAKeepsItsRowOrder(t *testing.T) {
	for _, descriptor := range []byte{0, 0x20} {
		old := []byte{2: 3, 12: 1, 14: 2, 16: 8, 17: descriptor, 18: 10, 19: 200}
		if saved := write(t, file.TGA, open(t, old), file.Options{}); !bytes.HasPrefix(saved, old) {
			t.Errorf("%v became %v", old, saved)
		}
	}
}

// exrFile returns one pixel of float channels, which hold 1, 2, 3 and so on in the order of their names.
func exrFile(names ...string) []byte {
	attribute := func(name, kind string, value []byte) []byte {
		return slices.Concat([]byte(name+"\x00"+kind+"\x00"), words(le, uint32(len(value))), value)
	}
	var list, values []byte
	for i, name := range names {
		list = slices.Concat(list, []byte(name+"\x00"), words(le, 2, 0, 1, 1))
		values = le.AppendUint32(values, math.Float32bits(float32(i+1)))
	}
	head := slices.Concat(
		words(le, 20000630, 2),
		attribute("channels", "chlist", append(list, 0)),
		attribute("compression", "compression", []byte{0}),
		attribute("dataWindow", "box2i", make([]byte, 16)),
		attribute("displayWindow", "box2i", make([]byte, 16)),
		attribute("lineOrder", "lineOrder", []byte{0}),
		[]byte{0},
	)
	return slices.Concat(head, words(le, uint32(len(head)+8), 0, 0, uint32(len(values))), values)
}

func TestEXRChannelsAreFoundByTheirUsualNames(t *testing.T) {
	for names, want := range map[string]formats.RGBA{
		"B G R":                           {3, 2, 1, 1},
		"X Y Z":                           {1, 2, 3, 1},
		"N.X N.Y N.Z":                     {1, 2, 3, 1},
		"Y Z":                             {1, 0, 0, 1},
		"blue green red":                  {3, 2, 1, 1},
		"Z diffuse.B diffuse.G diffuse.R": {4, 3, 2, 1},
		"A a.B a.G a.R b.R":               {4, 3, 2, 1},
		"V.AO.R V.Combined.A V.Combined.B V.Combined.G V.Combined.R": {5, 4, 3, 2},
	} {
		if got := sample.Texels(t, open(t, exrFile(strings.Fields(names)...)))[0]; got != want {
			t.Errorf("%s gives %v, want %v", names, got, want)
		}
	}
}
