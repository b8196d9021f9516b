package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

var spacing sync.Once

// SpaceCollections does for every garbage collection from now on what PostponeCollection does for the next.
// A batch holds little and leaves much garbage, so collections would come every few files, each over its whole list.
func SpaceCollections() {
	if os.Getenv("GOGC") == "" {
		spacing.Do(respaceAfterCollection)
	}
}

func respaceAfterCollection() {
	runtime.AddCleanup(new(*int), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		debug.SetGCPercent(percentFor(live[0].Value.Uint64()))
		respaceAfterCollection()
	}, struct{}{})
}

// percentFor returns the growth that takes a live heap to 36 MiB, or the usual one if that is more.
func percentFor(live uint64) int {
	const goal, usual = 36 << 20, 100
	const leastHeap = 4 << 20 // the runtime's, which it scales by the percentage too
	return max(int(100*goal/max(live, leastHeap))-100, usual)
}
