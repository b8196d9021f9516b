// Package filename splits the ending off a file's name, also where a compressed file has two.
package filename

import (
	"path/filepath"
	"strings"
)

// Ending is filepath.Ext, except that the ending of a compressed file includes the one before it, as in ".pvr.gz".
func Ending(name string) string {
	last := filepath.Ext(name)
	if !strings.EqualFold(last, ".gz") && !strings.EqualFold(last, ".ccz") {
		return last
	}
	return filepath.Ext(strings.TrimSuffix(name, last)) + last
}

// WithoutEnding returns a name or a path up to its Ending.
func WithoutEnding(name string) string { return strings.TrimSuffix(name, Ending(name)) }
