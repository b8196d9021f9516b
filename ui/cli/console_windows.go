package cli

import (
	"log"
	"os"
	"slices"

	"golang.org/x/sys/windows"
)

var kernel32 = windows.NewLazySystemDLL("kernel32.dll")

// inherited keeps the first streams from being closed, even by the garbage collector. FreeConsole may close their
// handles by number, and a handle that is closed twice can be another file's by the second time.
var inherited = []*os.File{os.Stdin, os.Stdout, os.Stderr}

// stream is one of the three standard streams.
type stream struct {
	file    **os.File
	id      uint32
	console string // the device that gives it the console
}

// unredirected returns the streams that go to no file and no pipe.
func unredirected() (streams []stream) {
	for _, s := range []stream{
		{&os.Stdin, windows.STD_INPUT_HANDLE, "CONIN$"},
		{&os.Stdout, windows.STD_OUTPUT_HANDLE, "CONOUT$"},
		{&os.Stderr, windows.STD_ERROR_HANDLE, "CONOUT$"},
	} {
		kind, err := windows.GetFileType(windows.Handle((*s.file).Fd()))
		if err != nil || kind != windows.FILE_TYPE_DISK && kind != windows.FILE_TYPE_PIPE {
			streams = append(streams, s)
		}
	}
	return streams
}

// connect leads a stream to a device, or leaves it as it is.
func (s stream) connect(device string) {
	f, err := os.OpenFile(device, os.O_RDWR, 0)
	if err != nil {
		return
	}
	old := *s.file
	*s.file = f
	_ = windows.SetStdHandle(s.id, windows.Handle(f.Fd())) // only a crash report goes by this
	log.SetOutput(os.Stderr)
	if !slices.Contains(inherited, old) {
		_ = old.Close() // a device has nothing to flush
	}
}

// attachConsole lets a program that opens no console of its own use the one that it was started from.
// Streams that go to a file or a pipe stay as they are.
func attachConsole() {
	const parentProcess = ^uint32(0)
	streams := unredirected()
	// It fails after a double click, and where there is a console already.
	attached, _, _ := kernel32.NewProc("AttachConsole").Call(uintptr(parentProcess))
	if attached == 0 {
		return
	}
	for _, s := range streams {
		s.connect(s.console)
	}
}

// leaveConsole keeps Ctrl+C in the console, and closing it, from ending the program with its work unsaved.
func leaveConsole() {
	for _, s := range unredirected() {
		s.connect(os.DevNull)
	}
	_, _, _ = kernel32.NewProc("FreeConsole").Call() // there may be none
}
