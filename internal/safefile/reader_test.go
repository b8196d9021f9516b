package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func resting(t *testing.T, path string) *Reader {
	t.Helper()
	r, err := openReader(path, true)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	r.Rest()
	return r
}

func isOpen(r *Reader) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.file != nil
}

func textOf(r *Reader) (string, error) {
	data, err := io.ReadAll(io.NewSectionReader(r, 0, r.Opened().Size()))
	return string(data), err
}

func TestAReaderIsOpenOnlyAroundItsReads(t *testing.T) {
	path := oldFile(t, 0o644)
	t.Chdir(filepath.Dir(path))
	synctest.Test(t, func(t *testing.T) {
		r := resting(t, filepath.Base(path))
		if err := os.Chdir(".."); err != nil {
			t.Fatal(err)
		}
		var readers sync.WaitGroup
		for range 8 {
			readers.Go(func() {
				for range 50 {
					if got, err := textOf(r); got != "old" {
						t.Errorf("it reads %q, %v", got, err)
					}
					r.Rest()
				}
			})
		}
		readers.Wait()
		if err := r.Check(); err != nil || !isOpen(r) {
			t.Errorf("it does not linger: %v", err)
		}
		time.Sleep(2 * linger)
		synctest.Wait()
		if isOpen(r) {
			t.Error("it stays open")
		}
		if err := errors.Join(r.Close(), r.Check()); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("after Close it gives %v", err)
		}
	})
}

func TestAReaderNeverGivesAnotherFilesBytes(t *testing.T) {
	for name, change := range map[string]func(path string) error{
		"replaced": func(path string) error {
			return errors.Join(os.WriteFile(path+"2", []byte("new"), 0o644), os.Rename(path+"2", path))
		},
		"rewritten": func(path string) error { return os.WriteFile(path, []byte("new"), 0o644) },
		"emptied":   func(path string) error { return os.Truncate(path, 0) },
		"removed":   os.Remove,
	} {
		path := oldFile(t, 0o644)
		if err := os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour)); err != nil {
			t.Fatal(err)
		}
		r := resting(t, path)
		if err := change(path); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got, err := textOf(r); !errors.Is(err, ErrChanged) {
			t.Errorf("%s, it reads %q, %v", name, got, err)
		}
	}
}

func TestAReaderKeepsItsBytesThroughOurOwnWrite(t *testing.T) {
	path := oldFile(t, 0o644)
	r := resting(t, path)
	if err := Write(t.Context(), path, writes("new")); err != nil {
		t.Fatal(err)
	}
	r.Rest()
	if got, err := textOf(r); got != "old" || r.Check() != nil {
		t.Errorf("it reads %q, %v", got, err)
	}
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	expect(t, path, "new")
}

func TestAReaderThatIsKeptOpenOutlastsItsFile(t *testing.T) {
	path := oldFile(t, 0o644)
	r := resting(t, path)
	if err := errors.Join(r.KeepOpen(), os.Remove(path)); err != nil {
		t.Fatal(err)
	}
	r.Rest()
	if got, err := textOf(r); got != "old" {
		t.Errorf("it reads %q, %v", got, err)
	}
}
