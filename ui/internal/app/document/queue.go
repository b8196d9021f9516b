package document

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
)

// Task is slow work in progress.
type Task struct {
	Name    string
	Done    float64
	Started time.Time
}

// Left estimates the time to go; it is 0 while there is too little to go by.
func (t *Task) Left() time.Duration {
	spent := time.Since(t.Started)
	if t.Done < 0.02 || spent < time.Second {
		return 0
	}
	return time.Duration(float64(spent) * (1 - t.Done) / t.Done).Round(time.Second)
}

type jobKind uint8

const (
	ordinary      jobKind = iota
	forming               // the next change of the form takes its place
	previewing            // the next preview takes its place
	uncancellable         // is never cancelled
	editingTexels         // unlinks the texture from its pictures
	unprompted            // nobody asked for it, so it gives way to any job that is added while it runs
)

// Work runs in the background, and returns what to do on the UI goroutine afterwards, even when it was cancelled.
type Work func(ctx context.Context, progress texture.Progress) (finish func())

// unnamedJob stands for a job without a name when that fails.
const unnamedJob = "Background work"

type job struct {
	name    string // "" for one that the artist need not hear of
	kind    jobKind
	prepare func() Work // called on the UI goroutine when its turn comes
}

// Queue runs jobs one at a time, in order. It belongs to the UI goroutine.
type Queue struct {
	Task *Task

	post    func(func())
	changed func()
	failed  func(what string, err error)
	jobs    []job // the first is running
	cancel  context.CancelFunc
}

// NewQueue returns a queue that calls changed whenever a job has made progress or ended,
// and failed in place of the finish of a job that has panicked.
func NewQueue(post func(func()), changed func(), failed func(what string, err error)) *Queue {
	return &Queue{post: post, changed: changed, failed: failed}
}

// Run adds a job that Cancel can stop.
func (q *Queue) Run(name string, work Work) { q.add(job{name, ordinary, func() Work { return work }}) }

// Idle reports whether no job is left.
func (q *Queue) Idle() bool { return len(q.jobs) == 0 }

// Busy reports whether a job is left that does more than try settings out.
func (q *Queue) Busy() bool {
	return slices.ContainsFunc(q.jobs, func(j job) bool {
		return j.kind != forming && j.kind != previewing && j.isWork()
	})
}

// Settled reports whether no job is left but housekeeping.
func (q *Queue) Settled() bool { return !slices.ContainsFunc(q.jobs, job.isWork) }

// isWork is false for housekeeping, which neither changes the document nor was asked for by the artist.
func (j job) isWork() bool { return j.kind != uncancellable || j.name != "" }

// workWaits reports whether more than housekeeping waits behind the running job.
func (q *Queue) workWaits() bool {
	return len(q.jobs) > 1 && slices.ContainsFunc(q.jobs[1:], job.isWork)
}

// Cancel stops all jobs but those that must end, such as a save.
func (q *Queue) Cancel() { q.drop(func(j job) bool { return j.kind != uncancellable }) }

func (q *Queue) drop(unwanted func(job) bool) {
	if len(q.jobs) == 0 {
		return
	}
	if unwanted(q.jobs[0]) {
		q.cancel()
	}
	q.jobs = append(q.jobs[:1], slices.DeleteFunc(q.jobs[1:], unwanted)...)
}

func (q *Queue) waits(k jobKind) bool {
	return len(q.jobs) > 1 && slices.ContainsFunc(q.jobs[1:], func(j job) bool { return j.kind == k })
}

func (q *Queue) add(j job) {
	if last := len(q.jobs) - 1; last >= 0 && j.kind == q.jobs[last].kind && (j.kind == forming || j.kind == previewing) {
		if last == 0 {
			q.cancel()
		} else {
			q.jobs = q.jobs[:last]
		}
	}
	if q.jobs = append(q.jobs, j); len(q.jobs) == 1 {
		q.start()
	}
}

func (q *Queue) start() {
	ctx, cancel := context.WithCancel(context.Background())
	task := &Task{Name: q.jobs[0].name, Started: time.Now()}
	if q.cancel = cancel; task.Name != "" {
		q.Task = task
	}
	var percent atomic.Int32
	progress := func(done float64) {
		if now := int32(done * 100); time.Since(task.Started) > 100*time.Millisecond && percent.Swap(now) != now {
			q.post(func() { task.Done = done; q.changed() })
		}
	}
	work := q.jobs[0].prepare()
	go func() {
		var finish func()
		if err := panics.Run(func() { finish = work(ctx, progress) }); err != nil {
			finish = func() { q.failed(cmp.Or(task.Name, unnamedJob), err) }
		}
		q.post(func() {
			if finish != nil {
				finish()
			}
			cancel()
			if q.Task, q.jobs = nil, slices.Delete(q.jobs, 0, 1); len(q.jobs) > 0 {
				q.start()
			}
			q.changed()
		})
	}()
}

// quietly runs a function in the background when its turn comes, whatever is cancelled, and then another on the UI goroutine.
func (q *Queue) quietly(do, then func()) {
	q.add(job{kind: uncancellable, prepare: func() Work {
		return func(context.Context, texture.Progress) func() {
			err := panics.Run(do)
			return func() {
				if err != nil {
					q.failed(unnamedJob, err)
				}
				if then != nil { // even after a panic: closing the window waits for it
					then()
				}
			}
		}
	}})
}

// After calls a function on the UI goroutine once the jobs that are there now have ended.
func (q *Queue) After(then func()) { q.quietly(func() {}, then) }
