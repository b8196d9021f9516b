package jobs

import (
	"context"
	"time"

	"github.com/texelier/texelier/internal/panics"
)

// LatestQuery is the answer to the latest of a series of questions, found in the background.
// It belongs to the UI goroutine.
type LatestQuery[K comparable, V any] struct {
	// Value may be part of the answer while Done is false.
	Value V
	Err   error
	Done  bool

	key    K
	cancel context.CancelFunc
}

// Find works an answer out, and may pass on what it has so far.
type Find[V any] func(ctx context.Context, sofar func(V)) (V, error)

// Ask starts on a question unless it is the last one asked. post runs a function on the UI goroutine.
func (q *LatestQuery[K, V]) Ask(post func(func()), key K, find Find[V]) {
	if q.Has(key) {
		return
	}
	q.Stop()
	ctx, cancel := context.WithCancel(context.Background())
	q.key, q.cancel = key, cancel
	report := func(value V, err error, done bool) {
		post(func() {
			if ctx.Err() == nil { // checked here, where no newer question can race it
				q.Value, q.Err, q.Done = value, err, done
			}
		})
	}
	const debounce = 30 * time.Millisecond // a key that is held down asks faster than this
	time.AfterFunc(debounce, func() {
		if ctx.Err() == nil {
			sofar := func(value V) { report(value, nil, false) }
			value, err := panics.Value(func() (V, error) { return find(ctx, sofar) })
			report(value, err, true)
		}
	})
}

// Has reports whether a question is the last one asked.
func (q *LatestQuery[K, V]) Has(key K) bool { return q.cancel != nil && q.key == key }

// Stop forgets the question and its answer.
func (q *LatestQuery[K, V]) Stop() {
	if q.cancel != nil {
		q.cancel()
	}
	*q = LatestQuery[K, V]{}
}
