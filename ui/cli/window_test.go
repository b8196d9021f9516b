package cli

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestTheWindowGetsAbsolutePaths(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	want := []string{filepath.Join(folder, "a.dds"), filepath.Join(folder, "art", "b.dds")}
	arguments := os.Args
	t.Cleanup(func() { os.Args = arguments })
	os.Args = []string{"texelier", "a.dds", want[1]}
	var got []string
	code := Main("test", func(paths []string) error {
		got = paths
		return nil
	})
	if code != exitOK || !slices.Equal(got, want) {
		t.Errorf("exit code %d, with %q", code, got)
	}
}
