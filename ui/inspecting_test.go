package ui

import (
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// untilSideRow waits for a row that starts with some cells in one of the side panel's tables.
func (d *desk) untilSideRow(cells ...string) (table *widgets.Table, row int) {
	d.t.Helper()
	starts := func(row []string) bool { return len(row) >= len(cells) && slices.Equal(row[:len(cells)], cells) }
	d.until("a table has the row "+strings.Join(cells, " | "), func() bool {
		for _, table = range allOf[*widgets.Table](d.side.Root) {
			row = slices.IndexFunc(table.Rows(), starts)
			if row >= 0 {
				return true
			}
		}
		return false
	})
	return table, row
}

// tapSideRow clicks the first cell of such a row.
func (d *desk) tapSideRow(cells ...string) {
	d.t.Helper()
	table, _ := d.untilSideRow(cells...)
	texts := allOf[*canvas.Text](table)
	at := slices.IndexFunc(texts, func(text *canvas.Text) bool { return text.Text == cells[0] })
	table.Tapped(&fyne.PointEvent{Position: texts[at].Position().AddXY(1, 1)})
}

func (d *desk) showOnSidePage(path string, page session.Page) *session.Tab {
	tab := d.show(path)
	d.session.OpenPage(tab, page)
	d.session.Refresh()
	return tab
}

func (d *desk) pinTexel(tab *session.Tab, x, y int) {
	tab.Pin = &view.Texel{At: image.Pt(x, y)}
	d.session.Refresh()
}

func TestTheInspectorShowsAndCopiesAPinnedTexel(t *testing.T) {
	d := newDesk(t)
	tab := d.showOnSidePage(d.gradient("a.dds", rgba8), session.InspectPage)
	d.pinTexel(tab, 5, 2)
	d.untilSideRow("R", "0.78431", "200", "0xc8")
	d.untilSideRow("Bytes", "c8 28 c8 64")
	isSwatch := func(r *canvas.Rectangle) bool { return r.FillColor == color.NRGBA{R: 200, G: 40, B: 200, A: 100} }
	if !slices.ContainsFunc(allOf[*canvas.Rectangle](d.side.Root), isSwatch) {
		t.Error("no swatch has the texel's colour")
	}
	d.press("Copy")
	if copied := fyne.CurrentApp().Clipboard().Content(); !strings.Contains(copied, "#c828c864") {
		t.Errorf("it copies %q", copied)
	}
	d.tapSideRow("1", "12×6")
	if tab.Selected.Level != 1 {
		t.Errorf("a click on level 1 selects level %d", tab.Selected.Level)
	}
}

func TestTheInspectorsLongestFiguresFitTheirCells(t *testing.T) {
	d := newDesk(t)
	path := d.solid("a.dds", sample.Flat(formats.R32G32B32A32Float, 8, 8), formats.RGBA{-1.234567e-20, 3e38, 1, 1})
	tab := d.showOnSidePage(path, session.InspectPage)
	d.pinTexel(tab, 0, 0)
	d.untilSideRow("R", "-1.23457e-20")
	d.until("it is measured", func() bool { return tab.Levels.Done })
	for _, table := range allOf[*widgets.Table](d.side.Root) {
		for _, cell := range allOf[*canvas.Text](table) {
			end := cell.Position().X + cell.Size().Width
			if cell.MinSize().Width > cell.Size().Width || end > table.Size().Width {
				t.Errorf("%q needs %v, and has %v up to %v", cell.Text, cell.MinSize(), cell.Size(), end)
			}
		}
	}
}

func TestTheInspectorNamesTheFileThatSaveAsWrote(t *testing.T) {
	d := newDesk(t)
	d.showOnSidePage(d.solid("a.png", sample.Flat(rgba8, 8, 8), red), session.InspectPage)
	d.untilSideRow("Type", "PNG")
	for _, saved := range [][2]string{{"a.dds", "DDS (legacy header)"}, {"a.ktx2", "KTX2"}, {"b.png", "PNG"}} {
		d.menu("Save As…", d.path(saved[0]))
		d.untilSideRow("Type", saved[1])
	}
}

func TestAClickOnAFormatComparesWithIt(t *testing.T) {
	d := newDesk(t)
	tab := d.showOnSidePage(d.solid("a.dds", sample.Flat(rgba8, 8, 8), red), session.ComparePage)
	d.tapSideRow(wording.FormatName(formats.BC1Unorm), "32 bytes")
	d.untilSideRow("Together", "exact")
	d.press("Use this format")
	d.until("it has the format", func() bool { return tab.Desc.Format == formats.BC1Unorm })
}

func TestFindingsShowTheirTitlesAndNotTheirIDs(t *testing.T) {
	d := newDesk(t)
	d.showOnSidePage(d.solid("odd.dds", sample.Flat(formats.BC1Unorm, 9, 9), red), session.CheckPage)
	d.until("it is titled", func() bool { return strings.Contains(textOf(d.side.Root), "Size is not a multiple of 4") })
	if text := textOf(d.side.Root); strings.Contains(text, "block-size") {
		t.Errorf("the page says:\n%s", text)
	}
}
