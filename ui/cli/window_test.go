package cli

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestTheWindowGetsAbsolutePaths(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	var got []string
	root := newRoot("test", func(paths []string) error {
		got = paths
		return nil
	})
	want := []string{filepath.Join(folder, "a.dds"), filepath.Join(folder, "art", "b.dds")}
	root.SetArgs([]string{"a.dds", want[1]})
	if code := execute(root); code != exitOK || !slices.Equal(got, want) {
		t.Errorf("exit code %d, with %q", code, got)
	}
}
