//go:build !windows

package safefile

import "os"

// openFilesBlock is whether a file that is open for reading gets in the way of other programs.
const openFilesBlock = false

// Open is os.Open.
func Open(path string) (*os.File, error) { return os.Open(path) }

// Remove is os.Remove.
func Remove(path string) error { return os.Remove(path) }

func replace(from, to string) error { return os.Rename(from, to) }
