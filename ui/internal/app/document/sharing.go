package document

import (
	"context"
	"slices"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Documents on one resource of Direct3D 9Ex. A change makes a new resource, as it does in any document, so the one
// that changed publishes its step and the handle, and the others take the step and open that handle.

// sharing is the documents that have one resource.
type sharing struct {
	members []*Document // the first is the one whose unsaved work it is
	step    Step        // as it was last published
	handle  d3d9.Handle // of its resource; 0 if that has none
}

const sharedChange = "Change in the Shared Texture"

// CanOpenShared reports whether the texture was created with a handle.
func (d *Document) CanOpenShared() bool {
	return d.Settings == d.Now().Form && d.Settings.Request.Shared && d.Verdict.Refusal == nil
}

// OpenShared calls opened with a second document on the same resource, after the work in progress.
func (d *Document) OpenShared(opened func(*Document)) {
	d.change("Sharing", jobs.Ordinary, func(c change) (history, error) {
		now := c.now()
		now.onDevice = true
		return c.replace(now), now.State.Texture.Own() // since the other may outlast this one's file
	}, func() {
		if d.closed || !d.Now().Form.Request.Shared {
			return
		}
		if d.sharing == nil {
			d.sharing = &sharing{members: []*Document{d}}
			d.publish()
		}
		second := newDocument(d.host)
		second.name = d.Name() + " (shared)"
		second.Settings = Settings{Request: d.Settings.Request, Content: Own}
		second.sharing = d.sharing
		d.sharing.members = append(d.sharing.members, second)
		second.follow()
		opened(second)
	})
}

// publish has the other documents take the current step. One that is not shared any more leaves them.
func (d *Document) publish() {
	s := d.sharing
	if s == nil {
		return
	}
	if !d.Now().Form.Request.Shared {
		d.leaveSharing()
		return
	}
	s.step = d.Now()
	s.handle = 0
	if d.live != nil {
		s.handle = d.live.Handle()
	}
	for _, other := range s.members {
		if other != d {
			other.follow()
		}
	}
}

// follow adds a job that takes what has been published last when its turn comes.
func (d *Document) follow() {
	d.Add(jobs.Job{Kind: jobs.Uncancellable, Prepare: func() jobs.Work {
		if d.sharing == nil {
			return func(context.Context, texture.Progress) func() { return func() {} }
		}
		after := d.history.withShared(d.sharing.step)
		handle := d.sharing.handle
		return func(ctx context.Context, _ texture.Progress) func() {
			r, err := d.openResource(ctx, after.now(), handle)
			return func() {
				if err != nil {
					d.fail("Opening the shared texture", jobs.Ordinary, err)
					return
				}
				d.history = after
				d.show(r)
				d.updateJournal()
			}
		}
	}})
}

// withShared returns the history with another document's texture and description as its current step.
func (h history) withShared(other Step) history {
	now := h.now()
	if sameState(now.State, other.State) && now.Form.Request == other.Form.Request {
		now.onDevice = other.onDevice
		return h.replace(now)
	}
	form := Settings{
		Request: other.Form.Request, Encoding: other.Form.Encoding, Content: Own,
		Color: other.Form.Color, Output: now.Form.Output,
	}
	return h.push(Step{Name: sharedChange, Form: form, State: other.State, onDevice: other.onDevice})
}

// openResource runs in the background. Where the handle has gone meanwhile, the step gets a resource of its own.
func (d *Document) openResource(ctx context.Context, s Step, handle d3d9.Handle) (resource, error) {
	live, err := panics.Value(func() (*creation.Live, error) {
		return creation.Open(d.host.GPU, s.Form.Request, s.State.Texture, handle)
	})
	if err != nil {
		return d.createResource(ctx, s)
	}
	return resourceOf(live), nil
}

func (d *Document) leaveSharing() {
	s := d.sharing
	if s == nil {
		return
	}
	d.sharing = nil
	s.members = slices.DeleteFunc(s.members, func(member *Document) bool { return member == d })
	for _, other := range s.members {
		other.updateJournal()
		other.notify()
	}
}

// borrows reports whether another open document answers for the texels.
func (d *Document) borrows() bool { return d.sharing != nil && d.sharing.members[0] != d }

// redrawn tells the views of every document on the resource that its texels have changed.
func (d *Document) redrawn() {
	if d.sharing == nil {
		d.Shown.Source.Revision++
		return
	}
	for _, member := range d.sharing.members {
		member.Shown.Source.Revision++
	}
}
