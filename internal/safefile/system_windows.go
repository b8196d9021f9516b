package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/texelier/texelier/internal/retry"
)

// openFilesBlock is whether a file that is open for reading gets in the way of other programs. Whatever it shares,
// MoveFileEx cannot replace it, and a writer that shares nothing cannot open it.
const openFilesBlock = true

// Open is os.Open, but lets others rename and delete the file, and waits briefly for one that is locked.
func Open(path string) (*os.File, error) {
	var handle windows.Handle
	err := retry.Briefly(isLocked, func() (err error) {
		handle, err = openShared(path, windows.GENERIC_READ)
		return err
	})
	if err != nil {
		return os.Open(path) // it words the error, and opens folders and the long paths of old systems
	}
	return os.NewFile(uintptr(handle), path), nil
}

// Remove is os.Remove, but waits briefly for a file that is locked.
func Remove(path string) error {
	return retry.Briefly(isLocked, func() error { return os.Remove(path) })
}

func openShared(path string, access uint32) (windows.Handle, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return 0, err
	}
	const everything = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	return windows.CreateFile(name, access, everything, nil, windows.OPEN_EXISTING, windows.FILE_ATTRIBUTE_NORMAL, 0)
}

func isLocked(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// mayBeOpen reports whether a rename failed as it does for an open file. A lack of rights looks the same.
func mayBeOpen(err error) bool { return isLocked(err) || errors.Is(err, windows.ERROR_ACCESS_DENIED) }

// replace renames a file over another, even an open one. Virus scanners and indexers hold new files for a moment.
func replace(from, to string) error {
	err := retry.Briefly(mayBeOpen, func() error {
		err := os.Rename(from, to)
		if mayBeOpen(err) && renameOverOpen(from, to) == nil {
			return nil
		}
		return err
	})
	if mayBeOpen(err) {
		err = replaceInTwoSteps(from, to)
	}
	if isLocked(err) {
		return fmt.Errorf("another program has it open: %w", withoutTempName(err))
	}
	return err
}

// renameInfo is FILE_RENAME_INFO, with room for any name.
type renameInfo struct {
	flags     uint32
	_         windows.Handle // the folder that a relative name starts from
	nameBytes uint32         // without the closing zero
	name      [windows.MAX_LONG_PATH]uint16
}

// renameOverOpen renames as POSIX does: readers of the old file keep its bytes. It needs NTFS and Windows 10.
func renameOverOpen(from, to string) error {
	to, err := filepath.Abs(to)
	if err != nil {
		return err
	}
	name, err := windows.UTF16FromString(to)
	if err != nil {
		return err
	}
	info := &renameInfo{flags: windows.FILE_RENAME_REPLACE_IF_EXISTS | windows.FILE_RENAME_POSIX_SEMANTICS}
	if copy(info.name[:], name) < len(name) {
		return windows.ERROR_FILENAME_EXCED_RANGE
	}
	info.nameBytes = uint32(2 * (len(name) - 1))
	handle, err := openShared(from, windows.DELETE|windows.SYNCHRONIZE)
	if err != nil {
		return err
	}
	defer func() { _ = windows.CloseHandle(handle) }() // nothing was written
	return windows.SetFileInformationByHandle(
		handle, windows.FileRenameInfoEx, (*byte)(unsafe.Pointer(info)), uint32(unsafe.Sizeof(*info)))
}

// replaceInTwoSteps moves the old file aside, which FAT and network shares allow while it is open.
// It is the last resort, since for a moment the name leads nowhere.
func replaceInTwoSteps(from, to string) error {
	aside := temporaryName(filepath.Dir(to))
	switch err := os.Rename(to, aside); {
	case errors.Is(err, fs.ErrNotExist):
		return os.Rename(from, to)
	case err != nil:
		return err
	}
	if err := os.Rename(from, to); err != nil {
		if os.Rename(aside, to) != nil {
			return fmt.Errorf("the old file is now %s: %w", aside, withoutTempName(err))
		}
		return err
	}
	_ = os.Remove(aside) // it goes when its last reader closes it; the new file is in place either way
	return nil
}
