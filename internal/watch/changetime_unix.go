//go:build unix

package watch

import "golang.org/x/sys/unix"

// changeTime moves even when a program replaces a file and keeps its size and time, as cp -p does.
func changeTime(path string) int64 {
	var status unix.Stat_t
	if unix.Stat(path, &status) != nil {
		return 0
	}
	return status.Ctim.Nano()
}
