package memory

import (
	"syscall"
	"unsafe"
)

// adviseHugePages marks those that lie wholly within data.
func adviseHugePages(data []byte) {
	before := -uintptr(unsafe.Pointer(&data[0])) % hugePage
	data = data[before:]
	_ = syscall.Madvise(data[:len(data)/hugePage*hugePage], syscall.MADV_HUGEPAGE) // a kernel may have none
}
