package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/batch"
)

type convertFlags struct {
	conversion conversionFlags
	container  file.Container
	output     output
}

func newConvert() *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert FILE|FOLDER... -o FILE|FOLDER",
		Short: "Change the container, format, size or levels; what is not named stays",
		Example: "  texelier convert bricks.png --format bc7 --levels 0 -o bricks.dds\n" +
			"  texelier convert sky.dds --zstd -o sky.ktx2\n" +
			"  texelier convert *.png --format auto --levels 0 -o textures",
		Args: atLeast(1, "a file"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	f.conversion.addShapeFlags(cmd)
	f.conversion.addFlags(cmd)
	addFlag(cmd, &f.container, file.ParseContainer, "container", "name", "for a folder: dds, ktx, ktx2, png, tga, tiff, jpeg, hdr or exr (default the texture's own, or dds)")
	f.output.addFlags(cmd, "the `file` to write, or a folder")
	return cmd
}

func (f *convertFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	conversion, err := f.conversion.settings()
	if err != nil {
		return err
	}
	if conversion.Like != nil && f.container == 0 && f.output.isFolder() {
		f.container = file.ContainerOf(conversion.Like.Texture)
	}
	jobs, err := f.output.plan(batch.Find(args, f.output.path), f.container)
	if err != nil {
		return err
	}
	return writeAll(ctx, cmd, "Converting", jobs, conversion.Run)
}
