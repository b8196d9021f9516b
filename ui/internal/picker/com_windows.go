package picker

import (
	"fmt"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// object is a COM interface, which starts with its table of methods.
type object struct{ methods *[methodCount]uintptr }

// method is a place in such a table, in the order of shobjidl.h.
type method int

const (
	release method = 2

	dialogShow                method = 3
	dialogSetFileTypes        method = 4
	dialogSetOptions          method = 9
	dialogSetFolder           method = 12
	dialogSetFileName         method = 15
	dialogSetTitle            method = 17
	dialogGetResult           method = 20
	dialogSetDefaultExtension method = 22
	openDialogGetResults      method = 27

	itemGetDisplayName method = 5
	arrayGetCount      method = 7
	arrayGetItemAt     method = 8

	methodCount = 28
)

// hresult is a failure's code.
type hresult uint32

const errCancelled hresult = 0x800704c7

func (h hresult) Error() string { return fmt.Sprintf("HRESULT %#x", uint32(h)) }

func failure(result uintptr) error {
	if int32(result) < 0 {
		return hresult(result)
	}
	return nil
}

// call takes pointers that are converted to uintptr in the call's own arguments.
//
//go:uintptrescapes
func (o *object) call(m method, args ...uintptr) error {
	result, _, _ := syscall.SyscallN(o.methods[m], append([]uintptr{uintptr(unsafe.Pointer(o))}, args...)...)
	return failure(result)
}

func (o *object) setText(m method, text string) error {
	wide, err := windows.UTF16PtrFromString(text)
	if err != nil {
		return err
	}
	return o.call(m, uintptr(unsafe.Pointer(wide)))
}

func (o *object) release() { _ = o.call(release) } // it returns a count

var (
	coCreateInstance = windows.NewLazySystemDLL("ole32.dll").NewProc("CoCreateInstance")
	createShellItem  = windows.NewLazySystemDLL("shell32.dll").NewProc("SHCreateItemFromParsingName")
)

const (
	classOpenDialog = "{dc1c5a9c-e88a-4dde-a5a1-60f82a20aef7}"
	classSaveDialog = "{c0b4e2f3-ba21-4773-8dba-335ec946eb8b}"
	iFileOpenDialog = "{d57c7288-d4ad-4768-be02-9d969532d960}"
	iFileSaveDialog = "{84bccd23-5fde-4cdb-aea4-af64b83d78ab}"
	iShellItem      = "{43826d1e-e718-42ee-bc55-a1e261c37bfe}"
)

func guid(text string) *windows.GUID {
	id, _ := windows.GUIDFromString(text) // a wrong one names no class, which is reported
	return &id
}

func newObject(class, face string) (made *object, err error) {
	result, _, _ := coCreateInstance.Call(uintptr(unsafe.Pointer(guid(class))), 0, windows.CLSCTX_INPROC_SERVER,
		uintptr(unsafe.Pointer(guid(face))), uintptr(unsafe.Pointer(&made)))
	return made, failure(result)
}

// itemAt returns the IShellItem of a path.
func itemAt(path string) (item *object, err error) {
	wide, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	result, _, _ := createShellItem.Call(uintptr(unsafe.Pointer(wide)), 0,
		uintptr(unsafe.Pointer(guid(iShellItem))), uintptr(unsafe.Pointer(&item)))
	return item, failure(result)
}

// takePath returns the path of an IShellItem, and releases that.
func takePath(item *object) (string, error) {
	defer item.release()
	const fileSystemPath = 0x80058000 // SIGDN_FILESYSPATH
	var wide *uint16
	if err := item.call(itemGetDisplayName, fileSystemPath, uintptr(unsafe.Pointer(&wide))); err != nil {
		return "", err
	}
	defer windows.CoTaskMemFree(unsafe.Pointer(wide))
	return windows.UTF16PtrToString(wide), nil
}
