package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/batch"
)

type convertFlags struct {
	conversion           batch.Conversion
	output               output
	skipExisting, asJSON bool
}

func newConvert() *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert FILE|FOLDER... -o FILE|FOLDER",
		Short: "Change the container, format, size, levels or texels; what is not named stays",
		Long:  "The nearest texelier.toml at or above each file says what the flags do not.",
		Example: "  texelier convert bricks.png --format bc7 --levels 0 -o bricks.dds\n" +
			"  texelier convert sky.dds --zstd -o sky.ktx2\n" +
			"  texelier convert bricks_n.dds --op flip:vertical --op flip-green -o unity_n.dds\n" +
			"  texelier convert *.png --format auto --levels 0 --max-size 256 -o textures",
		Args: atLeast(1, "a file"),
		RunE: work(f.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	addChoiceFlags(cmd, &f.conversion.Choices,
		pipeline.Reading, pipeline.Shaping, pipeline.Meaning, pipeline.Encoding, pipeline.Naming)
	f.output.addFlags(cmd, "the `file` to write, or a folder")
	flags.BoolVar(&f.skipExisting, "skip-existing", false, "leave outputs that exist alone, to resume a batch")
	flags.BoolVar(&f.conversion.DryRun, "dry-run", false, "say what would be written and lost, and write nothing")
	flags.BoolVar(&f.asJSON, "json", false, "print a line of JSON for each file")
	return cmd
}

func (f *convertFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	jobs, err := f.jobs(args)
	if err != nil {
		return err
	}
	results := &resultPrinter{cmd: cmd, asJSON: f.asJSON, dryRun: f.conversion.DryRun}
	left := jobs[:0]
	for _, j := range jobs {
		if !f.skipExisting || !j.IsDone() {
			left = append(left, j)
		} else if err := results.skipped(j); err != nil {
			return err
		}
	}
	return results.writeAll(ctx, "Converting", left, f.conversion.Run)
}

// jobs refuses before anything is written.
func (f *convertFlags) jobs(args []string) ([]batch.Job, error) {
	if f.skipExisting && f.output.force {
		return nil, usagef("--skip-existing keeps the outputs that exist, and --force replaces them; give one")
	}
	if err := checkChoices(f.conversion.Choices); err != nil {
		return nil, err
	}
	named, _ := f.conversion.Choices.Of(pipeline.Naming).Settings() // they have just been checked
	out := f.output
	out.force = out.force || f.skipExisting
	return out.plan(batch.Find(args, out.path), named.Container, f.conversion.Plan)
}
