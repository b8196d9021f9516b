package document

import (
	"bytes"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/reflection"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

func (l *loop) wantReflections(when string, d *Document) {
	l.Helper()
	l.settle(d)
	got := d.Now().State.Texture
	want := must(reflection.Blur(l.Context(), got, got.Desc().Width, got.Desc().Levels))
	if !bytes.Equal(sample.Stored(l, got), sample.Stored(l, want)) {
		l.Errorf("%s, the levels are not the blur of the top", when)
	}
}

func TestAReflectionCubeSurvivesPaintingUndoAndACrash(t *testing.T) {
	l, host := newLoop(t)
	host.Recovery = recovery.Store(t.TempDir())
	s := settings(func(r *creation.Request) {
		*r = r.WithKind(texture.KindCube)
		r.Format = formats.R32G32B32A32Float
	})
	s.Encoding.Filter = mip.GGX
	d := New(host, "sky", s)
	l.wantReflections("when new", d)
	dot(d, texture.Surface{}, 1, 0, white)
	l.wantReflections("after a dot", d)
	d.Undo()
	l.wantReflections("after undo", d)
	dot(d, texture.Surface{}, 5, 5, white)
	l.settle(d)

	again := Recovered(host, l.afterCrash(d), func() {})
	l.wantReflections("once recovered", again)
	dot(again, texture.Surface{}, 9, 9, white)
	l.wantReflections("after a dot on the recovered cube", again)
	for _, each := range []*Document{d, again} {
		each.Close(func() {})
		l.settle(each)
	}
}
