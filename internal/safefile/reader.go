package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// ErrChanged marks a file that is no longer as it was when a Reader opened it.
var ErrChanged = errors.New("the file has changed on disk since it was opened")

// linger is how long a file stays open after a read, so that a run of reads opens it once.
const linger = 50 * time.Millisecond

// Reader reads a file on demand for a long time. Where an open file would keep other programs from replacing it,
// as on Windows, it is open only while it is being read. A Reader is safe for concurrent use.
type Reader struct {
	path   string
	opened fs.FileInfo

	mu     sync.Mutex
	file   *os.File    // nil while it rests, and after Close
	idle   *time.Timer // calls Rest; nil for a file that stays open
	users  int
	closed bool
}

// OpenReader opens a file.
func OpenReader(path string) (*Reader, error) { return openReader(path, openFilesBlock) }

func openReader(path string, rests bool) (*Reader, error) {
	f, info, err := openAndStat(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{opened: info, file: f}
	if !rests {
		return r, nil
	}
	r.path, err = filepath.Abs(path)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.idle = time.AfterFunc(linger, r.Rest)
	restingReaders.Store(r, nil)
	return r, nil
}

func openAndStat(path string) (*os.File, fs.FileInfo, error) {
	f, err := Open(path)
	if err != nil {
		return nil, nil, err
	}
	info, err := f.Stat()
	if err != nil {
		return nil, nil, errors.Join(err, f.Close())
	}
	return f, info, nil
}

// Opened describes the file as it was at first.
func (r *Reader) Opened() fs.FileInfo { return r.opened }

// ReadAt fails with ErrChanged if another program changed, replaced or removed the file while it rested.
func (r *Reader) ReadAt(p []byte, offset int64) (int, error) {
	f, err := r.acquire()
	if err != nil {
		return 0, err
	}
	defer r.release()
	return f.ReadAt(p, offset)
}

// Check returns ErrChanged if reads no longer give the bytes that the file had at first.
func (r *Reader) Check() error {
	f, err := r.acquire()
	if err != nil {
		return err
	}
	defer r.release()
	now, err := f.Stat()
	if err == nil && r.differs(now) {
		return ErrChanged
	}
	return err
}

// differs leaves the file's number out of it, since some network drives give another at each opening.
func (r *Reader) differs(now fs.FileInfo) bool {
	return now.Size() != r.opened.Size() || !now.ModTime().Equal(r.opened.ModTime())
}

// Rest lets other programs have the file at once, unless it is being read or is one that stays open.
func (r *Reader) Rest() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.idle != nil && r.users == 0 && r.file != nil {
		_ = r.file.Close() // it was only read
		r.file = nil
	}
}

// KeepOpen ends the resting, so that the bytes outlast the file's being replaced or removed.
func (r *Reader) KeepOpen() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err := r.wake(); err != nil {
		return err
	}
	r.idle = nil
	return nil
}

// Close may be called more than once.
func (r *Reader) Close() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	f := r.file
	r.file = nil
	r.closed = true
	restingReaders.Delete(r)
	if f == nil {
		return nil
	}
	return f.Close()
}

func (r *Reader) acquire() (*os.File, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err := r.wake(); err != nil {
		return nil, err
	}
	r.users++
	return r.file, nil
}

func (r *Reader) release() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.users--
	if r.idle != nil && r.users == 0 {
		r.idle.Reset(linger)
	}
}

// wake opens a file that rests. The caller holds the lock.
func (r *Reader) wake() error {
	switch {
	case r.closed:
		return fs.ErrClosed
	case r.file != nil:
		return nil
	}
	// Asked first, so as neither to wait for a program that is writing the file, nor to get in its way.
	if now, err := os.Stat(r.path); errors.Is(err, fs.ErrNotExist) || err == nil && r.differs(now) {
		return ErrChanged
	}
	f, now, err := openAndStat(r.path)
	if err != nil {
		return err
	}
	if r.differs(now) {
		return errors.Join(ErrChanged, f.Close())
	}
	r.file = f
	return nil
}

// restingReaders has as its keys every *Reader that may rest, until it is closed.
var restingReaders sync.Map

// sparingReaders has the readers of a file open while it is replaced, and from then on, so that they keep its bytes.
func sparingReaders(old fs.FileInfo, replace func() error) error {
	var spared []*Reader
	for key := range restingReaders.Range {
		r := key.(*Reader)
		if old == nil || r.differs(old) || !os.SameFile(r.opened, old) {
			continue
		}
		if _, err := r.acquire(); err == nil {
			defer r.release()
			spared = append(spared, r)
		}
	}
	if err := replace(); err != nil {
		return err
	}
	for _, r := range spared {
		_ = r.KeepOpen() // it is open, unless it has just been closed for good
	}
	return nil
}
