// Package parallel spreads numbered pieces of work over all cores.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/texelier/texelier/internal/panics"
)

// For calls work once for each index below count, in no fixed order, and returns when all calls have. It stops at
// the first error or when ctx ends. A panic in work is returned as an error.
func For(ctx context.Context, count int, work func(index int) error) error {
	return ForEach(ctx, count, func() func(int) error { return work })
}

// ForEach is For with a function made per worker, which may keep its own buffers.
func ForEach(ctx context.Context, count int, worker func() func(index int) error) error {
	// Workers take the next index as they come free, so uneven pieces keep every core busy.
	var taken atomic.Int64
	loop := func(ctx context.Context) error {
		work := worker()
		for {
			i := int(taken.Add(1)) - 1
			if i >= count {
				return nil
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := work(i); err != nil {
				return err
			}
		}
	}
	workers := min(count, runtime.GOMAXPROCS(0))
	if workers <= 1 {
		return panics.Catch(func() error { return loop(ctx) })
	}
	group, ctx := errgroup.WithContext(ctx)
	for range workers {
		group.Go(func() error {
			return panics.Catch(func() error { return loop(ctx) })
		})
	}
	return group.Wait()
}
