package document

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

const commented = "# The wall\nversion = 1\n\n[settings]\nquality = 'best' # for now\n\n[[source]]\nfile = 'a.png'\n"

// openCommented opens a recipe without a size or an output, and changes its quality.
func (l *loop) openCommented(host Host) *Document {
	folder := l.TempDir()
	l.write(filepath.Join(folder, "a.png"), solid(l.T, red))
	sample.Check(l, os.WriteFile(filepath.Join(folder, "a.texelier"), []byte(commented), 0o644))
	d := l.open(host, filepath.Join(folder, "a.texelier"))
	s := d.Settings
	s.Encoding.Quality = formats.Fast
	d.Apply(s)
	l.settle(d)
	return d
}

// expectSaved saves to a path, or with "" to the document's own file, and compares with commented after some edits.
func (l *loop) expectSaved(d *Document, path string, edits ...string) {
	l.Helper()
	sample.Check(l, l.save(d, path))
	if got := string(must(os.ReadFile(d.Path))); got != strings.NewReplacer(edits...).Replace(commented) {
		l.Errorf("it is saved as:\n%s", got)
	}
}

func TestSavingARecipeChangesOnlyWhatTheFormChanged(t *testing.T) {
	l, host := newLoop(t)
	d := l.openCommented(host)
	l.expectSaved(d, "", "best", "fast")
	d.Undo()
	l.settle(d)
	l.expectSaved(d, "")
	moved := filepath.Join(filepath.Dir(d.Path), "recipes", "b.texelier")
	l.expectSaved(d, moved, "a.png", "../a.png")
	if got := d.OutputFile(); got != filepath.Join(filepath.Dir(moved), "b.dds") {
		t.Errorf("the output is %s", got)
	}
}

func TestARecoveredRecipeKeepsItsComments(t *testing.T) {
	l, host := newLoop(t)
	host.Recovery = recovery.Store(t.TempDir())
	d := l.openCommented(host)
	again := Recovered(host, l.afterCrash(d), func() {})
	l.expectSaved(again, "", "best", "fast")
	again.Close(func() {})
	l.settle(again)
}
