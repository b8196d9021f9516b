package document

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Every change of a document, be it the form, an edit, an undo or a reload, is a job that leads from one history to
// the next. In the background it works the new history out, and has the device make a resource of its step. Back on
// the UI goroutine both are put in place together, so a job that fails or is cancelled leaves the history as it was.

// change is what a job starts from.
type change struct {
	history
	ctx      context.Context
	progress texture.Progress
	unsaved  bool // the current step has work that no file holds
}

// changeFunc works the next history out. It runs in the background.
type changeFunc func(change) (history, error)

// errGaveWay ends an unprompted job that the artist has added another behind.
var errGaveWay = fmt.Errorf("%w: other work came first", context.Canceled)

// change adds a job that leads to another history, and shows its step. then is called once that has succeeded.
func (d *Document) change(name string, k jobs.Kind, next changeFunc, then func()) {
	d.tryChange(name, k, next, func(err error) {
		if err == nil && then != nil {
			then()
		}
	})
}

// tryChange is change with a function that also hears why a job that ran has changed nothing.
func (d *Document) tryChange(name string, k jobs.Kind, next changeFunc, ended func(error)) {
	d.endPreview()
	d.Add(jobs.Job{Name: name, Kind: k, Prepare: func() jobs.Work {
		from := change{history: d.history, unsaved: d.Dirty()}
		return func(ctx context.Context, progress texture.Progress) func() {
			from.ctx, from.progress = ctx, progress
			after, err := panics.Value(func() (history, error) { return next(from) })
			var r resource
			if err == nil {
				r, err = d.createResource(ctx, after.now())
			}
			return func() {
				if k == jobs.Unprompted && d.WorkWaits() {
					err = errGaveWay
				}
				err = cmp.Or(ctx.Err(), err)
				if err != nil {
					d.release(r.live)
					d.fail(name, k, err)
					ended(err)
					return
				}
				d.history = after
				d.show(r)
				d.publish()
				ended(nil)
				d.updateJournal()
			}
		}
	}})
}

// fail reports a job's error: beside the form if the form asked for it, and otherwise to the host.
func (d *Document) fail(what string, k jobs.Kind, err error) {
	verdict, refused := creation.Refused(err)
	switch {
	case errors.Is(err, context.Canceled):
	case k == jobs.Forming && refused:
		d.Verdict = verdict
	case k == jobs.Forming:
		d.Failure = err
	default:
		d.host.Failed(what, err)
	}
	if k != jobs.Forming {
		d.syncForm()
	}
	if d.live == nil {
		d.showBytes(d.Now()) // in place of any stroke or preview
	}
}

// show puts the current step on screen, from its resource if it has one.
func (d *Document) show(r resource) {
	d.showBytes(d.Now())
	d.live = r.live
	d.Loss = nil
	d.syncForm()
	if r.live == nil {
		return
	}
	d.Shown.Label = r.preview.Label
	d.Shown.Animation = r.animation
	d.Shown.Source = view.Source{Resource: r.preview.Resource, Texture: r.preview.Copy}
	if d.Settings == d.Now().Form {
		d.Verdict = r.verdict
	}
}

// showBytes has the views upload what they need of a step's texture.
func (d *Document) showBytes(s Step) {
	d.release(d.live)
	d.live = nil
	d.Shown = Shown{Texture: s.State.Texture, Source: view.Source{Texture: asViewed(s)}}
}

// asViewed returns a step's texture, a typeless one in the format that the form views it as.
func asViewed(s Step) *texture.Texture {
	t := s.State.Texture
	if t == nil {
		return nil
	}
	stored, viewed := t.Desc().Format, s.Form.Request.Viewed()
	if !stored.Typeless() || viewed.Family() != stored || viewed == stored.DefaultView() {
		return t
	}
	relabelled, _ := t.Relabelled(viewed, t.Meta) // a family has one block size
	return relabelled
}

// syncForm takes the form back to the current step, unless a change of it is still to come.
func (d *Document) syncForm() {
	if !d.Waits(jobs.Forming) && d.Now().State.Texture != nil {
		d.Settings = d.Now().Form
		d.Failure = nil
		d.Verdict = creation.CheckMemory(d.Settings.Request, d.host.GPU.Limits())
		if d.Waits(jobs.EditingTexels) {
			d.Settings.Content = Own // or the next change of the form would fill the texture anew, over that edit
		}
	}
	d.rewatch()
}
