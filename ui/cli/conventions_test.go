package cli

import (
	"context"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/file"
)

const gameRules = `version = 1
target = "d3d9"

[[rule]]
match = "**"
format = "dxt1"
levels = 0
dither = true
header = "legacy"

[[rule]]
match = "**/*_spec.*"
purpose = "data"
format = "dxt5"
op = ["invert:a", "swizzle:bgra"]
skip = ["no-mips", "opaque-alpha"]

[[rule]]
match = ["UI/", "web/*.png"]
levels = 1
container = "ktx2"
`

func newGame(t *testing.T) folder {
	f := newFolder(t)
	f.write("game/texelier.toml", []byte(gameRules))
	for _, name := range []string{"wall.png", "models/Wall_SPEC.png", "ui/icon.png"} {
		f.solid("game/"+name, rgba8, formats.RGBA{1, 0, 0, 1})
	}
	return f
}

func TestRulesApplyToEachFileAndALaterOneWins(t *testing.T) {
	f := newGame(t)
	f.silently("convert game -o out")
	for name, want := range map[string]struct {
		format formats.Format
		levels int
		texel  formats.RGBA8
	}{
		"wall.dds":             {formats.BC1Unorm, 5, formats.RGBA8{255, 0, 0, 255}},
		"models/Wall_SPEC.dds": {dxt5, 5, formats.RGBA8{0, 0, 255, 0}},
		"ui/icon.ktx2":         {formats.BC1Unorm, 1, formats.RGBA8{255, 0, 0, 255}},
	} {
		d, texel := f.open("out/"+name).Desc(), f.top("out/" + name)[0]
		if d.Format != want.format || d.Levels != want.levels || texel != want.texel {
			t.Errorf("%s is %+v with %v, want %+v", name, d, texel, want)
		}
	}
}

func TestAFlagBeatsARuleAndARuleAGuess(t *testing.T) {
	f := newGame(t)
	const line = "convert game/models/Wall_SPEC.png --force -o out.dds"
	for flags, want := range map[string]string{
		"":                                       "purpose data (from texelier.toml:13)",
		" --purpose color":                       "purpose color (as asked)",
		" --format bc7 --levels 2 --header auto": "BC7_UNORM levels=2",
	} {
		if got := f.printed(line + flags); !strings.Contains(got, want) {
			t.Errorf("%q prints %q, want %q", flags, got, want)
		}
	}
	f.run(line + " --op flip")
	if got := f.top("out.dds")[0]; got != (formats.RGBA8{255, 0, 0, 255}) {
		t.Errorf("the rule's steps ran beside the flag's: %v", got)
	}
	f.silently("convert game/wall.png -o picture.tga")

	f.write("game/models/texelier.toml", []byte("version = 1"))
	if got := f.printed(line); !strings.Contains(got, "B8G8R8A8_UNORM levels=1") {
		t.Errorf("the nearer settings, which say nothing, give %q", got)
	}
}

func TestEveryCommandGoesByTheRules(t *testing.T) {
	f := newGame(t)
	f.solid("game/old_spec.dds", dxt5, formats.RGBA{1, 0, 0, 1})
	f.recipe("game/models/Wall_SPEC.png", "BC3_UNORM")
	for _, line := range []string{
		"replace game/old_spec.dds game/wall.png -o replaced.dds",
		"assemble --kind array game/models/Wall_SPEC.png -o array.dds",
		"build --force out.texelier",
	} {
		if got := f.printed(line); !strings.Contains(got, "purpose data (from texelier.toml:13)") {
			t.Errorf("%s prints %q", line, got)
		}
	}
	f.printed("check --strict game")
	f.refusing("check --strict --only no-mips game", exitFailure, "")
	f.refusing("check replaced.dds", exitUsage, "--target")
}

func TestAMistakeInTheRulesNamesItsLineAndNothingIsWritten(t *testing.T) {
	f := newGame(t)
	f.write("game/ui/texelier.toml", []byte(strings.Replace(gameRules, `"dxt5"`, `"dxt9"`, 1)))
	f.refusing("convert game -o out", exitFailure, "texelier.toml:14: format")
	if _, err := os.Stat("out"); err == nil {
		t.Error("some files were written")
	}
}

func TestWatchingPicksUpNewRecipes(t *testing.T) {
	f := newFolder(t)
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	ctx, stop := context.WithCancel(t.Context())
	root := newRoot("test", nil)
	root.SetArgs([]string{"build", "--watch", "."})
	root.SetOut(io.Discard)
	root.SetErr(io.Discard)
	ended := make(chan error)
	go func() { ended <- root.ExecuteContext(ctx) }()
	for _, place := range []string{"", "new/deeper/"} {
		f.solid(place+"art.png", rgba8, formats.RGBA{1, 0, 0, 1})
		f.write(place+"art.texelier", []byte("version = 1\n[[source]]\nfile = 'art.png'"))
		waitForTexture(t, place+"art.dds")
	}
	stop()
	sample.Check(t, <-ended)
}

func waitForTexture(t *testing.T, path string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if _, err := file.Stat(path); err == nil {
			return
		}
	}
	t.Fatalf("%s was not built", path)
}
