package recovery

import (
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
)

func TestRDOComesBack(t *testing.T) {
	d := sample.Flat(formats.BC7Unorm, 8, 8)
	state := edit.State{Texture: sample.Solid(t, d, formats.RGBA{1, 0, 0, 1})}
	state.RDO = 35
	store := Store(t.TempDir())
	j := store.Start(func(err error) { t.Error(err) })
	j.Keep(&Work{Name: "a.dds", State: state, Request: creation.Describe(d, false)})
	sample.Check(t, j.Flush())
	w, err := crash(t, store).Load()
	sample.Check(t, err)
	sample.Check(t, j.Close())
	if w.State.RDO != state.RDO {
		t.Errorf("it comes back as %d", w.State.RDO)
	}
}
