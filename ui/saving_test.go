package ui

import (
	"bytes"
	"os"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

func TestSavingAppliesThePreviewToTheFaceThatShows(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("cube.dds", sample.Cube(rgba8, 4, 1), red))
	d.menu("Surface")
	d.menu("Invert…")
	d.menu("Save")
	d.untilSaved(tab)
	saved, err := file.Open(d.path("cube.dds"))
	sample.Check(t, err)
	defer func() { _ = saved.Close() }()
	other := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeX}}
	shown, rest := sample.Bytes8(t, saved, top)[0], sample.Bytes8(t, saved, other)[0]
	if shown != (formats.RGBA8{0, 255, 255, 255}) || rest != red8 {
		t.Errorf("+X has %v, and -X %v", shown, rest)
	}
}

func TestSavingAsksBeforeALegacyFileGetsTheDX10Header(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("old.dds", sample.Flat(formats.BC3Unorm, 4, 4), red))
	fourCC := func() string { return string(d.read("old.dds")[84:88]) }
	d.menu("sRGB…")
	d.menu("Save")
	d.press("Cancel")
	d.settle()
	if fourCC() != "DXT5" {
		t.Error("it was written unasked")
	}
	d.menu("Save")
	d.press("Write DX10")
	d.untilSaved(tab)
	if fourCC() != "DX10" || d.hasDialog() || tab.Doc.OutgrowsHeader() {
		t.Errorf("it was not written, or asks again: %s", d.dialogText())
	}
}

func TestANewRecipeAsksBeforeItTakesAFileForItsOutput(t *testing.T) {
	d := newDesk(t)
	d.solid("wall.dds", sample.Flat(rgba8, 4, 4), blue)
	old := d.read("wall.dds")
	tab := d.show(d.solid("art.png", sample.Flat(rgba8, 4, 4), red))
	d.menu("Save Recipe As…", d.path("wall.texelier"))
	d.answer = []string{d.path("other.dds")}
	d.press("Another Output")
	d.untilSaved(tab)
	d.session.WriteOutput(tab)
	d.until("the output is written", func() bool {
		_, err := os.Stat(d.path("other.dds"))
		return err == nil
	})
	if !bytes.Equal(d.read("wall.dds"), old) || !bytes.Contains(d.read("wall.texelier"), []byte("other.dds")) {
		t.Errorf("the recipe is:\n%s", d.read("wall.texelier"))
	}
}

func TestClosingAsksWhenTheFileIsGone(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("only.dds", sample.Flat(rgba8, 4, 4), red))
	old := d.read("only.dds")
	sample.Check(t, os.Remove(d.path("only.dds")))
	d.until("it is missed", func() bool { return tab.Doc.DiskConflict != nil })
	d.menu("Close Tab")
	d.press("Save")
	d.until("the tab closes", func() bool { return !d.session.IsOpen(tab) })
	if !bytes.Equal(d.read("only.dds"), old) {
		t.Error("another file was written")
	}
}
