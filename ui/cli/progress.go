package cli

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/texelier/texelier/texture"
)

func isTerminal(stream io.Writer) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// showProgress draws a bar on a terminal once work has taken a while; done removes it.
func showProgress(cmd *cobra.Command, what string) (progress texture.Progress, done func()) {
	if !isTerminal(cmd.ErrOrStderr()) {
		return nil, func() {}
	}
	const steps, patience = 1000, 300 * time.Millisecond
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(cmd.ErrOrStderr()),
		progressbar.OptionSetDescription(what),
		progressbar.OptionClearOnFinish(),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetPredictTime(true),
	)
	start := time.Now()
	// A bar that cannot be drawn is no reason to stop the work.
	return func(done float64) {
		if time.Since(start) > patience {
			_ = bar.Set(int(done * steps))
		}
	}, func() { _ = bar.Clear() }
}
