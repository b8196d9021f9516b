package picker

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"unsafe"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"golang.org/x/sys/windows"
)

// Windows' Common Item Dialog. Its owner takes no input while it is up, and stays behind it.

// FILEOPENDIALOGOPTIONS.
const (
	fosOverwritePrompt  = 0x2
	fosNoChangeDir      = 0x8
	fosPickFolders      = 0x20
	fosForceFileSystem  = 0x40
	fosAllowMultiSelect = 0x200
	fosPathMustExist    = 0x800
	fosFileMustExist    = 0x1000
)

func nativeHandle(w fyne.Window) (handle uintptr) {
	if native, ok := w.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			if window, ok := context.(driver.WindowsWindowContext); ok {
				handle = window.HWND
			}
		})
	}
	return handle
}

func systemDialog(owner uintptr, r Request) ([]string, error) {
	runtime.LockOSThread() // COM's objects belong to a thread
	defer runtime.UnlockOSThread()
	err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE)
	if err != nil && !errors.Is(err, windows.Errno(windows.S_FALSE)) { // which says that it was ready already
		return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
	}
	defer windows.CoUninitialize()
	paths, err := runDialog(owner, r)
	switch {
	case errors.Is(err, errCancelled):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("%w: %w", errNoSystemDialog, err)
	}
	return paths, nil
}

func runDialog(owner uintptr, r Request) ([]string, error) {
	class, face := classOpenDialog, iFileOpenDialog
	if r.Save {
		class, face = classSaveDialog, iFileSaveDialog
	}
	dialog, err := newObject(class, face)
	if err != nil {
		return nil, err
	}
	defer dialog.release()
	if err := configure(dialog, r); err != nil {
		return nil, err
	}
	if err := dialog.call(dialogShow, owner); err != nil {
		return nil, err
	}
	if r.Several {
		return results(dialog)
	}
	var item *object
	if err := dialog.call(dialogGetResult, uintptr(unsafe.Pointer(&item))); err != nil {
		return nil, err
	}
	path, err := takePath(item)
	return []string{path}, err
}

func configure(dialog *object, r Request) error {
	if folder, err := itemAt(r.Folder); err == nil {
		_ = dialog.call(dialogSetFolder, uintptr(unsafe.Pointer(folder))) // or it starts where it likes
		folder.release()
	}
	err := errors.Join(dialog.call(dialogSetOptions, dialogOptions(r)), dialog.setText(dialogSetTitle, r.Title))
	if r.Directory {
		return err
	}
	wide := windows.StringToUTF16Ptr
	filters := []struct{ name, patterns *uint16 }{
		{wide("Textures and pictures"), wide("*" + strings.Join(r.Endings, ";*"))},
		{wide("All files"), wide("*.*")},
	}
	err = errors.Join(err, dialog.call(dialogSetFileTypes, uintptr(len(filters)), uintptr(unsafe.Pointer(&filters[0]))))
	if !r.Save {
		return err
	}
	ending := strings.TrimPrefix(r.Endings[0], ".")
	err = errors.Join(err, dialog.setText(dialogSetFileName, r.Name))
	return errors.Join(err, dialog.setText(dialogSetDefaultExtension, ending))
}

func dialogOptions(r Request) uintptr {
	const always = fosNoChangeDir | fosForceFileSystem | fosPathMustExist
	switch {
	case r.Directory:
		return always | fosPickFolders
	case r.Save:
		return always | fosOverwritePrompt
	case r.Several:
		return always | fosFileMustExist | fosAllowMultiSelect
	}
	return always | fosFileMustExist
}

// results returns every path that was chosen in an open dialog.
func results(dialog *object) ([]string, error) {
	var items *object
	if err := dialog.call(openDialogGetResults, uintptr(unsafe.Pointer(&items))); err != nil {
		return nil, err
	}
	defer items.release()
	var count uint32
	if err := items.call(arrayGetCount, uintptr(unsafe.Pointer(&count))); err != nil {
		return nil, err
	}
	var paths []string
	for i := range uintptr(count) {
		var item *object
		if err := items.call(arrayGetItemAt, i, uintptr(unsafe.Pointer(&item))); err != nil {
			return nil, err
		}
		path, err := takePath(item)
		if err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}
