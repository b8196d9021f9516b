package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/batch"
)

// What the commands that write files print for each, as text or as JSON.

// resultStatus is what became of a file.
type resultStatus string

const (
	statusWritten resultStatus = "written"
	statusPlanned resultStatus = "planned" // in a dry run
	statusSkipped resultStatus = "skipped"
	statusFailed  resultStatus = "failed"
)

type resultLine struct {
	File   string       `json:"file"`
	Output string       `json:"output,omitempty"`
	Status resultStatus `json:"status"`
	*madeLine
	Notes []string `json:"notes"`
	Error string   `json:"error,omitempty"`
}

type madeLine struct {
	Kind   texture.Kind   `json:"kind"`
	Width  int            `json:"width"`
	Height int            `json:"height"`
	Depth  int            `json:"depth"`
	Layers int            `json:"layers"`
	Levels int            `json:"levels"`
	Format formats.Format `json:"format"`
	Bytes  int64          `json:"bytes"`

	Purpose string `json:"purpose,omitempty"`
	Reason  string `json:"reason,omitempty"`
	Unsure  bool   `json:"unsure,omitempty"`
	Packing string `json:"packing,omitempty"`
}

func madeLineOf(report pipeline.Report) *madeLine {
	d, guess := report.Desc, report.Guess
	line := &madeLine{
		Kind: d.Kind, Width: d.Width, Height: d.Height, Depth: d.Depth,
		Layers: d.Layers, Levels: d.Levels, Format: d.Format, Bytes: d.Bytes(),
	}
	if guess.Purpose != mip.AutoPurpose {
		line.Purpose, line.Reason, line.Unsure = guess.Purpose.String(), guess.Reason, guess.Unsure
	}
	if guess.Purpose == mip.Normal {
		line.Packing = guess.Packing.String()
	}
	return line
}

type resultPrinter struct {
	cmd            *cobra.Command
	asJSON, dryRun bool
	told           batch.Told
}

type writeFunc func(context.Context, batch.Job, texture.Progress) (pipeline.Report, error)

// writeAll runs jobs that each write a file, goes on past those that fail, and lists them at the end.
func (p *resultPrinter) writeAll(ctx context.Context, what string, jobs []batch.Job, write writeFunc) error {
	progress, clearBar := showProgress(p.cmd, what)
	var failures failureList
	stopped := batch.Run(ctx, jobs, progress, write, func(j batch.Job, report pipeline.Report, err error) {
		clearBar()
		failures.add(err)
		switch {
		case p.asJSON:
			failures.add(p.printJSON(j, report, err))
		case err == nil:
			failures.add(p.written(j.Target, report))
		}
	})
	clearBar()
	return failures.end(p.cmd, len(jobs), stopped)
}

func (p *resultPrinter) printJSON(j batch.Job, report pipeline.Report, failure error) error {
	line := resultLine{File: j.Path, Output: j.Target, Status: statusFailed, Notes: []string{}}
	if failure != nil {
		line.Error = failure.Error()
		return jsonLines(p.cmd.OutOrStdout()).Encode(line)
	}
	line.Status = pick(p.dryRun, statusPlanned, statusWritten)
	line.madeLine = madeLineOf(report)
	for _, n := range report.Notes {
		line.Notes = append(line.Notes, n.Text)
	}
	return jsonLines(p.cmd.OutOrStdout()).Encode(line)
}

func (p *resultPrinter) skipped(j batch.Job) error {
	if p.asJSON {
		line := resultLine{File: j.Path, Output: j.Target, Status: statusSkipped, Notes: []string{}}
		return jsonLines(p.cmd.OutOrStdout()).Encode(line)
	}
	return say(p.cmd.OutOrStdout(), "%s: exists, skipped\n", printable(j.Target))
}

// written prints a line for a file, after those of its notes that have not been said.
func (p *resultPrinter) written(path string, report pipeline.Report) error {
	for _, n := range p.told.Fresh(report) {
		note(p.cmd, path+": "+n.Text)
	}
	text := summary(report.Desc)
	if p.dryRun {
		text = "would write " + text
	}
	if report.Guess.Purpose != mip.AutoPurpose {
		text += ", purpose " + report.Guess.String()
	}
	return say(p.cmd.OutOrStdout(), "%s: %s\n", printable(path), text)
}

// sayWritten is for a command that writes one file.
func sayWritten(cmd *cobra.Command, path string, report pipeline.Report) error {
	return (&resultPrinter{cmd: cmd}).written(path, report)
}

func summary(d texture.Desc) string {
	return fmt.Sprintf("%v %v %v levels=%d layers=%d, %s",
		d.Kind, d.Extent(0), d.Format, d.Levels, d.Layers, memory.Size(d.Bytes()))
}
