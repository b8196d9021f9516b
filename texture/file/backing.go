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

// backing is the open file that a texture reads from on demand. Its bytes can move into memory while it is being read,
// which frees the file to be replaced.
type backing struct {
	opened fs.FileInfo // as the file was when its header was read

	mu    sync.RWMutex
	file  *os.File
	owned *bytes.Reader // nil until Own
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
	return b.checkFile()
}

// checkFile is check for a caller that holds the lock, while the file is open.
func (b *backing) checkFile() error {
	now, err := b.file.Stat()
	if err == nil && (now.Size() != b.opened.Size() || !now.ModTime().Equal(b.opened.ModTime())) {
		return ErrChanged
	}
	return err
}

// Own reads the whole file into memory, and closes it.
func (b *backing) Own() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.owned != nil {
		return nil
	}
	data, err := b.readUnchanged(b.file)
	if err != nil {
		return err
	}
	b.owned = bytes.NewReader(data)
	return b.file.Close()
}

// readUnchanged returns all of the file's bytes from r, unless the file changed before or while they were read.
func (b *backing) readUnchanged(r io.ReaderAt) ([]byte, error) {
	if err := b.checkFile(); err != nil {
		return nil, err
	}
	if err := texture.CheckMemory(b.opened.Size()); err != nil {
		return nil, err
	}
	data := make([]byte, b.opened.Size())
	readErr := stored.ReadFull(r, data, 0)
	// Asked before readErr, since a file that is being rewritten also looks cut short.
	if err := b.checkFile(); err != nil {
		return nil, err
	}
	return data, readErr
}

func (b *backing) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.file.Close(); !errors.Is(err, fs.ErrClosed) {
		return err
	}
	return nil
}
