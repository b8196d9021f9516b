//go:build !windows

package cli

// attachConsole has nothing to do where every program inherits its streams.
func attachConsole() {}
