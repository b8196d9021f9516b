package tests

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/texelier/texelier/internal/testenv"
)

func TestHelpAndVersion(t *testing.T) {
	s := newShell(t)
	if out := s.ok("--version").stdout; !regexp.MustCompile(`^texelier \d+\.\d+\.\d+\n$`).MatchString(out) {
		t.Errorf("--version prints %q", out)
	}
	s.env = []string{"LC_ALL=C.UTF-8"}
	if noise := s.ok("--version").stderr; noise != "" {
		t.Errorf("--version writes %q to standard error", noise)
	}
	help := s.ok("--help").stdout
	for _, command := range words("create validate info dump") {
		if !strings.Contains(help, "\n  "+command+" ") {
			t.Errorf("--help leaves out %s", command)
		}
	}
}

func TestCreateMakesWhatItsFlagsDescribe(t *testing.T) {
	s := newShell(t)
	//nolint:lll // a table
	for flags, want := range map[string]shape{
		"--width 64": {"2d", 64, 64, 1, 1, 7, "B8G8R8A8_UNORM", 21844},
		"--width 5 --height 3 --format D3DFMT_L8":                                                {"2d", 5, 3, 1, 1, 3, "L8", 18},
		"--kind CUBE --width 16 --levels 2 --format dxt5 --pool d3dpool_systemmem":               {"cube", 16, 16, 1, 1, 2, "BC3_UNORM", 1920},
		"--kind volume --width 4 --depth 16 --format a8 --usage dynamic":                         {"volume", 4, 4, 16, 1, 5, "A8_UNORM", 295},
		"--api d3d9ex --width 1k --height 4 --levels 1 --format BC1":                             {"2d", 1024, 4, 1, 1, 1, "BC1_UNORM", 2048},
		"--width 4 --usage rendertarget,autogenmipmap":                                           {"2d", 4, 4, 1, 1, 3, "B8G8R8A8_UNORM", 84},
		"--api d3d11 --width 4 --array-size 3 --format DXGI_FORMAT_R32_FLOAT":                    {"2d", 4, 4, 1, 3, 3, "R32_FLOAT", 252},
		"--api d3d11 --kind cube --width 2 --array-size 12":                                      {"cube", 2, 2, 1, 2, 2, "R8G8B8A8_UNORM", 240},
		"--api d3d11 --width 2 --levels 1 --samples 4 --bind render_target|shader_resource":      {"2d", 2, 2, 1, 1, 1, "R8G8B8A8_UNORM", 16},
		"--api d3d11 --width 2 --usage staging --cpu-access read --cpu-access write --format r8": {"2d", 2, 2, 1, 1, 2, "R8_UNORM", 5},
	} {
		s.ok(words("create --force -o out.dds " + flags)...)
		if got := s.shape("out.dds"); got != want {
			t.Errorf("%s makes %+v, want %+v", flags, got, want)
		}
	}
}

func TestCreateFills(t *testing.T) {
	s := newShell(t)
	s.ok(words("create --kind cube --width 2 --fill #ff003380 -o colour.dds")...)
	want := slices.Repeat([][4]float32{{1, 0, 0.2, 128.0 / 255}}, 30)
	if got := s.texels("colour.dds"); !slices.Equal(got, want) {
		t.Errorf("a colour fills with %v", got)
	}
	picture := image.NewNRGBA(image.Rect(0, 0, 3, 2))
	picture.SetNRGBA(2, 1, color.NRGBA{51, 102, 153, 0})
	var encoded bytes.Buffer
	check(t, png.Encode(&encoded, picture))
	s.write("漢字 é/тест #1 100%.png", encoded.Bytes())
	s.ok("create", "--fill", "漢字 é/тест #1 100%.png", "--levels", "1", "-o", "漢字 é/тест #1 100%.DDS")
	if got := s.texels("漢字 é/тест #1 100%.DDS"); len(got) != 6 || got[5] != [4]float32{0.2, 0.4, 0.6, 0} {
		t.Errorf("a picture fills with %v", got)
	}
}

func TestCreateRefusals(t *testing.T) {
	s := newShell(t)
	s.fails(1, words("create --usage dynamic --pool managed -o x.dds"), "D3DERR_INVALIDCALL", "d9-dynamic-pool")
	s.fails(1, words("create --width 0 -o x.dds"), "D3DERR_INVALIDCALL", "d9-zero-size")
	s.fails(1, words("create --api d3d11 --width 9 --format bc1 -o x.dds"), "E_INVALIDARG", "d11-block-size")
	s.fails(1, words("create --device d3d9-pow2 --width 100 -o x.dds"), "D3DERR_INVALIDCALL", "cap-")
	s.fails(1, words("create --memory 1MiB --width 1024 --pool systemmem -o x.dds"), "E_OUTOFMEMORY")
	s.fails(1, words("create --fill gone.png -o x.dds"), "gone.png")
	s.fails(2, words("create --format dxt9 -o x.dds"), "dxt9")
	s.fails(2, words("create --width wide -o x.dds"), "wide")
	s.fails(2, words("create --usage often -o x.dds"), "often")
	s.fails(2, words("create --fill #12 -o x.dds"), "#12")
	s.fails(2, words("create --api d3d11 --pool managed -o x.dds"), "--pool")
	s.fails(2, words("create --samples 4 -o x.dds"), "d3d11")
	s.fails(2, words("create"), "-o")
	s.fails(2, words("crate"), "create")
	if left, _ := os.ReadDir(s.dir); len(left) != 0 {
		t.Errorf("refusals left %v", left)
	}
	s.write("kept.dds", []byte("work"))
	s.fails(1, words("create -o kept.dds"), "--force")
	if string(s.read("kept.dds")) != "work" {
		t.Error("a file was replaced without --force")
	}
}

func TestValidateAnswersTheWholeTable(t *testing.T) {
	type answer struct {
		Result        string
		Levels        int
		Rule, Message string
	}
	packed, err := os.ReadFile("testdata/creation.jsonl.gz")
	check(t, err)
	table, err := gzip.NewReader(bytes.NewReader(packed))
	check(t, err)
	var wants []answer
	var descs []string
	for rows := json.NewDecoder(table); rows.More(); {
		var row struct {
			answer
			Desc json.RawMessage
		}
		check(t, rows.Decode(&row))
		wants = append(wants, row.answer)
		descs = append(descs, string(row.Desc))
	}
	s := newShell(t)
	s.stdin = strings.Join(descs, "\n")
	r := s.run("validate", "--json")
	answers := json.NewDecoder(strings.NewReader(r.stdout))
	for i, want := range wants {
		var got answer
		check(t, answers.Decode(&got))
		refused := strings.Contains(want.Result, "INVALID")
		explained := got.Rule != "" && got.Message != ""
		if got.Result != want.Result || got.Levels != want.Levels || explained != refused {
			t.Fatalf("%s gives %+v, want %+v", descs[i], got, want)
		}
	}
	if answers.Decode(new(answer)) != io.EOF || r.code != 1 || len(wants) < 4000 {
		t.Errorf("exit code %d after %d rows", r.code, len(wants))
	}
}

func TestValidateReadsWhatNotepadSavesAndGoesOnPastABadLine(t *testing.T) {
	const good = `{"api":"d3d9","width":8,"height":2,"format":"L8"}`
	s := newShell(t)
	wide, err := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+good+"\r\n\r\n")))
	check(t, err)
	for _, input := range []string{good, "\ufeff" + good + "\r\n", string(wide), `{"desc":` + good + `,"levels":1}`} {
		s.stdin = input
		if out := s.ok("validate").stdout; out != "D3D_OK levels=4\n" {
			t.Errorf("%q gives %q", s.stdin, out)
		}
	}
	s.stdin = "{\"wdith\":8}\n" + good
	r := s.run("validate")
	lines := strings.Split(r.stdout, "\n")
	if r.code != 1 || len(lines) != 3 || !strings.Contains(lines[0], "wdith") || lines[1] != "D3D_OK levels=4" {
		t.Errorf("exit code %d, and %q", r.code, r.stdout)
	}
}

func TestInfoNotesFlawsAndGoesOnPastABadFile(t *testing.T) {
	s := newShell(t)
	cut := testenv.FileName("cut\x1b\".dds") // it has two of its four levels, and a name that could upset a terminal
	s.write(cut, legacyDDS(8, 8, 4, "DXT1", 0, append(solidDXT1(8, red565), solidDXT1(4, red565)...)))
	s.write("text.dds", []byte("not a texture at all"))
	r := s.run("info", "--json", "text.dds", cut)
	var got struct {
		File   string
		Levels int
		Notes  []string
	}
	check(t, json.Unmarshal([]byte(r.stdout), &got))
	if r.code != 1 || !strings.Contains(r.stderr, "text.dds") {
		t.Errorf("exit code %d, and %q", r.code, r.stderr)
	}
	if got.File != cut || got.Levels != 2 || len(got.Notes) == 0 {
		t.Errorf("it gives %+v", got)
	}
	if out := s.ok("info", cut).stdout; strings.Contains(out, "\x1b") || !strings.Contains(out, "DXT1") {
		t.Errorf("info prints %q", out)
	}
}

func TestWithoutADisplay(t *testing.T) {
	s := newShell(t)
	s.write("red.dds", solidDDS(4, red565))
	if got := s.texels("red.dds"); !slices.Equal(got, slices.Repeat([][4]float32{{1, 0, 0, 1}}, 16)) {
		t.Errorf("dump gives %v", got)
	}
	needX11(t)
	for _, env := range [][]string{nil, {"DISPLAY=not-a-display"}} {
		s.env = env
		s.fails(1, nil, "no display")
		s.fails(1, words("dump --gpu red.dds"), "no display")
	}
}
