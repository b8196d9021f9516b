package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/batch"
)

type assembleFlags struct {
	pipeline.Arrangement
	conversion batch.Conversion
	output     output
}

func newAssemble() *cobra.Command {
	var f assembleFlags
	cmd := &cobra.Command{
		Use:   "assemble --kind cube|array|volume|mips|channels FILE|FOLDER... -o FILE",
		Short: "Build a texture from pictures",
		Long: "Places pictures by their names (px, posx, right; or as extract writes them), " +
			"or else in turn; numbered ones in natural order.\n" +
			"A cube also comes from one cross, strip or panorama. " +
			"For channels, give red, green, blue and alpha in turn; - is none.",
		Example: "  texelier assemble --kind cube sky_*.png --format bc7_srgb --levels 0 -o skybox.dds\n" +
			"  texelier assemble --kind channels bricks.png - sky_ny.png -o packed.dds",
		Args: atLeast(1, "pictures"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	addFlag(cmd, &f.Kind, assemble.ParseKind, "kind", "name", "cube, array, volume, mips or channels")
	addFlag(cmd, &f.Grid, assemble.ParseGrid, "grid", "COLUMNSxROWS", "cut one picture into layers or slices")
	addFitFlag(cmd, &f.Fit)
	addChoiceFlags(cmd, &f.conversion.Choices, pipeline.Reading, pipeline.Shaping, pipeline.Meaning, pipeline.Encoding)
	f.output.addFlags(cmd, "the `file` to write")
	return cmd
}

func addFitFlag(cmd *cobra.Command, to *assemble.Fit) {
	addFlag(cmd, to, assemble.ParseFit, "fit", "name",
		"for a picture of another size: stretch (default), contain, cover, center or corner")
}

func (f *assembleFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	if f.Kind == 0 {
		return usagef("say what to make with --kind: cube, array, volume, mips or channels")
	}
	if err := cmp.Or(checkChoices(f.conversion.Choices), f.output.checkFile()); err != nil {
		return err
	}
	f.Paths = f.pictures(args)
	container, _ := file.ContainerFor(f.output.path) // it has been checked
	// Packed channels are data, whatever their pictures are on their own, so they go by the output's name.
	named := pick(f.Kind == assemble.Channels, f.output.path, f.Paths[0])
	settings, err := f.conversion.SettingsFor(named, container)
	if err != nil {
		return err
	}
	progress, clearBar := showProgress(cmd, "Assembling")
	settings.Progress = progress
	report, err := settings.Assemble(ctx, f.Arrangement, pipeline.Output{Path: f.output.path})
	clearBar()
	if err != nil {
		return err
	}
	return sayWritten(cmd, f.output.path, report)
}

// pictures expands folders and wildcards.
func (f *assembleFlags) pictures(args []string) (paths []string) {
	if f.Kind == assemble.Channels {
		return args
	}
	for _, arg := range args { // one at a time, since a picture may be given twice
		for _, in := range batch.Find([]string{arg}, "") {
			paths = append(paths, in.Path)
		}
	}
	return paths
}
