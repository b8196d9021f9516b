package texture

import (
	"fmt"
	"slices"
)

// Note is a remark in plain words. Readers leave notes on what they found, and each later step on what it lost.
type Note struct {
	ID    NoteID
	Text  string
	Kind  NoteKind
	Topic NoteTopic
}

// NoteID names a note in reports, such as "dds-pitch". It is only a label: code goes by Kind and Topic.
type NoteID string

// NoteTopic is what a note is about, for the few notes that code acts on. It is the same for every container.
type NoteTopic uint8

// The topics.
const (
	NoTopic            NoteTopic = iota
	TopicSwizzle                 // the file's swizzle; the note ends when the swizzle is applied to the texels
	TopicCutShort                // the file ends early, perhaps because it is still being written
	TopicFooter                  // bytes that follow the last level
	TopicColourProfile           // a colour profile that is not applied
	TopicHeaderChanged           // the file gets another kind of header than it had, unasked
)

// NoteKind is what a note tells of, which decides who has to hear it.
type NoteKind uint8

// The kinds of note.
const (
	Remark      NoteKind = iota // a fact about the file; nothing is wrong
	Quirk                       // a mistake in the header that loaders ignore
	Flaw                        // a mistake that other programs may refuse or misread
	Metadata                    // the file holds facts besides its texels, which writing it anew would drop
	Unread                      // the texels are not all that the file holds, or not as it means them
	Change                      // something was lost or altered on the way from the file
	Ineffective                 // a setting had nothing to act on
)

// NewNote words a note as fmt.Sprintf does.
func NewNote(kind NoteKind, id NoteID, format string, args ...any) Note {
	return Note{ID: id, Text: fmt.Sprintf(format, args...), Kind: kind}
}

// About returns the note with a topic.
func (n Note) About(topic NoteTopic) Note {
	n.Topic = topic
	return n
}

// AddNote adds a note, unless the texture has it already.
func (m *Meta) AddNote(note Note) {
	m.Notes = JoinNotes(m.Notes, []Note{note})
}

// HasNoteAbout reports whether any note has a topic.
func (m Meta) HasNoteAbout(topic NoteTopic) bool {
	return slices.ContainsFunc(m.Notes, func(n Note) bool { return n.Topic == topic })
}

// NotesNotAbout returns a new list of the notes that do not have a topic.
func NotesNotAbout(notes []Note, topic NoteTopic) []Note {
	return slices.DeleteFunc(slices.Clone(notes), func(n Note) bool { return n.Topic == topic })
}

// Notef adds a Remark.
func (m *Meta) Notef(id NoteID, format string, args ...any) {
	m.NoteAs(Remark, id, format, args...)
}

// NoteAs adds a note of any kind.
func (m *Meta) NoteAs(kind NoteKind, id NoteID, format string, args ...any) {
	m.AddNote(NewNote(kind, id, format, args...))
}

// JoinNotes returns a new list that has each note of the lists once, or nil.
func JoinNotes(lists ...[]Note) []Note {
	var joined []Note
	seen := map[Note]struct{}{}
	for _, note := range slices.Concat(lists...) {
		if _, twice := seen[note]; !twice {
			seen[note] = struct{}{}
			joined = append(joined, note)
		}
	}
	return joined
}

// NotesOf returns the notes of some kinds.
func NotesOf(notes []Note, kinds ...NoteKind) []Note {
	var chosen []Note
	for _, note := range notes {
		if slices.Contains(kinds, note.Kind) {
			chosen = append(chosen, note)
		}
	}
	return chosen
}

// Reported returns the notes that whoever writes the texture has to be told.
func (m Meta) Reported() []Note {
	return NotesOf(m.Notes, Flaw, Unread, Change, Ineffective)
}

// ReportedFor is Reported for a picture that goes into another texture. Each text starts with the picture's name.
func (m Meta) ReportedFor(name string) []Note {
	notes := m.Reported()
	for i := range notes {
		notes[i].Text = name + ": " + notes[i].Text
		notes[i].Kind = Change // for the texture that takes it in, which has no such flaw of its own
	}
	return notes
}

// NotesWithout returns the notes that are not among some others.
func NotesWithout(notes, others []Note) []Note {
	unwanted := make(map[Note]bool, len(others))
	for _, note := range others {
		unwanted[note] = true
	}
	return slices.DeleteFunc(slices.Clone(notes), func(n Note) bool { return unwanted[n] })
}
