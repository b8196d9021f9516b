// Package cli is Texelier's command line: a file per command, each only reading
// flags, calling the library and printing.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
)

// Exit codes.
const (
	exitOK      = 0
	exitFailure = 1
	exitUsage   = 2
)

// failure is an error of the work itself. Any other error is one of usage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// usageError marks a mistake on the command line that only the command itself could see.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a command that has already said what went wrong.
var errReported = errors.New("reported")

// Main runs the command that os.Args names, or else window on the files named, and returns the exit code.
func Main(version string, window func(paths []string) error) int {
	return Run(version, func(r WindowRequest) error { return window(r.Paths) })
}

// WindowRequest is a command line that names no command.
type WindowRequest struct {
	Paths     []string // of files and folders
	NewWindow bool     // they are not to go to a window that is already open
}

// Run is Main for a program that can pass files to a window that is already open.
func Run(version string, window func(WindowRequest) error) int {
	attachConsole()
	cobra.MousetrapHelpText = "" // a double click on Windows is meant to open the window
	return execute(newRoot(version, window))
}

func execute(root *cobra.Command) int {
	cmd, err := root.ExecuteC()
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, errReported):
		return exitFailure
	case errors.As(err, &failure{}):
		complain(root, err)
		return exitFailure
	}
	complain(root, err)
	root.PrintErrf("See '%s --help'.\n", cmd.CommandPath())
	return exitUsage
}

func newRoot(version string, window func(WindowRequest) error) *cobra.Command {
	var budget string
	var newWindow bool
	root := &cobra.Command{
		Use:   "texelier [FILE|FOLDER...]",
		Short: "Create, preview and edit GPU textures",
		Long: "Texelier creates, previews and edits GPU textures.\n\n" +
			"Without a command it opens the window, on the files given or on a new texture.\n" +
			"If the window is already open, the files get tabs there.\n" +
			"Exit codes: 0 success, 1 a failure or a finding, 2 a usage error.",
		Version:       version,
		SilenceErrors: true, SilenceUsage: true, SuggestionsMinimumDistance: 2,
		Args:              notACommand,
		PersistentPreRunE: func(*cobra.Command, []string) error { return setBudget(budget) },
		RunE: func(cmd *cobra.Command, paths []string) error {
			leaveConsole()
			defer attachConsole() // for an error

			ownBudget := cmd.Flags().Changed("memory") // which an open window could not take on
			request := WindowRequest{Paths: absolute(paths), NewWindow: newWindow || ownBudget}
			if err := window(request); err != nil {
				return failure{err}
			}
			return nil
		},
	}
	root.SetVersionTemplate("texelier {{.Version}}\n")
	root.PersistentFlags().StringVar(&budget, "memory", os.Getenv("TEXELIER_MEMORY"),
		"most memory for one texture, such as 2GiB (default half of the machine's, or $TEXELIER_MEMORY)")
	root.Flags().BoolVar(&newWindow, "new-window", false,
		"open a window of its own, which takes no files from later starts either")
	root.AddCommand(newCreate(), newValidate(), newInfo(), newDump(), newConvert(), newOps(),
		newAssemble(), newExtract(), newReplace(), newCompare(), newCheck(), newBuild(version), newThumbnail())
	return root
}

// notACommand keeps a mistyped command from opening the window.
func notACommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("%q is neither a command nor a file; did you mean %s?", args[0], near[0])
	}
	return fmt.Errorf("%q is neither a command nor a file", args[0])
}

func setBudget(text string) error {
	if text == "" {
		return nil
	}
	bytes, err := memory.ParseSize(text)
	if err != nil {
		return fmt.Errorf("--memory: %w", err)
	}
	texture.SetMemoryBudget(bytes)
	return nil
}

// work makes a command's body. Its context ends on the first Ctrl+C, and the second kills as usual.
func work(run func(ctx context.Context, cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		defer stop()
		context.AfterFunc(ctx, stop)
		return classify(run(ctx, cmd, args))
	}
}

// quick is work for a command with nothing to clean up, which Ctrl+C may simply end.
func quick(run func(cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error { return classify(run(cmd, args)) }
}

func classify(err error) error {
	switch {
	case err == nil, errors.As(err, &usageError{}):
		return err
	case errors.Is(err, context.Canceled):
		return failure{errors.New("interrupted")}
	}
	return failure{err}
}

func complain(cmd *cobra.Command, err error) { cmd.PrintErrln("texelier:", printable(err.Error())) }

func note(cmd *cobra.Command, text string) { cmd.PrintErrln("note:", printable(text)) }

// say prints a result.
func say(out io.Writer, format string, args ...any) error {
	_, err := fmt.Fprintf(out, format, args...)
	return err
}

// printable escapes what would break a line or steer the terminal, since file names and metadata may hold anything.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
