package tests

import (
	"bytes"
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestConvertKeepsWhatIsNotNamed(t *testing.T) {
	s := newShell(t)
	blocks := append(solidDXT1(8, red565), solidDXT1(4, blue565)...)
	flawed := append(legacyDDS(8, 8, 2, "DXT1", 0, blocks), "trailing"...)
	s.write("a.dds", flawed)
	s.ok(words("convert a.dds -o a.dds --force")...)
	if !bytes.Equal(s.read("a.dds"), flawed) {
		t.Error("converting a file onto itself changed it")
	}
	for _, step := range []string{"a.dds -o b.ktx", "b.ktx --zstd -o c.ktx2", "c.ktx2 --header legacy -o d.dds"} {
		s.ok(words("convert " + step)...)
	}
	if got := s.read("d.dds")[legacyHeaderSize:]; !bytes.Equal(got, blocks) {
		t.Errorf("the blocks came back as %x", got)
	}
}

func TestConvertSaysThePurpose(t *testing.T) {
	s := newShell(t)
	s.solid("wall_n.png", 8, color.NRGBA{128, 128, 255, 255})
	out := s.ok(words("convert wall_n.png --format auto --levels 0 -o out.dds")...).stdout
	if !strings.Contains(out, "purpose normal (from the name and the contents), packing xyz") {
		t.Errorf("convert prints %q", out)
	}
	if got := s.shape("out.dds"); got.Format != "BC5_UNORM" || got.Levels != 4 {
		t.Errorf("it wrote %+v", got)
	}
}

func TestConvertRefusals(t *testing.T) {
	s := newShell(t)
	s.solid("a.png", 4, color.NRGBA{A: 255})
	s.solid("b.png", 4, color.NRGBA{A: 255})
	s.fails(2, words("convert a.png"), "-o")
	s.fails(2, words("convert a.png -o a.xyz"), ".xyz", ".dds")
	s.fails(2, words("convert a.png b.png -o c.dds"), "folder")
	s.fails(2, words("convert a.png --container ktx -o c.dds"), "KTX", "DDS")
	s.fails(2, words("convert a.png --quality great -o c.dds"), "great")
	s.fails(1, words("convert a.png -o b.png"), "--force")
	s.fails(1, words("convert a.png --levels 9 -o c.dds"), "9")
	s.fails(1, words("convert a.png --format pvrtc1_4bpp_unorm_img -o c.ktx2"), "PVRTC", "--format")
	s.fails(1, words("convert gone.png -o c.dds"), "gone.png")
	if left, _ := os.ReadDir(s.dir); len(left) != 2 {
		t.Errorf("refusals left %v", left)
	}
}

func TestBatchMirrorsTheTree(t *testing.T) {
	s := newShell(t)
	s.solid("art/a/x.png", 1, color.NRGBA{255, 0, 0, 255})
	s.solid("art/b/x.png", 1, color.NRGBA{0, 255, 0, 255})
	s.write("art/readme.txt", []byte("not a picture"))
	for out, inputs := range map[string]string{
		"files":      "art/a/x.png art/b/x.png",
		"folder":     "art",
		"wild.v2":    "art/*/x.p?g",
		"art/inside": "art/a art/b",
	} {
		s.ok(words("convert " + inputs + " -o " + out)...)
		got := append(s.texels(out+"/a/x.dds"), s.texels(out+"/b/x.dds")...)
		if !slices.Equal(got, [][4]float32{{1, 0, 0, 1}, {0, 1, 0, 1}}) {
			t.Errorf("%s gives %v", inputs, got)
		}
		check(t, os.RemoveAll(s.path(out)))
	}
	s.ok(words("convert art/b/x.png -o art/b/X.tga")...)
	s.fails(1, words("convert art -o out"), "x.png", "X.tga", "nothing was written")
	if s.exists("out") {
		t.Error("a clash was found only after writing")
	}
}

func TestBatchGoesOnPastABadFile(t *testing.T) {
	s := newShell(t)
	s.write("in/a.png", []byte("rubbish"))
	s.solid("in/b.png", 4, color.NRGBA{A: 255})
	s.ok(words("convert in/b.png -o in/c.ktx2")...)
	s.fails(1, words("convert in -o out"), "a.png", "1 of 3 files failed")
	if !s.exists("out/b.dds") || !s.exists("out/c.ktx2") {
		t.Error("the good files were not converted")
	}
	s.fails(1, words("convert in -o out"), "--force")
}

func TestLikeTakesTheFormatAndTheLevelsButNotTheSize(t *testing.T) {
	s := newShell(t)
	s.write("old.dds", legacyDDS(8, 8, 2, "DXT1", 0, append(solidDXT1(8, 0), solidDXT1(4, 0)...)))
	s.solid("new.png", 16, color.NRGBA{255, 0, 0, 255})
	s.ok(words("convert new.png --like old.dds -o new.dds")...)
	want := shape{Kind: "2d", Width: 16, Height: 16, Depth: 1, Layers: 1, Levels: 2, Format: "BC1_UNORM", Bytes: 160}
	if got := s.shape("new.dds"); got != want || s.fourCC("new.dds") != "DXT1" {
		t.Errorf("it wrote %+v", got)
	}
	s.ok(words("create --kind cube --width 4 -o cube.dds")...)
	s.fails(1, words("convert new.png --like cube.dds -o x.dds"), "cube", "assemble")
}

func TestConvertReplacesItsOwnSourceEvenOneTooLargeForMemory(t *testing.T) {
	s := newShell(t)
	for _, memory := range words("1GiB 4MiB") {
		s.ok(words("create --width 1024 --fill #ff0000 --force -o a.dds")...)
		s.ok(words("convert a.dds --drop-levels 1 --force -o a.dds --memory " + memory)...)
		left, _ := os.ReadDir(s.dir)
		got := s.shape("a.dds")
		if got.Width != 512 || s.texels("a.dds")[0] != [4]float32{1, 0, 0, 1} || len(left) != 1 {
			t.Errorf("within %s it gives %+v, among %v", memory, got, left)
		}
	}
}
