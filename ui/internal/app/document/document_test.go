package document

import (
	"bytes"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/watch"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/fill"
)

// countingGPU counts the resources that are alive.
type countingGPU struct {
	device.GPU
	alive atomic.Int32
}

type countedResource struct {
	device.Resource
	gpu      *countingGPU
	released atomic.Bool
}

func (g *countingGPU) Create(spec device.Spec) (device.Resource, error) {
	r, err := g.GPU.Create(spec)
	if err != nil {
		return nil, err
	}
	g.alive.Add(1)
	return &countedResource{Resource: r, gpu: g}, nil
}

func (r *countedResource) Release() {
	if !r.released.Swap(true) {
		r.gpu.alive.Add(-1)
	}
	r.Resource.Release()
}

// loop plays the UI goroutine.
type loop struct {
	*testing.T
	gpu   countingGPU
	posts chan func()
}

func newLoop(t *testing.T) (*loop, Host) {
	l := &loop{T: t, gpu: countingGPU{GPU: device.NewMemoryGPU()}, posts: make(chan func(), 1<<16)}
	return l, Host{
		GPU:     &l.gpu,
		Watcher: &watch.Watcher{},
		Post:    func(f func()) { l.posts <- f },
		Changed: func(*Document) {},
		Failed:  func(what string, err error) { t.Errorf("%s: %v", what, err) },
	}
}

// until runs what is posted until something holds.
func (l *loop) until(what string, holds func() bool) {
	l.Helper()
	patience := time.After(time.Minute)
	for !holds() {
		select {
		case f := <-l.posts:
			f()
		case <-patience:
			l.Fatal("waited in vain until", what)
		}
	}
}

func (l *loop) settle(d *Document) {
	l.Helper()
	l.until("the work is done", d.Idle)
}

func (l *loop) open(host Host, path string) *Document {
	d := Opened(host, must(Read(path)))
	l.Cleanup(func() {
		d.Close(func() {})
		l.settle(d)
	})
	l.settle(d)
	return d
}

// save writes to a path, or with "" to the document's own file.
func (l *loop) save(d *Document, path string) (err error) {
	done := func(_ []texture.Note, failure error) { err = failure }
	if path == "" {
		d.Save(done)
	} else {
		d.SaveAs(path, done)
	}
	l.settle(d)
	return err
}

func (l *loop) write(path string, t *texture.Texture) []byte {
	_, err := file.Save(l.Context(), path, t, file.Options{})
	sample.Check(l, err)
	return must(os.ReadFile(path))
}

func settings(edit func(*creation.Request)) Settings {
	s := DefaultSettings()
	s.Request.Width, s.Request.Height = 16, 16
	edit(&s.Request)
	return s
}

func plain(*creation.Request) {}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestOnlyTheLatestChangeShowsAndNothingLeaks(t *testing.T) {
	l, host := newLoop(t)
	d := New(host, "new", settings(plain))
	for width := 1; width <= 200; width++ {
		d.Apply(settings(func(r *creation.Request) { r.Width = width }))
		if width%7 == 0 {
			made := <-l.posts // it is made, but the next change comes before it shows
			d.Apply(settings(plain))
			made()
		}
	}
	l.settle(d)
	if got := d.Shown.Texture.Desc().Width; got != 200 || d.Task != nil || l.gpu.alive.Load() != 1 {
		t.Errorf("width %d, task %v, %d resources", got, d.Task, l.gpu.alive.Load())
	}
	d.Close(func() {})
	l.settle(d)
	if l.gpu.alive.Load() != 0 {
		t.Errorf("%d resources after Close", l.gpu.alive.Load())
	}
}

func TestRefusalKeepsThePictureAndItsFixWorks(t *testing.T) {
	l, host := newLoop(t)
	d := New(host, "new", settings(plain))
	l.settle(d)
	before := d.Shown.Source
	d.Apply(settings(func(r *creation.Request) { r.Usage9 = d3d9.UsageDynamic }))
	l.settle(d)
	if d.Verdict.Result != "D3DERR_INVALIDCALL" || d.Shown.Source != before {
		t.Fatalf("result %s, and the picture changed: %t", d.Verdict.Result, d.Shown.Source != before)
	}
	d.Apply(Settings{Request: d.Verdict.Refusal.Fixed})
	l.settle(d)
	if d.Verdict.Result != "D3D_OK" || d.Shown.Source == before {
		t.Errorf("after the fix: %s", d.Verdict.Result)
	}
}

func TestCancelGoesBackToWhatShows(t *testing.T) {
	l, host := newLoop(t)
	d := New(host, "new", settings(plain))
	l.settle(d)
	d.Apply(settings(func(r *creation.Request) { r.Width = 512 }))
	d.Cancel()
	l.settle(d)
	if d.Settings != settings(plain) || d.Shown.Texture.Desc().Width != 16 || d.Verdict.Levels != 5 {
		t.Errorf("the form says %+v", d.Settings.Request)
	}
}

func TestTheDocumentSurvivesALostDevice(t *testing.T) {
	for _, pool := range []d3d9.Pool{d3d9.PoolDefault, d3d9.PoolManaged, d3d9.PoolSystemMem} {
		survives := pool != d3d9.PoolDefault
		l, host := newLoop(t)
		d := New(host, "new", settings(func(r *creation.Request) { r.Pool = pool }))
		l.settle(d)
		doc := d.Shown.Texture
		d.LoseDevice()
		l.settle(d)
		shows := d.Shown.Source.Resource != nil || d.Shown.Source.Texture != nil
		if d.Loss.Survived != survives || shows != survives || d.Shown.Texture != doc {
			t.Errorf("%v: %+v, and it shows: %t", pool, d.Loss, shows)
		}
	}
}

func TestAFileThatTheDeviceRefusesShowsAndSavesOverItself(t *testing.T) {
	path := filepath.Join(t.TempDir(), "odd.dds")
	odd := texture.Desc{Width: 9, Height: 9, Depth: 1, Layers: 1, Levels: 1, Format: formats.BC1Unorm}
	l, host := newLoop(t)
	original := l.write(path, must(fill.Make(t.Context(), odd, fill.Fill{}, formats.Options{}, nil)))
	d := l.open(host, path)
	if !d.ShowsRefused() || d.Verdict.Refusal.Rule != "d9-block-size" {
		t.Fatalf("the verdict is %+v", d.Verdict)
	}
	if l.save(d, path) != nil || !bytes.Equal(must(os.ReadFile(path)), original) {
		t.Error("saving it unchanged changed it")
	}

	// Saved over in another format, the first bytes are still there to go back to.
	s := d.Settings
	s.Request.Format = formats.L8
	d.Apply(s)
	l.settle(d)
	sample.Check(t, l.save(d, ""))
	d.Undo()
	l.settle(d)
	const headerBytes = 128
	shown := must(d.Shown.Texture.Bytes(texture.Subresource{}))
	if got := must(file.Stat(path)).Desc.Format; got != formats.L8 || !bytes.Equal(shown, original[headerBytes:]) {
		t.Errorf("the file is %v, or the opened bytes are gone", got)
	}
}

func TestGeneratedLevelsAreWhatIsStored(t *testing.T) {
	s := settings(func(r *creation.Request) { r.Usage9 = d3d9.UsageAutoGenMipMap })
	doc := must(texture.New(creation.Check(s.Request, device.Limits{}).Desc))
	if err := doc.Set(texture.Subresource{}, bytes.Repeat([]byte{10, 20, 30, 255}, 256)); err != nil {
		t.Fatal(err)
	}
	stored := must(creation.Stored(t.Context(), s.Request, doc))
	if last := must(stored.Bytes(texture.Subresource{Level: 4})); !bytes.Equal(last, []byte{10, 20, 30, 255}) {
		t.Errorf("the last level is %v", last)
	}
}

func TestOwnTexelsGoFromOneKindToAnother(t *testing.T) {
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "red.dds")
	l.write(path, solid(t, red))
	d := l.open(host, path)
	for _, kind := range []texture.Kind{texture.Kind1D, texture.KindVolume, texture.Kind1D, texture.Kind2D} {
		s := d.Settings
		s.Request = s.Request.WithAPI(creation.D3D11).WithKind(kind)
		d.Apply(s)
		l.shows(d, red)
		if d.Shown.Texture.Desc().Kind != kind || d.Shown.Source.Resource == nil {
			t.Fatalf("as %v it shows %v: %v, %v", kind, d.Shown.Texture.Desc(), d.Verdict.Refusal, d.Failure)
		}
	}
}
