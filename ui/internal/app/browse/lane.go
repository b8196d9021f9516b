package browse

import (
	"context"
	"slices"
	"sync"
)

// lane does background work for what is in sight, in reading order. It is safe for concurrent use.
type lane struct {
	width int // how many tasks run at once

	mu      sync.Mutex
	waiting []task // by place
	running int
}

type task struct {
	place  int
	unseen func() error
	run    func()
}

// add has run called after all that waits at an earlier place, unless ctx ends first. run must not panic.
func (l *lane) add(ctx context.Context, place int, run func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.waiting = slices.DeleteFunc(l.waiting, task.cancelled)
	at, _ := slices.BinarySearchFunc(l.waiting, place, func(t task, place int) int { return t.place - place })
	l.waiting = slices.Insert(l.waiting, at, task{place: place, unseen: ctx.Err, run: run})
	if l.running < l.width {
		l.running++
		go l.work()
	}
}

func (t task) cancelled() bool { return t.unseen() != nil }

func (l *lane) work() {
	for run := l.next(); run != nil; run = l.next() {
		run()
	}
}

// next returns nil to a worker that is to end.
func (l *lane) next() func() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.waiting = slices.DeleteFunc(l.waiting, task.cancelled)
	if len(l.waiting) == 0 {
		l.running--
		return nil
	}
	first := l.waiting[0]
	l.waiting = slices.Delete(l.waiting, 0, 1)
	return first.run
}
