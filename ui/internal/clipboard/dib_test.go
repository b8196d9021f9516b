package clipboard

import (
	"bytes"
	"encoding/hex"
	"errors"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

func zeros(count int) string { return strings.Repeat("00", count) }

// header spells the first 40 bytes for a bitmap of 2x2, from the low byte of each field that varies.
func header(size, depth, compression, colours string) string {
	return size + "000000 02000000 02000000 0100" + depth + "00" + compression + zeros(15) + colours + zeros(7)
}

func topDown(header string) string {
	return strings.Replace(header, "02000000 0100", "feffffff 0100", 1)
}

const (
	rgbMasks  = "0000ff00 00ff0000 ff000000"
	alphaMask = "000000ff"
	palette   = "0000ff00 00ff0000 ff000000 ffffff00"
	rows24    = "ff0000 ffffff 0000  0000ff 00ff00 0000"
	rows32    = "ff000000 ffffff00  0000ff00 00ff0000"
	rowsAlpha = "ff000000 ffffff80  3264c8fe 00ff00ff"
)

var (
	opaque      = []formats.RGBA8{{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 255, 255}}
	twoTone     = []formats.RGBA8{{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 255, 0, 255}, {0, 255, 0, 255}}
	translucent = []formats.RGBA8{{200, 100, 50, 254}, {0, 255, 0, 255}, {0, 0, 255, 0}, {255, 255, 255, 128}}
)

// knownDIBs are laid out by Microsoft's documentation of the headers.
var knownDIBs = map[string]struct {
	hex  string
	want []formats.RGBA8
}{
	"1 bit":           {header("28", "01", "00", "00") + "0000ff00 00ff0000 c0000000 40000000", twoTone},
	"4 bits":          {header("28", "04", "00", "00") + palette + zeros(48) + "23000000 01000000", opaque},
	"8 bits":          {header("28", "08", "00", "00") + palette + zeros(1008) + "02030000 00010000", opaque},
	"a short palette": {header("28", "08", "00", "04") + palette + "02030000 00010000", opaque},
	"V5 with palette": {header("7c", "08", "00", "04") + zeros(84) + palette + "02030000 00010000", opaque},
	"runs":            {header("28", "08", "01", "04") + palette + "0102 0103 0000 0100 0101 0001", opaque},
	"555":             {header("28", "10", "00", "00") + "1f00 ff7f 007c e003", opaque},
	"565":             {header("28", "10", "03", "00") + "00f80000 e0070000 1f000000 1f00 ffff 00f8 e007", opaque},
	"24 bits":         {header("28", "18", "00", "00") + rows24, opaque},
	"a spare palette": {header("28", "18", "00", "04") + palette + rows24, opaque},
	"top down":        {topDown(header("28", "18", "00", "00")) + "0000ff 00ff00 0000 ff0000 ffffff 0000", opaque},
	"core header":     {"0c000000 0200 0200 0100 1800" + rows24, opaque},
	"core palette":    {"0c000000 0200 0200 0100 0100 0000ff 00ff00 c0000000 40000000", twoTone},
	"unused alpha":    {header("28", "20", "00", "00") + rows32, opaque},
	"plain alpha":     {header("28", "20", "00", "00") + rowsAlpha, translucent},
	"masks after":     {header("28", "20", "03", "00") + rgbMasks + rows32, opaque},
	"4 masks after":   {header("28", "20", "06", "00") + rgbMasks + alphaMask + rowsAlpha, translucent},
	"V2":              {header("34", "20", "03", "00") + rgbMasks + rows32, opaque},
	"V3":              {header("38", "20", "03", "00") + rgbMasks + alphaMask + rowsAlpha, translucent},
	"V4":              {header("6c", "20", "03", "00") + rgbMasks + alphaMask + zeros(52) + rowsAlpha, translucent},
	"V5":              {header("7c", "20", "03", "00") + rgbMasks + alphaMask + zeros(68) + rowsAlpha, translucent},
	"V5, unused":      {header("7c", "20", "03", "00") + rgbMasks + alphaMask + zeros(68) + rows32, opaque},
	"V5, slack":       {header("7c", "20", "03", "00") + rgbMasks + zeros(72) + rows32 + zeros(12), opaque},
	"V5, masks twice": {header("7c", "20", "03", "00") + rgbMasks + zeros(72) + rgbMasks + rows32, opaque},
	"pixels like masks": {
		header("7c", "20", "03", "00") + rgbMasks + zeros(72) + rgbMasks + "ffffff00",
		[]formats.RGBA8{opaque[2], opaque[3], opaque[0], opaque[1]},
	},
}

func decodeDIB(dib []byte) (*texture.Texture, error) {
	data, err := fileOfDIB(dib)
	if err != nil {
		return nil, err
	}
	return decode(data)
}

func texelsOf(t *testing.T, picture *texture.Texture) []formats.RGBA8 {
	return sample.Bytes8(t, picture, texture.Surface{})
}

func translucentPicture(t *testing.T, f formats.Format) *texture.Texture {
	return sample.Draw(t, sample.Flat(f, 2, 2), func(_ texture.Surface, x, y int) formats.RGBA {
		c := translucent[2*y+x]
		return sample.Byte(int(c[0]), int(c[1]), int(c[2]), int(c[3]))
	})
}

// translucentPNG is written by the standard library.
func translucentPNG(t *testing.T) []byte {
	im := image.NewNRGBA(image.Rect(0, 0, 2, 2))
	for i, c := range translucent {
		im.SetNRGBA(i%2, i/2, color.NRGBA{c[0], c[1], c[2], c[3]})
	}
	var data bytes.Buffer
	sample.Check(t, png.Encode(&data, im))
	return data.Bytes()
}

func TestEveryOrdinaryDIBIsRead(t *testing.T) {
	expect := func(name string, dib []byte, want []formats.RGBA8) {
		picture, err := decodeDIB(dib)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := texelsOf(t, picture); !slices.Equal(got, want) {
			t.Errorf("%s gives %v", name, got)
		}
	}
	for name, known := range knownDIBs {
		expect(name, unhex(known.hex), known.want)
	}
	expect("a PNG inside", append(unhex(header("28", "00", "05", "00")), translucentPNG(t)...), translucent)
}

var translucentDIB = unhex("7c000000 02000000 02000000 0100 2000 03000000 10000000" + zeros(16) + rgbMasks + alphaMask +
	"42475273" + zeros(48) + "04000000" + zeros(12) + rowsAlpha)

func TestADIBIsWrittenWithStraightAlphaFromAnyDepth(t *testing.T) {
	for _, f := range []formats.Format{formats.R8G8B8A8Unorm, formats.R16G16B16A16Unorm} {
		if got, err := encodeDIB(translucentPicture(t, f)); !bytes.Equal(got, translucentDIB) {
			t.Errorf("%v gives %x, %v", f, got, err)
		}
	}
}

func TestPillowReadsOurDIB(t *testing.T) {
	python := testenv.Pillow.Command(t)
	dib, err := encodeDIB(translucentPicture(t, formats.R8G8B8A8Unorm))
	path := filepath.Join(t.TempDir(), "a.dib")
	sample.Check(t, errors.Join(err, os.WriteFile(path, dib, 0o644)))
	const script = "import sys, PIL.Image; print(PIL.Image.open(sys.argv[1]).tobytes().hex())"
	out, err := exec.Command(python, "-c", script, path).CombinedOutput()
	if string(out) != "c86432fe00ff00ff0000ff00ffffff80\n" {
		t.Errorf("it reads %s, %v", out, err)
	}
}

func TestAnyPictureComesBackFromItsDIB(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 4))
	for range 200 {
		picture := sample.Noise(t, sample.Flat(formats.R8G8B8A8Unorm, 2+r.IntN(40), 1+r.IntN(40)), r)
		dib, err := encodeDIB(picture)
		sample.Check(t, err)
		back, err := decodeDIB(append(dib, make([]byte, r.IntN(32))...)) // Windows may round the memory up
		sample.Check(t, err)
		if back.Desc() != picture.Desc() || !slices.Equal(texelsOf(t, back), texelsOf(t, picture)) {
			t.Fatalf("%+v comes back changed", picture.Desc())
		}
	}
}

func TestADamagedDIBGivesAnErrorOrAPicture(t *testing.T) {
	for name, known := range knownDIBs {
		whole := unhex(known.hex)
		for size := range len(whole) - 16 { // the end may be padding
			if _, err := decodeDIB(whole[:size]); err == nil {
				t.Errorf("%s, cut to %d bytes, is taken", name, size)
			}
		}
		for at := range min(len(whole), infoHeaderSize+rgbMasksSize) {
			for _, value := range []byte{0, 3, 0x29, 0x80, 0xff} {
				damaged := slices.Clone(whole)
				damaged[at] = value
				if picture, err := decodeDIB(damaged); err == nil && len(texelsOf(t, picture)) == 0 {
					t.Errorf("%s, with %#x at %d, gives an empty picture", name, value, at)
				}
			}
		}
	}
}
