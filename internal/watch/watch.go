// Package watch tells when files have been written, replaced or removed, and have come to rest.
package watch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// rest is how long a file must be left alone.
const rest = 120 * time.Millisecond

// patrol is how often folders are looked for, since no event tells of one that is back, or has moved with its parent.
const patrol = time.Second

// Watcher serves any number of watches with one of the system's. The zero value is ready.
// It watches folders, since programs save by renaming another file over the old one.
type Watcher struct {
	mu      sync.Mutex
	system  *fsnotify.Watcher
	watches map[*watch]bool
	folders map[string]*folder
}

type folder struct {
	users int
	// is what the system watches; nil while there is nothing to watch.
	is os.FileInfo
}

type watch struct {
	paths, folders []string
	timer          *time.Timer
}

// Watch calls changed, on a goroutine of its own, after any of some files changes, until stop is called.
// A path may be a folder, for anything in it. A folder that is missing or replaced is watched once it is there.
func (w *Watcher) Watch(paths []string, changed func()) (stop func(), err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.system == nil {
		if w.system, err = fsnotify.NewWatcher(); err != nil {
			return func() {}, err
		}
		w.watches, w.folders = map[*watch]bool{}, map[string]*folder{}
		go w.serve(w.system)
	}
	one := &watch{timer: time.AfterFunc(time.Hour, changed)}
	one.timer.Stop()
	for _, path := range paths {
		one.paths = append(one.paths, names(path)...)
	}
	for _, path := range one.paths {
		name := filepath.Dir(path)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			name = path
		}
		if w.folders[name] == nil {
			w.folders[name] = &folder{}
			if failed := w.add(name); failed != nil && !errors.Is(failed, fs.ErrNotExist) {
				err = failed
			}
		}
		w.folders[name].users++
		one.folders = append(one.folders, name)
	}
	w.watches[one] = true
	return sync.OnceFunc(func() { w.stop(one) }), err
}

// names returns a file's place in its real folder, and that of what it links to.
func names(path string) []string {
	path, _ = filepath.Abs(path) // without a working folder there is nothing to watch
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
		return []string{path, target}
	}
	return []string{path}
}

func (w *Watcher) stop(one *watch) {
	w.mu.Lock()
	defer w.mu.Unlock()
	one.timer.Stop()
	delete(w.watches, one)
	for _, name := range one.folders {
		if w.folders[name].users--; w.folders[name].users == 0 {
			delete(w.folders, name)
			_ = w.system.Remove(name) // it may be gone
		}
	}
}

func (w *Watcher) add(name string) error {
	info, err := os.Stat(name)
	if err == nil {
		err = w.system.Add(name)
	}
	if w.folders[name].is = info; err != nil {
		w.folders[name].is = nil
	}
	return err
}

// rejoin watches anew the folders that have been replaced, and takes everything in them for changed.
func (w *Watcher) rejoin() {
	w.mu.Lock()
	defer w.mu.Unlock()
	watched := w.system.WatchList()
	for name, f := range w.folders {
		if now, err := os.Stat(name); err != nil || f.is != nil && os.SameFile(f.is, now) && slices.Contains(watched, name) {
			continue
		}
		_ = w.system.Remove(name) // it may be gone
		if w.add(name) == nil {
			go w.wake(func(path string) bool { return path == name || filepath.Dir(path) == name })
		}
	}
}

func (w *Watcher) serve(system *fsnotify.Watcher) {
	for rounds := time.Tick(patrol); ; {
		select {
		case <-rounds:
			go w.rejoin()
		case e, open := <-system.Events:
			if !open {
				return
			}
			go w.wake(func(path string) bool { return path == e.Name || path == filepath.Dir(e.Name) })
		case _, open := <-system.Errors: // events were lost
			if !open {
				return
			}
			go w.wake(func(string) bool { return true })
		}
	}
}

// wake runs apart from serve, since adding a watch may wait for an event to be taken.
func (w *Watcher) wake(concerns func(path string) bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for one := range w.watches {
		if slices.ContainsFunc(one.paths, concerns) {
			one.timer.Reset(rest)
		}
	}
}
