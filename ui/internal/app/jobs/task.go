package jobs

import (
	"sync/atomic"
	"time"

	"github.com/texelier/texelier/texture"
)

// Task is slow work in progress.
type Task struct {
	Name    string
	Done    float64 // from 0 to 1
	Started time.Time
}

// Left estimates the time to go; it is 0 while there is too little to go by.
func (t *Task) Left() time.Duration {
	const leastDone = 0.02
	spent := time.Since(t.Started)
	if t.Done < leastDone || spent < time.Second {
		return 0
	}
	return time.Duration(float64(spent) * (1 - t.Done) / t.Done).Round(time.Second)
}

// progressOf returns a function that any goroutine may call, however often. The UI goroutine hears only of a new
// percentage, and nothing of a quick job.
func (q *Queue) progressOf(task *Task) texture.Progress {
	const quick = 100 * time.Millisecond
	var reported atomic.Int32
	return func(done float64) {
		if time.Since(task.Started) <= quick {
			return
		}
		percent := int32(done * 100)
		previous := reported.Swap(percent)
		if percent == previous {
			return
		}
		q.post(func() {
			task.Done = done
			q.changed()
		})
	}
}
