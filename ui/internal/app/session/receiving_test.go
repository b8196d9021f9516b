package session

import "testing"

// receive hands a new file over, and returns whether its sender may leave.
func (a *artist) receive(name string) bool {
	a.write(name, 4)
	var answers []bool
	asking := func() bool { return a.question != "" }
	a.opener.Receive([]string{a.path(name)}, asking, func(taken bool) { answers = append(answers, taken) })
	a.until("the sender is answered", func() bool { return len(answers) > 0 || a.left })
	return len(answers) == 1 && answers[0]
}

func TestAReceivedFileGetsATabBesideUnsavedWork(t *testing.T) {
	a := newArtist(t)
	a.startEdit(a.open("a.dds"))
	if !a.receive("b.dds") {
		t.Error("it is declined")
	}
	a.expectTabs("a.dds *, [b.dds]")
}

func TestAFileIsLeftToItsSenderWhileQuitting(t *testing.T) {
	a := newArtist(t)
	a.startEdit(a.open("a.dds"))
	a.Quit()
	if a.receive("b.dds") {
		t.Error("it is taken while the quit waits for an edit")
	}
	if a.receive("c.dds") {
		t.Error("it is taken while the quit asks")
	}
	a.answer("Save the changes to a.dds?", "Don't Save")
	if a.receive("d.dds") {
		t.Error("it is taken after the end")
	}
}
