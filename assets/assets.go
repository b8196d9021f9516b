// Package assets holds the icon and the licence notices that are built into the program.
package assets

import _ "embed" // for go:embed

//go:generate go run ./internal/drawicon icon.png

//go:embed icon.png
var icon string

// Icon returns the application icon, a 256x256 PNG, in a slice of the caller's own.
func Icon() []byte {
	return []byte(icon)
}
