package file

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// ErrChanged marks a file that another program rewrote while a texture was still reading from it.
var ErrChanged = errors.New("the file has changed on disk since it was opened")

// backing is an open file whose bytes can move into memory while it is being read.
type backing struct {
	opened fs.FileInfo

	mu    sync.RWMutex
	file  *os.File
	owned *bytes.Reader
}

func openBacking(path string) (*backing, error) {
	// Asked first, since opening a named pipe would wait for ever.
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not an ordinary file")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return &backing{opened: info, file: f}, nil
}

func (b *backing) section() *io.SectionReader { return io.NewSectionReader(b, 0, b.opened.Size()) }

func (b *backing) ReadAt(p []byte, offset int64) (int, error) {
	b.mu.RLock()
	defer b.mu.RUnlock()
	if b.owned != nil {
		return b.owned.ReadAt(p, offset)
	}
	return b.file.ReadAt(p, offset)
}

// check reports a file that was rewritten in place, whose bytes no longer fit the header that was read.
func (b *backing) check() error {
	b.mu.RLock()
	defer b.mu.RUnlock()
	if b.owned != nil {
		return nil
	}
	now, err := b.file.Stat()
	if err == nil && (now.Size() != b.opened.Size() || !now.ModTime().Equal(b.opened.ModTime())) {
		return ErrChanged
	}
	return err
}

func (b *backing) Own() error {
	if err := b.check(); err != nil {
		return err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.owned != nil {
		return nil
	}
	if err := texture.CheckMemory(b.opened.Size()); err != nil {
		return err
	}
	data := make([]byte, b.opened.Size())
	if err := stored.ReadFull(b.file, data, 0); err != nil {
		return err
	}
	b.owned = bytes.NewReader(data)
	return b.file.Close()
}

func (b *backing) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.file.Close(); !errors.Is(err, fs.ErrClosed) {
		return err
	}
	return nil
}
