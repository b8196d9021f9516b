package assemble

import (
	"image"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func TestChannelsWithoutAPictureAreZero(t *testing.T) {
	signed := sample.Solid(t, sample.Flat(formats.R8Snorm, 2, 2), formats.RGBA{1})
	path := saved(t, filepath.Join(t.TempDir(), "signed.dds"), signed)
	d, sources, err := Arrange(Channels, []string{"-", path}, image.Point{})
	sample.Check(t, err)
	for _, f := range []formats.Format{formats.R8G8B8A8Snorm, formats.R16G16B16A16Float, rgba8} {
		d.Format = f
		made, err := new(Builder).Build(t.Context(), Plan{Desc: d, Sources: sources}, nil)
		sample.Check(t, err)
		if got := sample.Texels(t, made.Texture)[0]; got != (formats.RGBA{0, 1, 0, 1}) {
			t.Errorf("%v has %v", f, got)
		}
	}
}

func TestClampingIsNotedOnlyForTheChannelThatIsTaken(t *testing.T) {
	picture := sample.Solid(t, sample.Flat(floats, 2, 2), formats.RGBA{0.5, 3, 7, 1})
	target := Target{Bounds: image.Rect(0, 0, 2, 2), Format: rgba8, Final: rgba8}
	notesOf := func(c Channel) []texture.Note {
		o, err := NewOverlay(t.Context(), picture, Placement{Into: c}, target)
		sample.Check(t, err)
		return o.Notes()
	}
	if notes := notesOf(Red); len(notes) != 0 {
		t.Errorf("red, which fits, gives %v", notes)
	}
	if notes := notesOf(Green); len(notes) != 1 || !strings.Contains(notes[0].Text, "of green run from 3 to 3,") {
		t.Errorf("green gives %v", notes)
	}
}
