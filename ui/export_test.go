package ui

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

func (d *desk) untilOverlaySays(text string) {
	d.t.Helper()
	d.until("the dialog says "+text, func() bool { return strings.Contains(textOf(d.Canvas().Overlays().Top()), text) })
}

func (d *desk) untilExported() {
	d.t.Helper()
	d.until("it is exported", func() bool { return strings.HasPrefix(d.statusLine().Text, "Exported") })
	d.Say("")
}

// The four clicks are File, Export For, DXT5 and Export.
func TestWalkAPNGBecomesAMipmappedDXT5InFourClicks(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("wall.png", sample.Flat(rgba8, 16, 16), red))
	d.menu("Export For…")
	d.untilOverlaySays("It will load")
	d.press("DXT5")
	d.untilOverlaySays("5 levels  ·  DDS, legacy header  ·  496 bytes")
	d.press("Export")
	d.untilExported()
	if d.hasDialog() || tab.Title() != "wall.png" || tab.Desc.Levels != 1 || tab.Desc.Format != rgba8 {
		t.Errorf("the document is %q, %+v, or it says %q", tab.Title(), tab.Desc, d.dialogText())
	}
	d.command("convert", d.path("wall.png"), "--for", "d3d9", "--format", "dxt5", "-o", d.path("command.dds"))
	first := d.read("wall.dds")
	if string(first[84:88]) != "DXT5" || !bytes.Equal(first, d.read("command.dds")) {
		t.Error("it is no DXT5, or the command gives another")
	}

	d.paintDot()
	d.typeKey(fyne.KeyF6)
	d.untilExported()
	if again := d.read("wall.dds"); d.hasDialog() || len(again) != len(first) || bytes.Equal(again, first) {
		t.Errorf("the key asks %q, or does not export the stroke", d.dialogText())
	}
}

func TestTheExportDialogSaysWhatIsLostAndWhatWillNotLoad(t *testing.T) {
	d := newDesk(t)
	d.solid("glass.dds", sample.Flat(rgba8, 4, 4), blue)
	old := d.read("glass.dds")
	d.show(d.solid("glass.png", sample.Flat(rgba8, 18, 8), sample.Byte(200, 100, 50, 70)))
	d.menu("Export For…")
	d.untilOverlaySays("It stays uncompressed")
	d.press("DXT1")
	d.untilOverlaySays("It will not load")
	d.untilOverlaySays("alpha is left out")
	d.press("Export")
	d.untilDialog("glass.dds exists")
	d.press("Cancel")
	d.press("Vulkan")
	d.untilOverlaySays("KTX2")
	d.press("Export")
	d.untilExported()
	info, err := file.Stat(d.path("glass.ktx2"))
	if err != nil || info.Desc.Format != formats.BC7SRGB || !bytes.Equal(d.read("glass.dds"), old) {
		t.Errorf("it wrote %+v (%v), or replaced a file unasked", info.Desc, err)
	}
}

func TestAnExportLikeAFileNeverReplacesTheDocumentsOwn(t *testing.T) {
	d := newDesk(t)
	like := sample.Flat(formats.BC2Unorm, 8, 8)
	like.Levels = 2
	original := d.solid("game/old.dds", like, blue)
	d.show(d.solid("mine.dds", sample.Flat(rgba8, 8, 8), red))
	d.menu("Export For…", original)
	d.press("Like this file")
	d.untilOverlaySays("It has the original's")
	d.press("Export")
	d.untilExported()
	made := d.show(d.path("mine_export.dds"))
	if made.Desc != like || dds.HeaderOf(made.Doc.Shown.Texture) != dds.HeaderLegacy || d.texel(top, 0, 0) != red8 {
		t.Errorf("it wrote %+v", made.Desc)
	}
}

// runCommand types into the palette, and presses Enter.
func (d *desk) runCommand(typed string) {
	d.menu("Find a Command…")
	search := allOf[*widgets.Field](d.Canvas().Overlays().Top())[0]
	search.SetText(typed)
	search.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

func TestWalkPaintInvertFlipAndGoBackTwoStepsByTheHistory(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("a.png", sample.Flat(rgba8, 16, 16), blue))
	d.paintDot()
	for _, typed := range []string{"inv", "FLIP"} {
		d.runCommand(typed)
		d.press("Apply")
		d.settle()
	}
	if got := d.texel(top, 2, 13); got != (formats.RGBA8{0, 255, 0, 255}) {
		t.Fatalf("the inverted dot is not at the bottom, where there is %v", got)
	}
	if listed := textOf(d.side.Root); !strings.Contains(listed, "History\nAs Opened\nPencil\nInvert\nFlip") {
		t.Fatalf("the page says:\n%s", listed)
	}
	lines := allOf[*widgets.Button](d.side.Root)
	first := slices.IndexFunc(lines, func(b *widgets.Button) bool { return b.Text == "As Opened" })
	lines[first+1].Tapped(&fyne.PointEvent{})
	if d.texel(top, 2, 2) != ink8 || d.texel(top, 0, 0) != blue8 || tab.Doc.RedoName() != "Invert" {
		t.Errorf("going back gives %v", d.texel(top, 2, 2))
	}
	d.press("Flip (undone)")
	if d.texel(top, 2, 13) != (formats.RGBA8{0, 255, 0, 255}) {
		t.Error("going forward does not bring both steps back")
	}
}

func TestTheTabsAndViewsOfLastTimeCanBeReopened(t *testing.T) {
	before := newDesk(t)
	cube := before.show(before.solid("sky.dds", sample.Cube(rgba8, 8, 3), red))
	before.menu("Surface")
	before.menu("Green Alone")
	cube.Selected.Face, cube.Selected.Level = 3, 2
	before.show(before.dir)
	before.session.Select(cube)
	before.session.End()
	sample.Check(t, before.session.Prefs.Wait())

	d := newDesk(t)
	d.session.Prefs.LastTabs = session.LoadPreferences(before.session.Prefs.Home).LastTabs
	d.menu("Reopen Last Time's Tabs")
	d.until("both are back", func() bool { return len(d.session.Tabs()) == 2 && d.session.Current() != nil })
	again := d.session.Current()
	sameSurface := again.Mode == session.SurfaceMode && again.Selected == cube.Selected
	if !sameSurface || again.Display.Hidden != cube.Display.Hidden {
		t.Errorf("%s shows %+v in %v", again.Title(), again.Selected, again.Mode)
	}
}
