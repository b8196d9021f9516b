package recovery

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
)

func TestACompressedPVRComesBackWithItsHeader(t *testing.T) {
	d := sample.Flat(formats.PVRTC1Bits4Unorm, 16, 8)
	var stored bytes.Buffer
	made := sample.Noise(t, d, rand.New(rand.NewPCG(3, 4)))
	_, err := file.Write(t.Context(), &stored, file.PVRCCZ, made, file.Options{})
	sample.Check(t, err)
	original, err := file.Read(bytes.NewReader(stored.Bytes()), int64(stored.Len()))
	sample.Check(t, err)

	store := Store(t.TempDir())
	j := store.Start(func(err error) { t.Error(err) })
	j.Keep(&Work{
		Name: "a.pvr.ccz", Container: file.PVRCCZ, Original: original,
		State: edit.State{Texture: original}, Request: creation.Describe(d, false),
	})
	sample.Check(t, j.Flush())
	w, err := crash(t, store).Load()
	sample.Check(t, err)
	sample.Check(t, j.Close())
	kept := file.KeepsHeader(w.State.Texture, file.Options{})
	if w.Container != file.PVRCCZ || !kept || !sameTexture(t, w.State.Texture, original) {
		t.Errorf("it comes back as %v with %+v", w.Container, w.State.Texture.Meta)
	}
}
