package browse

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// Stepper goes from a file to others of its folder, and keeps its two neighbours ready.
// It is safe for concurrent use.
type Stepper struct {
	mu     sync.Mutex
	folder string
	listed recovery.Stamp // of the folder, when names was read
	names  []string
	ready  map[string]pendingRead // by path

	along atomic.Pointer[[]string] // the paths that Along gave; apart from mu, which is held during reads
}

// pendingRead waits for a read that has been started.
type pendingRead func() (document.Loaded, error)

// Stepped is the file that a step led to.
type Stepped struct {
	document.Loaded
	Index, Count int
	Skipped      []error // for the files on the way that cannot be read
}

// ErrAlone marks a folder with nothing else to step to.
var ErrAlone = errors.New("there is no other texture in this folder")

// Step reads the file some places on, round the ends, or the first after that which can be read.
func (s *Stepper) Step(from string, by int) (Stepped, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	at, here := s.find(from)
	if !here && by > 0 {
		at-- // the file is gone, and at is already the one after it
	}
	to := Stepped{Count: len(s.names)}
	for tries := range to.Count {
		to.Index = s.wrap(at + by + tries*cmp.Compare(by, 0))
		path := s.path(to.Index)
		if path == from {
			continue
		}
		var err error
		to.Loaded, err = s.take(path)
		if err == nil {
			s.prefetch(to.Index)
			return to, nil
		}
		to.Skipped = append(to.Skipped, err)
	}
	return to, ErrAlone
}

// Around starts reading a file's neighbours. With "" it lets go of all.
func (s *Stepper) Around(path string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.names, s.folder = nil, ""
	at := 0
	if path != "" {
		at, _ = s.find(path)
	}
	s.prefetch(at)
}

// Along makes steps from any of some paths go through those, in their order, and starts Around in the background.
// With fewer than two, every file steps through its own folder. It never waits.
func (s *Stepper) Along(paths []string, path string) {
	if len(paths) < 2 {
		s.along.Store(nil)
	} else {
		s.along.Store(&paths)
	}
	go s.Around(path)
}

// wrap takes an index round the ends of the names.
func (s *Stepper) wrap(i int) int {
	n := len(s.names)
	return (i%n + n) % n
}

func (s *Stepper) path(i int) string { return filepath.Join(s.folder, s.names[i]) }

// find returns where a file is among the names, or would be. It lists the folder if that has changed.
func (s *Stepper) find(path string) (int, bool) {
	if along := s.along.Load(); along != nil && slices.Contains(*along, path) {
		s.folder, s.names = "", *along
		return slices.Index(s.names, path), true
	}
	if folder := filepath.Dir(path); folder != s.folder || recovery.StampOf(folder) != s.listed {
		s.folder = folder
		s.listed = recovery.StampOf(folder)
		s.names = nil
		entries, _ := List(folder) // one that cannot be listed has nothing to step to
		for _, e := range entries {
			if !e.Folder {
				s.names = append(s.names, e.Name)
			}
		}
	}
	return slices.BinarySearchFunc(s.names, filepath.Base(path), assemble.Natural)
}

// take returns the file that is ready, unless that has changed or failed, and otherwise reads it.
func (s *Stepper) take(path string) (document.Loaded, error) {
	if read := s.ready[path]; read != nil {
		delete(s.ready, path)
		l, err := read()
		if err == nil && l.Current() {
			return l, nil
		}
		l.Close()
	}
	return document.Read(path)
}

// prefetch has the two neighbours of an index read, and lets go of all else.
func (s *Stepper) prefetch(around int) {
	old := s.ready
	s.ready = map[string]pendingRead{}
	for _, path := range s.neighbours(around) {
		read := old[path]
		if read == nil {
			read = startReading(path)
		}
		s.ready[path] = read
		delete(old, path)
	}
	for _, read := range old {
		go func() {
			l, _ := read()
			l.Close()
		}()
	}
}

// neighbours returns the paths before and after an index, each once.
func (s *Stepper) neighbours(of int) []string {
	if len(s.names) < 2 {
		return nil
	}
	return slices.Compact([]string{s.path(s.wrap(of - 1)), s.path(s.wrap(of + 1))})
}

func startReading(path string) pendingRead {
	read := sync.OnceValues(func() (document.Loaded, error) { return document.Read(path) })
	go func() {
		l, _ := read() // take reads it again, for the error
		l.Hold()
	}()
	return read
}
