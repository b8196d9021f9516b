package session

import (
	"image"
	"path/filepath"
	"testing"
)

func TestTheFirstFileReplacesAnUntouchedTexture(t *testing.T) {
	a := newArtist(t)
	a.expectTabs("[New texture]")
	a.open("a.dds")
	a.expectTabs("[a.dds]")
}

func TestAFileOrFolderThatIsOpenKeepsItsTab(t *testing.T) {
	a := newArtist(t)
	a.open("a.dds")
	a.show(a.dir)
	a.show(a.path("a.dds"))
	a.expectTabs("[a.dds], " + filepath.Base(a.dir))
	a.show(a.dir)
	a.expectTabs("a.dds, [" + filepath.Base(a.dir) + "]")
	if a.Current() != nil {
		t.Error("a folder counts as a document")
	}
}

func TestAFileThatCannotBeReadIsToldAndTheOthersOpen(t *testing.T) {
	a := newArtist(t)
	a.write("a.dds", 4)
	a.opener.Open(a.path("missing.dds"), a.path("a.dds"))
	a.until("it is told", func() bool { return a.question == "Cannot open" })
	a.question = ""
	a.expectTabs("[a.dds]")
}

func TestSteppingThroughTabsWrapsRound(t *testing.T) {
	a := newArtist(t)
	a.open("a.dds")
	a.open("b.dds")
	a.open("c.dds")
	a.StepTab(1)
	a.expectTabs("[a.dds], b.dds, c.dds")
	a.StepTab(-1)
	a.expectTabs("a.dds, b.dds, [c.dds]")
}

func TestClosingATabSelectsItsNeighbour(t *testing.T) {
	a := newArtist(t)
	first, second, third, last := a.open("a.dds"), a.open("b.dds"), a.open("c.dds"), a.open("d.dds")
	a.Select(third)
	a.AskToClose(third)
	a.expectTabs("a.dds, [b.dds], d.dds")
	a.Select(first)
	a.AskToClose(first)
	a.expectTabs("[b.dds], d.dds")
	a.AskToClose(last)
	a.expectTabs("[b.dds]")
	a.AskToClose(second)
	a.expectTabs("[New texture]")
}

func TestSteppingThroughFilesKeepsATabWithEdits(t *testing.T) {
	a := newArtist(t)
	a.write("b.dds", 4)
	a.write("c.dds", 4)
	tab := a.open("a.dds")
	a.opener.StepFile(tab, 1)
	a.until("the next file shows", func() bool { return tab.Doc.Name() == "b.dds" })
	a.expectTabs("[b.dds]")
	a.startEdit(tab)
	a.opener.StepFile(tab, 1)
	a.until("the last file shows", func() bool { return a.Front() != tab })
	a.expectTabs("b.dds *, [c.dds]")
}

func (a *artist) startPreview(t *Tab) {
	a.BeginAdjustment(&Adjustment{Name: "Invert", Tab: t, Area: t.Area(), Desc: t.Desc, Make: invertRed})
}

func TestLeavingATabDropsItsPreview(t *testing.T) {
	a := newArtist(t)
	other, tab := a.open("a.dds"), a.open("b.dds")
	a.startPreview(tab)
	if a.Page() != EditPage || a.Adjustment() == nil {
		t.Fatal("the preview has no controls")
	}
	a.Select(other)
	a.expectTabs("[a.dds], b.dds")
	if tab.Doc.Previewing || a.Adjustment() != nil {
		t.Error("the preview goes on")
	}
}

func TestEscapeBacksOutOfOneThingAtATime(t *testing.T) {
	a := newArtist(t)
	tab := a.open("a.dds")
	a.SetTool(tab, BrushTool)
	a.SelectAll()
	tab.MovePin(image.Point{})
	a.startPreview(tab)
	for escapes := range 5 {
		for i, there := range []bool{tab.Doc.Previewing, tab.HasSelection(), tab.Pin != nil, a.Tools.Tool != MoveTool} {
			if there != (i >= escapes) {
				t.Errorf("after %d escapes, thing %d is there: %t", escapes, i, there)
			}
		}
		a.Escape(tab)
	}
}

func TestTheComparisonsPageAndModeGoTogether(t *testing.T) {
	a := newArtist(t)
	tab := a.open("a.dds")
	a.OpenPage(tab, ComparePage)
	if tab.Mode != CompareMode {
		t.Errorf("its page opens in %v", tab.Mode)
	}
	a.OnView(func(t *Tab) { a.SetMode(t, SheetMode) })()
	if a.Page() != InspectPage {
		t.Errorf("the sheet has page %d", a.Page())
	}
}
