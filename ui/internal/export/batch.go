package export

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/batch"
)

// ConfirmOverwrite goes on once no two jobs clash, and the artist has agreed to any file that they replace.
func (x *Exporter) ConfirmOverwrite(jobs []batch.Job, then func()) {
	x.Session.InBackground(func() func() {
		err := batch.CheckTargets(jobs, false)
		return func() {
			switch {
			case errors.Is(err, batch.ErrExists):
				x.Session.Ask("Replace the files?", err.Error()+".",
					session.Answer{Label: "Cancel", Default: true},
					session.Answer{Label: "Replace", Then: then})
			case err != nil:
				x.Session.Ask("Two files clash", err.Error()+". Leave one out, by the selection or the filter.")
			default:
				then()
			}
		}
	})
}

// write makes the file of one job.
type write = func(context.Context, batch.Job, texture.Progress) (pipeline.Report, error)

// writeAll runs jobs as one task of a queue. It goes on past a job that fails, and lists those at the end.
func (x *Exporter) writeAll(q *jobs.Queue, what string, all []batch.Job, write write) {
	const mostLines, longestTitle = 200, 60
	q.Run(what, func(ctx context.Context, progress texture.Progress) func() {
		var result outcome
		stopped := batch.Run(ctx, all, progress, write, result.record)
		return func() {
			summary := result.summary(all, stopped != nil)
			x.Session.Say(summary)
			if lines := slices.Concat(result.failures, result.notes); len(lines) > 0 {
				text := strings.Join(wording.FirstOf(lines, mostLines), "\n")
				x.Session.Ask(wording.Shortened(summary, longestTitle), text)
			}
		}
	})
}

// outcome gathers what a batch has to tell.
type outcome struct {
	written         int
	failures, notes []string
	told            batch.Told
}

func (o *outcome) record(j batch.Job, made pipeline.Report, err error) {
	if err != nil {
		o.failures = append(o.failures, wording.Reworded(err.Error()))
		return
	}
	o.written++
	name := filepath.Base(j.Target)
	for _, note := range o.told.Fresh(made) {
		o.notes = append(o.notes, name+": "+wording.Reworded(note.Text))
	}
	if made.Guess.Unsure {
		o.notes = append(o.notes, fmt.Sprintf("%s: The purpose is %v.", name, made.Guess))
	}
}

func (o *outcome) summary(jobs []batch.Job, stopped bool) string {
	count := fmt.Sprintf("Wrote %d of %s", o.written, wording.Plural(len(jobs), "file"))
	switch {
	case stopped:
		return "Stopped. " + count
	case len(jobs) == 1 && o.written == 1:
		return "Wrote " + jobs[0].Target + "."
	}
	return count
}
