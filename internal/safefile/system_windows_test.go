package safefile

import (
	"errors"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/windows"
)

// lock opens a file as a virus scanner may, sharing nothing.
func lock(t *testing.T, path string) (unlock func()) {
	t.Helper()
	name := windows.StringToUTF16Ptr(path)
	handle, err := windows.CreateFile(name, windows.GENERIC_READ, 0, nil, windows.OPEN_EXISTING, 0, 0)
	if err != nil {
		t.Fatal(err)
	}
	return sync.OnceFunc(func() { _ = windows.CloseHandle(handle) })
}

func TestAShortLockIsWaitedOut(t *testing.T) {
	path := oldFile(t, 0o644)
	const moment = 100 * time.Millisecond
	time.AfterFunc(moment, lock(t, path))
	if err := Write(t.Context(), path, writes("new")); err != nil {
		t.Fatal(err)
	}
	expect(t, path, "new")
	time.AfterFunc(moment, lock(t, path))
	f, err := Open(path)
	if err := errors.Join(err, f.Close()); err != nil {
		t.Fatal(err)
	}
	time.AfterFunc(moment, lock(t, path))
	if err := Remove(path); err != nil {
		t.Fatal(err)
	}
}

func TestALastingLockIsNamedAndLeavesTheOldFile(t *testing.T) {
	path := oldFile(t, 0o644)
	unlock := lock(t, path)
	err := Write(t.Context(), path, writes("new"))
	unlock()
	if err == nil || !strings.Contains(err.Error(), "another program has it open") {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old")
}

func TestAnOpenFileCanBeRenamedAndDeleted(t *testing.T) {
	path := oldFile(t, 0o644)
	f, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(os.Rename(path, path+"2"), os.Remove(path+"2"), f.Close()); err != nil {
		t.Error(err)
	}
}
