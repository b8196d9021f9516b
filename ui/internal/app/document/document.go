// Package document is the state behind the window's tabs, without widgets.
//
// A Document belongs to the UI goroutine. Its history is a list of steps that never change, so its slow work can
// run elsewhere without locks: in order, each job from the step that the last one left, reporting back through
// Host.Post. A method that changes the texture therefore only adds a job, and Host.Changed tells when to look again.
//
// Three things may differ for a while: Settings is what the form asks for, Now is the step that has been made, and
// Shown is what is on screen. Start with change.go, which leads from one to the next.
package document

import (
	"path/filepath"

	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/jobs"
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
	*jobs.Queue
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

	host         Host
	history      history
	answer       edit.Origin       // what Answer said; Loaded before that
	preview      *Step             // filled in when the preview's job ends
	afterPreview []func()          // reactions to the disk that wait for the preview to end
	builder      assemble.Builder  // only jobs use it
	journal      *recovery.Journal // nil when the host keeps nothing
	live         *creation.Live    // nil while the views draw from the bytes
	sharing      *sharing          // nil unless a second texture has been opened on the resource
	animating    bool              // a frame is under way
	closed       bool
}

func newDocument(host Host) *Document {
	d := &Document{host: host}
	d.Queue = jobs.NewQueue(host.Post, d.notify, host.Failed)
	if host.Recovery != "" {
		d.journal = host.Recovery.Start(func(err error) {
			host.Post(func() { d.journalFailed(err) })
		})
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

// ShowsRefused reports whether the picture is a texture that the form describes and the device refuses,
// such as an opened file.
func (d *Document) ShowsRefused() bool {
	return d.Verdict.Refusal != nil && d.Shown.Texture != nil && d.Now().Form.Request == d.Settings.Request
}

// Cancel stops the work in progress, and takes the form back to the texture that shows.
func (d *Document) Cancel() {
	d.Queue.Cancel()
	d.endPreview()
	if d.live == nil {
		d.showBytes(d.Now())
	}
	d.syncForm()
	d.notify()
}

// Close lets a save end, frees the resource, the files and the journal, and then calls done.
func (d *Document) Close(done func()) {
	d.Queue.Cancel()
	d.closed = true
	d.leaveSharing()
	d.rewatch()
	d.After(func() {
		d.release(d.live)
		d.closeFiles()
		d.Housekeep(func() {
			if d.journal != nil {
				_ = d.journal.Close() // what is left is offered once more
			}
		}, done)
	})
}

// Closed reports whether Close has been called.
func (d *Document) Closed() bool { return d.closed }
