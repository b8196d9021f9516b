package browse

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

// Inputs finds the files of a batch among some of a folder's entries, each with its place under the folder.
// It leaves out what is in an output folder.
func Inputs(folder string, paths []string, output string) []batch.Input {
	separate := output != "" && output != folder
	inputs := slices.DeleteFunc(batch.Find(paths, output), func(in batch.Input) bool {
		isEarlierOutput := separate && strings.HasPrefix(in.Path, output+string(filepath.Separator))
		return isEarlierOutput || errors.Is(in.Err, batch.ErrEmpty)
	})
	for i, in := range inputs {
		if place, err := filepath.Rel(folder, in.Path); err == nil {
			inputs[i].Place = place
		}
	}
	return inputs
}

// Textures leaves out the jobs for pictures.
func Textures(jobs []batch.Job) []batch.Job {
	return slices.DeleteFunc(slices.Clone(jobs), func(j batch.Job) bool { return !file.IsTexture(j.Path) })
}

// Report is what a check of many files found.
type Report struct {
	batch.Totals
	// Flawed has the files with findings or fixes.
	Flawed []batch.Checked
}

// Check checks the jobs that are textures, and mends those that have a target.
func Check(ctx context.Context, c batch.Checking, jobs []batch.Job, progress texture.Progress) (Report, error) {
	var r Report
	c.Rules = new(recipe.Finder)
	err := batch.Run(ctx, Textures(jobs), progress, c.Run, func(j batch.Job, result batch.Checked, err error) {
		if err != nil {
			result = batch.Unreadable(j.Path, err)
		}
		r.Add(result)
		if len(result.Findings) > 0 || len(result.Fixed) > 0 {
			r.Flawed = append(r.Flawed, result)
		}
	})
	return r, err
}
