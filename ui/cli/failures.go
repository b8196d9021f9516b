package cli

import (
	"github.com/spf13/cobra"
)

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
