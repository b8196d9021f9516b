package tests

import (
	"bytes"
	"encoding/json"
	"image/color"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

var redPixel, greenPixel = color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 255, 0, 255}

func TestE6ReplaceKeepsTheHeaderAndTheRest(t *testing.T) {
	s := newShell(t)
	old := append(legacyDDS(16, 16, 3, "DXT1", 0, slices.Concat(solidDXT1(16, 31), solidDXT1(8, 31), solidDXT1(4, 31))), "trailing"...)
	s.write("old.dds", old)
	s.solid("new.png", 40, redPixel)
	if r := s.ok(words("replace old.dds new.png -o top.dds")...); !strings.Contains(r.stderr, "--update-mips") || !strings.Contains(r.stderr, "40x40") {
		t.Errorf("it notes %q", r.stderr)
	}
	if got := s.read("top.dds"); !bytes.Equal(got[:128], old[:128]) || !bytes.Equal(got[256:], old[256:]) || s.texels("top.dds")[255] != [4]float32{1, 0, 0, 1} {
		t.Error("more or less than level 0 changed")
	}
	s.ok(words("replace old.dds new.png --level 1 --channel r --update-mips -o old.dds --force")...)
	if got := s.texels("old.dds"); !bytes.Equal(s.read("old.dds")[:256], old[:256]) || got[len(got)-1] != [4]float32{1, 0, 1, 1} {
		t.Errorf("the last texel is %v", got[len(got)-1])
	}
	s.fails(1, words("replace old.dds new.png --face +y -o x.dds"), "old.dds")
	s.fails(2, words("replace old.dds new.png --face up -o x.dds"), "+x")
}

func TestE8ExtractThenAssemble(t *testing.T) {
	for _, c := range []struct{ create, extract, kind, name string }{
		{"--kind cube --width 8", "", "cube", "t_ny_mip3.png"},
		{"--kind cube --width 8 --format dxt5", "--container dds", "cube", "t_px_mip0.dds"},
		{"--kind volume --width 2 --depth 13 --format A16B16G16R16F", "", "volume", "t_slice12_mip0.exr"},
		{"--api d3d11 --width 2 --array-size 12 --format r16_unorm", "", "array", "t_layer11_mip1.png"},
	} {
		s := newShell(t)
		s.ok(words("create -o t.dds " + c.create)...)
		s.ok(words("extract t.dds -o out " + c.extract)...)
		s.ok(words("assemble out --like t.dds -o again.dds --kind " + c.kind)...)
		if files, _ := os.ReadDir(s.path("out")); len(files) != map[bool]int{true: 23, false: 24}[c.kind == "volume"] || !s.exists("out/"+c.name) || !bytes.Equal(s.read("again.dds"), s.read("t.dds")) {
			t.Errorf("%s: %d files, or another texture", c.create, len(files))
		}
	}
}

func TestCompare(t *testing.T) {
	s := newShell(t)
	s.solid("a.png", 8, color.NRGBA{10, 20, 30, 255})
	s.solid("b.png", 8, color.NRGBA{10, 21, 30, 255})
	s.solid("c.png", 4, redPixel)
	var got struct {
		Identical bool
		Surfaces  []struct {
			Channels map[string]struct{ PSNR *float64 }
		}
	}
	check(t, json.Unmarshal([]byte(s.ok(words("compare --json a.png b.png")...).stdout), &got))
	if c := got.Surfaces[0].Channels; got.Identical || c["r"].PSNR != nil || math.Abs(*c["g"].PSNR-48.1308) > 1e-3 || !strings.Contains(s.ok(words("compare a.png b.png")...).stdout, "48.13 dB") {
		t.Errorf("it gives %+v", got)
	}
	s.fails(1, words("compare a.png c.png"), "8x8", "4x4")
}

func TestCheck(t *testing.T) {
	s := newShell(t)
	s.write("game/odd.dds", legacyDDS(9, 9, 1, "DXT1", 0, solidDXT1(9, 31)))
	s.write("game/sub/flat.dds", legacyDDS(32, 32, 1, "DXT1", 0, solidDXT1(32, 31)))
	s.write("game/source.png", []byte("not checked"))
	s.ok(words("check --target d3d9 game/sub/flat.dds")...)
	s.fails(1, words("check --target d3d9 --strict game/sub/flat.dds"))
	s.fails(2, words("check game"), "--target")
	s.fails(2, words("check --target d3d9 --fix game"), "--force")
	r := s.run(words("check --target d3d11-11_0 --json game")...)
	if lines := strings.Split(r.stdout, "\n"); r.code != 1 || !strings.Contains(lines[0], `"id":"d11-block-size","severity":"error"`) || !strings.Contains(lines[2], `"total_bytes":584,"largest":[{"file":"game/sub/flat.dds"`) {
		t.Errorf("exit code %d, and %s", r.code, r.stdout)
	}
	for folder, flags := range map[string]string{"fixed": "-o fixed --force", "game": "--force"} {
		s.ok(words("check --target d3d9 --fix game " + flags)...)
		if s.ok("check", "--target", "d3d9", "--strict", folder); s.shape(folder+"/odd.dds").Width != 12 {
			t.Errorf("%s was not mended", folder)
		}
	}
}

func TestBuildAndWatch(t *testing.T) {
	s := newShell(t)
	s.solid("a.png", 4, redPixel)
	s.write("a.texelier", []byte("version = 1\n[[source]]\nfile = 'a.png'\n"))
	s.write("b.texelier", []byte("version = 1\n[[source]]\nfile = 'b.png'\n"))
	s.fails(1, words("build ."), "b.texelier:3", "b.png", "1 of 2")
	if out := s.ok("build", "a.texelier").stdout; out != "a.dds: up to date\n" || s.shape("a.dds").Levels != 3 {
		t.Errorf("the second build prints %q", out)
	}
	background(t, s.command(words("build --watch a.texelier b.texelier")...))
	for _, name := range []string{"a", "b", "a"} {
		pixel := map[bool]color.NRGBA{true: redPixel, false: greenPixel}[name == "a" && s.exists("b.dds")]
		s.solid("next.tmp", 4, pixel)
		check(t, os.Rename(s.path("next.tmp"), s.path(name+".png")))
		for start := time.Now(); !s.exists(name+".dds") || s.texels(name + ".dds")[0][0] != float32(pixel.R)/255; time.Sleep(30 * time.Millisecond) {
			if time.Since(start) > patience {
				t.Fatalf("%s was not rebuilt", name)
			}
		}
	}
}

func TestAPictureBecomesTheDDSThatEveryReaderKnows(t *testing.T) {
	s := newShell(t)
	s.solid("a.png", 1, color.NRGBA{10, 20, 30, 0})
	for flags, want := range map[string][]byte{"": {30, 20, 10, 0}, "--header dx10": {10, 20, 30, 0}, "--format A8B8G8R8": {10, 20, 30, 0}} {
		if s.ok(words("convert a.png --force -o a.dds " + flags)...); !bytes.HasSuffix(s.read("a.dds"), want) {
			t.Errorf("%q writes %v", flags, s.read("a.dds")[128:])
		}
	}
}

func TestTwoRecipesCannotShareAnOutput(t *testing.T) {
	s := newShell(t)
	for name, pixel := range map[string]color.NRGBA{"a": redPixel, "b": greenPixel} {
		s.solid(name+".png", 4, pixel)
		s.write(name+".texelier", []byte("version = 1\n[[source]]\nfile = '"+name+".png'\n[output]\nfile = 't.dds'\n"))
	}
	s.fails(1, words("build ."), "a.texelier", "b.texelier", "t.dds")
	s.looks("t.dds", redPixel, 0)
}

func TestAssembleOrdersPicturesAsTheyAreMeant(t *testing.T) {
	for _, c := range []struct{ kind, given, want, note string }{
		{"array", "s10 s2 s1", "s1 s2 s10", ""},
		{"array", "s s10 s2", "s s2 s10", ""},
		{"array", "e c d e", "e c d e", ""},
		{"volume", "ct_slice3 ct_slice1 ct_slice2", "ct_slice1 ct_slice2 ct_slice3", ""},
		{"cube", "skybk skydn skyft skylf skyrt skyup", "skyrt skylf skyup skydn skyft skybk", ""},
		{"cube", "skyback skybottom skyfront skyleft skyright skytop", "skyright skyleft skytop skybottom skyfront skyback", ""},
		{"cube", "f e d c b a", "f e d c b a", "in turn"},
	} {
		s, want := newShell(t), words(c.want)
		for _, name := range want {
			s.solid(name+".png", 1, color.NRGBA{uint8(slices.Index(want, name)), 9, 0, 255})
		}
		r := s.ok(words("assemble -o t.dds --kind " + c.kind + " " + strings.ReplaceAll(c.given+" ", " ", ".png "))...)
		var got []string
		for _, texel := range s.texels("t.dds") {
			got = append(got, want[int(math.Round(255*float64(texel[0])))])
		}
		if !slices.Equal(got, want) || !strings.Contains(r.stderr, c.note) {
			t.Errorf("%s gives %v, and notes %q", c.given, got, r.stderr)
		}
	}
}

func TestAssembleTakesAFormatThatHoldsEveryPicture(t *testing.T) {
	s := newShell(t)
	s.ok(words("create --width 2 --levels 1 --format L8 -o 1.png")...)
	s.solid("2.png", 4, color.NRGBA{255, 0, 51, 102})
	r := s.ok(words("assemble --kind array 1.png 2.png -o t.dds")...)
	if got := s.texels("t.dds")[4]; got != [4]float32{1, 0, 0.2, 0.4} || !strings.Contains(r.stderr, "4x4") {
		t.Errorf("layer 1 has %v, and it notes %q", got, r.stderr)
	}
}
