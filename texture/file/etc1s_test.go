package file_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/ktx"
)

// encodedETC1S draws ripples that differ between the surfaces.
func encodedETC1S(tb testing.TB, d texture.Desc) *texture.Texture {
	tb.Helper()
	plain := d
	plain.Format = formats.R8G8B8A8Unorm
	drawn := sample.Draw(tb, plain, func(s texture.Surface, x, y int) formats.RGBA {
		ripple := (x*x/5 + 7*y) % 60
		return sample.Byte(ripple+30*int(s.Face), ripple+50*s.Layer+9*s.Slice, ripple+20*s.Level+x, min(8*y, 255))
	})
	made, err := convert.Convert(context.Background(), drawn, convert.Options{Format: d.Format})
	sample.Check(tb, err)
	return made.Texture
}

var etc1sShapes = map[string]texture.Desc{
	"odd":   {Width: 77, Height: 53, Depth: 1, Layers: 1, Levels: 7, Format: formats.ETC1SAlphaSRGB},
	"texel": sample.Flat(formats.ETC1SUnorm, 1, 1),
	"cube":  sample.Cube(formats.ETC1SSRGB, 20, 3),
	"array": {Width: 24, Height: 36, Depth: 1, Layers: 3, Levels: 2, Format: formats.ETC1SAlphaUnorm},
}

func TestETC1SIsSavedAsItIsShown(t *testing.T) {
	shapes := []texture.Desc{
		{Kind: texture.KindVolume, Width: 9, Height: 8, Depth: 5, Layers: 1, Levels: 3, Format: formats.ETC1SAlphaSRGB},
		{Kind: texture.Kind1D, Width: 30, Height: 1, Depth: 1, Layers: 2, Levels: 2, Format: formats.ETC1SUnorm},
	}
	for _, d := range slices.AppendSeq(shapes, maps.Values(etc1sShapes)) {
		made := encodedETC1S(t, d)
		data := write(t, file.KTX2, made, file.Options{})
		back := open(t, data)
		if back.Desc() != d || !ktx.FromBasisLZ(back) || !bytes.Equal(sample.Stored(t, back), sample.Stored(t, made)) {
			t.Errorf("%v reads back as %v, or with other blocks", d, back.Desc())
		}
		if !bytes.Equal(write(t, file.KTX2, back, file.Options{}), data) {
			t.Errorf("%v changes when it is saved again", d)
		}
	}
}

func TestBasisuTranscodesOurETC1SAsWeDo(t *testing.T) {
	if _, err := exec.LookPath("basisu"); err != nil {
		t.Skip("basisu is not installed")
	}
	for name, d := range etc1sShapes {
		made, folder := encodedETC1S(t, d), t.TempDir()
		sample.Check(t, os.WriteFile(filepath.Join(folder, "a.ktx2"), write(t, file.KTX2, made, file.Options{}), 0o600))
		unpack := exec.Command("basisu", "-unpack", "-no_ktx", "-etc1_only", "-file", "a.ktx2")
		unpack.Dir = folder
		if out, err := unpack.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", name, err, out)
		}
		for s := range d.Surfaces() {
			level := ""
			if d.Levels > 1 {
				level = fmt.Sprint("_", s.Level)
			}
			picture := fmt.Sprintf("a_unpacked_rgb_ETC1_RGB%s_%d_%04d.png", level, s.Face, s.Layer)
			theirs := readPNG(t, filepath.Join(folder, picture))
			width := d.Extent(s.Level).Width
			for i, ours := range sample.Bytes8(t, made, s) {
				c := color.NRGBAModel.Convert(theirs.At(i%width, i/width)).(color.NRGBA)
				if [3]uint8(ours[:]) != [3]uint8{c.R, c.G, c.B} {
					t.Fatalf("%s: texel %d of %s is %v, and %v for basisu", name, i, d.Name(s), ours, c)
				}
			}
		}
	}
}

func readPNG(tb testing.TB, path string) image.Image {
	tb.Helper()
	data, err := os.ReadFile(path)
	sample.Check(tb, err)
	im, err := png.Decode(bytes.NewReader(data))
	sample.Check(tb, err)
	return im
}

func TestABasisFileMovesToKTX2WithoutLoss(t *testing.T) {
	for name, l := range etc1sSamples {
		b, want := etc1sFile(t, name, l)
		var data bytes.Buffer
		notes, err := file.Write(context.Background(), &data, file.KTX2, open(t, b.bytes()), file.Options{})
		sample.Check(t, err)
		back := open(t, data.Bytes())
		if !ktx.FromBasisLZ(back) || !bytes.Equal(sample.Stored(t, back), want) || hasNote(notes, "save-codebook") {
			t.Errorf("%s has other blocks, or the notes %v", name, notes)
		}
	}
}

func TestSavingChangedETC1SSaysThatItIsEncodedWhole(t *testing.T) {
	d := sample.Flat(formats.ETC1SUnorm, 520, 520) // more blocks than a codebook has entries
	opened := through(t, sample.Solid(t, d, sample.Byte(90, 90, 90, 255)), file.KTX2)
	noise, err := sample.Noise(t, sample.Flat(formats.R8G8B8A8Unorm, 520, 520), seeded(1)).Image(texture.Surface{})
	sample.Check(t, err)
	for side, words := range map[int]string{8: "changes no texel", 520: "some change a little"} {
		area := image.Rect(0, 0, side, side)
		texels := make([]formats.RGBA8, side*side)
		sample.Check(t, noise.DecodeRGBA8(texels, area))
		blocks := formats.NewImage(d.Format, side, side)
		sample.Check(t, blocks.EncodeRGBA8(texels, area, formats.Options{Quality: formats.Fast}))
		draft := opened.Draft()
		sample.Check(t, draft.Put(texture.Surface{}, image.Point{}, blocks))
		painted := draft.Done()

		var data bytes.Buffer
		notes, err := file.Write(context.Background(), &data, file.KTX2, painted, file.Options{})
		sample.Check(t, err)
		if len(notes) != 1 || !strings.Contains(notes[0].Text, "whole") || !strings.Contains(notes[0].Text, words) {
			t.Errorf("after painting %d texels a side, the notes are %v", side, notes)
		}
		same := bytes.Equal(sample.Stored(t, open(t, data.Bytes())), sample.Stored(t, painted))
		if same != (side == 8) {
			t.Errorf("after painting %d texels a side, the blocks are the same: %v", side, same)
		}
	}
}

func TestZstandardOnETC1S(t *testing.T) {
	zstd := file.Options{Compression: ktx.Zstandard}
	made := encodedETC1S(t, sample.Flat(formats.ETC1SUnorm, 8, 8))
	notes, err := file.Write(context.Background(), io.Discard, file.KTX2, made, zstd)
	if err != nil || !hasNote(notes, "unused-zstd") {
		t.Errorf("a new texture gives %v, %v", notes, err)
	}
	unpacked := open(t, write(t, file.KTX2, through(t, made, file.KTX2), zstd))
	if f := unpacked.Desc().Format; f != formats.ETC2RGBUnorm {
		t.Errorf("a file with BasisLZ becomes %v", f)
	}
}
