package document

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

func TestVTFFlagsAreStepsThatOutliveACrash(t *testing.T) {
	const flagsAt = 20
	for _, format := range []formats.Format{formats.BC1SRGB, must(formats.Parse("ABGR8888"))} {
		l, host := newLoop(t)
		host.Recovery = recovery.Store(t.TempDir())
		path := filepath.Join(t.TempDir(), "a.vtf")
		original := l.write(path, sample.Solid(t, sample.Flat(format, 8, 8), red))
		d := l.open(host, path)
		d.SetVTFFlag(vtf.ClampS, true)
		d.SetVTFFlag(vtf.SRGB, !format.SRGB())
		l.settle(d)
		if d.CanSetVTFFlag(vtf.EnvMap) || !d.CanSetVTFFlag(vtf.Normal) || !d.Dirty() {
			t.Error("a flat texture can be flagged as a cube, or not as a normal map, or it counts as saved")
		}

		again := Recovered(host, l.afterCrash(d), func() {})
		sample.Check(t, l.save(again, path+"2.vtf"))
		again.Close(func() {})
		l.settle(again)
		sample.Check(t, l.save(d, ""))
		want := bytes.Clone(original)
		want[flagsAt] ^= byte(vtf.ClampS | vtf.SRGB)
		for _, saved := range []string{path, path + "2.vtf"} {
			if got := must(os.ReadFile(saved)); !bytes.Equal(got, want) {
				t.Errorf("%v: %s is\n% x, want\n% x", format, saved, got, want)
			}
		}

		d.Undo()
		d.Undo()
		l.settle(d)
		sample.Check(t, l.save(d, ""))
		if !bytes.Equal(must(os.ReadFile(path)), original) {
			t.Errorf("%v: undoing does not give the file back", format)
		}
	}
}

func TestPaintOnABLPOutlivesACrash(t *testing.T) {
	l, host := newLoop(t)
	host.Recovery = recovery.Store(t.TempDir())
	path := filepath.Join(t.TempDir(), "a.blp")
	original := l.write(path, sample.Solid(t, sample.Flat(formats.P8A8, 8, 8), red))
	d := l.open(host, path)
	dot(d, texture.Surface{}, 1, 0, white)
	l.settle(d)
	again := Recovered(host, l.afterCrash(d), func() {})
	sample.Check(t, l.save(again, ""))
	again.Close(func() {})
	l.settle(again)
	want := bytes.Clone(original)
	want[len(want)-2*64+1] = 255 // the default palette's white
	if !bytes.Equal(must(os.ReadFile(path)), want) {
		t.Error("more or less than the one index has changed")
	}
}
