// Package safefile replaces files so that a failure at any moment leaves the old one whole, and reads them so that
// other programs can still replace them.
package safefile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/texelier/texelier/internal/panics"
)

// Write has write fill a temporary file beside path, syncs it, and puts it in
// path's place. It keeps the old file's mode, follows symbolic links, and makes missing folders.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	target, old, err := resolve(path)
	if err != nil {
		return err
	}
	folder := filepath.Dir(target)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	name := temporaryName(folder)
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", folder, withoutTempName(err))
	}
	// A panic in write must not leave the temporary file behind.
	err = panics.Catch(func() error { return fill(ctx, temporary, old, write) })
	closeErr := temporary.Close()
	if err == nil {
		err = closeErr
	}
	if err == nil {
		err = sparingReaders(old, func() error { return replace(name, target) })
	}
	if err != nil {
		_ = Remove(name) // the first error is the one to report
		return withoutTempName(err)
	}
	syncFolder(folder)
	return nil
}

// temporaryName is not made from the target's name, which may already be as long as names get.
func temporaryName(folder string) string {
	return filepath.Join(folder, ".texelier-"+rand.Text()[:12]+".tmp")
}

// withoutTempName drops the temporary file's name, which means nothing to the user.
func withoutTempName(err error) error {
	var path *fs.PathError
	var link *os.LinkError
	switch {
	case errors.As(err, &path) && filepath.Ext(path.Path) == ".tmp":
		return path.Err
	case errors.As(err, &link):
		return link.Err
	}
	return err
}

// resolve returns the file that path leads to. If that does not exist yet, old is nil.
func resolve(path string) (target string, old fs.FileInfo, err error) {
	const maxLinks = 40
	for range maxLinks {
		old, err = os.Lstat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return path, nil, nil
		case err != nil:
			return "", nil, err
		case old.Mode()&fs.ModeSymlink == 0:
			return path, old, checkReplaceable(old)
		}
		path, err = follow(path)
		if err != nil {
			return "", nil, err
		}
	}
	return "", nil, errors.New("its symbolic links form a loop")
}

// follow returns what a symbolic link points to. A relative one starts from the real folder of the link.
func follow(link string) (string, error) {
	next, err := os.Readlink(link)
	if err != nil || filepath.IsAbs(next) {
		return next, err
	}
	folder, err := filepath.EvalSymlinks(filepath.Dir(link))
	return filepath.Join(folder, next), err
}

func checkReplaceable(old fs.FileInfo) error {
	switch {
	case old.IsDir():
		return errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return errors.New("it is not an ordinary file")
	case old.Mode().Perm()&0o222 == 0: // version control marks files so, and a rename would not notice
		return fmt.Errorf("it is read-only: %w", fs.ErrPermission)
	}
	return nil
}

// fill gives the temporary file the old one's mode, and its contents on disk.
func fill(ctx context.Context, f *os.File, old fs.FileInfo, write func(io.Writer) error) error {
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	const bufferSize = 64 << 10
	buffer := bufio.NewWriterSize(&fileWriter{ctx: ctx, file: f}, bufferSize)
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return err
	}
	return ctx.Err()
}

// fileWriter sends what it writes on its way to the disk, and fails once its context has ended.
type fileWriter struct {
	ctx           context.Context
	file          *os.File
	written, sent int64
}

func (w *fileWriter) Write(p []byte) (int, error) {
	const sentTogether = 2 << 20 // whole pages, so that none is written to while it is on its way
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := w.file.Write(p)
	w.written += int64(n)
	if whole := w.written / sentTogether * sentTogether; whole > w.sent {
		startWriteback(w.file, w.sent, whole-w.sent)
		w.sent = whole
	}
	return n, err
}

// syncFolder makes the rename last, on the systems that can.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}
