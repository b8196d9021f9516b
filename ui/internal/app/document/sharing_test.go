package document

import (
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
)

func shareable(r *creation.Request) {
	*r = r.WithAPI(creation.D3D9Ex)
	r.Shared = true
}

func (l *loop) newShared(host Host) (first, second *Document) {
	s := settings(shareable)
	s.Content, s.Color = Colour, formats.RGBA8{255, 0, 0, 255}
	first = New(host, "new", s)
	l.settle(first)
	first.OpenShared(func(d *Document) { second = d })
	l.until("both are open", func() bool { return second != nil && first.Idle() && second.Idle() })
	return first, second
}

// expectOneResource waits for two documents, which must then show one resource with a texel of a colour.
func (l *loop) expectOneResource(a, b *Document, want formats.RGBA) {
	l.Helper()
	l.until("both are done", func() bool { return a.Idle() && b.Idle() })
	resource := a.Shown.Source.Resource
	if resource == nil || resource != b.Shown.Source.Resource || l.gpu.alive.Load() != 1 {
		l.Fatalf("they show %v and %v, of %d resources", resource, b.Shown.Source.Resource, l.gpu.alive.Load())
	}
	im := must(resource.Read(texture.Surface{}))
	texels := make([]formats.RGBA, im.Width*im.Height)
	sample.Check(l, im.Decode(texels, im.Bounds()))
	if texels[0] != want || a.Now().State.Texture != b.Now().State.Texture {
		l.Fatalf("the resource holds %v, want %v", texels[0], want)
	}
}

func TestAChangeToEitherSharedTextureShowsInTheOther(t *testing.T) {
	l, host := newLoop(t)
	first, second := l.newShared(host)
	l.expectOneResource(first, second, red)
	invertAll(first)
	l.expectOneResource(first, second, formats.RGBA{0, 1, 1, 1})
	dot(second, texture.Surface{}, 0, 0, white)
	l.expectOneResource(first, second, white.Color)
	first.Undo()
	l.expectOneResource(first, second, formats.RGBA{0, 1, 1, 1})
	invertAll(first)
	invertAll(second) // at the same time, and so of the same texels
	l.expectOneResource(first, second, red)
}

func TestTheLastSharedTextureAnswersForTheWork(t *testing.T) {
	l, host := newLoop(t)
	first, second := l.newShared(host)
	dot(second, texture.Surface{}, 0, 0, white)
	l.expectOneResource(first, second, white.Color)
	if !first.Dirty() || second.Dirty() {
		t.Errorf("unsaved: the first %t, the second %t", first.Dirty(), second.Dirty())
	}
	first.Close(func() {})
	l.settle(first)
	if _, err := second.Shown.Source.Resource.Read(texture.Surface{}); err != nil || !second.Dirty() {
		t.Errorf("on its own it is unsaved: %t (%v)", second.Dirty(), err)
	}
	second.Close(func() {})
	l.settle(second)
	if alive := l.gpu.alive.Load(); alive != 0 {
		t.Errorf("%d resources are left", alive)
	}
}

func TestATextureThatStopsSharingGoesItsOwnWay(t *testing.T) {
	l, host := newLoop(t)
	first, second := l.newShared(host)
	alone := first.Settings
	alone.Request.Shared = false
	first.Apply(alone)
	invertAll(first)
	l.shows(first, formats.RGBA{0, 1, 1, 1})
	l.shows(second, red)
}

func TestValidatingOnlyMakesNoTexture(t *testing.T) {
	l, host := newLoop(t)
	s := settings(func(r *creation.Request) { *r = r.WithAPI(creation.D3D11) })
	d := New(host, "new", s)
	l.settle(d)
	before := d.Shown.Texture
	s.Request.ValidateOnly, s.Request.Width = true, 64
	d.Apply(s)
	l.settle(d)
	if d.Verdict.Result != "S_FALSE" || d.Shown.Texture != before || d.Failure != nil {
		t.Errorf("it answers %s and shows %v (%v)", d.Verdict.Result, d.Shown.Texture.Desc(), d.Failure)
	}
	s.Request.ValidateOnly = false
	d.Apply(s)
	l.settle(d)
	if d.Verdict.Result != "S_OK" || d.Shown.Texture.Desc().Width != 64 {
		t.Errorf("then it answers %s and shows %v", d.Verdict.Result, d.Shown.Texture.Desc())
	}
}
