// Package watch tells when files have been written, replaced or removed, and have come to rest.
package watch

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// rest is how long a file must be left alone.
const rest = 120 * time.Millisecond

// Watcher serves any number of watches with one of the system's. The zero value is ready.
// It watches folders, since programs save by renaming another file over the old one.
type Watcher struct {
	mu      sync.Mutex
	system  *fsnotify.Watcher
	watches map[*watch]bool
	folders map[string]int
}

type watch struct {
	paths, folders []string
	timer          *time.Timer
}

// Watch calls changed, on a goroutine of its own, after any of some files changes, until stop is called.
// A path may be a folder, for anything in it. On an error the other paths are still watched.
func (w *Watcher) Watch(paths []string, changed func()) (stop func(), err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.system == nil {
		if w.system, err = fsnotify.NewWatcher(); err != nil {
			return func() {}, err
		}
		w.watches, w.folders = map[*watch]bool{}, map[string]int{}
		go w.serve(w.system)
	}
	one := &watch{timer: time.AfterFunc(time.Hour, changed)}
	one.timer.Stop()
	for _, path := range paths {
		one.paths = append(one.paths, names(path)...)
	}
	for _, path := range one.paths {
		folder := filepath.Dir(path)
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folder = path
		}
		if failed := w.system.Add(folder); failed != nil {
			err = failed
		} else {
			w.folders[folder]++
			one.folders = append(one.folders, folder)
		}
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
	for _, folder := range one.folders {
		if w.folders[folder]--; w.folders[folder] == 0 {
			delete(w.folders, folder)
			_ = w.system.Remove(folder) // it may be gone
		}
	}
}

func (w *Watcher) serve(system *fsnotify.Watcher) {
	for {
		select {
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
