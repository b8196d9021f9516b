package tools

import (
	"fmt"

	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// AddRows builds the Edit page: the tools, their settings, and the operations.
func (p *Panel) AddRows(r *widgets.Rows) {
	box := p.box
	p.addToolButtons(r)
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
		r.When(func(*session.Tab) bool { return box.Tool != session.EraserTool }, func() { p.addColourRows(r) })
		r.Channels("Paint on", "The channels that the tools change",
			func(*session.Tab) *[4]bool { return &box.Channels })
	})
	r.Text(widgets.QuietText, selectionText)
	r.Rule()

	const putHint = "Put a picture on the selected surface, or into one of its channels (Ctrl+I)"
	r.Add("", r.Button("Put a picture…", putHint, p.ChoosePicture), nil)
	r.Add("", p.operationButtons(r), nil)
}

func (p *Panel) addToolButtons(r *widgets.Rows) {
	line := container.NewGridWithColumns(4)
	var buttons [session.ToolCount]*widgets.Button
	for tool := range session.ToolCount {
		hint := keys.Char(tool.Key()).After(tool.About())
		buttons[tool] = r.Button(tool.String(), hint, func(t *session.Tab) { p.host.Editor.SetTool(t, tool) })
		line.Add(buttons[tool])
	}
	r.Add("", line, func(*session.Tab) {
		for tool := range session.ToolCount {
			buttons[tool].SetOn(p.box.Tool == tool)
		}
	})
}

func selectionText(t *session.Tab) string {
	if !t.HasSelection() {
		return ""
	}
	a := t.Selection
	return fmt.Sprintf("Selected: %d×%d at %d, %d. Edits stay within it; Esc clears it.",
		a.Dx(), a.Dy(), a.Min.X, a.Min.Y)
}
