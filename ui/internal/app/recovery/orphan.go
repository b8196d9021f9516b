package recovery

import (
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/texelier/texelier/internal/safefile"
)

// Orphan is work whose process has ended.
// It stays locked, and so is offered to no other, until it is discarded or left.
type Orphan struct {
	Name    string
	Written time.Time

	folder string
	lock   *flock.Flock
}

// Orphans returns the work that can be recovered.
func (s Store) Orphans() (found []Orphan) {
	entries, _ := os.ReadDir(string(s)) // there is no folder until something is kept
	for _, entry := range entries {
		if o, ok := s.claim(entry); ok {
			found = append(found, o)
		}
	}
	return found
}

// claim locks a journal whose process has ended. A damaged one counts too, so that Load can say what is wrong.
func (s Store) claim(entry os.DirEntry) (Orphan, bool) {
	o := Orphan{Name: "A texture", folder: filepath.Join(string(s), entry.Name())}
	o.lock = flock.New(filepath.Join(o.folder, lockName))
	if locked, _ := o.lock.TryLock(); !locked { // its process is alive, or it is no journal
		return Orphan{}, false
	}
	h, edits, err := o.open()
	if errors.Is(err, os.ErrNotExist) { // its process ended during the first write
		if info, _ := entry.Info(); info != nil && time.Since(info.ModTime()) > time.Hour {
			_ = o.Discard() // it is tried again at the next start
		} else {
			o.Leave()
		}
		return Orphan{}, false
	}
	if edits != nil {
		o.Written = edits.written
		_ = edits.Close() // it was only read
	}
	if h.Name != "" {
		o.Name = h.Name
	}
	return o, true
}

// Leave keeps the work for another time.
func (o Orphan) Leave() { _ = o.lock.Unlock() } // the lock ends with the process anyway

// Discard removes the work for good.
func (o Orphan) Discard() error {
	// The edits go first, since they name the rest. The folder is flat, and Wine 8 cannot do os.RemoveAll.
	_ = safefile.Remove(filepath.Join(o.folder, editsName)) // if it is there and stays, that is reported below
	entries, err := os.ReadDir(o.folder)
	err = errors.Join(err, o.lock.Unlock())
	for _, entry := range entries {
		err = errors.Join(err, safefile.Remove(filepath.Join(o.folder, entry.Name())))
	}
	return errors.Join(err, safefile.Remove(o.folder))
}
