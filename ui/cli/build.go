package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

type buildFlags struct {
	recipe.Updater
	watch, force bool
	outputs      batch.Outputs
}

func newBuild(version string) *cobra.Command {
	f := buildFlags{Updater: recipe.Updater{Release: version}}
	cmd := &cobra.Command{
		Use:     "build [--watch] RECIPE|FOLDER...",
		Short:   "Rebuild textures from their source art, unless they are up to date",
		Example: "  texelier build skybox.texelier\n  texelier build --watch .",
		Args:    atLeast(1, "a recipe"),
		RunE:    work(f.run),
	}
	cmd.Flags().BoolVar(&f.watch, "watch", false, "go on, and rebuild whenever a recipe or a source changes")
	cmd.Flags().BoolVar(&f.force, "force", false, "build what is up to date too")
	return cmd
}

func (f *buildFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	if cache, err := os.UserCacheDir(); err == nil && !f.force {
		f.Stamps = filepath.Join(cache, "texelier", "built")
	}
	inputs := batch.FindWhere(args, "", recipe.Is)
	if f.watch {
		return f.keepUp(ctx, cmd, inputs)
	}
	var failures failureList
	for _, in := range inputs {
		r, err := recipe.Load(in.Path)
		if err = cmp.Or(in.Err, err); err == nil {
			err = f.update(ctx, cmd, r, new(assemble.Builder))
		}
		if ctx.Err() != nil {
			break
		}
		failures.add(err)
	}
	return failures.end(cmd, len(inputs), ctx.Err())
}

func (f *buildFlags) update(ctx context.Context, cmd *cobra.Command, r *recipe.Recipe, b *assemble.Builder) error {
	if err := f.outputs.Claim(r.Path, r.Output.File); err != nil {
		return err
	}
	progress, done := showProgress(cmd, "Building")
	made, err := f.Update(ctx, r, b, progress)
	switch done(); {
	case err != nil:
		return err
	case made.Texture == nil:
		return say(cmd.OutOrStdout(), "%s: up to date\n", printable(r.Output.File))
	}
	return sayWritten(cmd, r.Output.File, batch.Converted{Guess: made.Guess, Notes: made.Notes})
}

// keepUp ends without an error when it is interrupted.
func (f *buildFlags) keepUp(ctx context.Context, cmd *cobra.Command, inputs []batch.Input) error {
	var watcher watch.Watcher
	builders, stops, due := make([]assemble.Builder, len(inputs)), make([]func(), len(inputs)), make(chan int, len(inputs))
	for i := range inputs {
		stops[i] = func() {}
		due <- i
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case i := <-due:
			r, err := recipe.Load(inputs[i].Path)
			stop, unwatched := watcher.Watch(r.Files(), func() { due <- i })
			stops[i]()
			if stops[i] = stop; err == nil {
				err = f.update(ctx, cmd, r, &builders[i])
			}
			if err = cmp.Or(err, unwatched); err != nil && ctx.Err() == nil {
				complain(cmd, err)
			}
		}
	}
}
