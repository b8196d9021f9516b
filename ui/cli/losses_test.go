package cli

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/dds"
)

// unmergedPSD is a white picture as Photoshop saves it without Maximize Compatibility.
func unmergedPSD() []byte {
	be := binary.BigEndian
	version := slices.Concat([]byte("8BIM\x04\x21\x00\x00"), be.AppendUint32(nil, 6), []byte{0, 0, 0, 1, 0, 0})
	data := []byte("8BPS\x00\x01\x00\x00\x00\x00\x00\x00\x00\x03")
	data = be.AppendUint32(be.AppendUint32(data, side), side)
	data = append(data, 0, 8, 0, 3, 0, 0, 0, 0) // 8 bits, RGB, no palette
	data = append(be.AppendUint32(data, uint32(len(version))), version...)
	data = append(data, 0, 0, 0, 0, 0, 0) // no layers, no compression
	return append(data, bytes.Repeat([]byte{255}, 3*side*side)...)
}

// rgbPNG is an ordinary picture without alpha, from another program's encoder.
func rgbPNG(tb testing.TB) []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range side * side {
		picture.Set(i%side, i/side, color.NRGBA{uint8(120 + i/2), uint8(90 + i%side), 40, 255})
	}
	var data bytes.Buffer
	sample.Check(tb, png.Encode(&data, picture))
	return data.Bytes()
}

// associatedTIFF is one colour, stored multiplied by its alpha.
func associatedTIFF(stored formats.RGBA8) []byte {
	const short, bitsAt, pixelsAt = 3, 8, 16
	le := binary.LittleEndian
	pixels := bytes.Repeat(stored[:], side*side)
	data := le.AppendUint32([]byte("II*\x00"), uint32(pixelsAt+len(pixels)))
	data = slices.Concat(data, []byte{8, 0, 8, 0, 8, 0, 8, 0}, pixels)
	tags := []struct {
		ID, Type     uint16
		Count, Value uint32
	}{
		{256, short, 1, side},
		{257, short, 1, side},
		{258, short, 4, bitsAt},
		{262, short, 1, 2}, // RGB
		{273, short, 1, pixelsAt},
		{277, short, 1, 4},
		{279, short, 1, uint32(len(pixels))},
		{338, short, 1, 1}, // associated alpha
	}
	data, _ = binary.Append(le.AppendUint16(data, uint16(len(tags))), le, tags) // they have a fixed size
	return le.AppendUint32(data, 0)
}

func TestTheReadersNotesReachEveryCommand(t *testing.T) {
	f := newFolder(t)
	f.write("art.psd", unmergedPSD())
	f.solid("old.dds", dxt5, formats.RGBA{1, 0, 0, 1})
	lines := append(f.makers("art.psd", "DXT5"),
		"convert art.psd -o out.png",
		"convert art.psd -o out.ktx2",
		"extract art.psd -o parts",
		"assemble --kind channels art.psd art.psd -o packed.dds",
		"replace old.dds art.psd -o whole.dds",
		"replace old.dds art.psd --channel g -o green.dds",
		"replace art.psd old.dds --channel g -o green.png")
	f.each(lines, func(f folder, line string) { f.noting(line, "Maximize Compatibility") })
}

func TestAnOrdinaryPictureConvertsWithoutAWord(t *testing.T) {
	f := newFolder(t)
	f.write("bricks.png", sample.WithChunk(rgbPNG(t), "sRGB", []byte{0}))
	f.run("convert bricks.png --format DXT1 -o old.dds")
	lines := []string{"extract old.dds -o parts", "replace old.dds bricks.png -o new.dds"}
	for _, ending := range strings.Fields("dds ktx ktx2 png tga tiff jpg") {
		lines = append(lines, "convert bricks.png -o plain."+ending)
	}
	f.each(append(lines, f.makers("bricks.png", "auto")...), folder.silently)
	for _, format := range strings.Fields("DXT1 DXT5 BC7 BC7_SRGB B5G6R5_UNORM") {
		f.each(f.makers("bricks.png", format), folder.silently)
	}
}

func TestOneBitOfAlphaMakesHolesOnlyInACutout(t *testing.T) {
	f := newFolder(t)
	f.solid("glass.png", rgba8, sample.Byte(200, 100, 50, 70))
	for _, format := range []string{"DXT1", "B5G5R5A1_UNORM"} {
		f.run("create --api d3d11 --width 16 --fill #808080ff --force -o old.dds --format " + format)
		lines := append(f.makers("glass.png", format), "replace old.dds glass.png --update-mips --force -o out.dds")
		f.each(lines, func(f folder, line string) {
			f.noting(line, "alpha is left out")
			f.wantAll("out.dds", "rgba", sample.Byte(200, 100, 50, 255), steps(4))
		})
		f.run("convert glass.png --purpose cutout --force -o out.dds --format " + format)
		f.wantAll("out.dds", "a", formats.RGBA{}, 0)
	}
}

// handMade has another colour on each level, which no filter would give.
func (f folder) handMade(name string, d texture.Desc, green float32) []byte {
	t := sample.Draw(f, d, func(s texture.Surface, _, _ int) formats.RGBA {
		return formats.RGBA{float32(s.Level) / 4, green, 0, 1}
	})
	f.save(name, t)
	return sample.Stored(f, t)
}

func TestAssembleCopiesTheLevelsOfItsSources(t *testing.T) {
	f := newFolder(t)
	d := sample.Flat(formats.BC1Unorm, side, side)
	d.Levels = d.FullChain()
	var faces []byte
	const names = "px.dds nx.dds py.dds ny.dds pz.dds nz.dds"
	for i, name := range strings.Fields(names) {
		faces = append(faces, f.handMade(name, d, float32(i)/5)...)
	}
	for _, kind := range []string{"cube", "array"} {
		f.silently("assemble --force -o out.dds --kind " + kind + " " + names)
		if !bytes.Equal(sample.Stored(t, f.open("out.dds")), faces) {
			t.Errorf("the blocks of the %s are not those of its sources", kind)
		}
	}
	f.silently("assemble --force -o out.dds --kind mips px.dds")
	if !bytes.Equal(sample.Stored(t, f.open("out.dds")), faces[:d.Bytes()]) {
		t.Error("the levels of a lone source are not kept")
	}
	f.silently("assemble --force -o out.dds --kind cube --update-mips " + names)
	f.wantAll("out.dds", "r", formats.RGBA{}, 0)
	f.noting("assemble --force -o out.dds --kind array --width 8 --height 8 px.dds", "made anew")
}

func TestAssociatedAlphaBecomesStraight(t *testing.T) {
	f := newFolder(t)
	f.write("smoke.tif", associatedTIFF(formats.RGBA8{100, 50, 25, 128}))
	f.solid("old.dds", dxt5, formats.RGBA{1, 0, 0, 0.5})
	lines := append(f.makers("smoke.tif", "DXT5"), "replace old.dds smoke.tif --force -o out.dds")
	f.each(lines, func(f folder, line string) {
		f.silently(line)
		f.wantAll("out.dds", "rgba", sample.Byte(199, 100, 50, 128), steps(2))
		if made := f.open("out.dds"); made.Premultiplied() || dds.HeaderOf(made) != dds.HeaderLegacy {
			f.Errorf("the header is %v, with the alpha mode %v", dds.HeaderOf(made), made.Meta.Alpha)
		}
	})
}

func TestSourcesWithOtherAlphaModesAreMadeAlike(t *testing.T) {
	f := newFolder(t)
	f.solid("straight.dds", dxt5, sample.Byte(200, 100, 50, 128))
	f.run("convert straight.dds --format DXT4 -o multiplied.dds")
	for _, sources := range []string{"straight.dds multiplied.dds", "multiplied.dds straight.dds"} {
		f.run("assemble --kind array --force -o out.dds " + sources)
		f.wantAll("out.dds", "rgba", sample.Byte(200, 100, 50, 128), steps(4))
		if f.open("out.dds").Premultiplied() {
			t.Errorf("the array of %s is marked as premultiplied", sources)
		}
	}
	f.run("assemble --kind array multiplied.dds multiplied.dds -o same.dds")
	if !f.open("same.dds").Premultiplied() {
		t.Error("an array of premultiplied textures is not marked so")
	}
	f.wantAll("same.dds", "rgba", sample.Byte(100, 50, 25, 128), steps(3))
}

func TestReplaceSaysWhatTheTextureCannotHold(t *testing.T) {
	f := newFolder(t)
	f.solid("glass.png", rgba8, sample.Byte(200, 100, 50, 70))
	f.solid("signed.exr", rgba32f, formats.RGBA{-3, 0.5, 2, 1})
	f.solid("grey.ktx2", formats.L8, formats.RGBA{0.5, 0.5, 0.5, 1})
	f.solid("light.dds", formats.BC6HUfloat, formats.RGBA{1, 1, 1, 1})
	f.solid("solid.dds", formats.BC1Unorm, formats.RGBA{1, 0, 0, 1})
	f.solid("flat_n.dds", formats.BC5Unorm, formats.RGBA{0.5, 0.5, 0, 1})
	f.bumps("packed.png", rgba8, dxt5nm)
	for inputs, words := range map[string]string{
		"grey.ktx2 glass.png":              "brightness",
		"light.dds signed.exr --channel r": "red are clamped",
		"solid.dds glass.png --channel a":  "holes",
		"flat_n.dds signed.exr":            "clamped to the range of a normal",
		"flat_n.dds packed.png":            "X in alpha",
	} {
		f.noting("replace --force -o out.ktx2 "+inputs, words)
	}
}

func TestANoteOnAPictureNamesItsContainer(t *testing.T) {
	f := newFolder(t)
	f.solid("glass.png", rgba8, sample.Byte(200, 100, 50, 70))
	f.noting("convert glass.png -o glass.jpg", "JPEG has no room for alpha")
}

func TestAPictureWithoutAlphaGainsNone(t *testing.T) {
	const depthAt = 16
	f := newFolder(t)
	f.write("rgb.png", rgbPNG(t))
	f.solid("rgba.png", rgba8, sample.Byte(1, 2, 3, 4))
	for line, want := range map[string]byte{
		"convert rgb.png":                         24,
		"convert rgb.png --width 8 --height 8":    24,
		"extract rgb.png":                         24,
		"convert rgba.png":                        32,
		"replace rgb.png rgba.png --channel a":    32,
		"assemble --kind array rgb.png":           24,
		"assemble --kind channels - - - rgba.png": 32,
	} {
		f.run(line + " --force -o out.tga")
		if got := f.read("out.tga")[depthAt]; got != want {
			t.Errorf("%s: %d bits, want %d", line, got, want)
		}
	}
}

func TestAFlagWithoutEffectGetsANote(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", rgbPNG(t))
	f.run("convert in.png --format BC1 -o old.dds")
	for _, command := range []string{"convert in.png", "assemble --kind array in.png", "replace old.dds in.png"} {
		for flags, words := range map[string]string{
			"--zstd -o out.dds":           "--zstd has no effect",
			"--header dx10 -o out.ktx2":   "--header has no effect",
			"--filter lanczos -o out.dds": "--filter has no effect",
			"--threshold 0.3 -o out.dds":  "--threshold has no effect",
		} {
			f.noting(command+" --force "+flags, words)
		}
	}
	f.noting("replace old.dds in.png --from g -o new.dds", "--from has no effect")
	for _, command := range []string{"convert in.png", "assemble --kind array in.png"} {
		command += " --force -o out.dds "
		f.noting(command+"--dither --format BC1", "--dither has no effect")
		f.noting(command+"--quality best", "--quality has no effect")
		f.silently(command + "--dither --format B5G6R5_UNORM")
	}
}

func TestOneSideAloneGetsANote(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", rgbPNG(t))
	f.noting("convert in.png --width 8 -o narrow.dds", "16x16 becomes 8x16")
	f.noting("convert in.png --height 8 -o low.dds", "16x16 becomes 16x8")
	f.noting("assemble --kind array in.png --width 8 -o array.dds", "16x16 and its surface 8x16")
	f.silently("convert in.png --width 8 --height 4 -o both.dds")
}

func TestNewLevelsKeepTheMarksOfADDS(t *testing.T) {
	const toolFlag, reserved, footer = 0x00200000, "FYRC studio", "CExtCEnd"
	f := newFolder(t)
	f.solid("in.dds", formats.BC1Unorm, formats.RGBA{1, 0, 0, 1})
	data := f.read("in.dds")
	copy(data[reservedAt:], reserved)
	f.write("in.dds", append(data, footer...))
	f.addFormatFlags("in.dds", toolFlag)
	f.write("art.png", rgbPNG(t))
	lines := []string{"convert in.dds --levels 0", "convert in.dds --width 8 --height 8", "replace in.dds art.png"}
	f.each(lines, func(f folder, line string) {
		f.silently(line + " --force -o out.dds")
		made := f.read("out.dds")
		if !bytes.Equal(made[reservedAt:headerEnd-20], f.read("in.dds")[reservedAt:headerEnd-20]) {
			f.Errorf("the reserved bytes or the pixel format changed: % x", made[:headerEnd])
		}
		if !bytes.HasSuffix(made, []byte(footer)) {
			f.Error("the footer is gone")
		}
	})
	lines = append(f.makers("in.dds", "DXT1")[1:], "convert in.dds -o out.ktx2", "convert in.dds -o out.png",
		"extract in.dds -o parts", "extract in.dds --container dds -o parts")
	f.each(lines, func(f folder, line string) { f.noting(line, "footer") })
}
