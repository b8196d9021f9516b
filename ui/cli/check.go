package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

type checkFlags struct {
	batch.Checking
	like                      string
	choices                   pipeline.Choices
	asJSON, fix, strict, each bool
	output                    output
}

func newCheck() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check --target T|--like FILE [--fix] FILE|FOLDER...",
		Short: "Say whether textures will load in a game, and mend them",
		Long: "Exits with 1 for an error, and with --strict for a warning too. " +
			"In a folder, only textures are checked, not pictures.",
		Example: "  texelier check --target d3d11-10_0 .\n" +
			"  texelier check --like old_wall.dds --fix foliage.dds -o fixed.dds",
		Args: atLeast(1, "a file or a folder"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	addFlag(cmd, &f.Device, check.ParseDevice, "target", "name",
		"d3d9, d3d9-pow2, d3d11-9_1 to d3d11-11_1, vulkan, gles3, metal, webgl2 or gltf\n"+
			"(default that of the nearest texelier.toml)")
	cmd.Flags().StringVar(&f.like, "like", "",
		"the game's original `file`, whose header, format, kind and level count must match")
	addChoiceFlags(cmd, &f.choices, pipeline.Meaning)
	addIDsFlag(cmd, &f.Only, "only", "look for, and fix, only these findings; dds-* stands for all that start so")
	addIDsFlag(cmd, &f.Skip, "skip", "leave these findings out")
	cmd.Flags().BoolVar(&f.each, "each", false, "give every file its own lines, even where many have the same finding")
	cmd.Flags().BoolVar(&f.strict, "strict", false, "fail on warnings too")
	cmd.Flags().BoolVar(&f.asJSON, "json", false,
		"print a line of JSON for each file, and one of totals after a folder or several")
	cmd.Flags().BoolVar(&f.fix, "fix", false, "apply the fixes, and write to -o, or with --force alone in place")
	cmd.Flags().BoolVar(&f.DryRun, "dry-run", false, "say what --fix would change, and write nothing")
	f.output.addFlags(cmd, "the `file` or folder for what --fix writes")
	return cmd
}

// addIDsFlag adds a flag that may be given more than once.
func addIDsFlag(cmd *cobra.Command, to *[]check.ID, name, help string) {
	addFlag(cmd, to, func(text string) ([]check.ID, error) {
		ids, err := check.ParseIDs(text)
		return append(*to, ids...), err
	}, name, "ID,...", help)
}

func (f *checkFlags) inputs(args []string) ([]batch.Input, error) {
	isPictureInFolder := func(in batch.Input) bool { return in.Found && !file.IsTexture(in.Path) }
	inputs := slices.DeleteFunc(batch.Find(args, f.output.path), isPictureInFolder)
	for _, in := range inputs {
		own, err := f.For(in.Path)
		if err != nil {
			return nil, err
		}
		if own.Device == check.NoDevice && f.like == "" {
			return nil, usagef("say where it must load, with --target or --like, or as the target in texelier.toml")
		}
	}
	if len(inputs) == 0 {
		return nil, errors.New("there is no texture to check")
	}
	return inputs, nil
}

func (f *checkFlags) jobs(args []string) ([]batch.Job, error) {
	if !f.DryRun && f.fix != (f.output.path != "" || f.output.force) {
		return nil, usagef("--fix goes with -o, or with --force to change the files in place")
	}
	inputs, err := f.inputs(args)
	if err != nil {
		return nil, err
	}
	if f.output.path != "" {
		return f.output.plan(inputs, 0, func(inputs []batch.Input, folder string) ([]batch.Job, error) {
			return batch.Plan(inputs, folder, 0), nil
		})
	}
	jobs := batch.Plan(inputs, "", 0)
	if f.fix || f.DryRun {
		for i := range jobs {
			jobs[i].Target = jobs[i].Path
		}
	}
	return jobs, nil
}

// settle takes the purpose and the original from the flags, and refuses targets that cannot hold a fix.
func (f *checkFlags) settle(jobs []batch.Job) error {
	for _, j := range jobs {
		if j.Target != "" && !file.IsTexture(j.Target) {
			return usagef("%s could not hold the fixes; name a texture file, such as a DDS, with -o", j.Target)
		}
	}
	named, err := f.choices.Settings()
	f.Settings = named.Settings
	if err != nil || f.like == "" {
		return err
	}
	original, err := pipeline.OpenOriginal(f.like)
	if err == nil {
		f.Like = original.Texture
	}
	return err
}

func (f *checkFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	f.Rules = new(recipe.Finder)
	jobs, err := f.jobs(args)
	if err == nil {
		err = f.settle(jobs)
	}
	if err != nil {
		return err
	}
	totals, err := f.checkAll(ctx, cmd, jobs)
	if err == nil && (len(jobs) > 1 || jobs[0].Found) {
		err = f.printTotals(cmd.OutOrStdout(), totals)
	}
	if err == nil && (totals.Errors > 0 || f.strict && totals.Warnings > 0) {
		return errReported
	}
	return err
}

// checkAll keeps no more of each file's result than has yet to be printed.
func (f *checkFlags) checkAll(ctx context.Context, cmd *cobra.Command, jobs []batch.Job) (batch.Totals, error) {
	spaceCollectionsFor(len(jobs))
	var totals batch.Totals
	report := checkReport{out: cmd.OutOrStdout(), each: f.each, dryRun: f.DryRun}
	report.listed = f.each || len(jobs) <= mostListed
	var unprinted error
	progress, done := showProgress(cmd, "Checking")
	err := batch.Run(ctx, jobs, progress, f.Run, func(j batch.Job, result batch.Checked, err error) {
		if err != nil {
			result = batch.Unreadable(j.Path, err)
		}
		totals.Add(result)
		if f.asJSON || f.each {
			done()
		}
		if f.asJSON {
			unprinted = cmp.Or(unprinted, batch.JSONLines(cmd.OutOrStdout()).Encode(result))
		} else {
			unprinted = cmp.Or(unprinted, report.add(result))
		}
	})
	done()
	if !f.asJSON {
		unprinted = cmp.Or(unprinted, report.end())
	}
	return totals, cmp.Or(err, unprinted)
}

func (f *checkFlags) printTotals(out io.Writer, t batch.Totals) error {
	if f.asJSON {
		return batch.JSONLines(out).Encode(t)
	}
	return printTotals(out, t)
}
