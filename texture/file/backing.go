package file

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"sync"

	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// ErrChanged marks a file that another program rewrote while a texture was still reading from it.
var ErrChanged = safefile.ErrChanged

// backing is the open file that a texture reads from on demand. Its bytes can move into memory while it is being read,
// which frees the file to be replaced.
type backing struct {
	file *safefile.Reader

	mu    sync.RWMutex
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
	f, err := safefile.OpenReader(path)
	if err != nil {
		return nil, err
	}
	return &backing{file: f}, nil
}

func (b *backing) size() int64 { return b.file.Opened().Size() }

func (b *backing) section() *io.SectionReader { return io.NewSectionReader(b, 0, b.size()) }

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
	return b.file.Check()
}

// Own reads the whole file into memory, and closes it.
// One that is too large for that stays open, so that its bytes at least outlast its being replaced.
func (b *backing) Own() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.owned != nil {
		return nil
	}
	data, err := b.readUnchanged(b.file)
	if errors.Is(err, texture.ErrTooLarge) {
		return cmp.Or(b.file.KeepOpen(), err)
	}
	if err != nil {
		return err
	}
	b.owned = bytes.NewReader(data)
	return b.file.Close()
}

// readUnchanged returns all of the file's bytes from r, unless the file changed before or while they were read.
func (b *backing) readUnchanged(r io.ReaderAt) ([]byte, error) {
	if err := b.file.Check(); err != nil {
		return nil, err
	}
	if err := texture.CheckMemory(b.size()); err != nil {
		return nil, err
	}
	data := make([]byte, b.size())
	readErr := stored.ReadFull(r, data, 0)
	// Asked before readErr, since a file that is being rewritten also looks cut short.
	if err := b.file.Check(); err != nil {
		return nil, err
	}
	return data, readErr
}

func (b *backing) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.file.Close()
}
