package ui

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"os"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/widgets"
)

func (d *desk) setFormat(f formats.Format) {
	settings := d.session.Current().Doc.Settings
	settings.Request = formatlist.WithFormat(settings.Request, f)
	d.session.Current().Doc.Apply(settings)
	d.settle()
}

func TestALossShowsOnceAboveThePicture(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("a.dds", sample.Flat(rgba8, 8, 8), sample.Byte(200, 100, 50, 70)))
	d.setFormat(formats.BC1Unorm)
	if text := textOf(d.banner.Root); !strings.Contains(text, "alpha is left out") {
		t.Fatalf("the line says %q", text)
	}
	d.press("OK")
	d.menu("Save")
	d.untilSaved(tab)
	if d.hasDialog() || strings.Contains(textOf(d.banner.Root), "alpha") {
		t.Errorf("it is said again: %s", d.dialogText())
	}
}

func TestTheReadersNotesShowOnOpening(t *testing.T) {
	d := newDesk(t)
	frame := image.NewPaletted(image.Rect(0, 0, 4, 4), color.Palette{color.Black, color.White})
	var film bytes.Buffer
	sample.Check(t, gif.EncodeAll(&film, &gif.GIF{Image: []*image.Paletted{frame, frame}, Delay: []int{1, 1}}))
	sample.Check(t, os.WriteFile(d.path("film.gif"), film.Bytes(), 0o644))
	d.show(d.path("film.gif"))
	if text := textOf(d.banner.Root); !strings.Contains(text, "frame") {
		t.Errorf("the line says %q", text)
	}
}

// withSecondPage appends a copy of a little-endian TIFF's directory, as its next.
func withSecondPage(tiff []byte) []byte {
	first := int(binary.LittleEndian.Uint32(tiff[4:]))
	next := first + 2 + 12*int(binary.LittleEndian.Uint16(tiff[first:]))
	longer := append(bytes.Clone(tiff), tiff[first:next+4]...)
	binary.LittleEndian.PutUint32(longer[next:], uint32(len(tiff)))
	return longer
}

func TestSavingAsksBeforeItDestroysWhatWasNotRead(t *testing.T) {
	d := newDesk(t)
	path := d.solid("book.tif", sample.Flat(rgba8, 4, 4), red)
	book := withSecondPage(d.read("book.tif"))
	sample.Check(t, os.WriteFile(path, book, 0o644))
	tab := d.show(path)
	d.menu("Invert…")
	d.menu("Save")
	d.until("it asks", d.hasDialog)
	if !strings.Contains(d.dialogText(), "page") || !bytes.Equal(d.read("book.tif"), book) {
		t.Fatalf("it was written, or says %q", d.dialogText())
	}
	d.press("Overwrite")
	d.untilSaved(tab)
	if bytes.Equal(d.read("book.tif"), book) || d.hasDialog() {
		t.Errorf("it was not written, or says %q", d.dialogText())
	}
}

func TestAPackedNormalMapKeepsItsAxesThroughTheForm(t *testing.T) {
	d := newDesk(t)
	d.show(d.solid("wall_n.dds", sample.Flat(formats.BC3Unorm, 8, 8), sample.Byte(255, 97, 0, 204)))
	packing := allOf[*widgets.Choice[texture.Packing]](d.form.Root)[0]
	if packing.Selected != "ag: DXT5nm, detected" {
		t.Errorf("the form has the packing %v", packing.Selected)
	}
	d.setFormat(formats.BC5Unorm)
	if got := d.texel(top, 0, 0); got[0] != 204 || got[1] != 97 || packing.Selected != "xy: in RG, detected" {
		t.Errorf("BC5 has %v, as %v", got, packing.Selected)
	}
}
