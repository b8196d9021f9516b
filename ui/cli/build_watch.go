package cli

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

// buildWatcher is build --watch. It watches the folders for recipes that come and go, and each recipe's inputs for
// changes. The watches only send work to run's goroutine, which does it all in turn.
type buildWatcher struct {
	flags *buildFlags
	cmd   *cobra.Command
	args  []string

	watcher     watch.Watcher
	work        chan func()
	folders     []string
	stopFolders func()
	recipes     map[string]*watchedRecipe
}

type watchedRecipe struct {
	path    string
	builder assemble.Builder
	stop    func()
}

func newBuildWatcher(flags *buildFlags, cmd *cobra.Command, args []string) *buildWatcher {
	return &buildWatcher{
		flags: flags, cmd: cmd, args: args,
		work: make(chan func()), stopFolders: func() {}, recipes: map[string]*watchedRecipe{},
	}
}

// run ends without an error when it is interrupted.
func (w *buildWatcher) run(ctx context.Context) error {
	defer w.stop()
	w.scan(ctx)
	for {
		select {
		case <-ctx.Done():
			return nil
		case next := <-w.work:
			next()
		}
	}
}

func (w *buildWatcher) stop() {
	w.stopFolders()
	for _, one := range w.recipes {
		one.stop()
	}
}

// watch has run call changed after each change of some paths.
func (w *buildWatcher) watch(ctx context.Context, paths []string, changed func()) (stop func(), err error) {
	return w.watcher.Watch(paths, func() {
		select {
		case w.work <- changed:
		case <-ctx.Done():
		}
	})
}

// scan builds the recipes that are new, and forgets those that are gone.
func (w *buildWatcher) scan(ctx context.Context) {
	w.watchFolders(ctx) // first, so that no recipe slips in between
	found := map[string]bool{}
	var fresh []string
	for _, in := range batch.FindWhere(w.args, "", recipe.Is) {
		if errors.Is(in.Err, batch.ErrEmpty) {
			continue
		}
		found[in.Path] = true
		if w.recipes[in.Path] == nil {
			fresh = append(fresh, in.Path)
		}
	}
	for path, gone := range w.recipes {
		if !found[path] {
			gone.stop()
			w.flags.outputs.Release(path)
			delete(w.recipes, path)
		}
	}
	for _, path := range fresh {
		w.recipes[path] = &watchedRecipe{path: path, stop: func() {}}
		w.build(ctx, w.recipes[path])
	}
}

func (w *buildWatcher) watchFolders(ctx context.Context) {
	folders := batch.Folders(w.args)
	if slices.Equal(folders, w.folders) {
		return
	}
	stop, err := w.watch(ctx, folders, func() { w.scan(ctx) })
	w.stopFolders()
	w.folders, w.stopFolders = folders, stop
	w.report(ctx, err)
}

func (w *buildWatcher) build(ctx context.Context, one *watchedRecipe) {
	r, err := recipe.Load(one.path)
	stop, unwatched := w.watch(ctx, r.Inputs(), func() {
		w.scan(ctx) // which forgets it if the change was its removal
		if w.recipes[one.path] == one {
			w.build(ctx, one)
		}
	})
	one.stop()
	one.stop = stop
	if err == nil {
		err = w.flags.update(ctx, w.cmd, r, &one.builder)
	}
	w.report(ctx, cmp.Or(err, unwatched))
}

func (w *buildWatcher) report(ctx context.Context, err error) {
	if err != nil && ctx.Err() == nil {
		complain(w.cmd, err)
	}
}
