package document

import "github.com/texelier/texelier/ui/internal/app/jobs"

// These have moved to package jobs.
type (
	// Queue is jobs.Queue.
	Queue = jobs.Queue
	// Task is jobs.Task.
	Task = jobs.Task
	// Work is jobs.Work.
	Work = jobs.Work
	// LatestQuery is jobs.LatestQuery.
	LatestQuery[K comparable, V any] = jobs.LatestQuery[K, V]
	// Find is jobs.Find.
	Find[V any] = jobs.Find[V]
)

// NewQueue is jobs.NewQueue.
func NewQueue(post func(func()), changed func(), failed func(what string, err error)) *Queue {
	return jobs.NewQueue(post, changed, failed)
}
