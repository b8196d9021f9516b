package tools

import (
	"fmt"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/colour"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// AddRows builds the Edit page: the current tool's settings, and the operations.
func (p *Panel) AddRows(r *widgets.Rows, prefs *session.Preferences) {
	box := p.box
	name := widgets.Heading("")
	r.Add("", name, func(*session.Tab) { widgets.SetText(name, box.Tool.String()) })
	r.Text(widgets.QuietText, func(*session.Tab) string {
		if box.Tool != session.MoveTool && box.Tool != session.SelectTool {
			return "" // the settings need the room
		}
		return box.Tool.About() + "."
	})
	r.When(func(*session.Tab) bool { return box.Tool.HasTip() }, func() {
		r.Number(widgets.Number{
			Label: "Size", Hint: "In texels", Low: 1, High: 512, Step: 1, Log: true,
			At: func(*session.Tab) *float64 { return &box.Size },
		})
		r.Number(widgets.Number{
			Label: "Opacity", Hint: "The most that one stroke covers", Low: 0.01, High: 1, Step: 0.01,
			At: func(*session.Tab) *float64 { return &box.Opacity },
		})
	})
	r.When(func(*session.Tab) bool { return box.Tool == session.FillTool }, func() {
		r.Number(widgets.Number{
			Label: "Tolerance", Hint: "How far a texel may differ from the one clicked", High: 1, Step: 0.01,
			At: func(*session.Tab) *float64 { return &box.Tolerance },
		})
	})
	r.When(func(*session.Tab) bool { return box.Tool != session.MoveTool && box.Tool != session.SelectTool }, func() {
		hasColour := func(*session.Tab) bool { return box.Tool.HasColour() }
		r.When(hasColour, func() { colour.AddRows(r, &box.Colour, prefs) })
		r.Channels("Paint on", "The channels that the tools change",
			func(*session.Tab) *[4]bool { return &box.Channels })
	})
	r.Text(widgets.QuietText, selectionText)
	r.Rule()

	const putHint = "Put a picture on the selected surface, or into one of its channels (Ctrl+I)"
	r.Add("", r.Button("Put a picture…", putHint, p.ChoosePicture), nil)
	r.Add("", p.operationButtons(r), nil)
}

func selectionText(t *session.Tab) string {
	if !t.HasSelection() {
		return ""
	}
	a := t.Selection
	return fmt.Sprintf("Selected: %d×%d at %d, %d. Edits stay within it; Esc clears it.",
		a.Dx(), a.Dy(), a.Min.X, a.Min.Y)
}
