package cli

import (
	"cmp"
	"context"
	"errors"
	"image"
	"slices"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/batch"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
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
	plan, err := f.plan(&c, args)
	if err != nil {
		return err
	}
	progress, done := showProgress(cmd, "Assembling")
	built, err := new(assemble.Builder).Build(ctx, plan, progress)
	if done(); err != nil {
		return err
	}
	look := convert.Options{Format: c.Format, Straight: c.Straight, Premultiply: c.Premultiply, Swizzle: c.Swizzle, Quality: c.Quality} // of --like
	made, err := batch.Conversion{Options: look, Saving: c.Saving}.Write(ctx, built.Texture, f.output.path, nil)
	if err != nil {
		return err
	}
	return sayWritten(cmd, f.output.path, batch.Converted{Guess: built.Guess, Notes: append(assemble.Remarks(plan.Desc, plan.Sources), made.Notes...)})
}

func (f *assembleFlags) plan(c *batch.Conversion, args []string) (assemble.Plan, error) {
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
	if c.Suggested {
		c.Suggested = false
		if c.Format, err = suggestion(d, sources[0], c.Purpose); err != nil {
			return assemble.Plan{}, err
		}
	}
	blank, err := texture.New(d)
	if err == nil {
		err = c.Settle(blank)
	}
	d = c.Describe(d)
	sources = slices.DeleteFunc(sources, func(s assemble.Source) bool { return s.Level >= d.Levels || s.Level > 0 && c.UpdateMips })
	return assemble.Plan{Desc: d, Settings: assemble.Settings{Settings: c.Settings, Quality: c.Quality, Dither: c.Dither}, Sources: sources}, err
}

func suggestion(d texture.Desc, first assemble.Source, p mip.Purpose) (formats.Format, error) {
	t, err := file.Open(first.File)
	if err != nil {
		return formats.Unknown, err
	}
	guess, err := first.Guess(t, d.Format)
	return convert.Suggest(d, cmp.Or(p, guess.Purpose), guess.Alpha), errors.Join(err, t.Close())
}
