package memory

// hugePage is the size of one on x86-64, and on arm64 with the usual small pages.
const hugePage = 2 << 20

// Allocate returns zeros that are about to be written throughout. Many get huge pages where the system has those,
// since faulting small ones in can take longer than the work on them.
func Allocate(length int) []byte {
	data := make([]byte, length)
	if length >= 4*hugePage {
		adviseHugePages(data)
	}
	return data
}
