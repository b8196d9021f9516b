// Package safefile replaces files so that a failure at any moment leaves the old one whole.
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

	"github.com/natefinch/atomic"

	"github.com/texelier/texelier/internal/panics"
)

// Write has write fill a temporary file beside path, syncs it, and puts it in
// path's place. It keeps the old file's mode, follows symbolic links, and makes missing folders.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	target, old, err := resolve(path)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	// A name of its own, since the target's may already be as long as names get.
	name := filepath.Join(filepath.Dir(target), ".texelier-"+rand.Text()[:12]+".tmp")
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", filepath.Dir(target), cause(err))
	}
	// A panic in write must not leave the temporary file behind.
	err = cause(panics.Catch(func() error { return fill(ctx, temporary, old, write) }))
	if closing := temporary.Close(); err == nil {
		err = cause(closing)
	}
	if err == nil {
		err = cause(atomic.ReplaceFile(name, target))
	}
	if err != nil {
		_ = os.Remove(name) // the first error is the one to report
		return err
	}
	syncFolder(filepath.Dir(target))
	return nil
}

// cause drops the temporary file's name, which means nothing to the user.
func cause(err error) error {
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

// resolve returns the file that path leads to, which need not exist yet.
func resolve(path string) (target string, old fs.FileInfo, err error) {
	const mostLinks = 40
	for range mostLinks {
		switch old, err = os.Lstat(path); {
		case errors.Is(err, fs.ErrNotExist):
			return path, nil, nil
		case err != nil:
			return "", nil, err
		case old.Mode()&fs.ModeSymlink == 0:
			return path, old, checkReplaceable(old)
		}
		if path, err = follow(path); err != nil {
			return "", nil, err
		}
	}
	return "", nil, errors.New("its symbolic links form a loop")
}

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

func fill(ctx context.Context, f *os.File, old fs.FileInfo, write func(io.Writer) error) error {
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	buffer := bufio.NewWriterSize(cancellable{ctx, f}, 1<<18)
	for _, step := range []func() error{func() error { return write(buffer) }, buffer.Flush, f.Sync, ctx.Err} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

type cancellable struct {
	ctx context.Context
	to  io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.to.Write(p)
}

// syncFolder makes the rename last, on the systems that can.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}
