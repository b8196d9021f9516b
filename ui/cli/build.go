package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/pipeline"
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
	cmd.Flags().BoolVar(&f.watch, "watch", false, "go on, and rebuild whenever a recipe or a source changes or is new")
	cmd.Flags().BoolVar(&f.force, "force", false, "build what is up to date too")
	return cmd
}

func (f *buildFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	if cache, err := os.UserCacheDir(); err == nil && !f.force {
		f.Stamps = filepath.Join(cache, "texelier", "built")
	}
	if f.watch {
		return newBuildWatcher(f, cmd, args).run(ctx)
	}
	inputs := batch.FindWhere(args, "", recipe.Is)
	spaceCollectionsFor(len(inputs))
	var failures failureList
	for _, in := range inputs {
		r, err := recipe.Load(in.Path)
		err = cmp.Or(in.Err, err)
		if err == nil {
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
	done()
	switch {
	case err != nil:
		return err
	case made.Texture == nil:
		return say(cmd.OutOrStdout(), "%s: up to date\n", printable(r.Output.File))
	}
	return sayWritten(cmd, r.Output.File, pipeline.Report{Desc: made.Desc, Guess: made.Guess, Notes: made.Notes})
}
