package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

type extractFlags struct {
	batch.Export
	squareGrid bool // --layout grid
	reading    pipeline.Choices
	container  file.Container
	output     output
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
	cmd.Flags().Func("layout", "as one picture: a cube's cross, vcross or panorama, "+
		"or the strip, vstrip or grid of any slices, faces or layers, by `name`", f.setLayout)
	addFlag(cmd, &f.Grid, assemble.ParseGrid, "grid", "COLUMNSxROWS",
		"slices, faces or layers as one picture, which assemble --grid cuts up again")
	addChoiceFlags(cmd, &f.reading, pipeline.Reading)
	addFlag(cmd, &f.container, file.ParseContainer, "container", "name",
		"png (default, or exr for floats), tga, tiff, jpeg, hdr, or a texture file such as dds to keep the blocks")
	addFlag(cmd, &f.Saving.Packing, texture.ParsePacking, "packing", "name",
		"where a normal map has its axes (default detected)")
	addFlag(cmd, &f.Saving.Purpose, mip.ParsePurpose, "purpose", "name",
		"data or normal keeps the sRGB curve off floats that become 8 bits (default a guess)")
	f.output.addFlags(cmd, "the `folder` to write into")
	return cmd
}

func (f *extractFlags) setLayout(text string) (err error) {
	f.squareGrid = strings.EqualFold(strings.TrimSpace(text), "grid")
	if f.squareGrid {
		f.Layout = assemble.NoLayout
		return nil
	}
	f.Layout, err = assemble.ParseLayout(text)
	if err != nil {
		return fmt.Errorf("%w, or grid", err)
	}
	return nil
}

// settleLayout refuses a layout that does not suit the texture or the other flags.
func (f *extractFlags) settleLayout(name string) error {
	if f.Layout != assemble.NoLayout && f.Grid != (image.Point{}) {
		return usagef("--layout %v and --grid are two ways to lay the pictures out; give one", f.Layout)
	}
	if f.squareGrid {
		f.Grid = cmp.Or(f.Grid, assemble.SquarestGrid(f.Cells()))
	}
	d := f.Texture.Desc()
	suitsAny := slices.Contains([]assemble.Layout{assemble.NoLayout, assemble.Strip, assemble.VerticalStrip}, f.Layout)
	if d.Kind != texture.KindCube && !suitsAny {
		return fmt.Errorf("only a cube has the layout %v, and %s is %s; give strip, vstrip or grid",
			f.Layout, name, summary(d))
	}
	return nil
}

func addPlaceFlags(cmd *cobra.Command, to *assemble.Place, usual string) {
	usual = " (default " + usual + ")"
	addFlag(cmd, &to.Level, creation.ParseCount, "level", "index", "the mip level"+usual)
	addFlag(cmd, &to.Face, assemble.ParseFace, "face", "name", "+x to -z, or 0 to 5"+usual)
	addFlag(cmd, &to.Layer, assemble.ParseIndex, "layer", "index", "of an array"+usual)
	addFlag(cmd, &to.Slice, assemble.ParseIndex, "slice", "index", "of a volume"+usual)
}

func (f *extractFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	if f.output.path == "" || f.output.path == "-" {
		return f.output.check()
	}
	conventions, err := recipe.ConventionsFor(args[0])
	if err != nil {
		return err
	}
	opened, err := file.OpenPart(args[0], partOf(f.reading.Over(conventions.Choices)))
	if err != nil {
		return err
	}
	defer func() { _ = opened.Close() }() // it is only read
	f.Texture = opened
	if err := f.settleLayout(args[0]); err != nil {
		return err
	}
	if err := f.settlePurpose(ctx, args[0], conventions); err != nil {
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
func (f *extractFlags) settlePurpose(ctx context.Context, name string, conventions recipe.Conventions) error {
	named := conventions.Fill(mip.Settings{Purpose: f.Saving.Purpose, Packing: f.Saving.Packing})
	named.Name = name
	guess, err := named.Guess(f.Texture)
	if err != nil {
		return err
	}
	f.Saving.Purpose, f.Saving.Packing = guess.Purpose, guess.Packing
	f.Texture, err = convert.Interpret(ctx, f.Texture, guess.Fill(named.Settings))
	return err
}
