package tools

import (
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Operation is a change that is tried with a preview.
type Operation struct {
	Name, Hint string
	scoped     bool // it can be kept to a surface or a selection
	// begin adds the operation's own controls, and returns what makes it from their values.
	begin func(a *adjustment) func() edit.Operation
}

// adjustment is an operation that is being tried, with its controls. Changing any of them renews the preview.
type adjustment struct {
	*session.Adjustment
	*widgets.Rows
}

// Adjust starts the preview of an operation, once the texture may be edited.
func (p *Panel) Adjust(t *session.Tab, op Operation) {
	if p.host.Editor.MayEdit(t, func() { p.Adjust(t, op) }) {
		p.begin(t, op)
	}
}

// AdjustmentRows returns the controls that take the page's place while an operation is being tried, or nil.
func (p *Panel) AdjustmentRows() *widgets.Rows {
	if p.begun == nil || p.begun.Adjustment != p.host.Editor.Adjustment() {
		p.begun = nil
		return nil
	}
	return p.begun.Rows
}

func (p *Panel) begin(t *session.Tab, op Operation) {
	t.Doc.DropPreview()
	a := &adjustment{
		Adjustment: &session.Adjustment{Name: op.Name, Tab: t, Area: t.Area(), Desc: t.Desc},
		Rows:       widgets.NewRows(p.host.Rows),
	}
	a.Changed = func() {
		if p.host.Editor.Adjustment() == a.Adjustment {
			a.Preview()
		}
	}
	a.Heading(op.Name)
	a.Text(widgets.QuietText, func(*session.Tab) string { return op.Hint + "." })
	if op.scoped {
		a.addReach()
	}
	a.Make = op.begin(a)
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

// The controls that operations are made of. Each takes its first value, and returns where the value is kept.

func (a *adjustment) slide(n widgets.Number, value float64) *float64 {
	n.At = func(*session.Tab) *float64 { return &value }
	a.Number(n)
	return &value
}

func (a *adjustment) count(label string, first, low, high int) *float64 {
	n := widgets.Number{Label: label, Hint: "In texels", Low: float64(low), High: float64(high), Step: 1}
	return a.slide(n, float64(first))
}

func (a *adjustment) colourChannels() *[4]bool {
	chosen := [4]bool{true, true, true}
	a.Channels("Channels", "Those that change", func(*session.Tab) *[4]bool { return &chosen })
	return &chosen
}

// oneOf offers some names, and keeps the index of the one that is picked.
func (a *adjustment) oneOf(label string, picked int, names ...string) *int {
	indices := make([]int, len(names))
	for i := range indices {
		indices[i] = i
	}
	widgets.AddSetting(a.Rows, widgets.Setting[int]{
		Label: label, Values: indices,
		Name: func(i int) string { return names[i] },
		At:   func(*session.Tab) *int { return &picked },
	})
	return &picked
}
