package tools

import (
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// trial is a change that is tried with a preview.
type trial struct {
	name, hint string
	scoped     bool // it can be kept to a surface or a selection
	// addRows adds its own controls, and gives the adjustment its Step or its Make.
	addRows func(a *adjustment)
}

// adjustment is an operation that is being tried, with its controls. Changing any of them renews the preview.
type adjustment struct {
	*session.Adjustment
	*widgets.Rows
}

// AdjustmentRows returns the controls that take the page's place while an operation is being tried, or nil.
func (p *Panel) AdjustmentRows() *widgets.Rows {
	if p.begun == nil || p.begun.Adjustment != p.host.Editor.Adjustment() {
		p.begun = nil
		return nil
	}
	return p.begun.Rows
}

func (p *Panel) begin(t *session.Tab, what trial) {
	t.Doc.DropPreview()
	a := &adjustment{
		Adjustment: &session.Adjustment{Name: what.name, Tab: t, Area: t.Area(), Desc: t.Desc},
		Rows:       widgets.NewRows(p.host.Rows),
	}
	a.Changed = func() {
		if p.host.Editor.Adjustment() == a.Adjustment {
			a.Preview()
		}
	}
	a.Heading(what.name)
	a.Text(widgets.QuietText, func(*session.Tab) string { return what.hint + "." })
	if what.scoped {
		a.addReach()
	}
	what.addRows(a)
	a.Text(theme.ColorNameError, previewFailure)
	cancel := a.Button("Cancel", "Leave the texture as it was (Esc)", func(t *session.Tab) { t.Doc.DropPreview() })
	apply := a.Button("Apply", "Keep it (Enter)", p.host.Editor.KeepAdjustment)
	apply.Importance = widget.HighImportance
	a.Add("", widgets.Inset(4, 0, widgets.Evenly(cancel, apply)), nil)
	p.begun = a
	p.host.Editor.BeginAdjustment(a.Adjustment)
}

func previewFailure(t *session.Tab) string {
	if t.Doc.PreviewFailure == nil {
		return ""
	}
	return wording.Sentence(t.Doc.PreviewFailure)
}

// addReach asks how much is to change. At first that is the selection, or else what shows.
func (a *adjustment) addReach() {
	t := a.Tab
	reaches := []session.Reach{session.WholeTexture, session.OneSurface}
	if t.Mode == session.SurfaceMode && (view.Columns(t.Desc, 0) > 1 || t.Selected.Level > 0) {
		a.Reach = session.OneSurface
	}
	if t.HasSelection() {
		reaches = append(reaches, session.TheSelection)
		a.Reach = session.TheSelection
	}
	widgets.AddSetting(a.Rows, widgets.Setting[session.Reach]{
		Label: "On", Hint: "What it changes", Values: reaches, Name: session.Reach.String,
		At: func(*session.Tab) *session.Reach { return &a.Reach },
	})
}
