// Package jobs keeps slow work off the UI goroutine, and brings its results back.
//
// A Queue is for work that must happen in order, such as a document's edits and saves. Each job has three parts:
// Prepare reads the state that it needs on the UI goroutine, its Work runs in the background, and the function that
// the Work returns stores the result on the UI goroutine again. The next job is prepared only after that, so it sees
// all that the last one did, and the state needs no lock.
//
// A LatestQuery is for work of which only the newest answer matters, such as the figures for what is on screen.
package jobs

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
)

// Kind says how a job gets on with the others in its queue.
type Kind uint8

// The kinds of job.
const (
	Ordinary      Kind = iota
	Forming            // follows the form: another that is added right behind it takes its place
	Previewing         // shows a preview: another that is added right behind it takes its place
	Uncancellable      // must end, such as a save; without a name it is housekeeping
	EditingTexels      // unlinks a texture from its pictures
	Unprompted         // nobody asked for it, so its owner discards the result if other work waits by then
)

// isTentative reports whether jobs of a kind only try settings out, so that only the latest matters.
func (k Kind) isTentative() bool { return k == Forming || k == Previewing }

// Work runs in the background, and returns what to do on the UI goroutine afterwards, even when it was cancelled.
type Work func(ctx context.Context, progress texture.Progress) (finish func())

// Job is one entry of a Queue.
type Job struct {
	Name    string // "" for one that the artist need not hear of
	Kind    Kind
	Prepare func() Work // called on the UI goroutine when its turn comes
}

// unnamedJob stands for a job without a name when that fails.
const unnamedJob = "Background work"

// isWork is false for housekeeping, which neither changes the document nor was asked for by the artist.
func (j Job) isWork() bool { return j.Kind != Uncancellable || j.Name != "" }

// Queue runs jobs one at a time, in order. It belongs to the UI goroutine.
type Queue struct {
	// Task is the running job, or nil unless that has a name.
	Task *Task

	post          func(func())
	changed       func()
	failed        func(what string, err error)
	jobs          []Job // the first is running
	cancelRunning context.CancelFunc
}

// NewQueue returns a queue that reaches the UI goroutine through post. It calls changed whenever a job has made
// progress or ended, and failed in place of the finish of a job that has panicked.
func NewQueue(post func(func()), changed func(), failed func(what string, err error)) *Queue {
	return &Queue{post: post, changed: changed, failed: failed}
}

// Add puts a job last, in place of a tentative one of its kind.
func (q *Queue) Add(j Job) {
	last := len(q.jobs) - 1
	if last >= 0 && j.Kind.isTentative() && q.jobs[last].Kind == j.Kind {
		if last == 0 {
			q.cancelRunning() // it stays first until it has ended
		} else {
			q.jobs = q.jobs[:last]
		}
	}
	q.jobs = append(q.jobs, j)
	if len(q.jobs) == 1 {
		q.startFirst()
	}
}

// Run adds a job that Cancel can stop.
func (q *Queue) Run(name string, work Work) {
	q.Add(Job{Name: name, Prepare: func() Work { return work }})
}

// Housekeep adds a job that neither shows nor can be cancelled. It runs do in the background, and afterwards then,
// which may be nil, on the UI goroutine.
func (q *Queue) Housekeep(do, then func()) {
	work := func(context.Context, texture.Progress) func() {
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
	q.Add(Job{Kind: Uncancellable, Prepare: func() Work { return work }})
}

// After calls a function on the UI goroutine once the jobs that are there now have ended.
func (q *Queue) After(then func()) { q.Housekeep(func() {}, then) }

// Idle reports whether no job is left.
func (q *Queue) Idle() bool { return len(q.jobs) == 0 }

// Settled reports whether no job is left but housekeeping.
func (q *Queue) Settled() bool { return !slices.ContainsFunc(q.jobs, Job.isWork) }

// Busy reports whether a job is left that does more than housekeeping or trying settings out.
func (q *Queue) Busy() bool {
	return slices.ContainsFunc(q.jobs, func(j Job) bool { return j.isWork() && !j.Kind.isTentative() })
}

// Waits reports whether a job of a kind waits behind the running one.
func (q *Queue) Waits(k Kind) bool {
	return slices.ContainsFunc(q.waiting(), func(j Job) bool { return j.Kind == k })
}

// WorkWaits reports whether more than housekeeping waits behind the running job.
func (q *Queue) WorkWaits() bool { return slices.ContainsFunc(q.waiting(), Job.isWork) }

// waiting returns the jobs that have not started.
func (q *Queue) waiting() []Job {
	if q.Idle() {
		return nil
	}
	return q.jobs[1:]
}

// Cancel stops all jobs but those that must end, such as a save.
func (q *Queue) Cancel() {
	q.drop(func(j Job) bool { return j.Kind != Uncancellable })
}

// CancelKind stops the jobs of one kind.
func (q *Queue) CancelKind(k Kind) {
	q.drop(func(j Job) bool { return j.Kind == k })
}

// drop removes the unwanted jobs that wait. A running one is cancelled, and its finish is still called.
func (q *Queue) drop(unwanted func(Job) bool) {
	if q.Idle() {
		return
	}
	if unwanted(q.jobs[0]) {
		q.cancelRunning()
	}
	kept := slices.DeleteFunc(q.waiting(), unwanted)
	q.jobs = append(q.jobs[:1], kept...)
}

// MakeOrdinary turns the jobs of a tentative kind into ordinary ones, so that no later job takes their place.
func (q *Queue) MakeOrdinary(k Kind) {
	for i := range q.jobs {
		if q.jobs[i].Kind == k {
			q.jobs[i].Kind = Ordinary
		}
	}
}

func (q *Queue) startFirst() {
	job := q.jobs[0]
	ctx, cancel := context.WithCancel(context.Background())
	q.cancelRunning = cancel
	task := &Task{Name: job.Name, Started: time.Now()}
	if job.Name != "" {
		q.Task = task
	}
	progress := q.progressOf(task)
	work := job.Prepare()
	go func() {
		var finish func()
		if err := panics.Run(func() { finish = work(ctx, progress) }); err != nil {
			finish = func() { q.failed(cmp.Or(job.Name, unnamedJob), err) }
		}
		q.post(func() {
			// The job is still first, and its context alive, so finish can tell whether it was cancelled.
			if finish != nil {
				finish()
			}
			cancel()
			q.advance()
		})
	}()
}

// advance removes the job that has ended, and starts the next.
func (q *Queue) advance() {
	q.Task = nil
	q.jobs = slices.Delete(q.jobs, 0, 1)
	if !q.Idle() {
		q.startFirst()
	}
	q.changed()
}
