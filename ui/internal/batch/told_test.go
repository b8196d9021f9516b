package batch

import (
	"slices"
	"testing"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/pipeline"
)

func TestANoteIsToldOnceForItsSourceAndOneOnASettingOnceInAll(t *testing.T) {
	loss := texture.NewNote(texture.Change, "loss", "Alpha is left out.")
	setting := texture.NewNote(texture.Ineffective, "setting", "--dither has no effect.")
	var told Told
	for i, c := range []struct {
		source string
		want   []texture.Note
	}{
		{"a.png", []texture.Note{loss, setting}},
		{"a.png", nil},
		{"b.png", []texture.Note{loss}},
		{"", []texture.Note{loss}},
		{"", nil},
	} {
		got := told.Fresh(pipeline.Report{Source: c.source, Notes: []texture.Note{loss, setting}})
		if !slices.Equal(got, c.want) {
			t.Errorf("file %d is told %v, want %v", i, got, c.want)
		}
	}
}
