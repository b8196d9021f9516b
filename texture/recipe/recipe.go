// Package recipe has the two TOML files that people write. A recipe says how one texture is made from its source
// pictures, and is a pipeline written down. A folder's settings state a game's conventions for all its textures.
//
// Both are read as Windows and web pages leave them (tables.go), and are saved as a change of their text, so that
// comments stay (page.go).
package recipe

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/texture/pipeline"
)

// Ending is that of a recipe's name.
const Ending = ".texelier"

// The versions of the format. Save writes the oldest that can hold a recipe.
const (
	Version       = 1 // which every release reads
	NewestVersion = 2
)

// Is reports whether a path names a recipe.
func Is(path string) bool { return strings.EqualFold(filepath.Ext(path), Ending) }

// Recipe is a texture to build. Its paths are ready to open: in the file they are relative to the recipe.
type Recipe struct {
	Path    string
	Request creation.Request
	assemble.Settings
	Sources []assemble.Source
	// Steps run between the sources and the encode. Request has the size after them.
	Steps  []op.Step
	Output Output

	textureLine            int
	sourceLines, stepLines []int
}

// Output is where the texture goes.
type Output struct {
	File   string
	Saving file.Options
	// Live has the window write the file whenever it rebuilds the texture.
	Live bool
}

// Error is a mistake at a line of a recipe, or of a folder's settings.
type Error struct {
	Path string
	Line int
	Err  error
}

func (e Error) Error() string { return fmt.Sprintf("%s:%d: %v", e.Path, max(e.Line, 1), e.Err) }
func (e Error) Unwrap() error { return e.Err }

// Files returns the recipe's own path and those of its sources.
func (r *Recipe) Files() []string {
	paths := []string{r.Path}
	for _, s := range r.Sources {
		paths = append(paths, s.File)
	}
	return paths
}

// Inputs is Files with the folder settings that apply to the first source, if there are any.
func (r *Recipe) Inputs() []string {
	if len(r.Sources) == 0 {
		return r.Files()
	}
	if settings := NearestFolderFile(r.Sources[0].File); settings != "" {
		return append(r.Files(), settings)
	}
	return r.Files()
}

// Plan applies the creation rules. It has neither the steps nor the folder settings, which Build adds.
func (r *Recipe) Plan() (assemble.Plan, error) {
	d, err := creation.Check(r.Request, device.Limits{}).Stored(r.Request)
	if err != nil {
		return assemble.Plan{}, Error{Path: r.Path, Line: r.textureLine, Err: err}
	}
	return assemble.Plan{Desc: d, Settings: r.Settings, Sources: r.Sources}, nil
}

// Build makes the texture, with what a builder has kept of the last time.
func (r *Recipe) Build(ctx context.Context, b *assemble.Builder, progress texture.Progress) (assemble.Built, error) {
	plan, err := r.Plan()
	if err != nil {
		return assemble.Built{}, err
	}
	built, err := Build(ctx, b, plan, r.Steps, progress)
	if _, inFolderFile := errors.AsType[Error](err); err == nil || inFolderFile || ctx.Err() != nil {
		return built, err
	}
	return built, Error{Path: r.Path, Line: r.lineOf(err), Err: err}
}

// lineOf returns the line of the table that an error of building belongs to.
func (r *Recipe) lineOf(err error) int {
	if source, ok := errors.AsType[assemble.SourceError](err); ok && source.Index < len(r.sourceLines) {
		return r.sourceLines[source.Index]
	}
	if step, ok := errors.AsType[pipeline.StepError](err); ok && step.Index < len(r.stepLines) {
		return r.stepLines[step.Index]
	}
	return r.textureLine
}

// Build is pipeline.Build under the folder settings of the first source, which say what the plan leaves to a guess.
func Build(
	ctx context.Context, b *assemble.Builder, p assemble.Plan, steps []op.Step, progress texture.Progress,
) (assemble.Built, error) {
	var conventions Conventions
	if len(p.Sources) > 0 {
		var err error
		conventions, err = ConventionsFor(p.Sources[0].File)
		if err != nil {
			return assemble.Built{}, err
		}
	}
	filled := conventions.Fill(p.Settings.Settings)
	p.Settings.Settings = filled.Settings
	built, err := pipeline.Build(ctx, b, p, steps, progress)
	built.Guess = filled.Credit(built.Guess)
	return built, err
}

// checkOutput refuses an output that would replace what it is made from.
func (r *Recipe) checkOutput() error {
	if _, err := file.ContainerFor(r.Output.File); err != nil {
		return err
	}
	output, _ := os.Stat(r.Output.File) // nil when there is none yet
	for _, path := range r.Files() {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, output) {
			return fmt.Errorf("the output %s is also a source, and would be overwritten", r.Output.File)
		}
	}
	return nil
}
