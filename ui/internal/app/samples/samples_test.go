package samples

import (
	"testing"

	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

func TestEverySampleLoadsAndOnlyTheFoliageThins(t *testing.T) {
	folder := t.TempDir()
	for _, s := range All() {
		if s.Title == "" {
			continue
		}
		path, err := s.Write(t.Context(), folder)
		sample.Check(t, err)
		tex, err := file.Open(path)
		sample.Check(t, err)
		state, err := edit.Open(tex, path)
		sample.Check(t, err)
		findings, err := check.Run(t.Context(), state, check.Target{Device: check.Level11x0})
		sample.Check(t, err)
		thins := false
		for _, f := range findings {
			if f.ID == "coverage-drift" {
				thins = true
			}
			if f.Severity == check.Error {
				t.Errorf("%s: %s", s.File, f.Message)
			}
		}
		isFoliage := s.Title == "Foliage"
		if thins != isFoliage || (isFoliage && state.Guess.Purpose != mip.Cutout) {
			t.Errorf("%s is taken for %v, with %+v", s.File, state.Guess.Purpose, findings)
		}
		sample.Check(t, tex.Close())
	}
}
