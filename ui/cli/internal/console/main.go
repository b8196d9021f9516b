// Console is texelier.com, which a Windows prompt runs in place of the texelier.exe beside it.
//
// A prompt neither waits for a program with windows nor learns its exit code, and a console program would open a
// console on every double click. So this one has the commands, built with the nogui tag, and leaves the window and
// OpenGL to the other.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/ui/cli"
)

var version string // set by the linker

func main() {
	needsOpenGL := func(arg string) bool { return arg == "--gpu" || strings.HasPrefix(arg, "--gpu=") }
	if slices.ContainsFunc(os.Args[1:], needsOpenGL) {
		os.Exit(runWholeProgram())
	}
	os.Exit(cli.Run(version, startWindow))
}

// wholeProgram returns texelier.exe with this program's arguments.
func wholeProgram() (*exec.Cmd, error) {
	self, err := os.Executable()
	return exec.Command(filepath.Join(filepath.Dir(self), "texelier.exe"), os.Args[1:]...), err
}

// startWindow gives the prompt back at once.
func startWindow(cli.WindowRequest) error {
	cmd, err := wholeProgram()
	if err != nil {
		return err
	}
	return cmd.Start()
}

func runWholeProgram() (exitCode int) {
	cmd, err := wholeProgram()
	if err == nil {
		signal.Notify(make(chan os.Signal, 1), os.Interrupt) // the other gets Ctrl+C too, and is waited for
		cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
		err = cmd.Run()
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "texelier:", err)
		return 1
	}
	return 0
}
