package safefile

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback has the system begin to put part of a file on the disk, so that a later Sync has less to wait for.
// That Sync still reports every error.
func startWriteback(f *os.File, offset, length int64) {
	start := func(fd uintptr) { _ = unix.SyncFileRange(int(fd), offset, length, unix.SYNC_FILE_RANGE_WRITE) }
	if raw, err := f.SyscallConn(); err == nil {
		_ = raw.Control(start)
	}
}
