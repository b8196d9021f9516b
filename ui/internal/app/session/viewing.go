package session

import (
	"github.com/texelier/texelier/render/view"
)

// The view mode, the side panel's page and the tool, each of which may bring the others along.

// Mode is a way to show a texture.
type Mode uint8

// The modes, in the toolbar's order.
const (
	SheetMode Mode = iota
	SurfaceMode
	SpaceMode
	CompareMode
	MaterialMode

	// ModeCount is how many there are.
	ModeCount
)

var modeNames = map[Mode]string{
	SheetMode: "Sheet", SurfaceMode: "Surface", SpaceMode: "3D", CompareMode: "Compare", MaterialMode: "Material",
}

func (m Mode) String() string { return modeNames[m] }

// Page is a page of the side panel.
type Page uint8

// The pages, in the panel's order.
const (
	InspectPage Page = iota
	ViewPage
	EditPage
	ComparePage
	CheckPage
)

// Page returns the page that the side panel has, whether or not that shows.
func (s *Session) Page() Page { return s.page }

// ShowPage turns the side panel to a page, and unhides it. The caller refreshes the view.
func (s *Session) ShowPage(to Page) {
	s.page = to
	s.Prefs.ShowSide = true
}

// OpenPage is ShowPage at the artist's request: the comparison's page brings its mode along.
func (s *Session) OpenPage(t *Tab, to Page) {
	if to == ComparePage && t.HasPicture() {
		s.SetMode(t, CompareMode)
	}
	s.ShowPage(to)
	s.observer.RefreshView()
}

// SetMode changes how a tab is shown, and turns the side panel to the page that goes with that.
func (s *Session) SetMode(t *Tab, mode Mode) {
	switch {
	case mode == t.Mode:
	case mode == CompareMode:
		if !t.Single.Tiled {
			t.Pair.Follow(&t.Single)
		}
		t.Doc.DropPreview()
		s.page = ComparePage
	case mode == SpaceMode && s.page != CheckPage && s.adjustment == nil:
		s.page = ViewPage
	case mode == MaterialMode && s.adjustment == nil:
		s.ShowPage(ViewPage)
		t.Playing = false
	}
	t.Mode = mode
	s.observer.RevealSelected()
}

// SetTool picks a tool. One that edits leaves a view that it cannot work in, and opens its page.
func (s *Session) SetTool(t *Tab, to Tool) {
	s.Tools.Tool = to
	if to == MoveTool {
		return
	}
	if t.Mode == CompareMode || t.Mode == MaterialMode || t.Mode == SpaceMode && !t.Shows(view.Cross) {
		t.Mode = SurfaceMode
	}
	s.ShowPage(EditPage)
}

// SyncView starts the background work that the view of a tab needs, and ends what it no longer does.
// It comes before the view is drawn.
func (s *Session) SyncView(t *Tab) {
	if a := s.adjustment; a != nil && (a.Tab != t || !t.Doc.Previewing) {
		s.adjustment = nil
	}
	if t.Mode == CompareMode && t.HasPicture() {
		t.Comparing.Update(t.Doc, s.PostThenRefresh)
	} else {
		t.Comparing.Stop()
	}
	s.syncMaterials(t)
	s.syncRoughBall(t)
	if s.page == ComparePage && t.Mode != CompareMode {
		s.page = InspectPage
	}
	showsFindings := s.page == CheckPage && s.Prefs.ShowSide
	if !showsFindings && !t.Findings.Done {
		t.Findings.Stop()
	}
}

// PostThenRefresh runs a function on the UI goroutine, and then refreshes the view. Any goroutine may call it.
func (s *Session) PostThenRefresh(report func()) {
	s.Host.Post(func() {
		report()
		s.observer.RefreshView()
	})
}
