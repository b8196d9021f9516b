package session

import (
	"bytes"
	"context"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/texture"
)

func TestClosingWaitsForEditsAndAsksAboutThem(t *testing.T) {
	const question = "Save the changes to a.dds?"
	a := newArtist(t)
	tab := a.open("a.dds")
	before := a.read("a.dds")
	a.startEdit(tab)
	a.AskToClose(tab)
	a.answer(question, "Cancel")
	a.expectTabs("[a.dds *]")
	a.AskToClose(tab)
	a.answer(question, "Don't Save")
	a.expectTabs("[New texture]")
	if !bytes.Equal(a.read("a.dds"), before) {
		t.Error("the file was written")
	}
}

func TestATabClosesAfterItsSave(t *testing.T) {
	a := newArtist(t)
	tab := a.open("a.dds")
	before := a.read("a.dds")
	a.startEdit(tab)
	a.AskToClose(tab)
	a.answer("Save the changes to a.dds?", "Save")
	a.until("the tab closes", func() bool { return !a.IsOpen(tab) })
	if bytes.Equal(a.read("a.dds"), before) {
		t.Error("the edit was not written")
	}
}

func TestATabStaysWhenItsSaveIsCancelledOrFails(t *testing.T) {
	const question = "Save the changes to New texture?"
	a := newArtist(t)
	tab := a.Front()
	a.startEdit(tab)
	a.AskToClose(tab)
	a.answer(question, "Save")
	a.expectTabs("[New texture *]")

	a.write("file.dds", 4)
	a.picks = a.path("file.dds/inside.dds")
	a.AskToClose(tab)
	a.answer(question, "Save")
	a.until("the failure is told", func() bool { return a.question == "Not saved" })
	a.question = ""
	a.expectTabs("[New texture *]")
}

func TestClosingAFolderAsksAboutItsBatch(t *testing.T) {
	a := newArtist(t)
	tab := a.show(a.dir)
	tab.Folder.Queue().Run("Converting", func(ctx context.Context, _ texture.Progress) func() {
		<-ctx.Done()
		return func() {}
	})
	a.AskToClose(tab)
	a.answer("Stop the batch?", "Go On")
	a.expectTabs("[" + filepath.Base(a.dir) + "]")
	a.AskToClose(tab)
	a.answer("Stop the batch?", "Stop")
	a.expectTabs("[New texture]")
}

func TestQuittingAsksAboutEachTabAndCanBeCancelled(t *testing.T) {
	a := newArtist(t)
	a.startEdit(a.open("a.dds"))
	a.open("b.dds")
	a.startEdit(a.open("c.dds"))
	a.Quit()
	a.answer("Save the changes to a.dds?", "Don't Save")
	a.answer("Save the changes to c.dds?", "Cancel")
	a.expectTabs("a.dds *, b.dds, [c.dds *]")
	if a.Ending() {
		t.Fatal("it quits after Cancel")
	}
	a.Quit()
	a.answer("Save the changes to a.dds?", "Save")
	a.answer("Save the changes to c.dds?", "Don't Save")
	a.until("the session ends", func() bool { return a.left })
	if bytes.Equal(a.read("a.dds"), a.read("b.dds")) || !bytes.Equal(a.read("c.dds"), a.read("b.dds")) {
		t.Error("a.dds alone should have been written")
	}
}

func TestReloadingAsksOnlyAboutUnsavedEdits(t *testing.T) {
	a := newArtist(t)
	tab := a.open("a.dds")
	a.Reload()
	a.expectTabs("[a.dds]")
	a.startEdit(tab)
	a.Reload()
	a.answer("Reload a.dds?", "Cancel")
	a.expectTabs("[a.dds *]")
	a.Reload()
	a.answer("Reload a.dds?", "Reload")
	a.expectTabs("[a.dds]")
}

func TestSavingAsksBeforeItReplacesAnotherProgramsChanges(t *testing.T) {
	const question = "Replace the changed file?"
	a := newArtist(t)
	tab := a.open("a.dds")
	a.startEdit(tab)
	a.settle()
	a.write("a.dds", 8)
	theirs := a.read("a.dds")
	a.Save(tab)
	a.answer(question, "Cancel")
	a.expectTabs("[a.dds *]")
	if !bytes.Equal(a.read("a.dds"), theirs) {
		t.Fatal("it was written unasked")
	}
	a.Save(tab)
	a.answer(question, "Replace")
	a.expectTabs("[a.dds]")
	if bytes.Equal(a.read("a.dds"), theirs) {
		t.Error("it was not written")
	}
}

func TestSavingUnderAnotherNameKeepsThePreview(t *testing.T) {
	a := newArtist(t)
	tab := a.open("a.dds")
	a.startPreview(tab)
	a.picks = a.path("b.dds")
	a.SaveAs(tab)
	a.expectTabs("[b.dds]")
	if bytes.Equal(a.read("a.dds"), a.read("b.dds")) || a.Prefs.Recent[0] != a.path("b.dds") {
		t.Errorf("the preview was not written, or the recent files are %v", a.Prefs.Recent)
	}
}
