package cli

import (
	"context"
	"image"
	"slices"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/batch"
)

type assembleFlags struct {
	kind       assemble.Kind
	grid       image.Point
	fit        assemble.Fit
	conversion conversionFlags
	output     output
}

func newAssemble() *cobra.Command {
	var f assembleFlags
	cmd := &cobra.Command{
		Use:   "assemble --kind cube|array|volume|mips|channels FILE|FOLDER... -o FILE",
		Short: "Build a texture from pictures",
		Long: "Places pictures by their names (px, posx, right; or as extract writes them), or else in turn; numbered ones in natural order.\n" +
			"A cube also comes from one cross, strip or panorama. For channels, give red, green, blue and alpha in turn; - is none.",
		Example: "  texelier assemble --kind cube sky_*.png --format bc7_srgb --levels 0 -o skybox.dds\n" +
			"  texelier assemble --kind channels bricks.png - sky_ny.png -o packed.dds",
		Args: atLeast(1, "pictures"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	addFlag(cmd, &f.kind, assemble.ParseKind, "kind", "name", "cube, array, volume, mips or channels")
	addFlag(cmd, &f.grid, assemble.ParseGrid, "grid", "COLUMNSxROWS", "cut one picture into layers or slices")
	addFitFlag(cmd, &f.fit)
	f.conversion.addShapeFlags(cmd)
	f.conversion.addFlags(cmd)
	f.output.addFlags(cmd, "the `file` to write")
	return cmd
}

func addFitFlag(cmd *cobra.Command, to *assemble.Fit) {
	addFlag(cmd, to, assemble.ParseFit, "fit", "name", "for a picture of another size: stretch (default), contain, cover, center or corner")
}

func (f *assembleFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	if f.kind == 0 {
		return usagef("say what to make with --kind: cube, array, volume, mips or channels")
	}
	if err := f.output.checkFile(); err != nil {
		return err
	}
	c, err := f.conversion.settings()
	if err != nil {
		return err
	}
	plan, err := f.plan(ctx, &c, args)
	if err != nil {
		return err
	}
	progress, done := showProgress(cmd, "Assembling")
	built, err := new(assemble.Builder).Build(ctx, plan, progress)
	if done(); err != nil {
		return err
	}
	// What --like says of the channels is left to do.
	look := convert.Options{Format: c.Format, Straight: c.Straight, Premultiply: c.Premultiply, Swizzle: c.Swizzle}
	look.Settings = built.Guess.Fill(c.Settings)
	look.Packing, look.Repack, look.MarkNormals = built.Packing, built.Packing, c.MarkNormals
	look.Quality, look.KeepHidden, look.KeepHoles = c.Quality, true, true
	made, err := convert.Convert(ctx, built.Texture, look)
	if err != nil {
		return err
	}
	c.Saving.Purpose, c.Saving.Packing = built.Guess.Purpose, built.Packing
	notes, err := file.Save(ctx, f.output.path, made.Texture, c.Saving)
	if err != nil {
		return err
	}
	notes = texture.JoinNotes(assemble.Remarks(plan.Desc, plan.Sources), notes, c.Ineffective(built.Work.And(made.Work)))
	return sayWritten(cmd, f.output.path, batch.Converted{Guess: built.Guess, Notes: notes})
}

func (f *assembleFlags) plan(ctx context.Context, c *batch.Conversion, args []string) (assemble.Plan, error) {
	paths := args
	if f.kind != assemble.Channels {
		paths = nil
		for i := range args { // one at a time, since a picture may be given twice
			for _, in := range batch.Find(args[i:i+1], "") {
				paths = append(paths, in.Path)
			}
		}
	}
	d, sources, err := assemble.Arrange(f.kind, paths, f.grid)
	if err != nil {
		return assemble.Plan{}, err
	}
	for i := range sources {
		sources[i].Fit = f.fit
	}
	plan := assemble.Plan{Desc: d, Settings: c.Encoding(), Sources: sources}
	if c.Suggested {
		c.Format, err = plan.Suggest(ctx)
		if err != nil {
			return plan, err
		}
	}
	container, _ := file.ContainerFor(f.output.path) // it has been checked
	err = c.Settle(d, container)
	if c.Format == formats.Unknown {
		c.Format = batch.FormatForPicture(d.Format, container, c.Saving.Header)
	}
	plan.Desc, plan.Repack = c.Describe(d), c.Repack
	plan.Sources = slices.DeleteFunc(sources, func(s assemble.Source) bool {
		return s.Level >= plan.Desc.Levels || s.Level > 0 && c.UpdateMips
	})
	return plan, err
}
