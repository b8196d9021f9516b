package file_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// pictureSamples returns the pictures of testdata/make_pictures.py.
func pictureSamples(tb testing.TB) []outsideSample { return samplesIn(tb, "testdata/pictures.zip") }

func pictureSample(tb testing.TB, name string) outsideSample {
	all := pictureSamples(tb)
	return all[slices.IndexFunc(all, func(s outsideSample) bool { return s.name == name })]
}

func readPart(data []byte, part texture.PartChoice) (*texture.Texture, error) {
	return file.ReadPart(bytes.NewReader(data), int64(len(data)), part)
}

// asColour returns a picture's texels as they are seen.
func asColour(t *testing.T, picture *texture.Texture) []formats.RGBA {
	o := convert.Options{Upright: true, Settings: mip.Settings{Purpose: mip.Color}}
	made, err := convert.Convert(t.Context(), picture, o)
	sample.Check(t, err)
	return sample.Texels(t, made.Texture)
}

func toleranceOf(name string) float64 {
	switch {
	case strings.Contains(name, "dwa"), name == "layers.exr":
		return 0.003 // the transform may round to the next half
	case path.Ext(name) == ".exr":
		return 1e-6
	case name == "wide.jpg":
		return 6.1 / 255 // the profile magnifies a difference between decoders
	case path.Ext(name) == ".jpg", strings.Contains(name, "jpeg"), strings.Contains(name, "lossy"),
		name == "late-exif.png":
		return 3.1 / 255
	}
	return 1.1 / 255
}

func TestRarerPicturesReadAsOthersReadThem(t *testing.T) {
	for _, s := range pictureSamples(t) {
		t.Run(s.name, func(t *testing.T) {
			name := filepath.Join(t.TempDir(), s.name)
			sample.Check(t, os.WriteFile(name, s.data, 0o644))
			picture, err := file.OpenPart(name, texture.AllParts)
			sample.Check(t, err)
			if miss := worst(asColour(t, picture), s.answer); !(miss <= toleranceOf(s.name)) {
				t.Errorf("off by %.2f of 255", miss*255)
			}
			info, err := file.StatPart(name, texture.AllParts)
			sample.Check(t, err)
			if info.Desc != picture.Desc() || !slices.Equal(info.Meta.Notes, picture.Meta.Notes) {
				t.Errorf("Stat gives %v %v, and Open %v %v",
					info.Desc, info.Meta.Notes, picture.Desc(), picture.Meta.Notes)
			}
		})
	}
}

func TestDamagedRarerPicturesAreErrorsAndNeverPanics(t *testing.T) {
	texture.SetMemoryBudget(4 << 20)
	t.Cleanup(func() { texture.SetMemoryBudget(0) })
	r := seeded(15)
	for _, s := range pictureSamples(t) {
		if _, err := readPart(s.data[:len(s.data)/2], texture.AllParts); err == nil && path.Ext(s.name) != ".psd" &&
			path.Ext(s.name) != ".tif" { // half of which may hold a whole picture
			t.Errorf("half of %s is read", s.name)
		}
		for range 20 {
			data := slices.Clone(s.data)
			data[r.IntN(len(data))] = byte(r.Uint32())
			_, err := readPart(data, texture.AllParts)
			if err != nil && strings.Contains(err.Error(), "runtime error") {
				t.Errorf("%s: %v", s.name, err)
			}
		}
	}
}

func TestAProfileIsForColourAlone(t *testing.T) {
	stored := sample.Texels(t, open(t, pictureSample(t, "srgb.png").data))
	for _, name := range []string{"wide.png", "wide.tif", "wide.webp", "wide.psd", "wide.avif", "srgb.png"} {
		for _, purpose := range []mip.Purpose{mip.Color, mip.Data, mip.Normal} {
			picture := open(t, pictureSample(t, name).data)
			meant, err := convert.Interpret(t.Context(), picture, mip.Settings{Purpose: purpose})
			sample.Check(t, err)
			converts := purpose == mip.Color && name != "srgb.png"
			changed := !slices.Equal(sample.Texels(t, meant), stored)
			if noted := meant.Meta.HasNoteAbout(texture.TopicColourProfile); changed != converts || noted != converts {
				t.Errorf("%s as %v: changed is %v, with the notes %v", name, purpose, changed, meant.Meta.Notes)
			}
		}
	}
}

func TestAPNGSavedAgainLooksTheSame(t *testing.T) {
	for _, name := range []string{"wide.png", "grey-profile.png", "exif6.png", "exif2.png", "late-exif.png"} {
		picture := open(t, pictureSample(t, name).data)
		converted, err := convert.Interpret(t.Context(), picture, mip.Settings{Purpose: mip.Color})
		sample.Check(t, err)
		for _, saved := range []*texture.Texture{picture, converted} {
			again := through(t, saved, file.PNG)
			if !slices.Equal(asColour(t, again), asColour(t, picture)) || again.Desc() != picture.Desc() {
				t.Errorf("%s has changed", name)
			}
			if (again.Meta.Profile == nil) != (saved.Meta.Profile == nil) {
				t.Errorf("%s has the profile %v, and had %v", name, again.Meta.Profile, saved.Meta.Profile)
			}
		}
	}
}

func TestAPartIsPickedByNameNumberOrChannels(t *testing.T) {
	s := pictureSample(t, "layers.exr")
	layers := slices.Collect(slices.Chunk(s.answer, len(s.answer)/4))
	for part, layer := range map[texture.PartChoice]int{"": 0, "RGBA": 0, "albedo": 1, "2": 2, "N.X, N.Y, N.Z": 2} {
		picture, err := readPart(s.data, part)
		sample.Check(t, err)
		if miss := worst(sample.Texels(t, picture), layers[layer]); miss > toleranceOf(s.name) {
			t.Errorf("%q is not layer %d", part, layer)
		}
		if noted := len(picture.Meta.Reported()) > 0; noted != (part == "") || len(picture.Meta.Parts) != 4 {
			t.Errorf("%q has the notes %v and the parts %v", part, picture.Meta.Reported(), picture.Meta.Parts)
		}
	}
	for _, name := range []string{"layers.exr", "pages.tif", "wide.png"} {
		if _, err := readPart(pictureSample(t, name).data, "7"); !errors.Is(err, texture.ErrNoPart) {
			t.Errorf("part 7 of %s gives %v", name, err)
		}
	}
}

func TestLuminanceAndChromaBecomeColours(t *testing.T) {
	data := exrFile("BY", "RY", "Y") // which hold 1, 2 and 3
	for _, name := range []string{"BY", "RY"} {
		steps := bytes.Index(data, []byte(name+"\x00")) + len(name) + 9
		copy(data[steps:], words(le, 2, 2))
	}
	const red, blue = (2 + 1) * 3, (1 + 1) * 3
	want := formats.RGBA{red, (3 - 0.2126*red - 0.0722*blue) / 0.7152, blue, 1}
	if got := sample.Texels(t, open(t, data)); worst(got, []formats.RGBA{want}) > 0.001 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSubsampledYCbCrTIFFSharesItsChroma(t *testing.T) {
	const short, pixelsAt = 3, 8
	data := slices.Concat([]byte("II*\x00"), words(le, pixelsAt+6), []byte{76, 86, 96, 106, 85, 200})
	tags := [][2]uint32{{256, 2}, {257, 2}, {258, 8}, {262, 6}, {273, pixelsAt}, {277, 3}, {279, 6}}
	data = le.AppendUint16(data, uint16(len(tags)))
	for _, tag := range tags {
		data = append(data, words(le, short<<16|tag[0], 1, tag[1])...)
	}
	var want []formats.RGBA
	for _, luma := range []int{76, 86, 96, 106} { // by BT.601, with Cb -43 and Cr 72
		want = append(want, sample.Byte(luma+101, luma-37, luma-76, 255))
	}
	if got := sample.Texels(t, open(t, data)); worst(got, want) > 1e-6 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// qoiFile has each of the specification's operations once.
var qoiFile = []byte("qoif\x00\x00\x00\x07\x00\x00\x00\x01\x04\x00" +
	"\xfe\x0a\x14\x1e" + // red, green and blue
	"\xff\x64\x6e\x78\x80" + // and alpha
	"\x72" + // +1, -2, 0
	"\xa5\x6b" + // green +5, and from that red -2 and blue +3
	"\xc1" + // twice more
	"\x09" + // the first again, by its hash
	"\x00\x00\x00\x00\x00\x00\x00\x01")

func TestQOIReadsAsSpecified(t *testing.T) {
	want := []formats.RGBA8{
		{10, 20, 30, 255},
		{100, 110, 120, 128},
		{101, 108, 120, 128},
		{104, 113, 128, 128},
		{104, 113, 128, 128},
		{104, 113, 128, 128},
		{10, 20, 30, 255},
	}
	if got := sample.Bytes8(t, open(t, qoiFile), texture.Surface{}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestATGASaysWhetherItIsPremultiplied(t *testing.T) {
	for alphaType, want := range map[byte]bool{3: false, 4: true} {
		picture := tgaFile(2, 32, 8, 1, 1, 25, 50, 100, 128)
		extension := append(le.AppendUint16(nil, 495), make([]byte, 492)...)
		data := slices.Concat(picture, extension, []byte{alphaType},
			words(le, uint32(len(picture)), 0), []byte("TRUEVISION-XFILE.\x00"))
		if got := open(t, data).Premultiplied(); got != want {
			t.Errorf("the alpha type %d gives %v", alphaType, got)
		}
	}
}

func TestWhatIsRefusedIsNamedWithAWayOut(t *testing.T) {
	deep := bytes.Replace(exrFile("Z"), []byte("lineOrder\x00lineOrder\x00\x01\x00\x00\x00\x00"),
		[]byte("type\x00string\x00\x08\x00\x00\x00deeptile"), 1)
	for name, start := range map[string]string{
		"HEIC":       "\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic",
		"JPEG XL":    "\xff\x0a\xfa\x1f",
		"JPEG 2000":  "\x00\x00\x00\x0cjP  \r\n\x87\n",
		"XCF":        "gimp xcf v011\x00",
		"SVG":        `<?xml version="1.0"?><svg/>`,
		"arithmetic": "\xff\xd8\xff\xc9\x00\x02",
		"deep":       string(deep),
	} {
		_, err := readPart([]byte(start), "")
		if !errors.Is(err, texture.ErrUnsupported) || !strings.Contains(err.Error(), name) ||
			!strings.Contains(err.Error(), " it as ") {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestAnEXRSavedAgainKeepsEveryBit(t *testing.T) {
	texels := []formats.RGBA{{4, 2, 1, 0}, {0.3, 0.1, 0.007, 0.33}, {60000, 1, 0, float32(math.Ldexp(1, -20))}}
	drawn := sample.Draw(t, sample.Flat(formats.R16G16B16A16Float, len(texels), 1),
		func(_ texture.Surface, x, _ int) formats.RGBA { return texels[x] })
	first := write(t, file.EXR, drawn, file.Options{Purpose: mip.Data})
	for _, purpose := range []mip.Purpose{mip.AutoPurpose, mip.Color, mip.Data} {
		again := open(t, write(t, file.EXR, open(t, first), file.Options{Purpose: purpose}))
		if got, want := sample.Texels(t, again), sample.Texels(t, drawn); !slices.Equal(got, want) {
			t.Errorf("as %v: got %v, want %v", purpose, got, want)
		}
	}
}

func FuzzAVIF(f *testing.F) { fuzzPictures(f, ".avif") }
func FuzzPNM(f *testing.F)  { fuzzPictures(f, ".pbm", ".pgm", ".ppm", ".pam", ".pfm") }
func FuzzQOI(f *testing.F)  { fuzz(f, qoiFile) }

// FuzzParts reads every layer and page, and applies any profile.
func FuzzParts(f *testing.F) {
	for _, name := range []string{"layers.exr", "parts.exr", "pages.tif", "wide.tif", "press.tif"} {
		f.Add(pictureSample(f, name).data)
	}
	texture.SetMemoryBudget(4 << 20)
	f.Cleanup(func() { texture.SetMemoryBudget(0) })
	f.Fuzz(func(t *testing.T, data []byte) {
		picture, err := readPart(data, texture.AllParts)
		if err == nil {
			_, err = convert.Interpret(t.Context(), picture, mip.Settings{Purpose: mip.Color})
		}
		if err != nil && strings.Contains(err.Error(), "runtime error") {
			t.Error(err)
		}
	})
}

func BenchmarkReadRarerPictures(b *testing.B) {
	for _, name := range []string{"dwaa.exr", "b44.exr", "cmyk.jpg", "press.tif", "alpha.avif"} {
		data := pictureSample(b, name).data
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				open(b, data)
			}
		})
	}
}
