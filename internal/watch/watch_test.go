package watch

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/texelier/texelier/internal/testenv"
)

func TestEveryWayOfSavingIsNoticedThroughALinkToo(t *testing.T) {
	var w Watcher
	saveInEveryWay(t, func(paths []string, changed func()) func() {
		stop, err := w.Watch(paths, changed)
		if err != nil {
			t.Fatal(err)
		}
		return stop
	})
	if w.system != nil {
		t.Errorf("%v are still watched", w.system.WatchList())
	}
}

func TestStoppingOneWatchLeavesTheOthers(t *testing.T) {
	if usesKqueue() {
		t.Skip("each watch polls by itself")
	}
	var w Watcher
	stopFirst, errFirst := w.Watch([]string{t.TempDir()}, func() {})
	stopSecond, errSecond := w.Watch([]string{t.TempDir()}, func() {})
	defer stopSecond()
	stopFirst()
	if err := errors.Join(errFirst, errSecond); err != nil || len(w.system.WatchList()) != 1 {
		t.Errorf("%v are watched, with the error %v", w.system.WatchList(), err)
	}
}

func saveInEveryWay(t *testing.T, watch func(paths []string, changed func()) (stop func())) {
	folder, elsewhere := t.TempDir(), t.TempDir()
	path := filepath.Join(folder, "a")
	other := filepath.Join(folder, "b")
	link := filepath.Join(elsewhere, "link")
	write := func(path string) error { return os.WriteFile(path, []byte("x"), 0o644) }
	then := time.Now().Add(-time.Hour)
	writeOld := func(path string) error { return errors.Join(write(path), os.Chtimes(path, then, then)) }
	if err := write(path); err != nil {
		t.Fatal(err)
	}
	_ = os.Symlink(path, link)
	if _, err := os.Stat(link); err != nil { // Windows asks a privilege for links
		link = path
	}
	changes := make(chan struct{}, 16)
	stop := watch([]string{link}, func() { changes <- struct{}{} })
	defer stop()
	saves := []func() error{
		func() error { return write(path) },
		func() error { return errors.Join(write(other), os.Rename(other, path)) },
		func() error { return writeOld(path) },
		func() error { return writeOld(path) }, // the same size and time
		func() error { return errors.Join(writeOld(other), os.Rename(other, path)) },
		func() error { return os.Remove(path) },
		func() error { return write(path) },
		func() error {
			moved := os.Rename(folder, filepath.Join(elsewhere, "old"))
			return errors.Join(moved, os.Mkdir(folder, 0o755), write(path))
		},
		func() error { return write(path) },
	}
	if !testenv.UnderWine() { // which keeps a removed folder for as long as it is watched, and does not tell
		saves = append(saves,
			func() error { return os.RemoveAll(folder) },
			func() error { return errors.Join(os.Mkdir(folder, 0o755), write(path)) },
			func() error { return write(path) },
		)
	}
	for _, save := range saves {
		if err := save(); err != nil {
			t.Fatal(err)
		}
		select {
		case <-changes:
		case <-time.After(time.Minute):
			t.Fatal("a change went unnoticed")
		}
	}
}
