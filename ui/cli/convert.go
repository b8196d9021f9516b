package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
)

type convertFlags struct {
	recipe    conversionFlags
	container file.Container
	output    output
}

func newConvert() *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert FILE... -o FILE|FOLDER",
		Short: "Change the container, format, size or levels; what is not named stays",
		Example: "  texelier convert bricks.png --format bc7 --levels 0 -o bricks.dds\n" +
			"  texelier convert sky.dds --zstd -o sky.ktx2",
		Args: atLeast(1, "a file"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	f.recipe.addShapeFlags(cmd)
	f.recipe.addFlags(cmd)
	addFlag(cmd, &f.container, file.ParseContainer, "container", "name", "for a folder: dds, ktx, ktx2, png, tga, tiff, jpeg, hdr or exr (default the texture's own, or dds)")
	f.output.addFlags(cmd, "the `file` to write, or a folder")
	return cmd
}

func (f *convertFlags) intoFolder(inputs int) bool {
	info, err := os.Stat(f.output.path)
	return err == nil && info.IsDir() || os.IsPathSeparator(f.output.path[len(f.output.path)-1]) || inputs > 1 || filepath.Ext(f.output.path) == ""
}

func (f *convertFlags) target(path string, inputs int) (string, error) {
	if !f.intoFolder(inputs) {
		return f.output.path, nil
	}
	c := f.container
	if c == 0 {
		t, err := file.Open(path)
		if err != nil {
			return "", err
		}
		c = file.ContainerOf(t)
		_ = t.Close()
	}
	base := filepath.Base(path)
	return filepath.Join(f.output.path, strings.TrimSuffix(base, filepath.Ext(base))+c.Ending()), nil
}

func (f *convertFlags) run(ctx context.Context, cmd *cobra.Command, paths []string) error {
	if f.output.path == "" {
		return f.output.check()
	}
	for _, path := range paths {
		target, err := f.target(path, len(paths))
		if err == nil {
			err = f.output.mayWrite(target)
		}
		if err == nil {
			err = f.one(ctx, cmd, path, target)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *convertFlags) one(ctx context.Context, cmd *cobra.Command, path, target string) error {
	c, err := file.ContainerFor(target)
	if err != nil {
		return usageError{err}
	}
	t, err := file.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = t.Close() }() // it is only read
	o := f.recipe.Options
	o.Name, o.Upright = path, !c.HoldsLook() && o.Format != formats.Unknown
	progress, done := showProgress(cmd, "Converting")
	defer done()
	o.Progress = progress
	made, err := convert.Convert(ctx, t, o)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	warnings, err := file.Save(ctx, target, made.Texture, f.recipe.saving())
	for _, n := range append(made.Notes, warnings...) {
		note(cmd, n.Text)
	}
	return err
}

var (
	_ = creation.ParseCount
	_ texture.Desc
)
