package cli

import (
	"os"

	"golang.org/x/sys/windows"
)

// attachConsole lets a program that opens no console of its own use the one that it was started from.
// Streams that go to a file or a pipe stay as they are.
func attachConsole() {
	const parentProcess = ^uint32(0)
	streams := map[**os.File]string{&os.Stdin: "CONIN$", &os.Stdout: "CONOUT$", &os.Stderr: "CONOUT$"}
	for stream := range streams {
		kind, err := windows.GetFileType(windows.Handle((*stream).Fd()))
		if err == nil && (kind == windows.FILE_TYPE_DISK || kind == windows.FILE_TYPE_PIPE) {
			delete(streams, stream)
		}
	}
	// It fails after a double click, and where there is a console already.
	attach := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole")
	attached, _, _ := attach.Call(uintptr(parentProcess))
	if attached == 0 {
		return
	}
	for stream, name := range streams {
		if console, err := os.OpenFile(name, os.O_RDWR, 0); err == nil {
			*stream = console
		}
	}
}
