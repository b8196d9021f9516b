package browse

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"sync"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// Stepper goes from a file to others of its folder, and keeps its two neighbours ready. It is safe for concurrent use.
type Stepper struct {
	mu     sync.Mutex
	folder string
	listed recovery.Stamp
	names  []string
	ready  map[string]func() (document.Loaded, error)
}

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
		at--
	}
	to := Stepped{Count: len(s.names)}
	for tries := range to.Count {
		to.Index = s.index(at + by + tries*cmp.Compare(by, 0))
		path := s.path(to.Index)
		if path == from {
			continue
		}
		var err error
		if to.Loaded, err = s.take(path); err == nil {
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

func (s *Stepper) index(i int) int   { return (i%len(s.names) + len(s.names)) % len(s.names) }
func (s *Stepper) path(i int) string { return filepath.Join(s.folder, s.names[i]) }

func (s *Stepper) find(path string) (int, bool) {
	if folder := filepath.Dir(path); folder != s.folder || recovery.StampOf(folder) != s.listed {
		s.folder, s.listed, s.names = folder, recovery.StampOf(folder), nil
		entries, _ := List(folder) // one that cannot be listed has nothing to step to
		for _, e := range entries {
			if !e.Folder {
				s.names = append(s.names, e.Name)
			}
		}
	}
	return slices.BinarySearchFunc(s.names, filepath.Base(path), assemble.Natural)
}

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

func (s *Stepper) prefetch(around int) {
	old := s.ready
	s.ready = map[string]func() (document.Loaded, error){}
	for by := -1; by <= 1 && len(s.names) > 1; by += 2 {
		path := s.path(s.index(around + by))
		if s.ready[path] != nil {
			continue
		}
		if s.ready[path] = old[path]; old[path] == nil {
			read := sync.OnceValues(func() (document.Loaded, error) { return document.Read(path) })
			s.ready[path] = read
			go func() { l, _ := read(); l.Hold() }() // take reads it again, for the error
		}
		delete(old, path)
	}
	for _, read := range old {
		go func() { l, _ := read(); l.Close() }()
	}
}
