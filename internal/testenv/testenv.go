// Package testenv finds the files and programs that tests use from outside their package.
package testenv

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Root returns the folder that holds the project's go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Fatal("no go.mod above the working directory")
		}
		dir = parent
	}
}

// Shared returns a path inside the reference folder beside the checkout, and
// skips the test when it is not there.
func Shared(tb testing.TB, elem ...string) string {
	tb.Helper()
	name := filepath.Join(elem...)
	path := filepath.Join(Root(tb), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("../shared/%s is not beside the checkout", filepath.ToSlash(name))
	}
	return path
}

// Pictures returns the folder with a set of the public pictures that docs/performance.md names. The sets are in
// TEXELIER_PICTURES, or else in the reference folder; without either, the test is skipped.
func Pictures(tb testing.TB, set string) string {
	tb.Helper()
	if folder := os.Getenv("TEXELIER_PICTURES"); folder != "" {
		return filepath.Join(folder, set)
	}
	return Shared(tb, "bench", "images", set)
}

// FileName returns a name without the characters that this system allows in no file's name.
func FileName(name string) string {
	return strings.Map(func(r rune) rune {
		if runtime.GOOS == "windows" && (r < ' ' || strings.ContainsRune(`"*:<>?|`, r)) {
			return '_'
		}
		return r
	}, name)
}

// UnderWine reports whether this is a Windows test that scripts/with-wine.sh runs.
func UnderWine() bool { return runtime.GOOS == "windows" && os.Getenv("WINEPREFIX") != "" }

// Affordable returns how many of some number of cases to try: all, or an eighth where scripts/test-arm64.sh
// runs the test under an emulator.
func Affordable(cases int) int {
	if os.Getenv("TEXELIER_EMULATED") != "" {
		return (cases + 7) / 8
	}
	return cases
}
