package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/batch"
)

// What the commands that write files print for each, as text or as JSON.

type resultPrinter struct {
	cmd            *cobra.Command
	asJSON, dryRun bool
	told           batch.Told
}

type writeFunc func(context.Context, batch.Job, texture.Progress) (pipeline.Report, error)

// writeAll runs jobs that each write a file, goes on past those that fail, and lists them at the end.
func (p *resultPrinter) writeAll(ctx context.Context, what string, jobs []batch.Job, write writeFunc) error {
	spaceCollectionsFor(len(jobs))
	progress, clearBar := showProgress(p.cmd, what)
	var failures failureList
	stopped := batch.Run(ctx, jobs, progress, write, func(j batch.Job, report pipeline.Report, err error) {
		clearBar()
		failures.add(err)
		switch {
		case p.asJSON:
			failures.add(p.printJSON(batch.ResultOf(j, report, err, p.dryRun)))
		case err == nil:
			failures.add(p.written(j.Target, report))
		}
	})
	clearBar()
	return failures.end(p.cmd, len(jobs), stopped)
}

func (p *resultPrinter) printJSON(r batch.Result) error {
	return batch.JSONLines(p.cmd.OutOrStdout()).Encode(r)
}

func (p *resultPrinter) skipped(j batch.Job) error {
	if p.asJSON {
		return p.printJSON(batch.SkippedResult(j))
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

// spaceCollectionsFor prepares the garbage collector for a batch, unless that is short.
func spaceCollectionsFor(files int) {
	const few = 8
	if files > few {
		memory.SpaceCollections()
	}
}
