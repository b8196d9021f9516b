package memory

import "golang.org/x/sys/unix"

// installed returns the machine's memory, or 0 for unknown.
func installed() uint64 {
	total, _ := unix.SysctlUint64("hw.memsize")
	return total
}
