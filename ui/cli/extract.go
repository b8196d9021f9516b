package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

type extractFlags struct {
	batch.Export
	container file.Container
	output    output
}

func newExtract() *cobra.Command {
	f := extractFlags{Export: batch.Export{Only: assemble.Place{Level: -1}}}
	cmd := &cobra.Command{
		Use:   "extract FILE -o FOLDER",
		Short: "Write a texture's surfaces as pictures",
		Long: "Writes NAME_layer0_px_slice0_mip0.png and so on, less the parts that never vary. " +
			"-o may name a file if just one is written.",
		Example: "  texelier extract sky.dds -o faces\n" +
			"  texelier extract sky.dds --layout cross --level 0 -o cross.png",
		Args: exactly(1, "one file"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	addPlaceFlags(cmd, &f.Only, "all")
	addFlag(cmd, &f.Layout, assemble.ParseLayout, "layout", "name",
		"a cube as one picture: cross, vcross, strip, vstrip or panorama")
	addFlag(cmd, &f.container, file.ParseContainer, "container", "name",
		"png (default, or exr for floats), tga, tiff, jpeg, hdr, or a texture file such as dds to keep the blocks")
	addFlag(cmd, &f.Saving.Packing, texture.ParsePacking, "packing", "name",
		"where a normal map has its axes (default detected)")
	addFlag(cmd, &f.Saving.Purpose, mip.ParsePurpose, "purpose", "name",
		"data or normal keeps the sRGB curve off floats that become 8 bits (default a guess)")
	f.output.addFlags(cmd, "the `folder` to write into")
	return cmd
}

func addPlaceFlags(cmd *cobra.Command, to *assemble.Place, usual string) {
	usual = " (default " + usual + ")"
	addFlag(cmd, &to.Level, creation.ParseCount, "level", "index", "the mip level"+usual)
	addFlag(cmd, &to.Face, assemble.ParseFace, "face", "name", "+x to -z, or 0 to 5"+usual)
	addFlag(cmd, &to.Layer, assemble.ParseIndex, "layer", "index", "of an array"+usual)
	addFlag(cmd, &to.Slice, assemble.ParseIndex, "slice", "index", "of a volume"+usual)
}

func (f *extractFlags) run(ctx context.Context, cmd *cobra.Command, args []string) (err error) {
	if f.output.path == "" || f.output.path == "-" {
		return f.output.check()
	}
	f.Texture, err = file.Open(args[0])
	if err != nil {
		return err
	}
	defer func() { _ = f.Texture.Close() }() // it is only read
	if err := f.settlePurpose(args[0]); err != nil {
		return err
	}
	container := cmp.Or(f.container, batch.PictureContainer(f.Texture.Desc().Format))
	jobs := f.Jobs(f.output.path, assemble.Stem(args[0]), container)
	_, notAFile := file.ContainerFor(f.output.path)
	switch toFile := !f.output.isFolder() && notAFile == nil; {
	case len(jobs) == 0:
		return errors.New(args[0] + " has no such surface: it is " + summary(f.Texture.Desc()))
	case toFile && len(jobs) > 1:
		return usagef("there are %d pictures to write, so -o must be a folder", len(jobs))
	case toFile:
		jobs[0].Target = f.output.path
	}
	if err := f.output.checkTargets(jobs); err != nil {
		return err
	}
	return (&resultPrinter{cmd: cmd}).writeAll(ctx, "Extracting", jobs, f.Run)
}

// settlePurpose guesses once, from the top level, so that all pictures are written alike.
func (f *extractFlags) settlePurpose(name string) error {
	conventions, err := recipe.ConventionsFor(name)
	if err != nil {
		return err
	}
	named := conventions.Fill(mip.Settings{Purpose: f.Saving.Purpose, Packing: f.Saving.Packing})
	named.Name = name
	guess, err := named.Guess(f.Texture)
	f.Saving.Purpose, f.Saving.Packing = guess.Purpose, guess.Packing
	return err
}
