package assets

import (
	"embed"
	"runtime/debug"
)

//go:embed notices
var notices embed.FS

// Notices returns the licences of what the program is built with.
// A build that did not go through make can only list the modules.
func Notices() string {
	if text, err := notices.ReadFile("notices/THIRD-PARTY-NOTICES.txt"); err == nil {
		return string(text)
	}
	text := "This program was built from source, with Go and these modules.\n" +
		"Each has its licence in its own source.\n\n"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			text += module.Path + " " + module.Version + "\n"
		}
	}
	return text
}
