package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/batch"
)

// writeAll runs jobs that each write a file, goes on past those that fail, and lists them at the end.
func writeAll(ctx context.Context, cmd *cobra.Command, what string, jobs []batch.Job,
	write func(context.Context, batch.Job, texture.Progress) (batch.Converted, error),
) error {
	progress, done := showProgress(cmd, what)
	var failures failureList
	var told batch.Told
	err := batch.Run(ctx, jobs, progress, write, func(j batch.Job, made batch.Converted, err error) {
		done()
		if err == nil {
			made.Notes = told.Fresh(made)
			err = sayWritten(cmd, j.Target, made)
		}
		failures.add(err)
	})
	done()
	return failures.end(cmd, len(jobs), err)
}

// failureList gathers what went wrong in a batch, to list it at the end.
type failureList []error

func (l *failureList) add(err error) {
	if err != nil {
		*l = append(*l, err)
	}
}

func (l failureList) end(cmd *cobra.Command, files int, stopped error) error {
	for _, err := range l {
		complain(cmd, err)
	}
	if files > 1 && len(l) > 0 {
		cmd.PrintErrf("%d of %d files failed.\n", len(l), files)
	}
	if stopped == nil && len(l) > 0 {
		return errReported
	}
	return stopped
}
