// Package document is the state behind the window's tabs, without widgets.
//
// A Document belongs to the UI goroutine. Its slow work runs in order on other
// goroutines, each job from the step that the last one left, and reports back through Host.Post.
package document

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// Host is what documents need from the window.
type Host struct {
	GPU      device.GPU
	Watcher  *watch.Watcher
	Recovery recovery.Store // "" keeps nothing
	Post     func(func())   // runs a function on the UI goroutine, in order

	// These are called there.
	Changed func(*Document)
	Failed  func(what string, err error)
}

// Shown is what the views have: the current step, or a stroke or a preview on top of it.
type Shown struct {
	Texture   *texture.Texture // the artist's; nothing that happens to the device touches it
	Source    view.Source      // empty after a lost device took the resource
	Label     string           // how the source differs from the texture
	Animation creation.Animation
}

// Document is one tab.
type Document struct {
	*Queue
	Settings Settings         // as the form has them, which may be ahead of the step or refused
	Verdict  creation.Verdict // on Settings
	Failure  error            // why accepted settings gave no texture
	Shown    Shown
	Loss     *creation.Loss // what the last simulated loss did, until the next change
	// Previewing lasts from Preview until it is kept or dropped, or any other change is asked for.
	Previewing     bool
	PreviewFailure error
	// Asking is set by an edit above loaded levels, for Answer.
	Asking bool
	onDisk
	hearing

	host     Host
	history  history
	answer   edit.Origin
	preview  *Step
	putOff   []func()         // until the preview ends
	builder  assemble.Builder // only jobs use it
	journal  *recovery.Journal
	live     *creation.Live
	stepping bool
	closed   bool
}

func newDocument(host Host) *Document {
	d := &Document{host: host}
	d.Queue = NewQueue(host.Post, d.notify, host.Failed)
	if host.Recovery != "" {
		d.journal = host.Recovery.Start(func(err error) { host.Post(func() { d.unkept(err) }) })
	}
	return d
}

func (d *Document) notify() {
	if !d.closed {
		d.host.Changed(d)
	}
}

// New starts a texture from a description. name is for its tab until it is saved.
func New(host Host, name string, s Settings) *Document {
	d := newDocument(host)
	d.name = name
	d.Apply(s)
	return d
}

// Name returns the tab's title.
func (d *Document) Name() string {
	if d.Path == "" {
		return d.name
	}
	return filepath.Base(d.Path)
}

// Now returns the current step. Its texture is nil until the first has been made.
func (d *Document) Now() Step { return d.history.now() }

// ShowsRefused reports whether the picture is a texture that the form describes and the device refuses, such as an opened file.
func (d *Document) ShowsRefused() bool {
	return d.Verdict.Refusal != nil && d.Shown.Texture != nil && d.Now().Form.Request == d.Settings.Request
}

// change is what a job starts from.
type change struct {
	history
	ctx      context.Context
	progress texture.Progress
	unsaved  bool // the current step has work that no file holds
}

// made is what a Live says of itself, taken on the goroutine that may ask.
type made struct {
	live      *creation.Live
	verdict   creation.Verdict
	preview   creation.Preview
	animation creation.Animation
}

// errGaveWay ends an unprompted job that the artist has added another behind.
var errGaveWay = fmt.Errorf("%w: other work came first", context.Canceled)

// change adds a job that leads to another history, and shows its step. then is called once that has succeeded.
func (d *Document) change(name string, k jobKind, next func(change) (history, error), then func()) {
	d.tryChange(name, k, next, func(err error) {
		if err == nil && then != nil {
			then()
		}
	})
}

// tryChange is change with a function that also hears why a job that ran has changed nothing.
func (d *Document) tryChange(name string, k jobKind, next func(change) (history, error), ended func(error)) {
	d.dropPreview()
	d.add(job{name, k, func() Work {
		from := change{history: d.history, unsaved: d.Dirty()}
		return func(ctx context.Context, progress texture.Progress) func() {
			from.ctx, from.progress = ctx, progress
			after, err := panics.Value(func() (history, error) { return next(from) })
			var m made
			if err == nil {
				m, err = d.create(ctx, after.now())
			}
			return func() {
				if k == unprompted && d.workWaits() {
					err = errGaveWay
				}
				err = cmp.Or(ctx.Err(), err)
				if err != nil {
					d.release(m.live)
					d.fail(name, k, err)
					ended(err)
					return
				}
				d.history = after
				d.show(m)
				ended(nil)
				d.updateJournal()
			}
		}
	}})
}

func (d *Document) create(ctx context.Context, s Step) (made, error) {
	if !s.onDevice {
		return made{}, nil
	}
	live, err := panics.Value(func() (*creation.Live, error) {
		return creation.Create(ctx, d.host.GPU, s.Form.Request, s.State.Texture)
	})
	if err != nil {
		return made{}, err
	}
	return made{live, live.Verdict(), live.Preview(), live.Animation()}, nil
}

func (d *Document) fail(what string, k jobKind, err error) {
	verdict, refused := creation.Refused(err)
	switch {
	case errors.Is(err, context.Canceled):
	case k == forming && refused:
		d.Verdict = verdict
	case k == forming:
		d.Failure = err
	default:
		d.host.Failed(what, err)
	}
	if k != forming {
		d.sync()
	}
	if d.live == nil {
		d.showBytes(d.Now())
	}
}

// show puts the current step on screen.
func (d *Document) show(m made) {
	d.showBytes(d.Now())
	d.live, d.Loss = m.live, nil
	if d.sync(); m.live == nil {
		return
	}
	d.Shown.Label, d.Shown.Animation = m.preview.Label, m.animation
	d.Shown.Source = view.Source{Resource: m.preview.Resource, Texture: m.preview.Copy}
	if d.Settings == d.Now().Form {
		d.Verdict = m.verdict
	}
}

// showBytes has the views upload what they need of a step's texture.
func (d *Document) showBytes(s Step) {
	t := s.State.Texture
	d.release(d.live)
	d.live, d.Shown = nil, Shown{Texture: t, Source: view.Source{Texture: t}}
	if viewed := s.Form.Request.Viewed(); t != nil && t.Desc().Format.Typeless() && viewed.Family() == t.Desc().Format && viewed != t.Desc().Format.DefaultView() {
		d.Shown.Source.Texture, _ = t.Relabelled(viewed, t.Meta) // a family has one block size
	}
}

// sync takes the form back to the current step, unless a change of it is still to come.
func (d *Document) sync() {
	if !d.waits(forming) && d.Now().State.Texture != nil {
		d.Settings, d.Failure = d.Now().Form, nil
		d.Verdict = creation.CheckMemory(d.Settings.Request, d.host.GPU.Limits())
		if d.waits(editingTexels) {
			d.Settings.Content = Own // or the next change of the form would fill the texture anew, over that edit
		}
	}
	d.rewatch()
}

func (d *Document) release(live *creation.Live) {
	if live != nil {
		d.quietly(live.Release, nil)
	}
}

// Cancel stops the work in progress, and takes the form back to the texture that shows.
func (d *Document) Cancel() {
	d.Queue.Cancel()
	d.dropPreview()
	if d.live == nil {
		d.showBytes(d.Now())
	}
	d.sync()
	d.notify()
}

// CanLoseDevice reports whether the form describes a texture that a device has made, or would make.
func (d *Document) CanLoseDevice() bool {
	return d.Verdict.Refusal == nil && d.Failure == nil && d.Shown.Texture != nil
}

// LoseDevice has the device lost and reset, and shows what is left of the resource.
func (d *Document) LoseDevice() {
	d.dropPreview()
	d.add(job{"Creating", ordinary, func() Work {
		step := d.Now()
		step.onDevice = true
		return func(ctx context.Context, _ texture.Progress) func() {
			// On a device of its own, so that the view never draws from a resource that is going away.
			m, err := d.create(ctx, step)
			var loss creation.Loss
			if err == nil {
				loss, err = panics.Value(m.live.LoseDevice)
				m.preview, m.animation = m.live.Preview(), m.live.Animation()
			}
			return func() {
				if err != nil {
					d.release(m.live)
					d.fail("Simulating a lost device", ordinary, err)
					return
				}
				d.show(m)
				d.Loss = &loss
			}
		}
	}})
}

// Recreate makes the resource anew from the document.
func (d *Document) Recreate() { d.travel("Creating", 0) }

// Animate moves the scene or the stream to a time. It does nothing while the last step is under way.
func (d *Document) Animate(seconds float64) {
	if d.live == nil || d.stepping || d.Shown.Animation == creation.NoAnimation {
		return
	}
	d.stepping = true
	d.add(job{kind: uncancellable, prepare: func() Work {
		live := d.live
		return func(context.Context, texture.Progress) func() {
			var err error
			if live != nil {
				err = panics.Catch(func() error { return live.Animate(seconds) })
			}
			return func() {
				if d.stepping = false; err != nil {
					d.Failure, d.Shown.Animation = err, creation.NoAnimation
				}
				d.Shown.Source.Revision++
			}
		}
	}})
}

// Close lets a save end, frees the resource, the files and the journal, and then calls done.
func (d *Document) Close(done func()) {
	d.Queue.Cancel()
	d.closed = true
	d.rewatch()
	d.After(func() {
		d.release(d.live)
		d.closeFiles()
		d.quietly(func() {
			if d.journal != nil {
				_ = d.journal.Close() // what is left is offered once more
			}
		}, done)
	})
}
