package cli

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/thumbnail"
)

type thumbnailFlags struct {
	size   int
	output output
}

func newThumbnail() *cobra.Command {
	var f thumbnailFlags
	cmd := &cobra.Command{
		Use:   "thumbnail FILE --size N -o FILE.png",
		Short: "Write a small picture of a texture, for file managers",
		Long: "Shows what the window's folder view shows: the first layer, a cube's front, a volume's middle slice. " +
			"It reads only the mip level that it needs, keeps transparency, and never enlarges.",
		Example: "  texelier thumbnail sky.dds --size 128 -o sky_small.png",
		Args:    exactly(1, "one file"),
		RunE:    work(f.run),
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().IntVar(&f.size, "size", 256, "the longer side in `pixels` (256 unless given)")
	cmd.Flags().Lookup("size").DefValue = "0" // or the help would say so twice
	f.output.addFlags(cmd, "the PNG `file` to write")
	return cmd
}

func (f *thumbnailFlags) check() error {
	const largest = 8192
	if f.size < 1 || f.size > largest {
		return usagef("--size is %d, and must be from 1 to %d", f.size, largest)
	}
	if named, err := file.ContainerFor(f.output.path); err == nil && named != file.PNG {
		return usagef("a thumbnail is a PNG, but the ending of %s says %v", f.output.path, named)
	}
	if isReserved(f.output.path) {
		return nil
	}
	return f.output.check()
}

// isReserved reports the empty file that a thumbnailing service makes for the result.
func isReserved(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() == 0
}

func (f *thumbnailFlags) run(ctx context.Context, _ *cobra.Command, args []string) error {
	if err := f.check(); err != nil {
		return err
	}
	picture, err := drawThumbnail(ctx, args[0], f.size)
	if err != nil {
		return err
	}
	if err := writeThumbnail(ctx, f.output.path, picture); err != nil {
		return fmt.Errorf("%s: %w", f.output.path, err)
	}
	return nil
}

// writeThumbnail fills a reserved file in place: Tumbler keeps it open, and would not see one that replaced it.
func writeThumbnail(ctx context.Context, path string, picture *image.NRGBA) error {
	var data bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(&data, picture); err != nil {
		return err
	}
	if isReserved(path) {
		return os.WriteFile(path, data.Bytes(), 0o666)
	}
	return safefile.Write(ctx, path, func(w io.Writer) error {
		_, err := data.WriteTo(w)
		return err
	})
}

// drawThumbnail shows a recipe's first picture for it.
func drawThumbnail(ctx context.Context, path string, size int) (*image.NRGBA, error) {
	var part texture.PartChoice
	if recipe.Is(path) {
		r, err := recipe.Load(path)
		if err != nil {
			return nil, err
		}
		path, part = r.Sources[0].File, r.Sources[0].Part
	}
	t, err := file.OpenPart(path, part)
	if err != nil {
		return nil, err
	}
	defer func() { _ = t.Close() }() // it is only read
	picture, err := thumbnail.Draw(ctx, t, path, size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return picture, nil
}
