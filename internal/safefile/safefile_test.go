package safefile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func writes(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func oldFile(t *testing.T, mode fs.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), strings.Repeat("n", 250))
	if err := errors.Join(os.WriteFile(path, []byte("old"), mode), os.Chmod(path, mode)); err != nil {
		t.Fatal(err)
	}
	return path
}

// expect fails unless a file holds a text and is alone in its folder.
func expect(t *testing.T, path, text string) {
	t.Helper()
	got, err := os.ReadFile(path)
	beside, _ := os.ReadDir(filepath.Dir(path))
	if string(got) != text || len(beside) != 1 {
		t.Errorf("it holds %q (%v), among %d files", got, err, len(beside))
	}
}

func TestAFailureLeavesTheOldFileAndNothingElse(t *testing.T) {
	path := oldFile(t, 0o644)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	fullDisk := func() error { return syscall.ENOSPC }
	cancelled := func() error {
		cancel()
		return nil
	}
	writeMuch := writes(strings.Repeat("x", 1<<20))
	for _, c := range []struct {
		then func() error
		want error
	}{
		{fullDisk, syscall.ENOSPC},
		{cancelled, context.Canceled},
	} {
		err := Write(ctx, path, func(w io.Writer) error { return errors.Join(writeMuch(w), c.then()) })
		if !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
		expect(t, path, "old")
	}
	path = oldFile(t, 0o444)
	if err := Write(t.Context(), path, writes("new")); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("a read-only file gives %v", err)
	}
	expect(t, path, "old")
}

func TestAPanicLeavesTheOldFileAndNothingElse(t *testing.T) {
	path := oldFile(t, 0o644)
	err := Write(t.Context(), path, func(io.Writer) error { panic("the writer is broken") })
	if err == nil || !strings.Contains(err.Error(), "the writer is broken") {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old")
}

func TestModeAndLinksAreKept(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no modes, and links need a privilege")
	}
	path := oldFile(t, 0o660)
	link := filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), path)
	if err := errors.Join(err, os.Symlink(relative, link)); err != nil {
		t.Fatal(err)
	}
	if err := Write(t.Context(), link, writes("new")); err != nil {
		t.Fatal(err)
	}
	expect(t, path, "new")
	info, err := os.Stat(path)
	if to, _ := os.Readlink(link); err != nil || to != relative || info.Mode() != 0o660 {
		t.Errorf("the link leads to %q, and the mode is %v", to, info.Mode())
	}
}
