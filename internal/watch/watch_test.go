package watch

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestEveryWayOfSavingIsNoticedThroughALinkToo(t *testing.T) {
	folder, elsewhere := t.TempDir(), t.TempDir()
	path := filepath.Join(folder, "a")
	other := filepath.Join(folder, "b")
	link := filepath.Join(elsewhere, "link")
	write := func(path string) error { return os.WriteFile(path, []byte("x"), 0o644) }
	then := time.Now().Add(-time.Hour)
	writeOld := func(path string) error { return errors.Join(write(path), os.Chtimes(path, then, then)) }
	if err := errors.Join(write(path), os.Symlink(path, link)); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	var w Watcher
	changes := make(chan struct{}, 16)
	stop, err := w.Watch([]string{link}, func() { changes <- struct{}{} })
	if err != nil {
		t.Fatal(err)
	}
	for _, save := range []func() error{
		func() error { return write(path) },
		func() error { return errors.Join(write(other), os.Rename(other, path)) },
		func() error { return writeOld(path) },
		func() error { return writeOld(path) }, // the same size and time
		func() error { return errors.Join(writeOld(other), os.Rename(other, path)) },
		func() error { return os.Remove(path) },
		func() error { return write(path) },
		func() error { return os.RemoveAll(folder) },
		func() error { return errors.Join(os.Mkdir(folder, 0o755), write(path)) },
		func() error { return write(path) },
		func() error {
			moved := os.Rename(folder, filepath.Join(elsewhere, "old"))
			return errors.Join(moved, os.Mkdir(folder, 0o755), write(path))
		},
		func() error { return write(path) },
	} {
		if err := save(); err != nil {
			t.Fatal(err)
		}
		select {
		case <-changes:
		case <-time.After(time.Minute):
			t.Fatal("a change went unnoticed")
		}
	}
	stop()
	if len(w.system.WatchList()) != 0 {
		t.Errorf("%v are still watched", w.system.WatchList())
	}
}
