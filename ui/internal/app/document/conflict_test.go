package document

import (
	"context"
	"errors"
	"image"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// These tests play the watcher themselves, so that a change on disk is noticed at a known place in the queue.

func newUnwatchedLoop(t *testing.T) (*loop, Host) {
	l, host := newLoop(t)
	host.Watcher = nil
	return l, host
}

// holdQueue starts a job that lasts until release is called.
func holdQueue(d *Document) (release func()) {
	gate := make(chan struct{})
	d.Run("Slow", func(context.Context, texture.Progress) func() {
		<-gate
		return nil
	})
	return func() { close(gate) }
}

// rewrite is another program's save. The size differs, since the time may not.
func (l *loop) rewrite(path string) {
	l.write(path, sample.Solid(l, sample.Flat(formats.R8G8B8A8Unorm, 16, 16), green))
}

func (l *loop) expectTexels(d *Document, first, second formats.RGBA) {
	l.Helper()
	l.settle(d)
	if got := sample.Texels(l, d.Shown.Texture); got[0] != first || got[1] != second {
		l.Errorf("the texels are %v, want %v and %v", got[:2], first, second)
	}
}

func (l *loop) expectConflict(d *Document) {
	l.Helper()
	l.settle(d)
	if !errors.Is(d.DiskConflict, ErrChangedOnDisk) || !d.Dirty() {
		l.Errorf("the conflict is %v, and dirty is %t", d.DiskConflict, d.Dirty())
	}
}

func (l *loop) untilReloading(d *Document) {
	l.until("the reload runs", func() bool { return d.Task != nil && d.Task.Name == "Reloading" })
}

func TestAStrokeQueuedBehindAChangeOnDiskIsAConflict(t *testing.T) {
	l, host := newUnwatchedLoop(t)
	d := l.openRed(host)
	release := holdQueue(d)
	l.rewrite(d.Path)
	d.diskChanged()
	dot(d, texture.Surface{}, 1, 0, white)
	release()
	l.expectConflict(d)
	l.expectTexels(d, red, white.Color)
}

func TestAStrokeMadeWhileTheFileReloadsIsAConflict(t *testing.T) {
	l, host := newUnwatchedLoop(t)
	d := l.openRed(host)
	l.rewrite(d.Path)
	d.diskChanged()
	l.untilReloading(d)
	dot(d, texture.Surface{}, 1, 0, white)
	l.expectConflict(d)
	l.expectTexels(d, red, white.Color)
}

func TestARedoOrAFormChangeQueuedBehindAChangeOnDiskIsAConflict(t *testing.T) {
	changeFormat := func(d *Document) {
		s := d.Settings
		s.Request.Format = formats.BC1Unorm
		d.Apply(s)
	}
	for _, ask := range []func(*Document){(*Document).Redo, changeFormat} {
		l, host := newUnwatchedLoop(t)
		d := l.openRed(host)
		dot(d, texture.Surface{}, 1, 0, white)
		d.Undo()
		l.settle(d)
		l.rewrite(d.Path)
		d.diskChanged()
		ask(d)
		l.expectConflict(d)
	}
}

func TestAReloadThatGaveWayToHarmlessWorkIsMadeAfterIt(t *testing.T) {
	l, host := newUnwatchedLoop(t)
	d := l.openRed(host)
	l.rewrite(d.Path)
	d.diskChanged()
	l.untilReloading(d)
	release := holdQueue(d)
	release()
	l.expectTexels(d, green, green)
	if d.DiskConflict != nil || d.Dirty() {
		t.Errorf("the conflict is %v, and dirty is %t", d.DiskConflict, d.Dirty())
	}
}

func TestAChangeOnDiskWaitsForAPreview(t *testing.T) {
	cyan := formats.RGBA{0, 1, 1, 1}
	for _, keep := range []bool{true, false} {
		l, host := newUnwatchedLoop(t)
		d := l.openRed(host)
		d.Preview(invertColour)
		l.rewrite(d.Path)
		d.diskChanged()
		l.expectTexels(d, cyan, cyan)
		if keep {
			d.KeepPreview()
			l.expectConflict(d)
			l.expectTexels(d, cyan, cyan)
		} else {
			d.DropPreview()
			l.expectTexels(d, green, green)
		}
	}
}

// newLinked returns a document that follows a red picture.
func (l *loop) newLinked(host Host) (d *Document, picture string) {
	picture = filepath.Join(l.TempDir(), "a.png")
	l.write(picture, solid(l.T, red))
	desc, sources, err := assemble.Arrange(assemble.Array, []string{picture}, image.Point{})
	sample.Check(l, err)
	d = New(host, "a", Assembled(assemble.Array, desc, sources))
	l.settle(d)
	return d, picture
}

func TestNeitherAPictureNorTheFormRebuildsOverAQueuedStroke(t *testing.T) {
	changeQuality := func(d *Document) {
		s := d.Settings
		s.Encoding.Quality = formats.Best
		d.Apply(s)
	}
	for _, rebuild := range []func(*Document){(*Document).picturesChanged, changeQuality} {
		l, host := newUnwatchedLoop(t)
		d, picture := l.newLinked(host)
		d.Recreate() // whose end takes the form back to the linked step
		release := holdQueue(d)
		dot(d, texture.Surface{}, 1, 0, white)
		l.until("the slow job runs", func() bool { return d.Task != nil && d.Task.Name == "Slow" })
		l.rewrite(picture)
		rebuild(d)
		release()
		l.expectTexels(d, red, white.Color)
	}
}

func TestAChangedPictureDoesNotRebuildOverAQueuedRedo(t *testing.T) {
	l, host := newUnwatchedLoop(t)
	d, picture := l.newLinked(host)
	dot(d, texture.Surface{}, 1, 0, white)
	d.Undo()
	l.settle(d)
	l.rewrite(picture)
	d.Redo()
	d.picturesChanged()
	l.expectTexels(d, red, white.Color)
}

func TestAChangedPictureWaitsForAPreview(t *testing.T) {
	l, host := newUnwatchedLoop(t)
	d, picture := l.newLinked(host)
	d.Preview(invertColour)
	l.rewrite(picture)
	d.picturesChanged()
	l.settle(d)
	if !d.Previewing {
		t.Error("the preview was dropped")
	}
	d.DropPreview()
	l.expectTexels(d, green, green)
}
