package memory

import "golang.org/x/sys/unix"

func installed() uint64 {
	total, _ := unix.SysctlUint64("hw.memsize")
	return total
}
