package session

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// Reach is how much of a texture an adjustment changes.
type Reach uint8

// The reaches, from the widest.
const (
	WholeTexture Reach = iota
	OneSurface
	TheSelection
)

func (r Reach) String() string {
	switch r {
	case OneSurface:
		return "This surface"
	case TheSelection:
		return "The selection"
	default:
		return "The whole texture"
	}
}

// Adjustment is an operation that is being tried on a tab. It lasts as long as the document shows its preview.
type Adjustment struct {
	Name  string
	Tab   *Tab
	Area  texture.Area // the selection or the surface, when it began
	Desc  texture.Desc // before the operation
	Reach Reach
	// Step returns the operation with the values that its controls have now. Make does so for one that is no data.
	Step func() op.Step
	Make func() edit.Operation
	// Instead, if set, may do the work in another way than by keeping the preview, and reports whether it did.
	Instead func() bool

	Movable   bool // a drag in the picture changes Left and Top
	Left, Top float64
}

// Preview shows what the operation does with its present values.
func (a *Adjustment) Preview() {
	scope := edit.Scope{Area: a.Area, All: a.Reach == WholeTexture}
	if a.Reach == OneSurface {
		scope.Area = a.Desc.Whole(a.Area.Surface)
	}
	if a.Step != nil {
		a.Tab.Doc.Preview(document.OperateStep(a.Step(), scope))
		return
	}
	a.Tab.Doc.Preview(document.Operate(a.Name, a.Make(), scope))
}

// Adjustment returns the operation that is being tried, or nil.
func (s *Session) Adjustment() *Adjustment { return s.adjustment }

// BeginAdjustment starts the preview of an operation, and opens the page with its controls.
func (s *Session) BeginAdjustment(a *Adjustment) {
	if a.Tab.Mode == CompareMode {
		a.Tab.Mode = SurfaceMode
	}
	s.adjustment = a
	s.ShowPage(EditPage)
	a.Preview()
	s.observer.RefreshView()
}

// KeepAdjustment makes the preview a step of the document, unless it has failed.
func (s *Session) KeepAdjustment(t *Tab) {
	a := s.adjustment
	if a == nil || t.Doc.PreviewFailure != nil {
		return
	}
	isPartial := a.Step != nil && a.Reach != WholeTexture
	if isPartial && !s.mayUnlink(t, func() { s.KeepAdjustment(t) }) {
		return
	}
	if a.Instead == nil || !a.Instead() {
		t.Doc.KeepPreview()
	}
}

// keepAdjustmentOf is for before a save, which is meant for what shows.
func (s *Session) keepAdjustmentOf(t *Tab) {
	if s.adjustment != nil && s.adjustment.Tab == t {
		s.KeepAdjustment(t)
	}
}
