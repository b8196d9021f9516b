package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// PostponeCollection lets the heap grow to about 40 MiB before the next garbage collection, so that a short command
// needs none. Later ones come as usual, and GOGC, if it is set, has the last word.
func PostponeCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const percent = 1000 // which also scales the least heap, of 4 MiB
	usual := debug.SetGCPercent(percent)
	// A pointer keeps the object out of the blocks that small ones share, which may live on.
	runtime.AddCleanup(new(*int), func(usual int) { debug.SetGCPercent(usual) }, usual)
}
