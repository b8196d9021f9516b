package assemble

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/texelier/texelier/tests/sample"
)

func TestAPictureReplacedWithTheSameSizeAndTimeIsBuiltAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.dds")
	then := time.Now().Add(-time.Hour)
	plan := Plan{Desc: sample.Flat(rgba8, 4, 4), Sources: []Source{{File: path}}}
	var b Builder
	for i, step := range []struct{ value, redone int }{{10, 1}, {10, 0}, {20, 1}} {
		sample.Check(t, os.Chtimes(grey(t, path, 4, step.value), then, then))
		made, err := b.Build(t.Context(), plan, nil)
		sample.Check(t, err)
		if got := reds(t, made.Texture)[0]; int(got) != step.value || b.Redone != step.redone {
			t.Errorf("build %d gives %d, with %d parts redone", i, got, b.Redone)
		}
	}
}
