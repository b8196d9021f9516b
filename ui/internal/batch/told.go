package batch

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/pipeline"
)

// Told remembers the notes of a batch, so that each is said once. The zero value is ready.
type Told struct {
	general map[string]struct{}
	// A source's files come one after another, so only the latest source's notes are kept.
	source   string
	ofSource map[string]struct{}
}

// Fresh returns the notes on a file that have not been said of its source. One on a setting holds for all files.
func (t *Told) Fresh(made pipeline.Report) (fresh []texture.Note) {
	if t.general == nil {
		t.general, t.ofSource = map[string]struct{}{}, map[string]struct{}{}
	}
	if made.Source != t.source {
		t.source = made.Source
		clear(t.ofSource)
	}
	for _, note := range made.Notes {
		said := t.ofSource
		if note.Kind == texture.Ineffective || made.Source == "" {
			said = t.general
		}
		if _, twice := said[note.Text]; !twice {
			said[note.Text] = struct{}{}
			fresh = append(fresh, note)
		}
	}
	return fresh
}
