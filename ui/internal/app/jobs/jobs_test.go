package jobs

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/texture"
)

// loop plays the UI goroutine, and notes how each job ended.
type loop struct {
	*Queue
	posts chan func()
	ended []string
}

func newLoop() *loop {
	l := &loop{posts: make(chan func(), 16)}
	l.Queue = NewQueue(l.post, func() {}, func(what string, _ error) { l.note(what + " failed") })
	return l
}

func (l *loop) post(f func()) { l.posts <- f }

func (l *loop) note(event string) { l.ended = append(l.ended, event) }

func (l *loop) until(holds func() bool) {
	for !holds() {
		run := <-l.posts
		run()
	}
}

func (l *loop) add(name string, k Kind) {
	work := func(ctx context.Context, _ texture.Progress) func() {
		return func() {
			if ctx.Err() != nil {
				l.note(name + " cancelled")
			} else {
				l.note(name)
			}
		}
	}
	l.Add(Job{Name: name, Kind: k, Prepare: func() Work { return work }})
}

func (l *loop) expect(t *testing.T, want ...string) {
	t.Helper()
	l.until(l.Idle)
	if !slices.Equal(l.ended, want) {
		t.Errorf("the jobs ended as %q, want %q", l.ended, want)
	}
}

func TestOnlyTheLastOfARunOfTentativeJobsCounts(t *testing.T) {
	l := newLoop()
	l.add("running", Forming)
	l.add("waiting", Forming)
	l.add("latest", Forming)
	l.add("kept", Previewing)
	l.MakeOrdinary(Previewing)
	l.add("next", Previewing)
	l.expect(t, "running cancelled", "latest", "kept", "next")
}

func TestCancelSparesWhatMustEnd(t *testing.T) {
	l := newLoop()
	l.add("running", Ordinary)
	l.add("waiting", Ordinary)
	l.add("save", Uncancellable)
	l.After(func() { l.note("after") })
	l.Cancel()
	l.expect(t, "running cancelled", "save", "after")
}

func TestHousekeepingThatPanicsFailsAndGoesOn(t *testing.T) {
	l := newLoop()
	l.Housekeep(func() { panic("broken") }, func() { l.note("then") })
	if !l.Settled() || l.Task != nil {
		t.Error("housekeeping counts as work")
	}
	l.expect(t, unnamedJob+" failed", "then")
}

func TestAQueryThatPanicsEndsWithAnError(t *testing.T) {
	l := newLoop()
	var q LatestQuery[int, int]
	q.Ask(l.post, 1, func(context.Context, func(int)) (int, error) { panic("broken") })
	l.until(func() bool { return q.Done })
	if q.Err == nil || !strings.Contains(q.Err.Error(), "broken") {
		t.Errorf("the error is %v", q.Err)
	}
}
