package tests

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image/color"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestReplaceKeepsTheHeaderAndTheRest(t *testing.T) {
	s := newShell(t)
	levels := slices.Concat(solidDXT1(16, blue565), solidDXT1(8, blue565), solidDXT1(4, blue565))
	old := append(legacyDDS(16, 16, 3, "DXT1", 0, levels), "trailing"...)
	const level0, level1 = legacyHeaderSize, legacyHeaderSize + 128 // where they start
	s.write("old.dds", old)
	s.solid("new.png", 40, redPixel)
	r := s.ok(words("replace old.dds new.png -o top.dds")...)
	if !strings.Contains(r.stderr, "--update-mips") || !strings.Contains(r.stderr, "40x40") {
		t.Errorf("it notes %q", r.stderr)
	}
	top := s.read("top.dds")
	restKept := bytes.Equal(top[:level0], old[:level0]) && bytes.Equal(top[level1:], old[level1:])
	if !restKept || s.texels("top.dds")[255] != [4]float32{1, 0, 0, 1} {
		t.Error("more or less than level 0 changed")
	}
	s.ok(words("replace old.dds new.png --level 1 --channel r --update-mips -o old.dds --force")...)
	got := s.texels("old.dds")
	if !bytes.Equal(s.read("old.dds")[:level1], old[:level1]) || got[len(got)-1] != [4]float32{1, 0, 1, 1} {
		t.Errorf("the last texel is %v", got[len(got)-1])
	}
	s.fails(1, words("replace old.dds new.png --face +y -o x.dds"), "old.dds")
	s.fails(2, words("replace old.dds new.png --face up -o x.dds"), "+x")
}

func TestAssemblePutsBackWhatExtractTookApart(t *testing.T) {
	for _, c := range []struct {
		create, extract, kind, name string
		files                       int
	}{
		{create: "--kind cube --width 8", kind: "cube", name: "t_ny_mip3.png", files: 24},
		{
			create: "--kind cube --width 8 --format dxt5", extract: "--container dds",
			kind: "cube", name: "t_px_mip0.dds", files: 24,
		},
		{
			create: "--kind volume --width 2 --depth 13 --format A16B16G16R16F",
			kind:   "volume", name: "t_slice12_mip0.exr", files: 23,
		},
		{
			create: "--api d3d11 --width 2 --array-size 12 --format r16_unorm",
			kind:   "array", name: "t_layer11_mip1.png", files: 24,
		},
	} {
		s := newShell(t)
		s.ok(words("create -o t.dds " + c.create)...)
		s.ok(words("extract t.dds -o out " + c.extract)...)
		s.ok(words("assemble out --like t.dds -o again.dds --kind " + c.kind)...)
		if files, _ := os.ReadDir(s.path("out")); len(files) != c.files || !s.exists("out/"+c.name) {
			t.Errorf("%s is extracted as %v", c.create, files)
		}
		if !bytes.Equal(s.read("again.dds"), s.read("t.dds")) {
			t.Errorf("%s comes back as another texture", c.create)
		}
	}
}

func TestCompareGivesEachChannelsPSNRAndRefusesOtherSizes(t *testing.T) {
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
	channels := got.Surfaces[0].Channels
	if got.Identical || channels["r"].PSNR != nil || math.Abs(*channels["g"].PSNR-48.1308) > 1e-3 {
		t.Errorf("it gives %+v", got)
	}
	if out := s.ok(words("compare a.png b.png")...).stdout; !strings.Contains(out, "48.13 dB") {
		t.Errorf("it prints %q", out)
	}
	s.fails(1, words("compare a.png c.png"), "8x8", "4x4")
}

func TestCheckReportsAndFixesAFolder(t *testing.T) {
	s := newShell(t)
	s.write("game/odd.dds", solidDDS(9, blue565))
	s.write("game/sub/flat.dds", solidDDS(32, blue565))
	s.write("game/source.png", []byte("not checked"))
	s.ok(words("check --target d3d9 game/sub/flat.dds")...)
	s.fails(1, words("check --target d3d9 --strict game/sub/flat.dds"))
	s.fails(2, words("check game"), "--target")
	s.fails(2, words("check --target d3d9 --fix game"), "--force")
	r := s.run(words("check --target d3d11-11_0 --json game")...)
	lines := strings.Split(strings.ReplaceAll(r.stdout, `\\`, "/"), "\n") // Windows' separators
	const finding = `"id":"d11-block-size","severity":"error"`
	const summary = `"total_bytes":584,"largest":[{"file":"game/sub/flat.dds"`
	if r.code != 1 || !strings.Contains(lines[0], finding) || !strings.Contains(lines[2], summary) {
		t.Errorf("exit code %d, and %s", r.code, r.stdout)
	}
	for folder, flags := range map[string]string{"fixed": "-o fixed --force", "game": "--force"} {
		s.ok(words("check --target d3d9 --fix game " + flags)...)
		s.ok("check", "--target", "d3d9", "--strict", folder)
		if s.shape(folder+"/odd.dds").Width != 12 {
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
	startProcess(t, s.command(words("build --watch a.texelier b.texelier")...))
	for _, save := range []struct {
		name  string
		pixel color.NRGBA
	}{{"a", greenPixel}, {"b", greenPixel}, {"a", redPixel}} {
		s.solid("next.tmp", 4, save.pixel)
		check(t, os.Rename(s.path("next.tmp"), s.path(save.name+".png")))
		output := save.name + ".dds"
		red := binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(save.pixel.R)/255))
		// The dump may fail: before the file is there, and on Windows while it is being replaced.
		rebuilt := func() bool { return strings.HasPrefix(s.run("dump", output).stdout, string(red)) }
		if !eventually(rebuilt) {
			t.Fatalf("%s was not rebuilt", output)
		}
	}
}

func TestAPictureBecomesTheDDSThatEveryReaderKnows(t *testing.T) {
	s := newShell(t)
	s.solid("a.png", 1, color.NRGBA{10, 20, 30, 0})
	for flags, want := range map[string][]byte{
		"":                  {30, 20, 10, 0},
		"--header dx10":     {10, 20, 30, 0},
		"--format A8B8G8R8": {10, 20, 30, 0},
	} {
		s.ok(words("convert a.png --force -o a.dds " + flags)...)
		if !bytes.HasSuffix(s.read("a.dds"), want) {
			t.Errorf("%q writes %v", flags, s.read("a.dds")[legacyHeaderSize:])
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
		{
			"cube", "skyback skybottom skyfront skyleft skyright skytop",
			"skyright skyleft skytop skybottom skyfront skyback", "",
		},
		{"cube", "f e d c b a", "f e d c b a", "in turn"},
	} {
		s := newShell(t)
		want := words(c.want)
		for _, name := range want { // a picture's red is its place
			s.solid(name+".png", 1, color.NRGBA{uint8(slices.Index(want, name)), 9, 0, 255})
		}
		args := words("assemble -o t.dds --kind " + c.kind)
		for _, name := range words(c.given) {
			args = append(args, name+".png")
		}
		r := s.ok(args...)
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
