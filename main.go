// Texelier creates, previews and edits GPU textures, in a window or from the command line.
package main

import (
	_ "embed"
	"os"
	"regexp"

	"github.com/texelier/texelier/ui/cli"
)

//go:embed FyneApp.toml
var metadata string

func main() {
	version := regexp.MustCompile(`(?m)^\s*Version = "(.+)"`).FindStringSubmatch(metadata)[1]
	os.Exit(cli.Main(version, func(paths []string) error { return window(version, paths) }))
}
