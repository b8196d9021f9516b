package batch

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
)

// Run calls work for several jobs at once, within the memory budget, and done for each result in the jobs' order.
// It goes on past a failure, a panic included, and returns an error only when ctx ends.
// A job with Err is not worked on.
func Run[R any](ctx context.Context, jobs []Job, progress texture.Progress,
	work func(context.Context, Job, texture.Progress) (R, error), done func(Job, R, error),
) error {
	type outcome struct {
		result R
		err    error
	}
	// Twice the cores, since each file also waits for the disk.
	budget, lanes := texture.MemoryBudget(), int64(2*runtime.GOMAXPROCS(0))
	memory, meter := semaphore.NewWeighted(budget), newMeter(jobs, progress)
	queue := make(chan chan outcome, 16*lanes)
	go func() {
		defer close(queue)
		for _, j := range jobs {
			share := min(max(j.Bytes, budget/lanes), budget)
			if ctx.Err() != nil || memory.Acquire(ctx, share) != nil {
				return
			}
			out := make(chan outcome, 1)
			queue <- out
			go func() {
				defer memory.Release(share)
				o, part := outcome{err: j.Err}, meter.part(j)
				if o.err == nil {
					o.result, o.err = panics.Value(func() (R, error) { return work(ctx, j, part) })
					o.err = namePanic(j, o.err)
				}
				part(1)
				out <- o
			}()
		}
	}()
	next := 0
	for out := range queue {
		if o := <-out; o.err == nil || ctx.Err() == nil {
			done(jobs[next], o.result, o.err)
		}
		next++
	}
	return ctx.Err()
}

// namePanic puts the job's file before a panic, since that knows nothing of files. Other errors name their own.
func namePanic(j Job, err error) error {
	var caught *panics.Error
	if errors.As(err, &caught) {
		return fmt.Errorf("%s: %w", j.Path, caught)
	}
	return err
}

// meter sums the progress of jobs, each by its size.
type meter struct {
	mu          sync.Mutex
	done, total float64
	report      texture.Progress
}

func weight(j Job) float64 {
	const perFile = 1 << 18
	return float64(j.Bytes + perFile)
}

func newMeter(jobs []Job, report texture.Progress) *meter {
	m := &meter{report: report}
	for _, j := range jobs {
		m.total += weight(j)
	}
	return m
}

func (m *meter) part(j Job) texture.Progress {
	var sofar float64
	return func(done float64) {
		m.mu.Lock()
		defer m.mu.Unlock()
		if done > sofar {
			m.done, sofar = m.done+(done-sofar)*weight(j), done
			m.report.Report(min(m.done/m.total, 1))
		}
	}
}
