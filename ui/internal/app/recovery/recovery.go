// Package recovery keeps unsaved work on disk, so that it outlives a crash.
//
// A document hands its Work to a Journal after every change, and the journal writes it in the background. A journal
// is a folder of the Store, locked for as long as its process lives, so any that can be locked at the next start is
// an Orphan, whose work can be loaded. The folder holds:
//
//	lock             empty
//	edits            a line of JSON, and then the blocks that differ from the base
//	original         a copy of the opened texture file, and the first base
//	texels-N         a later base: all subresources in a row
//	recipe.texelier  the recipe, while the texture follows pictures
//
// Only the edits are written at every change, so a stroke costs little to keep. A new base is written when they would
// grow too large. A crash may come at any moment, so a file is complete before another names it, and a journal is
// complete before the one that it replaces is removed.
package recovery

import (
	"context"
	"os"
	"sync"
	"time"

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
	return Stamp{Size: info.Size(), Modified: info.ModTime().UnixNano()}
}

// Work is a document with changes that are not saved.
type Work struct {
	Name, Path string
	Stamp      Stamp
	Container  file.Container // that Save writes; 0 for none
	// Original is the texture file as it was opened, whose header a save keeps; nil for anything else.
	Original *texture.Texture
	State    edit.State
	Request  creation.Request
	// Recipe is set while the texture follows pictures. Its Path does not count.
	Recipe *recipe.Recipe
}

// Store is the folder that holds all journals.
type Store string

// writeDelay lets a run of quick edits be written once.
const writeDelay = 250 * time.Millisecond

// Journal keeps one document's work. Its methods are safe for concurrent use.
type Journal struct {
	failed func(error)
	ctx    context.Context
	stop   context.CancelFunc

	mu     sync.Mutex // guards these two, and is never held during a write
	wanted *Work
	timer  *time.Timer // nil unless a write is due

	writing sync.Mutex // guards writer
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
	j.wanted = w
	if j.timer == nil {
		j.timer = time.AfterFunc(writeDelay, func() {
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
