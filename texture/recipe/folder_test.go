package recipe

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/pipeline"
)

// game is a folder with settings.
type game struct {
	*testing.T
	root string
}

func newGame(t *testing.T, settings string) game {
	g := game{t, t.TempDir()}
	sample.Check(t, os.WriteFile(g.path(FolderFile), []byte(settings), 0o644))
	return g
}

func (g game) path(place string) string { return filepath.Join(g.root, filepath.FromSlash(place)) }

// says words all that holds for a file.
func (g game) says(place string) string {
	g.Helper()
	c, err := ConventionsFor(g.path(place))
	sample.Check(g, err)
	s := c.Settings()
	return fmt.Sprint(c.Target, s.Suggested, s.Levels, s.MaxSize, s.Edge, s.Steps, c.Skip, c.Decide(convert.Guess{}))
}

const saidOfMasks = "d3d11-10_0 true -1 2048 wrap [invert:a levels:0.25,channels=r] " +
	"[opaque-alpha dds-*] data (from texelier.toml:13)"

var saidOfTheFixture = map[string]string{
	"wall.png":              "d3d11-10_0 true -1 2048 clamp [] [] auto ()",
	"a/b/WALL_Spec.tga":     saidOfMasks,
	"art/masks/deep/x.png":  saidOfMasks,
	"art/rock_n.png":        "d3d11-10_0 false 0 2048 clamp [] [] normal (from texelier.toml:20), packing ag",
	"elsewhere/art/a_n.png": "d3d11-10_0 true -1 2048 clamp [] [] auto ()",
}

func TestFolderSettingsOfVersion1ReadTheSameHoweverTheyAreSaved(t *testing.T) {
	clean := fixture(t, "folder1.toml")
	for name, text := range map[string]string{
		"clean":       clean,
		"Notepad":     "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"capitals":    strings.ToUpper(clean),
		"backslashes": strings.ReplaceAll(clean, "/", `\`),
		"hyphens":     strings.ReplaceAll(clean, "max_size", "max-size"),
	} {
		g := newGame(t, text)
		for place, want := range saidOfTheFixture {
			if got := g.says(place); got != want {
				t.Errorf("%s: %s has\n%s, want\n%s", name, place, got, want)
			}
		}
	}
}

func TestAMistakeInFolderSettingsNamesTheFileAndTheLine(t *testing.T) {
	for _, c := range []struct{ old, typed, want string }{
		{"version = 1", "version = 2", ":2: version: 2 needs a newer"},
		{"version = 1", "", ":1: texelier.toml starts with"},
		{"target =", "format =", ":3: format: the top"},
		{"d3d11-10_0", "ps5", ":3: target"},
		{"[[rule]]", "[[rules]]", ":5: texelier.toml has no table"},
		{`match = "**/*"`, "", ":5: a rule needs a pattern"},
		{`"**/*"`, `"[a"`, ":6: match"},
		{"levels =", "mips =", ":8: mips: no setting"},
		{"max_size = 2048", "scale = 2\nwidth = 4", ":5: give either"},
		{"invert:a", "invert:q", ":15: op"},
		{"opaque-alpha", "ugly", ":16: skip"},
	} {
		g := newGame(t, strings.Replace(fixture(t, "folder1.toml"), c.old, c.typed, 1))
		_, err := ConventionsFor(g.path("a/b.png"))
		if err == nil || !strings.Contains(err.Error(), g.path(FolderFile)+c.want) {
			t.Errorf("%q gives %v, want %q", c.typed, err, c.want)
		}
	}
}

func TestThePatternForAFileMatchesThoseNamedLikeIt(t *testing.T) {
	for name, want := range map[string]string{
		"rock_n.dds":       "**/*_n.*",
		"nfe-rtg-spec.png": "**/*-spec.*",
		"StoneNormal.dds":  "**/*Normal.*",
		"Stone.dds":        "**/Stone.*",
		"wall_01.png":      "**/wall_01.*",
		`a[1] "b".png`:     "**/a?1? ?b?.*",
	} {
		pattern := PatternLike(filepath.Join("art", name))
		rule, err := NewRule(pattern, nil)
		if pattern != want || err != nil || !rule.Matches("deep/"+name) {
			t.Errorf("%s gives %s (%v), want %s", name, pattern, err, want)
		}
	}
}

func TestAddingARuleKeepsTheRestOfTheFile(t *testing.T) {
	old := strings.TrimSuffix(strings.ReplaceAll(fixture(t, "folder1.toml"), "\n", "\r\n"), "\r\n")
	g := newGame(t, old)
	add := func(path string, pairs ...string) {
		var choices pipeline.Choices
		for i := 0; i < len(pairs); i += 2 {
			choice, err := pipeline.Choose(pairs[i], pairs[i+1])
			sample.Check(t, err)
			choices = append(choices, choice)
		}
		rule, err := NewRule("**/*_bump.*", choices)
		sample.Check(t, err)
		sample.Check(t, AddRule(t.Context(), g.path(path), rule))
	}
	add(FolderFile, "purpose", "normal", "packing", "abg")
	add(FolderFile, "purpose", "data")
	text, err := os.ReadFile(g.path(FolderFile))
	want := old + "\r\n\r\n[[rule]]\r\nmatch = \"**/*_bump.*\"\r\npurpose = \"data\""
	if err != nil || string(text) != want {
		t.Errorf("the file is:\n%s", text)
	}
	add("mod/"+FolderFile, "purpose", "cutout")
	if got := g.says("mod/a_bump.png"); !strings.HasSuffix(got, "cutout (from texelier.toml:5)") {
		t.Errorf("a new file says %s", got)
	}
}
