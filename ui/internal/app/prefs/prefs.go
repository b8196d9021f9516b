// Package prefs keeps preferences in a JSON file. Fyne's own store rewrites its
// file in place, and can drop what was set just before the program ends.
package prefs

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"sync"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/texelier/texelier/internal/safefile"
)

// keys is a JSON object whose values are left as text.
type keys map[string]json.RawMessage

// File stores a T, which encodes as a JSON object. It writes only the keys that
// change, so those of a later release, or of a second window, stay.
type File[T any] struct {
	path string

	mu      sync.Mutex
	last    keys  // as the program last gave them
	pending keys  // changed, and not yet written
	writing bool  // drain is running
	err     error // of the last write
	idle    sync.WaitGroup
}

// Open reads the file into values. What it lacks, or has as the wrong type, stays as it is.
func Open[T any](path string, values *T) *File[T] {
	if text, err := read(path); err == nil {
		_ = json.Unmarshal(text, values) // it takes what it can
	}
	f := &File[T]{path: path, pending: keys{}}
	f.last, f.err = keysOf(*values)
	return f
}

// Store returns at once, and writes in the background.
func (f *File[T]) Store(values T) {
	now, err := keysOf(values)
	f.mu.Lock()
	defer f.mu.Unlock()
	if err != nil {
		f.err = err
		return
	}
	changed := false
	for key, value := range now {
		if !bytes.Equal(value, f.last[key]) {
			f.pending[key] = value
			changed = true
		}
	}
	f.last = now
	if changed && !f.writing {
		f.writing = true
		f.idle.Go(f.drain)
	}
}

// Wait returns once all that was stored is on disk, or says why it is not.
// It must not overlap a call of Store.
func (f *File[T]) Wait() error {
	f.idle.Wait()
	if f.err != nil {
		return fmt.Errorf("cannot keep the preferences in %s: %w", f.path, f.err)
	}
	return nil
}

// drain writes until nothing is pending. It stops at a failure, whose keys are tried again with the next change.
func (f *File[T]) drain() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.err = nil
	for f.err == nil && len(f.pending) > 0 {
		taken := f.pending
		f.pending = keys{}
		f.mu.Unlock()
		err := merge(f.path, taken)
		f.mu.Lock()
		f.err = err
		if err != nil {
			maps.Copy(taken, f.pending) // what was stored meanwhile is newer
			f.pending = taken
		}
	}
	f.writing = false
}

// merge puts keys in the file. One that is no JSON object is first set aside.
func merge(path string, changed keys) error {
	text, err := read(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var all keys
	if len(text) > 0 && json.Unmarshal(text, &all) != nil {
		if err := os.Rename(path, path+".damaged"); err != nil {
			return err
		}
	}
	if all == nil {
		all = keys{}
	}
	maps.Copy(all, changed)
	return safefile.Write(context.Background(), path, func(w io.Writer) error {
		e := json.NewEncoder(w)
		e.SetIndent("", "  ")
		return e.Encode(all)
	})
}

// read returns a file as UTF-8, whatever byte-order mark an editor has given it.
func read(path string) ([]byte, error) {
	text, err := os.ReadFile(path)
	if err == nil {
		text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	}
	return text, err
}

func keysOf[T any](values T) (all keys, err error) {
	text, err := json.Marshal(values)
	if err == nil {
		err = json.Unmarshal(text, &all)
	}
	return all, err
}
