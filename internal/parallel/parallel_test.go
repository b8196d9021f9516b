package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/texelier/texelier/internal/parallel"
)

// onCores runs a test on the serial path and on the parallel one.
func onCores(t *testing.T, test func(t *testing.T, cores int)) {
	for _, cores := range []int{1, 4} {
		t.Run(fmt.Sprint(cores, " cores"), func(t *testing.T) {
			before := runtime.GOMAXPROCS(cores)
			defer runtime.GOMAXPROCS(before)
			synctest.Test(t, func(t *testing.T) { test(t, cores) })
		})
	}
}

func TestForVisitsEachIndexOnce(t *testing.T) {
	onCores(t, func(t *testing.T, _ int) {
		for _, count := range []int{-1, 0, 1, 3, 1000} {
			visits := make([]int, max(count, 0))
			err := parallel.For(t.Context(), count, func(i int) error {
				visits[i]++
				return nil
			})
			if err != nil || slices.ContainsFunc(visits, func(n int) bool { return n != 1 }) {
				t.Errorf("count %d: visits %v, %v", count, visits, err)
			}
		}
	})
}

func TestForStopsAtTheFirstError(t *testing.T) {
	onCores(t, func(t *testing.T, cores int) {
		broken := errors.New("broken")
		release := make(chan struct{})
		var calls atomic.Int64
		var err error
		go func() {
			err = parallel.For(t.Context(), 1000, func(i int) error {
				calls.Add(1)
				if i == 0 {
					return broken
				}
				<-release
				return nil
			})
		}()
		synctest.Wait() // index 0 has failed, and the other workers are held or gone
		close(release)
		synctest.Wait()
		if !errors.Is(err, broken) || calls.Load() > int64(cores) {
			t.Errorf("%v after %d calls", err, calls.Load())
		}
	})
}

func TestForStopsWhenCancelled(t *testing.T) {
	onCores(t, func(t *testing.T, cores int) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var calls atomic.Int64
		stop := sync.OnceFunc(cancel)
		err := parallel.For(ctx, 1000, func(int) error {
			calls.Add(1)
			stop()
			return nil
		})
		if !errors.Is(err, context.Canceled) || calls.Load() > int64(cores) {
			t.Errorf("%v after %d calls", err, calls.Load())
		}
	})
}

func TestForEachRunsAWorkerPerCoreAtOnce(t *testing.T) {
	onCores(t, func(t *testing.T, cores int) {
		var workers atomic.Int64
		var all sync.WaitGroup
		all.Add(cores)
		err := parallel.ForEach(t.Context(), 100, func() func(int) error {
			workers.Add(1)
			arrive := sync.OnceFunc(all.Done)
			return func(int) error {
				arrive()
				all.Wait() // synctest reports a deadlock unless every worker gets here
				return nil
			}
		})
		if err != nil || workers.Load() != int64(cores) {
			t.Errorf("%d workers, %v", workers.Load(), err)
		}
	})
}

func TestAPanicInAWorkerIsTheError(t *testing.T) {
	onCores(t, func(t *testing.T, _ int) {
		err := parallel.For(t.Context(), 100, func(i int) error {
			if i == 50 {
				panic("piece 50 is cursed")
			}
			return nil
		})
		if err == nil || !strings.Contains(err.Error(), "piece 50 is cursed") {
			t.Errorf("got %v", err)
		}
	})
}
