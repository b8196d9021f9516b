package memory

import "testing"

func TestOnlyASmallHeapGetsMoreRoomThanUsual(t *testing.T) {
	for live, want := range map[uint64]int{0: 800, 4 << 20: 800, 12 << 20: 200, 18 << 20: 100, 1 << 40: 100} {
		if got := percentFor(live); got != want {
			t.Errorf("%d bytes may grow by %d%%, want %d%%", live, got, want)
		}
	}
}
