// Package workspace is the state behind the window's tabs, without widgets.
//
// A Document belongs to the UI goroutine. Its slow work runs in order on other
// goroutines, and reports back through Host.Post; a newer change cancels the last.
package workspace

import (
	"context"
	"path/filepath"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/creation"
	"github.com/texelier/texelier/internal/fill"
	"github.com/texelier/texelier/internal/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/file/dds"
)

// Host is what documents need from the window.
type Host struct {
	GPU     device.GPU
	Post    func(func())    // runs a function on the UI goroutine, in order
	Changed func(*Document) // called there whenever there is something new to show
}

// Settings is what the form says.
type Settings struct {
	Request creation.Request
	Fill    fill.Fill
	// PictureName is the file that Fill.Picture came from.
	PictureName string
}

// Shown is the last texture that could be made.
type Shown struct {
	Settings
	Texture   *texture.Texture // the artist's document; nothing that happens to the device touches it
	Source    view.Source      // empty after a lost device took the resource
	Label     string           // how the preview differs from the document
	Notes     []string
	Animation creation.Animation
}

// Task is slow work in progress.
type Task struct {
	Name string
	Done float64
}

// Document is one tab.
type Document struct {
	Path     string           // where it was opened from or last saved; "" before that
	File     *texture.Texture // as opened; nil for a new texture
	Settings Settings
	Verdict  creation.Verdict // on Settings
	Failure  error            // why an accepted description could not be made
	Shown    Shown
	Task     *Task
	Loss     *creation.Loss // what the last simulated loss did, until the next change

	host       Host
	openedFrom string
	cancel     context.CancelFunc
	last       chan struct{} // closed when the latest background step is over
	live       *creation.Live
	stepping   bool
	closed     bool
}

func newDocument(host Host) *Document {
	last := make(chan struct{})
	close(last)
	return &Document{host: host, cancel: func() {}, last: last}
}

// New starts a texture from a description.
func New(host Host, s Settings) *Document {
	d := newDocument(host)
	d.Apply(s)
	return d
}

// Opened shows a file as it is, whatever a device would say of it, and takes over closing it.
func Opened(host Host, path string, t *texture.Texture) *Document {
	d := newDocument(host)
	d.Path, d.openedFrom, d.File = path, path, t
	d.Settings = Settings{
		Request:     creation.Describe(t.Desc(), dds.HeaderOf(t) == dds.HeaderDX10),
		Fill:        fill.Fill{Kind: fill.Picture, Picture: t, Color: DefaultColor},
		PictureName: filepath.Base(path),
	}
	d.Verdict = creation.CheckMemory(d.Settings.Request, host.GPU.Limits())
	d.Shown = Shown{Settings: d.Settings, Texture: t, Source: view.Source{Texture: t}}
	return d
}

// DefaultColor is the fill colour until the artist picks one.
var DefaultColor = formats.RGBA8{0x40, 0x80, 0xc0, 0xff}

// Name returns the tab's title.
func (d *Document) Name() string {
	if d.Path == "" {
		return "New texture"
	}
	return filepath.Base(d.Path)
}

// ShowsRefusedFile reports whether the picture is the opened file that the form describes and the device refuses.
func (d *Document) ShowsRefusedFile() bool {
	return d.Verdict.Refusal != nil && d.File != nil && d.Shown.Settings == d.Settings && d.Shown.Texture == d.File
}

// enqueue runs step after all earlier ones, which keeps each Live to one goroutine at a time.
func (d *Document) enqueue(step func()) {
	before, done := d.last, make(chan struct{})
	d.last = done
	go func() {
		defer close(done)
		<-before
		step()
	}()
}

// begin cancels the task in progress and starts another. Its progress is passed on once per percent.
func (d *Document) begin(name string) (context.Context, texture.Progress) {
	d.cancel()
	ctx, cancel := context.WithCancel(context.Background())
	task := &Task{Name: name}
	d.cancel, d.Task = cancel, task
	var percent atomic.Int32
	return ctx, func(done float64) {
		if now := int32(done * 100); percent.Swap(now) != now {
			d.host.Post(func() {
				if d.Task == task {
					task.Done = done
					d.host.Changed(d)
				}
			})
		}
	}
}

// Apply recreates the texture. When the device refuses it, the last picture stays.
func (d *Document) Apply(s Settings) {
	d.cancel()
	d.Settings, d.Failure, d.Task, d.Loss = s, nil, nil, nil
	d.Verdict = creation.CheckMemory(s.Request, d.host.GPU.Limits())
	if d.Verdict.Refusal == nil {
		d.create(func(*creation.Live) (*creation.Loss, error) { return nil, nil })
	}
	d.host.Changed(d)
}

// create makes the texture of the current settings in the background, and lets then act on it before it shows.
func (d *Document) create(then func(*creation.Live) (*creation.Loss, error)) {
	s, desc, doc := d.Settings, d.Verdict.Desc, d.Shown.Texture
	if doc != nil && (doc.Desc() != desc || d.Shown.Fill != s.Fill) {
		doc = nil
	}
	ctx, progress := d.begin("Creating")
	d.enqueue(func() {
		var live *creation.Live
		var loss *creation.Loss
		err := ctx.Err()
		if err == nil && doc == nil {
			doc, err = fill.Make(ctx, desc, s.Fill, formats.Options{Quality: qualityFor(s.Fill)}, progress)
		}
		if err == nil {
			live, err = creation.Create(ctx, d.host.GPU, s.Request, doc)
		}
		if err == nil {
			loss, err = then(live)
		}
		made := snapshot(live)
		d.host.Post(func() {
			if ctx.Err() != nil || err != nil {
				d.release(live)
			}
			if ctx.Err() == nil {
				d.finish(s, doc, made, loss, err)
			}
		})
	})
}

// qualityFor encodes the test pattern at once, and the artist's own pictures well.
func qualityFor(f fill.Fill) formats.Quality {
	if f.Kind == fill.Pattern {
		return formats.Fast
	}
	return formats.Normal
}

// state is what a Live says of itself, taken on the goroutine that may ask.
type state struct {
	live      *creation.Live
	verdict   creation.Verdict
	preview   creation.Preview
	animation creation.Animation
}

func snapshot(live *creation.Live) state {
	if live == nil {
		return state{}
	}
	return state{live, live.Verdict(), live.Preview(), live.Animation()}
}

func (d *Document) finish(s Settings, doc *texture.Texture, made state, loss *creation.Loss, err error) {
	d.Task = nil
	switch verdict, refused := creation.Refused(err); {
	case refused:
		d.Verdict = verdict
	case err != nil:
		d.Failure = err
	default:
		d.release(d.live)
		d.live, d.Verdict, d.Loss = made.live, made.verdict, loss
		d.Shown = Shown{
			Settings: s, Texture: doc, Label: made.preview.Label, Notes: made.verdict.Notes, Animation: made.animation,
			Source: view.Source{Resource: made.preview.Resource, Texture: made.preview.Copy},
		}
	}
	d.host.Changed(d)
}

func (d *Document) release(live *creation.Live) {
	if live != nil {
		d.enqueue(live.Release)
	}
}

// Cancel stops the task in progress, and takes the form back to the texture that shows.
func (d *Document) Cancel() {
	d.cancel()
	d.Task = nil
	if d.Shown.Texture != nil && d.Settings != d.Shown.Settings {
		d.Settings = d.Shown.Settings
		d.Verdict = creation.CheckMemory(d.Settings.Request, d.host.GPU.Limits())
	}
	d.host.Changed(d)
}

// CanLoseDevice reports whether the form describes a texture that a device has made, or would make.
func (d *Document) CanLoseDevice() bool { return d.Verdict.Refusal == nil && d.Failure == nil }

// LoseDevice has the device lost and reset, and shows what is left of the resource.
func (d *Document) LoseDevice() {
	if !d.CanLoseDevice() {
		return
	}
	// On a device of its own, so that the view never draws from a resource that is going away.
	d.create(func(live *creation.Live) (*creation.Loss, error) {
		loss, err := live.LoseDevice()
		return &loss, err
	})
	d.host.Changed(d)
}

// Animate moves the scene or the stream to a time. It does nothing while the last step is under way.
func (d *Document) Animate(seconds float64) {
	live := d.live
	if live == nil || d.stepping || d.Shown.Animation == creation.NoAnimation {
		return
	}
	d.stepping = true
	d.enqueue(func() {
		err := live.Animate(seconds)
		d.host.Post(func() {
			d.stepping = false
			if d.live != live {
				return
			}
			if err != nil {
				d.Failure, d.Shown.Animation = err, creation.NoAnimation
			}
			d.Shown.Source.Revision++
			d.host.Changed(d)
		})
	})
}

// Close frees the resource and the file once the work in progress has stopped, and returns a channel that closes then.
func (d *Document) Close() <-chan struct{} {
	d.cancel()
	d.release(d.live)
	d.live, d.Task, d.closed = nil, nil, true
	if t := d.File; t != nil {
		d.enqueue(func() { _ = t.Close() }) // it was only read
	}
	return d.last
}
