package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

func (d *desk) tick(label string) {
	boxes := allOf[*widgets.Check](d.Content())
	at := slices.IndexFunc(boxes, func(c *widgets.Check) bool { return c.Text == label })
	boxes[at].Tapped(&fyne.PointEvent{Position: fyne.NewPos(5, boxes[at].Size().Height/2)})
}

func (d *desk) untilFolderShows(count int) {
	d.t.Helper()
	page := d.frontFolder()
	d.until(fmt.Sprint(count, " entries show"), func() bool { return !page.Reading() && len(page.Shown) == count })
}

// folderRow is a row of a folder's list.
type folderRow interface {
	fyne.Widget
	fyne.DoubleTappable
	desktop.Mouseable
}

func (d *desk) folderRows() []folderRow {
	return allOf[folderRow](allOf[*widget.List](d.frontFolder().Root)[0])
}

// folderRowText has a bar between the columns.
func folderRowText(row folderRow) string {
	var texts []string
	for _, text := range allOf[*canvas.Text](row) {
		texts = append(texts, filepath.ToSlash(text.Text))
	}
	return strings.Join(texts, "|")
}

func TestWalkHalvingEveryTextureOver2048InATree(t *testing.T) {
	d := newDesk(t)
	for name, width := range map[string]int{"a.dds": 4096, "b.dds": 2048, "x/c.dds": 64, "x/y/d.dds": 8192} {
		d.solid("mod/"+name, sample.Flat(rgba8, width, 4), red)
	}
	d.show(d.path("mod"))
	d.tick("Subfolders")
	d.typeInto(">4MB…", ">2048")
	d.untilFolderShows(2)
	d.typeInto("50%", "50%")
	d.answer = []string{d.path("out")}
	d.press("Convert into")
	d.until("it is written", func() bool { return strings.HasPrefix(d.statusLine().Text, "Wrote 2 of 2") })
	for name, width := range map[string]int{"out/a.dds": 2048, "out/x/y/d.dds": 4096, "mod/a.dds": 4096} {
		if info, err := file.Stat(d.path(name)); err != nil || info.Desc.Width != width {
			t.Errorf("%s is %d wide (%v)", name, info.Desc.Width, err)
		}
	}
	if _, err := os.Stat(d.path("out/b.dds")); err == nil {
		t.Error("a texture of 2048 is converted")
	}
}

func TestWalkFindingTheTenTexturesThatCostMostMemory(t *testing.T) {
	d := newDesk(t)
	name := func(i int) string { return fmt.Sprintf("part%d/t%d.dds", i%3, i) }
	for i := 1; i <= 14; i++ {
		d.solid(name(i), sample.Flat(rgba8, 64*i, 4), red)
	}
	d.solid("wide.dds", sample.Flat(formats.BC1Unorm, 1024, 4), red) // the most texels, in little memory
	d.show(d.dir)
	d.tick("Subfolders")
	d.press("List")
	d.press("Memory")
	d.untilFolderShows(15)
	rows := d.folderRows()
	for place, row := range rows[:10] {
		i := 14 - place
		want := fmt.Sprintf("%s|RGBA8 (A8B8G8R8)|%d×4|", name(i), 64*i)
		if text := folderRowText(row); !strings.HasPrefix(text, want) {
			t.Errorf("row %d says %s, want %s", place, text, want)
		}
	}
	rows[0].MouseDown(&desktop.MouseEvent{})
	rows[9].MouseDown(&desktop.MouseEvent{Modifier: fyne.KeyModifierShift})
	if summary := d.frontFolder().Summary(); !strings.Contains(summary, "10 selected  ·  95") {
		t.Errorf("the summary is %q", summary)
	}
	want := session.Browsing{Order: "memory", Descending: true, Subfolders: true, AsList: true}
	if d.session.Prefs.Browsing != want {
		t.Errorf("the preferences have %+v", d.session.Prefs.Browsing)
	}

	d.typeKey(fyne.KeyDown)
	d.typeKey(fyne.KeyReturn)
	d.until("it opens", func() bool {
		return d.session.Current() != nil && d.session.Current().Doc.Name() == "t13.dds"
	})
	d.settle()
	d.menu("Next File in the Folder")
	d.until("the next in the list shows", func() bool { return d.session.Current().Doc.Name() == "t12.dds" })
}

func TestTheListsFindingsFollowTheTarget(t *testing.T) {
	d := newDesk(t)
	d.session.Prefs.Browsing = session.Browsing{AsList: true, Order: "unheard of", ThumbnailSize: -3}
	d.solid("a.dds", sample.Flat(formats.BC7Unorm, 4, 4), red)
	d.show(d.dir)
	d.untilFolderShows(1)
	says := func() string { return folderRowText(d.folderRows()[0]) }
	d.until("it is checked", func() bool { return !strings.HasSuffix(says(), "…") })
	if strings.Contains(says(), "error") {
		t.Errorf("for Direct3D 11 the row says %s", says())
	}
	d.pickFromList(check.Level9x1.About())
	d.until("it will not load", func() bool { return strings.Contains(says(), "error") })
	row := d.folderRows()[0]
	row.DoubleTapped(&fyne.PointEvent{Position: fyne.NewPos(row.Size().Width-10, 5)})
	d.until("its findings show", func() bool {
		return d.session.Current() != nil && d.session.Page() == session.CheckPage
	})
}

func TestThumbnailsComeInSeveralSizesAndAreKeptWithThePreferences(t *testing.T) {
	d := newDesk(t)
	d.solid("a.dds", sample.Flat(rgba8, 8, 8), red)
	d.show(d.dir)
	d.untilFolderShows(1)
	d.pickFromList("Large")
	d.until("it is large", func() bool {
		return allOf[*canvas.Raster](d.frontFolder().Root)[0].Generator(0, 0).Bounds().Dx() == 180
	})
	d.until("it is on disk", func() bool {
		kept, _ := os.ReadDir(filepath.Join(d.session.Prefs.Home, "thumbnails"))
		return len(kept) > 0
	})
}
