package ui

import (
	"os"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/modal"
)

func TestReloadAsksAboutUnsavedEditsAndCanBeUndone(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("a.dds", sample.Flat(rgba8, 16, 16), blue))
	d.paintDot() // which is still under way
	d.menu("Reload")
	d.untilDialog("unsaved edits")
	d.press("Cancel")
	if d.texel(top, 2, 2) != ink8 || !tab.Doc.Dirty() {
		t.Fatal("the edit is gone after Cancel")
	}
	d.menu("Reload")
	d.press("Reload")
	if d.texel(top, 2, 2) != blue8 || tab.Doc.Dirty() {
		t.Fatal("the file was not reloaded")
	}
	d.menu("Undo")
	if d.texel(top, 2, 2) != ink8 || !tab.Doc.Dirty() {
		t.Error("Undo does not bring the edit back")
	}
}

func TestReloadWithoutEditsDoesNotAsk(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("a.dds", sample.Flat(rgba8, 16, 16), blue))
	before := tab.Doc.Shown.Texture
	d.menu("Reload")
	d.settle()
	if d.hasDialog() || tab.Doc.Shown.Texture == before {
		t.Errorf("it was not reloaded; the dialog says %q", d.dialogText())
	}
}

// leaveCrashedWork puts a red texture into the window's recovery folder, as a crash would have.
func (d *desk) leaveCrashedWork() {
	red := sample.Solid(d.t, sample.Flat(rgba8, 4, 4), red)
	store := d.t.TempDir()
	journal := recovery.Store(store).Start(func(error) {}) // Flush says so too
	request := creation.Describe(red.Desc(), false)
	journal.Keep(&recovery.Work{Name: "lost wall", State: edit.State{Texture: red}, Request: request})
	sample.Check(d.t, journal.Flush())
	sample.Check(d.t, os.CopyFS(string(d.session.Host.Recovery), os.DirFS(store)))
	sample.Check(d.t, journal.Close())
}

func TestRecoveryThatWasPutOffIsInTheFileMenu(t *testing.T) {
	const line = "Recover Unsaved Work…"
	d := newDesk(t)
	d.leaveCrashedWork()
	d.recoverer.OfferAny()
	d.press("Later")
	d.menu(line)
	d.untilDialog("lost wall")
	modal.TypedKey(d.Canvas(), fyne.KeyEscape)
	d.menu(line)
	d.untilDialog("lost wall")
	d.press("Recover")
	d.until("it has a tab", func() bool { return d.session.Current().Doc.Name() == "lost wall" })
	if got := d.texel(top, 0, 0); got != red8 {
		t.Errorf("the texel is %v", got)
	}
	d.menu(line)
	d.untilDialog("nothing to recover")
}
