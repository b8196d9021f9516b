package document

import (
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// What a document has lost travels in its texture's notes. The artist hears each once: when it happens, or at a save.

// hearing is what a document has told the artist, and has yet to.
type hearing struct {
	told    []texture.Note
	waiting []texture.Note // from writes that nobody asked for just then
}

// Losses returns what the artist has not heard of yet.
func (d *Document) Losses() []texture.Note {
	t := d.Now().State.Texture
	if t == nil {
		return nil
	}
	return texture.NotesWithout(texture.JoinNotes(d.notesOnRules(), t.Meta.Reported(), d.waiting), d.Heard())
}

// Heard returns the notes that a write need not repeat. The flaws of the opened file are for Inspect and Check to show.
func (d *Document) Heard() []texture.Note {
	t := d.Now().State.Texture
	if t == nil {
		return nil
	}
	return texture.JoinNotes(d.told, texture.NotesOf(t.Meta.Notes, texture.Flaw))
}

// Hear takes note that the artist knows of the Losses.
func (d *Document) Hear() {
	d.told = append(d.told, d.Losses()...)
	d.waiting = nil
	d.notify()
}

// UnkeptError refuses a save over a picture that holds more than was read of it.
type UnkeptError struct{ Notes []texture.Note }

func (e UnkeptError) Error() string {
	var texts []string
	for _, note := range e.Notes {
		texts = append(texts, note.Text)
	}
	return strings.Join(texts, "\n\n")
}

// checkKept returns an UnkeptError if saving would lose some of a picture.
// It goes by the file as it is now, since recovered work knows nothing of it.
func (s *saving) checkKept() error {
	if !s.container.IsPicture() {
		return nil
	}
	onDisk, err := file.Stat(s.path)
	if err != nil {
		return nil // nothing is there that could be kept
	}
	if notes := s.container.Unkept(onDisk.Meta.Notes, s.State.Texture); len(notes) > 0 {
		return UnkeptError{Notes: notes}
	}
	return nil
}
