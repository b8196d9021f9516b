package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/internal/batch"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/mip"
)

type checkFlags struct {
	batch.Checking
	like                string
	asJSON, fix, strict bool
	output              output
}

func newCheck() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check --target T|--like FILE [--fix] FILE|FOLDER...",
		Short: "Say whether textures will load in a game, and mend them",
		Long:  "Exits with 1 for an error, and with --strict for a warning too. In a folder, only textures are checked, not pictures.",
		Example: "  texelier check --target d3d11-10_0 .\n" +
			"  texelier check --like old_wall.dds --fix foliage.dds -o fixed.dds",
		Args: atLeast(1, "a file or a folder"),
		RunE: work(f.run),
	}
	cmd.Flags().SortFlags = false
	addFlag(cmd, &f.Device, check.ParseDevice, "target", "name", "d3d9, d3d9-pow2, or d3d11-9_1 to d3d11-11_1")
	cmd.Flags().StringVar(&f.like, "like", "", "the game's original `file`, whose header, format, kind and level count must match")
	addFlag(cmd, &f.Purpose, mip.ParsePurpose, "purpose", "name", "color, cutout, normal or data (default a guess for each)")
	addFlag(cmd, &f.Threshold, mip.ParseThreshold, "threshold", "alpha", "the alpha test of a cutout (default 0.5)")
	cmd.Flags().BoolVar(&f.strict, "strict", false, "fail on warnings too")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print a line of JSON for each file, and one of totals after a folder or several")
	cmd.Flags().BoolVar(&f.fix, "fix", false, "apply the fixes, and write to -o, or with --force alone in place")
	f.output.addFlags(cmd, "the `file` or folder for what --fix writes")
	return cmd
}

func (f *checkFlags) jobs(args []string) ([]batch.Job, error) {
	inputs := slices.DeleteFunc(batch.Find(args, f.output.path), func(in batch.Input) bool { return in.Found && !batch.IsTexture(in.Path) })
	switch {
	case f.Device == check.NoDevice && f.like == "":
		return nil, usagef("say where it must load, with --target or --like")
	case f.fix != (f.output.path != "" || f.output.force):
		return nil, usagef("--fix goes with -o, or with --force to change the files in place")
	case len(inputs) == 0:
		return nil, errors.New("there is no texture to check")
	case f.output.path != "":
		return f.output.plan(inputs, 0)
	}
	jobs := batch.Plan(inputs, "", 0)
	for i := 0; i < len(jobs) && f.fix; i++ {
		jobs[i].Target = jobs[i].Path
	}
	return jobs, nil
}

func (f *checkFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	jobs, err := f.jobs(args)
	if i := slices.IndexFunc(jobs, func(j batch.Job) bool { return j.Target != "" && !batch.IsTexture(j.Target) }); i >= 0 && err == nil {
		err = usagef("%s could not hold the fixes; name a DDS, KTX or KTX2 file with -o", jobs[i].Target)
	}
	if err == nil {
		f.Like, err = openHeader(f.like)
	}
	if err != nil {
		return err
	}
	var totals batch.Totals
	var unprinted error
	progress, done := showProgress(cmd, "Checking")
	err = batch.Run(ctx, jobs, progress, f.Run, func(j batch.Job, result batch.Checked, err error) {
		if done(); err != nil {
			result = batch.Unreadable(j.Path, err)
		}
		totals.Add(result)
		unprinted = errors.Join(unprinted, f.print(cmd.OutOrStdout(), result))
	})
	if done(); err == nil && (len(jobs) > 1 || jobs[0].Found) {
		err = f.printTotals(cmd.OutOrStdout(), totals)
	}
	if err = cmp.Or(err, unprinted); err == nil && (totals.Errors > 0 || f.strict && totals.Warnings > 0) {
		return errReported
	}
	return err
}

func (f *checkFlags) print(out io.Writer, c batch.Checked) error {
	if f.asJSON {
		return jsonLines(out).Encode(c)
	}
	var text strings.Builder
	line := func(format string, args ...any) {
		text.WriteString(printable(c.File+": "+fmt.Sprintf(format, args...)) + "\n")
	}
	for _, finding := range c.Fixed {
		line("fixed [%s]: %s.", finding.ID, finding.Fix)
	}
	for _, finding := range c.Findings {
		line("%s [%s]: %s%s", finding.Severity, finding.ID, finding.Message, pick(finding.Fix != "", " Fix: "+finding.Fix+".", ""))
	}
	if len(c.Findings) == 0 {
		line("ok")
	}
	if c.Written != "" {
		line("written to %s", c.Written)
	}
	return say(out, "%s", text.String())
}

func (f *checkFlags) printTotals(out io.Writer, t batch.Totals) error {
	if f.asJSON {
		return jsonLines(out).Encode(t)
	}
	text := fmt.Sprintf("\nTextures: %d, errors: %d, warnings: %d, video memory: %s. The largest:\n", t.Files, t.Errors, t.Warnings, memory.Size(t.Bytes))
	for _, size := range t.Largest {
		text += fmt.Sprintf("%12s  %s\n", memory.Size(size.Bytes), printable(size.File))
	}
	return say(out, "%s", text)
}
