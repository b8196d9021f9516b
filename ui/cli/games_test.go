package cli

import (
	"bytes"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
)

// describes requires some words in what info says of a file.
func (f folder) describes(name string, words ...string) {
	f.Helper()
	info := f.printed("info " + name)
	for _, each := range words {
		if !strings.Contains(info, each) {
			f.Errorf("%q is not in\n%s", each, info)
		}
	}
}

func TestAPictureBecomesAGamesFileWithoutAWord(t *testing.T) {
	f := newFolder(t)
	f.write("bricks.png", rgbPNG(t))
	for flags, want := range map[string]string{
		"-o a.vtf":               "VTF 7.2 (BGRA8888)",
		"-o b.vtf --format auto": "VTF 7.2 (DXT1)",
		"-o c.vtf --format bgr565 --vtf-version 7.5": "VTF 7.5 (BGR565)",
		"-o d.vtf --format dxt5 --levels 0":          "VTF flags: eight-bit-alpha\n",
		"-o a.blp":                                   "BLP2 (BGRA)",
		"-o b.blp --format dxt5 --levels 0":          "BLP2 (DXT5)",
		"-o c.blp --format p8":                       "BLP2 (palette)",
		"-o d.blp --blp-version 1 --levels 0":        "BLP1 (palette)",
	} {
		f.silently("convert bricks.png " + flags)
		name := strings.Fields(flags)[1]
		f.describes(name, want)
		f.silently("convert --force -o back.png " + name + " --levels 1")
		f.run("thumbnail --force --size 8 -o small.png " + name)
	}
	if got, want := sample.Texels(t, f.open("c.blp")), sample.Texels(t, f.open("bricks.png")); got[77] != want[77] {
		t.Errorf("the palette has %v for %v", got[77], want[77])
	}
	f.silently("convert bricks.png --like d.blp -o e.blp")
	f.describes("e.blp", "BLP1 (palette)")
	f.silently("replace c.blp bricks.png -o same.blp")
	f.solid("blue.png", rgba8, formats.RGBA{0, 0, 1, 1})
	f.noting("replace c.blp blue.png -o other.blp", "keeps its palette")
	f.noting("convert bricks.png -o a.dds --vtf-flags clamp-s", "--vtf-flags has no effect")
}

func TestTheFlagsOfAVTFAreKeptOrNamed(t *testing.T) {
	f := newFolder(t)
	f.bumps("bumps.png", rgba8, func(n formats.RGBA) formats.RGBA { return n })
	f.silently("convert bumps.png -o a.vtf --format bgr888 --purpose normal --vtf-flags clamp-s --vtf-version 7.4")
	const flags = "VTF flags: clamp-s, normal, no-mip, no-lod"
	f.describes("a.vtf", flags)
	for _, line := range []string{
		"convert a.vtf --format dxt5", "convert bumps.png --like a.vtf", "replace a.vtf bumps.png",
	} {
		f.silently(line + " --force -o b.vtf")
		f.describes("b.vtf", "VTF 7.4", flags)
	}
	if !bytes.Equal(f.read("a.vtf"), f.read("b.vtf")) {
		t.Error("replacing a picture with itself changes the file")
	}
	lines := append(f.makers("a.vtf", "DXT1"), "convert a.vtf -o out.ktx2", "extract a.vtf -o parts")
	f.each(lines, func(f folder, line string) { f.noting(line, "VTF flags") })

	f.write("a.texelier", []byte(`version = 2
[texture]
format = "DXT1"
[[source]]
file = "bumps.png"
[output]
file = "built.vtf"
vtf_version = "7.3"
vtf_flags = "clamp-t,-no-lod"
`))
	f.run("build a.texelier")
	f.describes("built.vtf", "VTF 7.3", "clamp-t, normal")
}
