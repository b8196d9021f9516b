package wording

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func TestFormatNames(t *testing.T) {
	for f, want := range map[formats.Format]string{
		formats.BC3Unorm:          "DXT5 (BC3)",
		formats.BC1SRGB:           "DXT1 sRGB (BC1)",
		formats.BC5Unorm:          "BC5 (ATI2)",
		formats.BC7SRGB:           "BC7 sRGB",
		formats.R8G8B8A8Unorm:     "RGBA8 (A8B8G8R8)",
		formats.B8G8R8A8Unorm:     "BGRA8 (A8R8G8B8)",
		formats.R16G16B16A16Float: "RGBA16F (A16B16G16R16F)",
		formats.R16Float:          "R16F",
		formats.ETC2RGBASRGB:      "ETC2 RGBA sRGB",
		formats.L8:                "L8",
		formats.Unknown:           "UNKNOWN",
	} {
		if got := FormatName(f); got != want {
			t.Errorf("%v is %q, want %q", f, got, want)
		}
	}
}

func TestEachFormatHasANameOfItsOwnThatMessagesUse(t *testing.T) {
	named := map[string]formats.Format{}
	for _, f := range formats.All() {
		short := ShortFormatName(f)
		if other, taken := named[short]; taken {
			t.Errorf("%v and %v are both %q", other, f, short)
		}
		named[short] = f
		want := "Use " + FormatName(f) + "."
		if got := Reworded("Use " + f.String() + "."); got != want || Reworded(got) != want {
			t.Errorf("%v gives %q and then %q, want %q", f, got, Reworded(got), want)
		}
	}
}

func TestSentences(t *testing.T) {
	for text, want := range map[string]string{
		"ktx: it cannot hold BC3_UNORM; convert it with --format R8G8B8A8_UNORM": "It cannot hold DXT5 (BC3); " +
			"change its format to RGBA8 (A8B8G8R8).",
		"4x4 is too small; add --width 8 --height 16": "4x4 is too small; give it a width of 8 and a height of 16.",
		"open /art/a.dds: it is BC7_UNORM":            "Open /art/a.dds: it is BC7.",
	} {
		if got := Sentence(errors.New(text)); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestNotesNameControls(t *testing.T) {
	for text, want := range map[string]string{
		"--filter has no effect: no level is made.":      "The filter has no effect: no level is made.",
		"dither has no effect: BC1_UNORM is compressed.": "Dither has no effect: DXT1 (BC1) is compressed.",
		"a.png: --threshold has no effect: no cut-out.":  "a.png: The alpha test has no effect: no cut-out.",
	} {
		if got := NoteTexts([]texture.Note{{Text: text}})[0]; got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestFileNamesStayAsTheyAre(t *testing.T) {
	for _, name := range []string{
		"BC1_UNORM.dds", "wall.dds", "old BC1_UNORM wall.dds", "a --height 4.png", "--filter.png",
		"art/my A8R8G8B8 things", `C:\art\BC7_UNORM copy.ktx2`, `"not BC1_UNORM at all"`,
	} {
		got := Sentence(errors.New(name + ": it is BC7_UNORM"))
		if want := name + ": it is BC7."; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNoFlagOfALibraryMessageGetsThrough(t *testing.T) {
	flag := regexp.MustCompile(`(^|[ (])--[a-z]|\b[Tt]he [a-z]+ command\b`)
	verb := regexp.MustCompile(`%[a-z]`)
	found := 0
	for _, dir := range []string{"texture", "formats", "render", "ui/internal/batch"} {
		for _, text := range stringsIn(t, filepath.Join("../../../..", dir)) {
			text = verb.ReplaceAllString(text, "x")
			if flag.MatchString(text) {
				found++
			}
			if got := Reworded(text); flag.MatchString(got) {
				t.Errorf("the window would say %q: add it to phrases", got)
			}
		}
	}
	if found == 0 {
		t.Error("no message with a flag was found, so the search is broken")
	}
}

// stringsIn returns the string literals of the Go files under a folder, without those of tests.
func stringsIn(t *testing.T, dir string) (texts []string) {
	collect := func(node ast.Node) bool {
		if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
			text, _ := strconv.Unquote(literal.Value)
			texts = append(texts, text)
		}
		return true
	}
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err == nil {
			ast.Inspect(file, collect)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return texts
}
