// Package recipe reads, writes and builds recipes: TOML files that say how a texture is made from its source pictures.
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
	Output  Output

	textureLine int
	sourceLines []int
}

// Output is where the texture goes.
type Output struct {
	File   string
	Saving file.Options
	// Live has the window write the file whenever it rebuilds the texture.
	Live bool
}

// Error is a mistake at a line of a recipe.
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

// Plan applies the creation rules.
func (r *Recipe) Plan() (assemble.Plan, error) {
	d, err := creation.Check(r.Request, device.Limits{}).Stored(r.Request)
	if err != nil {
		return assemble.Plan{}, Error{r.Path, r.textureLine, err}
	}
	return assemble.Plan{Desc: d, Settings: r.Settings, Sources: r.Sources}, nil
}

// Build makes the texture, with what a builder has kept of the last time.
func (r *Recipe) Build(ctx context.Context, b *assemble.Builder, progress texture.Progress) (assemble.Built, error) {
	plan, err := r.Plan()
	if err != nil {
		return assemble.Built{}, err
	}
	built, err := b.Build(ctx, plan, progress)
	line := r.textureLine
	if source := (assemble.SourceError{}); errors.As(err, &source) && source.Index < len(r.sourceLines) {
		line = r.sourceLines[source.Index]
	}
	if err != nil && ctx.Err() == nil {
		err = Error{r.Path, line, err}
	}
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
