package cli

import (
	"archive/zip"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

// folderWith returns a folder with some of the pictures that other programs wrote.
func folderWith(t *testing.T, names ...string) folder {
	archive, err := zip.OpenReader(filepath.Join(testenv.Root(t), "texture", "file", "testdata", "pictures.zip"))
	sample.Check(t, err)
	f := newFolder(t)
	for _, name := range names {
		data, err := fs.ReadFile(archive, name)
		sample.Check(t, err)
		f.write(name, data)
	}
	sample.Check(t, archive.Close())
	return f
}

func (f folder) texels(name string) []formats.RGBA { return sample.Texels(f, f.open(name)) }

func (f folder) wantSame(name, other string) {
	f.Helper()
	if !slices.Equal(f.texels(name), f.texels(other)) {
		f.Errorf("%s differs from %s", name, other)
	}
}

func TestEXRColourIsPremultipliedAndDataIsNot(t *testing.T) {
	f := newFolder(t)
	straight, multiplied := formats.RGBA{0.5, 0.5, 0.5, 0.5}, formats.RGBA{0.25, 0.25, 0.25, 0.5}
	f.solid("in.dds", formats.R16G16B16A16Float, straight)
	f.silently("convert in.dds -o in.exr")
	f.wantAll("in.exr", "rgba", multiplied, 0)
	coded := sample.Byte(188, 188, 188, 128)
	for line, want := range map[string]formats.RGBA{
		"convert in.exr -o out.png":                              coded,
		"convert in.exr -o out.dds":                              straight,
		"convert in.exr -o out.tif":                              straight,
		"convert in.exr -o out.exr":                              multiplied,
		"convert in.exr --purpose data -o out.dds":               multiplied,
		"convert in.exr --purpose data -o out.exr":               multiplied,
		"convert in.exr --alpha data -o out.dds":                 multiplied,
		"convert in.exr --alpha data -o out.exr":                 multiplied,
		"convert in.exr --op premultiply -o out.dds":             multiplied,
		"convert in.exr --op unpremultiply -o out.exr":           straight,
		"convert in.dds --op premultiply -o out.exr":             multiplied,
		"convert in.dds --purpose data -o out.exr":               straight,
		"convert in.dds --alpha data -o out.exr":                 straight,
		"assemble --kind array in.exr in.exr -o out.dds":         straight,
		"assemble --kind array in.exr -o out.exr":                multiplied,
		"replace in.dds in.exr -o out.dds":                       straight,
		"replace in.exr in.dds -o out.exr":                       multiplied,
		"replace in.dds in.exr --purpose data -o out.dds":        multiplied,
		"assemble --kind array in.exr --purpose data -o out.dds": multiplied,
	} {
		t.Run(line, func(t *testing.T) {
			f.T = t
			f.run(line + " --force")
			f.wantAll(line[strings.LastIndexByte(line, ' ')+1:], "rgba", want, steps(0))
		})
	}
}

func TestColourThatAlphaHidesIsNotLostWithoutAWord(t *testing.T) {
	f := newFolder(t)
	glow := formats.RGBA{4, 2, 1, 0}
	f.solid("in.dds", formats.R16G16B16A16Float, glow)
	f.noting("convert in.dds --purpose color -o black.exr", "colour of clear texels is lost")
	f.silently("convert in.dds --purpose data -o glow.exr")
	f.silently("convert glow.exr --purpose color --op flip:vertical --width 4 --height 4 -o again.exr")
	f.wantAll("again.exr", "rgba", glow, 0)
	f.noting("convert glow.exr --purpose color -o out.dds", "glow where alpha is 0")
}

func TestEveryCommandConvertsAProfileForColourAlone(t *testing.T) {
	f := folderWith(t, "wide.tif", "wide.png", "srgb.png") // which store the same values
	f.noting("convert wide.tif -o seen.png", "converted from the profile")
	if slices.Equal(f.texels("seen.png"), f.texels("srgb.png")) {
		t.Fatal("the colours are as they were")
	}
	f.silently("convert srgb.png -o old.dds")
	for _, line := range []string{
		"convert wide.tif -o out.dds", "convert wide.png --op flip:vertical --op flip:vertical -o out.dds",
		"assemble --kind array wide.tif -o out.dds", "replace old.dds wide.tif -o out.dds",
		"extract wide.tif -o out.dds",
	} {
		if notes := f.run(line + " --force --purpose color"); strings.Count(notes, "profile") != 1 {
			t.Errorf("%s says %q", line, notes)
		}
		f.wantSame("out.dds", "seen.png")
		f.silently(line + " --force --purpose data")
		f.wantSame("out.dds", "srgb.png")
	}
	f.silently("convert wide.png -o kept.png")
	f.wantSame("kept.png", "wide.png")
	if got := f.printed("compare kept.png seen.png --json"); !strings.Contains(got, `"identical":true`) {
		t.Errorf("the PNG that keeps its profile looks different: %.200s", got)
	}
}

func TestEveryCommandPicksAPart(t *testing.T) {
	f := folderWith(t, "layers.exr", "pages.tif")
	if got := f.printed("info layers.exr"); !strings.Contains(got, "part 2     N (X, Y, Z), 21x18") {
		t.Errorf("info prints %s", got)
	}
	f.noting("convert layers.exr -o first.dds", "--part picks another")
	f.refusing("convert layers.exr --part sky -o out.dds", 1, `1 "Albedo"`)
	f.silently("convert layers.exr --part all --purpose data -o all.dds")
	f.silently("assemble --kind array layers.exr --part all --purpose data -o assembled.dds")
	f.wantSame("assembled.dds", "all.dds")
	f.silently("extract all.dds --layer 1 -o want.dds")
	f.write("a.texelier", []byte("version = 2\n[texture]\napi = 'd3d11'\nlevels = 1\nformat = 'R16G16B16A16_FLOAT'\n"+
		"[[source]]\nfile = 'layers.exr'\npart = 'Albedo'\n[output]\nfile = 'out.dds'\n"))
	for _, line := range []string{
		"convert layers.exr --part albedo -o out.dds", "extract layers.exr --part 1 -o out.dds",
		"replace first.dds layers.exr --part Albedo -o out.dds", "build a.texelier",
		"assemble --kind array layers.exr --part Albedo --op flip:vertical --op flip:vertical -o out.dds",
	} {
		f.run(line + " --force")
		f.wantSame("out.dds", "want.dds")
	}
	f.write("texelier.toml", []byte("version = 1\n[[rule]]\nmatch = '*.tif'\npart = 'all'\n"))
	f.run("convert pages.tif -o pages.dds")
	if d := f.open("pages.dds").Desc(); d.Layers != 2 {
		t.Errorf("the rule gives %v", d)
	}
}

func TestAStripOrAGridIsTheReverseOfAssemble(t *testing.T) {
	for kind, d := range map[string]texture.Desc{
		"volume": {Kind: texture.KindVolume, Width: 5, Height: 3, Depth: 6, Layers: 1, Levels: 2, Format: rgba8},
		"array":  {Width: 5, Height: 3, Depth: 1, Layers: 6, Levels: 2, Format: rgba8},
	} {
		f := newFolder(t)
		f.save("in.dds", sample.Draw(t, d, func(s texture.Surface, x, y int) formats.RGBA {
			return sample.Byte(40*x, 80*y, 40*(s.Slice+s.Layer), 255)
		}))
		f.run("convert in.dds --levels 1 -o top.dds")
		for flags, grid := range map[string]string{
			"--layout strip": "6x1", "--layout vstrip": "1x6", "--layout grid": "3x2", "--grid 2x3": "2x3",
		} {
			f.silently("extract in.dds --level 0 --force -o sheet.png " + flags)
			f.run("assemble sheet.png --force -o back.dds --kind " + kind + " --grid " + grid)
			f.wantSame("back.dds", "top.dds")
		}
		f.silently("extract in.dds --layout strip -o strips")
		if got := f.open("strips/in_strip_mip1.png").Desc().Width; got != 2*d.Layers*d.Extent(1).Depth {
			t.Errorf("level 1 of the %s is %d wide", kind, got)
		}
		f.refusing("extract in.dds --grid 2x2 --level 0 -o small.png", 1, "3x2 has")
		f.refusing("extract in.dds --layout cross -o crosses", 1, "only a cube")
	}
}
