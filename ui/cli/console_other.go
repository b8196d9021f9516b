//go:build !windows

package cli

// attachConsole has nothing to do where every program inherits its streams.
func attachConsole() {}

// leaveConsole has nothing to do where a shell can start a program in the background.
func leaveConsole() {}
