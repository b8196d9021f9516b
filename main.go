// Texelier creates, previews and edits GPU textures, in a window or from the command line.
package main

import (
	_ "embed"
	"os"
	"regexp"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/ui/cli"
)

// metadata is what the packaging tools read, and the one place that has the version.
//
//go:embed FyneApp.toml
var metadata string

var versionLine = regexp.MustCompile(`(?m)^\s*Version = "(.+)"`)

func main() {
	memory.PostponeCollection()
	version := versionLine.FindStringSubmatch(metadata)[1]
	openWindow := func(r cli.WindowRequest) error { return window(version, r) }
	os.Exit(cli.Run(version, openWindow))
}
