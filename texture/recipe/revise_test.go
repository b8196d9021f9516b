package recipe

import (
	"encoding/binary"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/mip"
)

const handWritten = `# The sky of level 3
Version=1

# the base
[[source]]
file = 'art\new\SKY.png'   # from the #art channel

[settings]
  Quality = "BEST" # slow, but worth it
  dither = TRUE # against banding
  threshold = 0.250 # found by trying

# the detail
[[source]] # in alpha
file = "art\\new\\tiles.png" # "tiles"
channel = "a"

[texture]
format = 'dxt5'
usage = [
  "DYNAMIC", # for the weather
]
`

// open writes a recipe and opens it.
func (s studio) open(text string) (*Recipe, *Text) {
	s.Helper()
	sample.Check(s, os.WriteFile(s.path, []byte(text), 0o644))
	r, old, err := Open(s.path)
	sample.Check(s, err)
	return r, old
}

// saved returns what saving writes.
func (s studio) saved(r *Recipe, old *Text) string {
	s.Helper()
	sample.Check(s, r.SaveLike(s.Context(), old))
	data, err := os.ReadFile(r.Path)
	sample.Check(s, err)
	return string(data)
}

// expectReadsAs checks that a recipe's file says the same as the recipe.
func (s studio) expectReadsAs(want *Recipe, saved string) {
	s.Helper()
	got, err := Load(want.Path)
	if err != nil {
		s.Fatalf("%v, in:\n%s", err, saved)
	}
	gotText, _ := got.text()
	wantText, err := want.text()
	if err != nil || gotText != wantText {
		s.Fatalf("%s\nreads as:\n%s\nwant:\n%s", saved, gotText, wantText)
	}
}

func (s studio) art(name string) string {
	return filepath.Join(filepath.Dir(s.path), "art", "new", name)
}

func TestSavingChangesOnlyWhatHasChanged(t *testing.T) {
	s := newStudio(t)
	s.draw("dusk.png", 48, formats.RGBA{})
	const lastLines = "  \"DYNAMIC\", # for the weather\n]\n"
	movedSky := "new/sky.png"
	if s.ignoresCase() {
		movedSky = "new/SKY.png"
	}
	const base = "\n# the base\n[[source]]\nfile = 'art\\new\\SKY.png'   # from the #art channel\n"
	const detail = "\n# the detail\n[[source]] # in alpha\nfile = \"art\\\\new\\\\tiles.png\" # \"tiles\"\n" +
		"channel = \"a\"\n"
	for name, c := range map[string]struct {
		change func(*Recipe)
		edits  []string // pairs of old and new text
	}{
		"nothing":   {func(*Recipe) {}, nil},
		"a value":   {func(r *Recipe) { r.Quality = formats.Fast }, []string{`"BEST"`, `"fast"`}},
		"a flag":    {func(r *Recipe) { r.Dither = false }, []string{"TRUE", "false"}},
		"a new key": {func(r *Recipe) { r.Edge = mip.Wrap }, []string{"trying\n", "trying\n  edge = \"wrap\"\n"}},
		"no key":    {func(r *Recipe) { r.Threshold = 0 }, []string{"threshold = 0.250 ", ""}},
		"the height": {
			func(r *Recipe) { r.Request.Height = 16 },
			[]string{lastLines, lastLines + "height = 16\n"},
		},
		"the width, which the height would follow": {
			func(r *Recipe) { r.Request.Width = 16 },
			[]string{lastLines, lastLines + "width = 16\nheight = 8\n"},
		},
		"a list, which the pool would follow": {
			func(r *Recipe) { r.Request.Usage9 = 0 },
			[]string{"usage = [\n" + lastLines, "pool = \"DEFAULT\"\n# for the weather\n"},
		},
		"a new table": {
			func(r *Recipe) { r.Output.Live = true },
			[]string{lastLines, lastLines + "\n[output]\nlive = true\n"},
		},
		"another picture": {
			func(r *Recipe) { r.Sources[0].File = s.art("dusk.png") },
			[]string{`art\new\SKY.png`, "art/new/dusk.png"},
		},
		"another place": {
			func(r *Recipe) { r.Sources[1].Level = 1 },
			[]string{detail, detail + "level = 1\n"},
		},
		"one more source": {
			func(r *Recipe) { r.Sources = append(r.Sources, assemble.Source{File: s.art("dusk.png")}) },
			[]string{detail, detail + "\n[[source]]\nfile = \"art/new/dusk.png\"\n"},
		},
		"one source less": {
			func(r *Recipe) { r.Sources = r.Sources[:1] },
			[]string{detail, "\n# the detail\n# in alpha\n# \"tiles\"\n"},
		},
		"a first source of another size": {
			func(r *Recipe) { slices.Reverse(r.Sources) },
			[]string{base, detail, detail, base, lastLines, lastLines + "width = 48\nheight = 8\n"},
		},
		"another folder": {
			func(r *Recipe) { r.Path = filepath.Join(filepath.Dir(s.path), "art", "sky.texelier") },
			[]string{
				`art\new\SKY.png`, movedSky, `art\\new\\tiles.png`, "new/tiles.png",
				lastLines, lastLines + "\n[output]\nfile = \"../sky.dds\"\n",
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s.T = t
			r, old := s.open(handWritten)
			c.change(r)
			got := s.saved(r, old)
			if want := strings.NewReplacer(c.edits...).Replace(handWritten); got != want {
				t.Errorf("it is saved as:\n%s\nwant:\n%s", got, want)
			}
			s.expectReadsAs(r, got)
		})
	}
}

func TestSavingKeepsLineEndsAndEncoding(t *testing.T) {
	s := newStudio(t)
	crlf := strings.NewReplacer("\n", "\r\n").Replace
	wide := func(order binary.ByteOrder) func(string) string {
		return func(text string) string {
			data, err := binary.Append(nil, order, utf16.Encode([]rune("\ufeff# 空 🌤\r\n"+crlf(text))))
			sample.Check(t, err)
			return string(data)
		}
	}
	want := strings.Replace(handWritten, `"BEST"`, `"fast"`, 1) + "\n[output]\nlive = true\n"
	for name, spell := range map[string]func(string) string{
		"CRLF":            crlf,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"mark":            func(text string) string { return "\ufeff" + text },
		"UTF-16":          wide(binary.LittleEndian),
		"UTF-16 BE":       wide(binary.BigEndian),
		"no last end":     strings.TrimSpace,
		"DOS":             func(text string) string { return crlf(text) + "\x1a" },
		"no-break spaces": strings.NewReplacer("y = ", "y\u00a0=\u00a0", " # slow", "\u00a0# slow").Replace,
	} {
		r, old := s.open(spell(handWritten))
		if got := s.saved(r, old); got != spell(handWritten) {
			t.Errorf("%s: unchanged, it is saved as %q", name, got)
		}
		r.Quality, r.Output.Live = formats.Fast, true
		if got := s.saved(r, old); got != spell(want) {
			t.Errorf("%s: it is saved as %q", name, got)
		}
	}
}

func TestASizeThatIsLeftOutStaysSoWhenThePictureIsResized(t *testing.T) {
	s := newStudio(t)
	r, old := s.open(handWritten)
	s.draw("sky.png", 96, formats.RGBA{})
	if got := s.saved(r, old); got != handWritten {
		t.Errorf("it is saved as:\n%s", got)
	}
}

func TestSaveKeepsTheCommentsOfTheFileThatIsThere(t *testing.T) {
	s := newStudio(t)
	r, _ := s.open(handWritten)
	r.Dither = false
	sample.Check(t, r.Save(t.Context()))
	got, err := os.ReadFile(s.path)
	if err != nil || string(got) != strings.Replace(handWritten, "TRUE", "false", 1) {
		t.Errorf("it is saved as:\n%s", got)
	}
}

func oneOf[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

func (s studio) changeAtRandom(r *Recipe, random *rand.Rand) {
	at := random.IntN(len(r.Sources))
	source := &r.Sources[at]
	picture := s.art(oneOf(random, "sky.png", "tiles.png"))
	oneOf(random,
		func() { r.Request = r.Request.WithAPI(oneOf(random, creation.D3D9, creation.D3D9Ex, creation.D3D11)) },
		func() { r.Request.Kind = oneOf(random, texture.Kind2D, texture.KindCube, texture.KindVolume) },
		func() { r.Request.Width = oneOf(random, 8, 16, 48) },
		func() { r.Request.Height = oneOf(random, 8, 16, 48) },
		func() { r.Request.Depth = oneOf(random, 1, 4) },
		func() { r.Request.Format = oneOf(random, formats.BC1Unorm, formats.B8G8R8A8Unorm) },
		func() { r.Request.Usage9 = oneOf(random, 0, d3d9.UsageDynamic|d3d9.UsageRenderTarget) },
		func() { r.Request.Profile = oneOf(random, creation.ThisGPU, creation.OldCard) },
		func() { r.Purpose = oneOf(random, mip.AutoPurpose, mip.Normal) },
		func() { r.Threshold = oneOf[float32](random, 0, 0.3) },
		func() { r.Output.Saving.Header = oneOf(random, dds.HeaderAuto, dds.HeaderDX10) },
		func() { r.Output.File = s.art("it's #1.ktx2") },
		func() { r.Path = s.art(fmt.Sprint(random.IntN(2), Ending)) },
		func() { source.File = picture },
		func() { source.Face = oneOf(random, assemble.Any, assemble.At(2)) },
		func() {
			source.Placement = oneOf(random, assemble.Placement{}, assemble.Placement{Fit: assemble.Cover})
		},
		func() { source.Layout = oneOf(random, assemble.NoLayout, assemble.Strip) },
		func() { source.Grid = oneOf(random, image.Point{}, image.Pt(2, 2)) },
		func() { r.Sources = slices.Insert(r.Sources, at+random.IntN(2), assemble.Source{File: picture}) },
		func() { r.Sources = append(r.Sources[:max(at, 1)], r.Sources[at+1:]...) },
		func() { slices.Reverse(r.Sources) },
	)()
}

func TestAnyChangeReadsBackAndKeepsEveryComment(t *testing.T) {
	s, random := newStudio(t), rand.New(rand.NewPCG(11, 11))
	for range 300 {
		text := oneOf(random, handWritten, s.clean, "version = 1\n[source]\nfile = 'art/new/sky.png'")
		r, old := s.open(text)
		for range 1 + random.IntN(8) {
			s.changeAtRandom(r, random)
		}
		got := s.saved(r, old)
		s.expectReadsAs(r, got)
		for line := range strings.Lines(text) {
			if _, comment, _ := strings.Cut(line, "#"); !strings.Contains(got, comment) {
				t.Fatalf("%q is gone from:\n%s", comment, got)
			}
		}
	}
}

func TestARecipeThatChangedAfterLoadingIsNotTakenForBuilt(t *testing.T) {
	s, u := newStudio(t), Updater{Stamps: t.TempDir()}
	loaded := s.must(s.clean)
	changed := s.must(strings.Replace(s.clean, "best", "fast", 1))
	for i, r := range []*Recipe{loaded, changed} {
		if made, err := u.Update(t.Context(), r, new(assemble.Builder), nil); err != nil || made.Texture == nil {
			t.Errorf("recipe %d was not built (%v)", i, err)
		}
	}
}
