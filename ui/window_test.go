package ui

import (
	"bytes"
	"fmt"
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/storage"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/actions"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
)

func TestToolsSelectionCopyAndPaste(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("a.png", sample.Flat(rgba8, 16, 16), blue))
	d.session.Tools.Size = 1
	d.menu("Select")
	d.drag(d.pixel(2, 2), d.pixel(3, 5))
	d.menu("Fill")
	d.drag(d.pixel(2, 3))
	d.menu("Eraser")
	d.drag(d.pixel(0, 5), d.pixel(2, 5))
	filled := d.texel(top, 3, 5) == ink8 && d.texel(top, 4, 5) == blue8
	erased := d.texel(top, 2, 5)[3] == 0 && d.texel(top, 1, 5) == blue8
	if !filled || !erased {
		t.Fatal("the tools do not keep to the selection")
	}
	d.menu("Copy the Surface or Selection")
	d.menu("Paste")
	d.until("the paste shows", func() bool { return d.session.Adjustment() != nil })
	d.drag(d.pixel(2, 2), d.pixel(12, 7))
	d.press("Apply")
	pasted := d.texel(top, 13, 10) == ink8 && d.texel(top, 12, 10)[3] == 0 && d.texel(top, 14, 10) == blue8
	if !pasted || tab.Doc.UndoName() != "Paste" || tab.Title() != "a.png *" {
		t.Fatalf("the paste went wrong, as %q", tab.Doc.UndoName())
	}
	d.menu("Cancel, Deselect or Unpin")
	d.menu("Picker")
	d.drag(d.pixel(0, 0))
	d.until("the colour is picked", func() bool { return d.session.Tools.Colour == [4]float64{0, 0, 1, 1} })

	d.session.Tools.Colour = [4]float64{1, 1, 0, 0}
	d.session.Tools.Channels = [4]bool{1: true}
	d.menu("Tile")
	d.menu("Pencil")
	d.drag(d.pixel(15, 0), d.pixel(16, 0)) // on into the next tile
	if got := d.texel(top, 0, 0); got != (formats.RGBA8{0, 255, 255, 255}) || d.texel(top, 8, 0) != blue8 {
		t.Errorf("a green stroke over the edge gives %v", got)
	}
}

func TestAFormatWithoutAnEncoderIsOfferedAnother(t *testing.T) {
	d := newDesk(t)
	blank, err := texture.New(sample.Flat(formats.PVRTC1Bits4Unorm, 8, 8))
	sample.Check(t, err)
	tab := d.show(d.write("a.ktx2", blank))
	d.menu("Invert…")
	if !strings.Contains(d.dialogText(), "PVRTC") || tab.Doc.Dirty() {
		t.Fatalf("it says %q", d.dialogText())
	}
	d.press("Convert to BC7")
	d.press("Apply")
	d.menu("Save")
	d.until("it is saved", func() bool { return strings.HasPrefix(d.statusLine().Text, "Saved") })
	info, err := file.Stat(d.path("a.ktx2"))
	if err != nil || info.Desc.Format.Blocks() != formats.BC7Unorm || d.texel(top, 0, 0)[0] < 250 {
		t.Errorf("the file is %v (%v)", info.Desc.Format, err)
	}
}

func TestBuildingExportingAndReordering(t *testing.T) {
	d := newDesk(t)
	d.solid("s10.png", sample.Flat(rgba8, 4, 4), red)
	d.menu("Volume…", d.solid("s2.png", sample.Flat(rgba8, 4, 4), blue))
	d.until("the volume shows", func() bool { return d.session.Current().Desc.Depth == 2 })
	if d.texel(top, 0, 0) != blue8 || len(d.session.Tabs()) != 1 || d.session.Current().Title() != "New texture *" {
		t.Fatalf("2 does not come before 10, in %q", d.session.Current().Title())
	}
	d.menu("Move It Later")
	d.menu("Duplicate This One")
	d.until("it has three slices", func() bool { return d.session.Current().Desc.Depth == 3 })
	d.menu("Export All Surfaces…", d.path("out"))
	d.until("they are written", func() bool { return d.statusLine().Text == "Wrote 5 of 5 files" })
	for name, want := range map[string]formats.RGBA8{"slice0": red8, "slice1": blue8, "slice2": blue8} {
		d.show(d.path("out/New texture_" + name + "_mip0.png"))
		if d.texel(top, 0, 0) != want {
			t.Errorf("%s is %v", name, d.texel(top, 0, 0))
		}
	}
}

func TestADroppedPictureGoesOnTheFaceUnderIt(t *testing.T) {
	d := newDesk(t)
	d.show(d.solid("sky.dds", sample.Cube(formats.BC1Unorm, 8, 2), blue))
	q := d.layout().Quads[3]
	corner := fyne.CurrentApp().Driver().AbsolutePositionForObject(d.viewport)
	at := corner.AddXY(float32(q.Rect.X+9), float32(q.Rect.Y+9))
	d.dropped(at, []fyne.URI{storage.NewFileURI(d.solid("тест #1 100%.png", sample.Flat(rgba8, 5, 3), red))})
	d.press("Put It There")
	d.press("Apply")
	d.press("Follow")
	below := texture.Surface{Subresource: texture.Subresource{Face: texture.NegativeY, Level: 1}}
	if d.texel(q.Surface, 7, 7) != red8 || d.texel(below, 0, 0) != red8 || d.texel(top, 0, 0) != blue8 {
		t.Error("the picture is not on -Y alone")
	}
}

func TestCheckFixesWithOneClickAndClosingAsks(t *testing.T) {
	d := newDesk(t)
	tab := d.show(d.solid("odd.dds", sample.Flat(formats.BC1Unorm, 9, 9), red))
	d.menu("Check")
	d.until("it is checked", func() bool { return tab.Findings.Done })
	d.press("Fix")
	d.until("it is mended", func() bool { return tab.Desc.Width == 12 && tab.Findings.Done })
	if text := textOf(d.side.Root); !strings.Contains(text, "\nIt will load") {
		t.Errorf("after the fix: %s", text)
	}
	d.menu("Close Tab")
	d.press("Cancel")
	d.menu("Close Tab")
	d.press("Save")
	d.until("the tab closes", func() bool { return !d.session.IsOpen(tab) })
	if info, err := file.Stat(d.path("odd.dds")); err != nil || info.Desc.Width != 12 {
		t.Errorf("the file is %+v (%v)", info.Desc, err)
	}
}

func TestNoViewSettingReachesTheFile(t *testing.T) {
	d := newDesk(t)
	path := d.solid("a.dds", sample.Flat(formats.BC3Unorm, 8, 8), formats.RGBA{0.2, 0.4, 0.6, 0.8})
	d.show(path)
	for _, label := range []string{"Green Alone", "Brighter", "Rebuild Blue", "Filmic", "Tested"} {
		d.menu(label)
	}
	d.menu("Save As…", d.path("b.dds"))
	d.settle()
	if !bytes.Equal(d.read("a.dds"), d.read("b.dds")) {
		t.Error("the file changed")
	}
}

// showsThumbnail reports whether a cell of the folder in front has a picture of a colour, over a caption.
func (d *desk) showsThumbnail(colour color.RGBA, caption string) bool {
	return slices.ContainsFunc(allOf[fyne.Widget](d.frontFolder().Root), func(cell fyne.Widget) bool {
		pictures, lines := allOf[*canvas.Raster](cell), allOf[*canvas.Text](cell)
		if len(pictures) != 1 || len(lines) != 2 {
			return false
		}
		return pictures[0].Generator(0, 0).At(50, 50) == colour && lines[1].Text == caption
	})
}

func TestAFolderShowsStepsAndConverts(t *testing.T) {
	d := newDesk(t)
	d.solid("a.png", sample.Flat(rgba8, 8, 8), red)
	d.solid("b.png", sample.Flat(rgba8, 8, 8), blue)
	d.show(d.dir)
	page := d.frontFolder()
	d.until("both thumbnails show", func() bool { return d.showsThumbnail(color.RGBA{B: 255, A: 255}, "8×8 · RGBA8") })
	d.typeKey(fyne.KeyRight)
	d.pickFromList("DXT1 (BC1)")
	d.answer = []string{d.path("out")}
	d.press("Convert into")
	d.until("it is written", func() bool { return strings.HasPrefix(d.statusLine().Text, "Wrote") })
	if written, _ := os.ReadDir(d.path("out")); len(written) != 1 || written[0].Name() != "a.dds" {
		t.Errorf("the selection gives %v", written)
	}
	if info, err := file.Stat(d.path("out/a.dds")); err != nil || info.Desc.Format != formats.BC1Unorm {
		t.Errorf("the result is %v (%v)", info.Desc.Format, err)
	}
	d.until("the new folder is listed", func() bool { return len(page.Shown) == 3 })
	d.typeKey(fyne.KeyReturn)
	d.until("it opens", func() bool { return d.session.Current() != nil && d.session.Current().HasPicture() })
	d.viewport.ZoomTo(3)
	d.menu("Next File in the Folder")
	d.until("the next shows", func() bool { return d.session.Current().Doc.Name() == "b.png" })
	if d.texel(top, 0, 0) != blue8 || d.viewport.Zoom() != 3 || len(d.session.Tabs()) != 2 {
		t.Errorf("zoom %v, in %d tabs", d.viewport.Zoom(), len(d.session.Tabs()))
	}
}

func TestNoTwoActionsShareAKey(t *testing.T) {
	d := newDesk(t)
	for mode := range session.ModeCount {
		d.session.Current().Mode = mode
		d.RefreshView()
		taken := map[keys.Key]string{}
		for _, a := range actions.Available(d.menus.Menus) {
			if other, twice := taken[a.Key]; twice && a.Key != keys.None {
				t.Errorf("%v is both %s and %s", a.Key, other, a.Label)
			}
			taken[a.Key] = a.Label
		}
	}
}

func TestTheManualListsTheKeys(t *testing.T) {
	table := "\n| Input | Does |\n|---|---|\n"
	for _, b := range actions.Bindings(newDesk(t).menus.Menus) {
		input := strings.Replace(b.Input, "Cmd+", "Ctrl+", 1)
		table += fmt.Sprintf("| `%s` | %s |\n", input, strings.ReplaceAll(b.Does, "|", `\|`))
	}
	testenv.Generated(t, "docs/window.md", table)
}

func TestAClickSelectsAMissingFace(t *testing.T) {
	d := newDesk(t)
	partial := sample.Solid(t, sample.Cube(formats.BC1Unorm, 4, 1), red)
	partial.Meta.Missing[texture.NegativeY] = true
	tab := d.show(d.write("partial.dds", partial))
	r := d.layout().Gaps[0].Rect.Pixels()
	d.drag(r.Min.Add(r.Size().Div(2)))
	if tab.Selected.Face != texture.NegativeY {
		t.Errorf("%v is selected", tab.Selected.Face)
	}
}

func TestTheTabBarFollowsTheSession(t *testing.T) {
	d := newDesk(t)
	bar := d.tabs.Root
	expect := func(front string, all ...string) {
		t.Helper()
		var labels []string
		for _, item := range bar.Items {
			labels = append(labels, item.Text)
		}
		if !slices.Equal(labels, all) || bar.Selected().Text != front || d.session.Current().Title() != front {
			t.Fatalf("the bar has %q with %q in front, want %q with %q", labels, bar.Selected().Text, all, front)
		}
	}
	for _, name := range []string{"a.dds", "b.dds", "c.dds"} {
		d.show(d.solid(name, sample.Flat(rgba8, 16, 16), blue))
	}
	expect("c.dds", "a.dds", "b.dds", "c.dds")
	bar.SelectIndex(1)
	d.paintDot()
	d.settle()
	expect("b.dds *", "a.dds", "b.dds *", "c.dds")
	bar.CloseIntercept(bar.Items[0])
	expect("b.dds *", "b.dds *", "c.dds")
}
