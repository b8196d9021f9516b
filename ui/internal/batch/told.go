package batch

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/pipeline"
)

// Told remembers the notes of a batch, so that each is said once. The zero value is ready.
type Told struct{ notes map[toldNote]struct{} }

type toldNote struct{ source, text string }

// Fresh returns the notes on a file that have not been said of its source. One on a setting holds for all files.
func (t *Told) Fresh(made pipeline.Report) (fresh []texture.Note) {
	if t.notes == nil {
		t.notes = map[toldNote]struct{}{}
	}
	for _, note := range made.Notes {
		key := toldNote{made.Source, note.Text}
		if note.Kind == texture.Ineffective {
			key.source = ""
		}
		if _, said := t.notes[key]; !said {
			t.notes[key] = struct{}{}
			fresh = append(fresh, note)
		}
	}
	return fresh
}
