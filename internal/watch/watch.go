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

// settleTime is how long a file must be left alone before its change is told.
const settleTime = 120 * time.Millisecond

// rescanInterval is how often folders are looked for, since no event tells of one that is back, or has moved with
// its parent.
const rescanInterval = time.Second

// Watcher serves any number of watches with one of the system's. The zero value is ready.
// It watches folders, since programs save by renaming another file over the old one.
type Watcher struct {
	mu      sync.Mutex
	system  *fsnotify.Watcher
	subs    map[*subscription]bool
	folders map[string]*folder
}

// folder is one that some subscriptions need watched.
type folder struct {
	users int
	// watched is what the system watches under the folder's name; nil while there is nothing to watch.
	watched os.FileInfo
}

// subscription is one call of Watch.
type subscription struct {
	paths, folders []string
	timer          *time.Timer // calls back; each event starts it afresh
}

// Watch calls changed, on a goroutine of its own, after any of some files changes, until stop is called.
// A path may be a folder, for anything in it. A folder that is missing or replaced is watched once it is there.
// After an error stop is still valid, and the paths that could be watched are.
func (w *Watcher) Watch(paths []string, changed func()) (stop func(), err error) {
	if usesKqueue() {
		return poll(paths, changed), nil
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.system == nil {
		if err := w.start(); err != nil {
			return func() {}, err
		}
	}
	sub := &subscription{timer: time.AfterFunc(time.Hour, changed)}
	sub.timer.Stop() // a timer cannot be made stopped
	for _, path := range paths {
		sub.paths = append(sub.paths, realPaths(path)...)
	}
	for _, path := range sub.paths {
		name := folderFor(path)
		if w.folders[name] == nil {
			w.folders[name] = &folder{}
			if failed := w.add(name); failed != nil && !errors.Is(failed, fs.ErrNotExist) {
				err = failed
			}
		}
		w.folders[name].users++
		sub.folders = append(sub.folders, name)
	}
	w.subs[sub] = true
	return sync.OnceFunc(func() { w.stop(sub) }), err
}

func (w *Watcher) start() error {
	system, err := fsnotify.NewWatcher()
	if err != nil {
		return err
	}
	w.system = system
	w.subs = map[*subscription]bool{}
	w.folders = map[string]*folder{}
	go w.serve(system)
	return nil
}

// folderFor returns the folder whose events tell of a path.
func folderFor(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return path
	}
	return filepath.Dir(path)
}

// realPaths returns a file's place in its real folder, and that of what it links to.
func realPaths(path string) []string {
	path, _ = filepath.Abs(path) // without a working folder there is nothing to watch
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
		return []string{path, target}
	}
	return []string{path}
}

func (w *Watcher) stop(sub *subscription) {
	w.mu.Lock()
	defer w.mu.Unlock()
	sub.timer.Stop()
	delete(w.subs, sub)
	for _, name := range sub.folders {
		f := w.folders[name]
		f.users--
		if f.users == 0 {
			delete(w.folders, name)
			_ = w.system.Remove(name) // it may be gone
		}
	}
	if len(w.subs) == 0 { // on Windows, nothing else lets go of a folder that has moved
		_ = w.system.Close()
		w.system = nil
	}
}

// add has the system watch one of w.folders.
func (w *Watcher) add(name string) error {
	f := w.folders[name]
	f.watched = nil
	info, err := os.Stat(name)
	if err != nil {
		return err
	}
	if err := w.system.Add(name); err != nil {
		return err
	}
	os.SameFile(info, info) // on Windows, only this finds out which folder it is, and the name may soon be another's
	f.watched = info
	return nil
}

// rescan watches anew the folders that have been replaced, and takes everything in them for changed.
func (w *Watcher) rescan() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.system == nil {
		return
	}
	watched := w.system.WatchList()
	for name, f := range w.folders {
		now, err := os.Stat(name)
		if err != nil {
			continue // until it is back
		}
		if f.watched != nil && os.SameFile(f.watched, now) && slices.Contains(watched, name) {
			continue
		}
		_ = w.system.Remove(name) // it may be gone
		if err := w.add(name); err == nil {
			go w.notify(func(path string) bool { return path == name || filepath.Dir(path) == name })
		}
	}
}

func (w *Watcher) serve(system *fsnotify.Watcher) {
	rounds := time.Tick(rescanInterval)
	for {
		select {
		case <-rounds:
			go w.rescan()
		case e, open := <-system.Events:
			if !open {
				return
			}
			go w.notify(func(path string) bool { return path == e.Name || path == filepath.Dir(e.Name) })
		case _, open := <-system.Errors: // events were lost
			if !open {
				return
			}
			go w.notify(func(string) bool { return true })
		}
	}
}

// notify starts the timer of each subscription with a path that an event concerns.
// It runs apart from serve, since adding a watch may wait for an event to be taken.
func (w *Watcher) notify(concerns func(path string) bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for sub := range w.subs {
		if slices.ContainsFunc(sub.paths, concerns) {
			sub.timer.Reset(settleTime)
		}
	}
}
