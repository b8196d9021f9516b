package clipboard

import (
	"errors"
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/texelier/texelier/internal/retry"
)

var (
	user32   = windows.NewLazySystemDLL("user32.dll")
	kernel32 = windows.NewLazySystemDLL("kernel32.dll")
	shell32  = windows.NewLazySystemDLL("shell32.dll")

	createWindowEx             = user32.NewProc("CreateWindowExW")
	destroyWindow              = user32.NewProc("DestroyWindow")
	openClipboard              = user32.NewProc("OpenClipboard")
	closeClipboard             = user32.NewProc("CloseClipboard")
	emptyClipboard             = user32.NewProc("EmptyClipboard")
	enumClipboardFormats       = user32.NewProc("EnumClipboardFormats")
	getClipboardData           = user32.NewProc("GetClipboardData")
	setClipboardData           = user32.NewProc("SetClipboardData")
	getClipboardSequenceNumber = user32.NewProc("GetClipboardSequenceNumber")
	registerClipboardFormat    = user32.NewProc("RegisterClipboardFormatW")
	globalAlloc                = kernel32.NewProc("GlobalAlloc")
	globalFree                 = kernel32.NewProc("GlobalFree")
	globalLock                 = kernel32.NewProc("GlobalLock")
	globalUnlock               = kernel32.NewProc("GlobalUnlock")
	globalSize                 = kernel32.NewProc("GlobalSize")
	moveMemory                 = kernel32.NewProc("RtlMoveMemory")
	dragQueryFile              = shell32.NewProc("DragQueryFileW")
)

// format is the number of a kind of content.
type format uintptr

const (
	cfDIB   format = 8
	cfHDROP format = 15
	cfDIBV5 format = 17
)

var errBusy = errors.New("another program is holding the clipboard; try again")

func formatNamed(name string) format {
	number, _, _ := registerClipboardFormat.Call(uintptr(unsafe.Pointer(windows.StringToUTF16Ptr(name))))
	return format(number)
}

func version() int64 {
	number, _, _ := getClipboardSequenceNumber.Call()
	return int64(uint32(number))
}

// board is the clipboard while it is open. No other program can use it meanwhile, so be quick.
type board struct{}

// withClipboard waits its turn, since programs that watch the clipboard open it after every change.
func withClipboard(use func(board) error) error {
	runtime.LockOSThread() // a thread opens it, not a process
	defer runtime.UnlockOSThread()
	// Writing needs an owner. The content outlives it.
	const messageOnly = ^uintptr(2) // HWND_MESSAGE
	class := windows.StringToUTF16Ptr("STATIC")
	owner, _, err := createWindowEx.Call(0, uintptr(unsafe.Pointer(class)), 0, 0, 0, 0, 0, 0, messageOnly, 0, 0, 0)
	if owner == 0 {
		return fmt.Errorf("cannot reach the clipboard: %w", err)
	}
	defer func() { _, _, _ = destroyWindow.Call(owner) }() // it is ours, and so cannot refuse
	err = retry.Briefly(func(err error) bool { return errors.Is(err, errBusy) }, func() error {
		if opened, _, _ := openClipboard.Call(owner); uint32(opened) == 0 {
			return errBusy
		}
		return nil
	})
	if err != nil {
		return err
	}
	defer func() { _, _, _ = closeClipboard.Call() }() // it fails only if it is not open
	return use(board{})
}

func (board) empty() error {
	if emptied, _, err := emptyClipboard.Call(); uint32(emptied) == 0 {
		return fmt.Errorf("cannot empty the clipboard: %w", err)
	}
	return nil
}

// set takes data that is not empty.
func (board) set(f format, data []byte) error {
	const moveable = 2 // GMEM_MOVEABLE
	memory, _, err := globalAlloc.Call(moveable, uintptr(len(data)))
	if memory == 0 {
		return fmt.Errorf("the clipboard has no room for %d bytes: %w", len(data), err)
	}
	address, _, _ := globalLock.Call(memory) // memory that was just given can be locked
	_, _, _ = moveMemory.Call(address, uintptr(unsafe.Pointer(&data[0])), uintptr(len(data)))
	_, _, _ = globalUnlock.Call(memory)
	if taken, _, err := setClipboardData.Call(uintptr(f), memory); taken == 0 {
		_, _, _ = globalFree.Call(memory)
		return fmt.Errorf("the clipboard did not take the picture: %w", err)
	}
	return nil
}

// get returns nil if there is nothing in a format. There may be more bytes than were set.
func (board) get(f format) []byte {
	memory, _, _ := getClipboardData.Call(uintptr(f))
	if memory == 0 {
		return nil
	}
	size, _, _ := globalSize.Call(memory)
	address, _, _ := globalLock.Call(memory)
	if size == 0 || address == 0 {
		return nil
	}
	data := make([]byte, size)
	_, _, _ = moveMemory.Call(uintptr(unsafe.Pointer(&data[0])), address, size)
	_, _, _ = globalUnlock.Call(memory)
	return data
}

// formats lists what is offered, in the order in which it was set.
func (board) formats() (all []format) {
	for last := format(0); ; {
		next, _, _ := enumClipboardFormats.Call(uintptr(last))
		last = format(uint32(next))
		if last == 0 {
			return all
		}
		all = append(all, last)
	}
}

// firstFile returns the path of the first file that was copied in Explorer, or "".
func (board) firstFile() string {
	files, _, _ := getClipboardData.Call(uintptr(cfHDROP))
	if files == 0 {
		return ""
	}
	path := make([]uint16, windows.MAX_LONG_PATH)
	_, _, _ = dragQueryFile.Call(files, 0, uintptr(unsafe.Pointer(&path[0])), uintptr(len(path)))
	return windows.UTF16ToString(path)
}
