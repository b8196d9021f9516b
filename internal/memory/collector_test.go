package memory

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func gcPercent() uint64 {
	samples := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}

func TestOnlyOneCollectionIsPostponed(t *testing.T) {
	t.Setenv("GOGC", "")
	runtime.GC() // so that none is under way
	usual := gcPercent()
	PostponeCollection()
	if gcPercent() == usual {
		t.Fatal("nothing is postponed")
	}
	runtime.GC()
	for start := time.Now(); gcPercent() != usual; time.Sleep(time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("the usual setting does not come back")
		}
	}
}
