// Package recovery keeps unsaved work on disk, so that it outlives a crash.
//
// Each open document has a folder, locked for as long as its process lives. The file "edits" is a line of JSON and then
// the blocks that differ from a base, so a stroke costs little to keep. The base is "original", a copy of the opened
// file, or "texels-N", all subresources in a row. A file is complete before another names it, and a journal is
// complete before the one that it replaces is removed.
package recovery

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
)

// Stamp tells one version of a file from another.
type Stamp struct {
	Size     int64 `json:"size"`
	Modified int64 `json:"modified"` // in nanoseconds since 1970
}

// StampOf returns the zero Stamp for a file that is not there.
func StampOf(path string) Stamp {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}
	}
	return Stamp{info.Size(), info.ModTime().UnixNano()}
}

// Work is a document with changes that are not saved.
type Work struct {
	Name, Path string
	Stamp      Stamp
	Container  file.Container // that Save writes; 0 for none
	// Original is the DDS or KTX as it was opened, whose header a save keeps; nil for anything else.
	Original *texture.Texture
	State    edit.State
	Request  creation.Request
	// Recipe is set while the texture follows pictures. Its Path does not count.
	Recipe *recipe.Recipe
}

// Store is the folder that holds all journals.
type Store string

// rest lets a run of quick edits be written once.
const rest = 250 * time.Millisecond

// Journal keeps one document's work. Its methods return at once, and are safe for concurrent use.
type Journal struct {
	failed func(error)
	ctx    context.Context
	stop   context.CancelFunc

	mu     sync.Mutex
	wanted *Work
	timer  *time.Timer

	writing sync.Mutex
	writer  writer
}

// Start returns a journal that takes no room until it is given work. failed is called on a goroutine of its own.
func (s Store) Start(failed func(error)) *Journal {
	j := &Journal{failed: failed, writer: newWriter(s)}
	j.ctx, j.stop = context.WithCancel(context.Background())
	return j
}

// Keep has the work written soon, in place of any before. With nil there is nothing left to recover.
func (j *Journal) Keep(w *Work) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if w == nil && j.wanted == nil {
		return
	}
	if j.wanted = w; j.timer == nil {
		j.timer = time.AfterFunc(rest, func() {
			if err := j.Flush(); err != nil && j.ctx.Err() == nil {
				j.failed(err)
			}
		})
	}
}

// Flush writes now, and waits for that.
func (j *Journal) Flush() error {
	j.writing.Lock()
	defer j.writing.Unlock()
	j.mu.Lock()
	w := j.wanted
	j.timer = nil
	j.mu.Unlock()
	if w == nil || j.ctx.Err() != nil {
		return j.writer.remove()
	}
	return panics.Catch(func() error { return j.writer.write(j.ctx, *w) })
}

// Close removes the journal, and waits for that.
func (j *Journal) Close() error {
	j.stop()
	return j.Flush()
}

// Orphan is work whose process has ended. It stays locked, and so is offered to no other, until it is discarded or left.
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
		o := Orphan{Name: "A texture", folder: filepath.Join(string(s), entry.Name())}
		o.lock = flock.New(filepath.Join(o.folder, lockName))
		if locked, _ := o.lock.TryLock(); !locked { // its process is alive, or it is no journal
			continue
		}
		h, edits, err := o.open()
		if edits != nil {
			o.Written = edits.written
			_ = edits.Close() // it was only read
		}
		if h.Name != "" {
			o.Name = h.Name
		}
		if info, _ := entry.Info(); !errors.Is(err, os.ErrNotExist) {
			found = append(found, o)
		} else if info != nil && time.Since(info.ModTime()) > time.Hour { // it ended during its first write
			_ = o.Discard() // it is tried again at the next start
		} else {
			o.Leave()
		}
	}
	return found
}

// Leave keeps the work for another time.
func (o Orphan) Leave() { _ = o.lock.Unlock() } // the lock ends with the process anyway

// Discard removes the work for good.
func (o Orphan) Discard() error {
	// The edits go first, since they name the rest. The folder is flat, and Wine 8 cannot do os.RemoveAll.
	_ = os.Remove(filepath.Join(o.folder, editsName)) // if it is there and stays, that is reported below
	entries, err := os.ReadDir(o.folder)
	err = errors.Join(err, o.lock.Unlock())
	for _, entry := range entries {
		err = errors.Join(err, os.Remove(filepath.Join(o.folder, entry.Name())))
	}
	return errors.Join(err, os.Remove(o.folder))
}
