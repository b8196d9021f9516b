package recipe

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
)

// studio is a folder with the fixture's art in it.
type studio struct {
	*testing.T
	path, clean string
}

func newStudio(t *testing.T) studio {
	clean, err := os.ReadFile("testdata/version1.texelier")
	sample.Check(t, err)
	s := studio{t, filepath.Join(t.TempDir(), "sky.texelier"), strings.ReplaceAll(string(clean), "\r", "")}
	s.draw("sky.png", 48, formats.RGBA{1, 0, 0, 1})
	s.draw("tiles.png", 16, formats.RGBA{0, 0.2, 1, 1})
	return s
}

func (s studio) draw(name string, width int, colour formats.RGBA) {
	picture := sample.Solid(s, sample.Flat(formats.R8G8B8A8Unorm, width, 8), colour)
	_, err := file.Save(s.Context(), filepath.Join(filepath.Dir(s.path), "art", "new", name), picture, file.Options{})
	sample.Check(s, err)
}

func (s studio) load(text string) (*Recipe, error) {
	sample.Check(s, os.WriteFile(s.path, []byte(text), 0o644))
	return Load(s.path)
}

func (s studio) must(text string) *Recipe {
	s.Helper()
	r, err := s.load(text)
	sample.Check(s, err)
	r.textureLine, r.sourceLines, r.stepLines = 0, nil, nil
	return r
}

func TestVersion1(t *testing.T) {
	s := newStudio(t)
	r := s.must(s.clean)
	if r.Request.Usage9 != d3d9.UsageDynamic || r.Request.Profile != creation.OldCard ||
		r.Quality != formats.Best || r.Threshold != 0.25 || !r.Dither || !r.Output.Live {
		t.Errorf("it reads as %+v", r)
	}
	_, err := Updater{}.Update(t.Context(), r, new(assemble.Builder), nil)
	sample.Check(t, err)
	made, err := file.Open(filepath.Join(filepath.Dir(s.path), "game", "sky.dds"))
	sample.Check(t, err)
	defer func() { sample.Check(t, made.Close()) }()
	if made.Desc() != sample.Cube(formats.BC3Unorm, 8, 3) || dds.HeaderOf(made) != dds.HeaderDX10 {
		t.Fatalf("it builds %+v with the %v header", made.Desc(), dds.HeaderOf(made))
	}
	for at, want := range map[texture.Subresource]formats.RGBA8{
		{}:                                  {255, 0, 0, 255},
		{Face: texture.NegativeY, Level: 1}: {255, 0, 0, 51},
		{Level: 2}:                          {0, 51, 255, 255},
	} {
		if got := sample.Bytes8(t, made, texture.Surface{Subresource: at})[0]; got != want {
			t.Errorf("%+v is %v, want %v", at, got, want)
		}
	}
}

func TestWhatNotepadSavesReadsTheSame(t *testing.T) {
	s := newStudio(t)
	want, crlf := s.must(s.clean), strings.ReplaceAll(s.clean, "\n", "\r\n")
	wide := func(order binary.ByteOrder) string {
		data, err := binary.Append(nil, order, utf16.Encode([]rune("\ufeff"+crlf)))
		sample.Check(t, err)
		return string(data)
	}
	for name, text := range map[string]string{
		"mark": "\ufeff" + crlf, "UTF-16": wide(binary.LittleEndian), "UTF-16 BE": wide(binary.BigEndian),
		"no-break spaces": strings.NewReplacer(" = ", "\u00a0=\u00a0", "\"\n", "\"\u00a0\n").Replace(s.clean),
		"capitals":        strings.Replace(strings.ToUpper(s.clean), "GAME/SKY.DDS", "game/sky.dds", 1),
		"backslashes":     strings.ReplaceAll(crlf, "/", `\`), "doubled": strings.ReplaceAll(s.clean, "/", `\\`),
		"literal":        strings.NewReplacer("/", `\`, `"`, "'").Replace(s.clean),
		"quoted numbers": regexp.MustCompile(`= (\d+)\n`).ReplaceAllString(s.clean, "=\t\"$1\" # a note\n"),
	} {
		if name == "capitals" && s.ignoresCase() {
			text = strings.NewReplacer("ART/NEW/SKY.PNG", "art/new/sky.png", "ART/NEW/TILES.PNG", "art/new/tiles.png").
				Replace(text)
		}
		if got := s.must(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s reads as %+v", name, got)
		}
	}
}

// ignoresCase reports whether the file system finds a name in any case, so that a recipe's spelling of it stands.
func (s studio) ignoresCase() bool {
	_, err := os.Stat(s.art("SKY.png"))
	return err == nil
}

func TestMistakesNameTheLineAndLeaveTheOutput(t *testing.T) {
	s := newStudio(t)
	output := s.must(s.clean).Output.File
	sample.Check(t, errors.Join(os.MkdirAll(filepath.Dir(output), 0o755), os.WriteFile(output, []byte("old"), 0o644)))
	for _, c := range []struct{ old, typed, want string }{
		{"version = 1\n\n[texture]", "version = 3\n\n<texture>", ":2: version: 3 needs a newer"},
		{"version = 1", "", ":1: a recipe starts with"},
		{"height =", "heigth =", ":9: heigth"},
		{"height =", "Width =", ":9: width is given twice"},
		{`"DXT5"`, `"DXT9"`, ":11: format"},
		{`"DXT5"`, `DXT5`, ":11: "},
		{`pool = "DEFAULT"`, `pool = "MANAGED"`, ":4: D3DERR_INVALIDCALL [d9-dynamic-pool]"},
		{"[settings]", "[setting]", ":15: a recipe has no table"},
		{"new/sky.png", "new/gone.png", ":24: the source"},
		{"new/sky.png", "new/sk\xe9.png", ":24: this is not UTF-8"},
		{`"strip"`, `"cross"`, ":24: "},
		{"level = 2", "level = 3", ":38: "},
		{"game/sky.dds", "art/new/sky.png", ":42: file: the output"},
	} {
		r, err := s.load(strings.Replace(s.clean, c.old, c.typed, 1))
		if err == nil {
			_, err = Updater{}.Update(t.Context(), r, new(assemble.Builder), nil)
		}
		left, _ := os.ReadFile(output)
		if err == nil || !strings.Contains(err.Error(), s.path+c.want) || string(left) != "old" {
			t.Errorf("%q gives %v, want %q", c.typed, err, c.want)
		}
	}
}

func TestSavingAndLoadingKeepsEverything(t *testing.T) {
	s := newStudio(t)
	for _, request := range []creation.Request{s.must(s.clean).Request, func() creation.Request {
		r := creation.Default(creation.D3D11)
		r.ArraySize, r.Bind, r.Misc = 3, d3d11.BindShaderResource|d3d11.BindRenderTarget, d3d11.MiscGenerateMips
		return r
	}()} {
		want := s.must(s.clean)
		want.Request, want.Output.File = request, filepath.Join(filepath.Dir(s.path), "..", "é #1 'a'.ktx2")
		sample.Check(t, want.Save(t.Context()))
		text, err := os.ReadFile(s.path)
		got := s.must(string(text))
		if err != nil || !reflect.DeepEqual(got, want) || strings.Contains(string(text), filepath.Dir(s.path)) {
			t.Errorf("%s\nreads as %+v", text, got)
		}
	}
}

func TestWhatIsUpToDateIsSkipped(t *testing.T) {
	s, u := newStudio(t), Updater{Stamps: t.TempDir()}
	r := s.must(s.clean)
	for i, step := range []struct {
		change func()
		builds bool
	}{
		{func() {}, true},
		{func() {}, false},
		{func() { s.draw("sky.png", 48, formats.RGBA{1, 0, 0, 1}) }, false}, // saved again, the same
		{func() { s.draw("sky.png", 48, formats.RGBA{1, 1, 0, 1}) }, true},
		{func() { r = s.must(strings.Replace(s.clean, "best", "fast", 1)) }, true},
		{func() { sample.Check(t, os.WriteFile(r.Output.File, nil, 0o644)) }, true},
		{func() { u.Release = "next" }, true},
	} {
		step.change()
		made, err := u.Update(t.Context(), r, new(assemble.Builder), nil)
		if err != nil || (made.Texture != nil) != step.builds {
			t.Errorf("step %d: built %v: %v", i, made.Texture != nil, err)
		}
	}
}
