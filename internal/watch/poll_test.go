//go:build unix

package watch

import (
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestPollingNoticesEveryWayOfSaving(t *testing.T) { saveInEveryWay(t, poll) }

func TestPollingTellsOfAFolderOnceItRestsAndNotAfterStop(t *testing.T) {
	folder := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		var told atomic.Int32
		expect := func(want int32, when string) {
			if got := told.Load(); got != want {
				t.Errorf("%s, it has told of %d changes", when, got)
			}
		}
		grow := func() {
			for size := range 20 {
				if err := os.WriteFile(filepath.Join(folder, "a"), make([]byte, size), 0o644); err != nil {
					t.Error(err)
				}
				time.Sleep(pollInterval / 3)
			}
		}
		stop := poll([]string{folder}, func() { told.Add(1) })
		grow()
		expect(0, "while a file grows")
		time.Sleep(time.Minute)
		expect(1, "when it rests")
		stop()
		grow()
		time.Sleep(time.Minute)
		expect(1, "after stop")
	})
}
