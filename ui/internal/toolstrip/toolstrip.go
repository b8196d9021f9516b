// Package toolstrip is the column of tools beside the picture, with the colour that they paint in.
package toolstrip

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/colour"
	"github.com/texelier/texelier/ui/internal/icons"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/widgets"
)

const buttonSize, margin = 28, 2

// Width is that of the strip.
const Width = buttonSize + 2*margin

var toolIcons = [session.ToolCount]fyne.Resource{
	session.MoveTool:   icons.Move,
	session.PencilTool: icons.Pencil,
	session.BrushTool:  icons.Brush,
	session.EraserTool: icons.Eraser,
	session.FillTool:   icons.Fill,
	session.PickerTool: icons.Picker,
	session.SelectTool: icons.Select,
}

// Host is what the strip needs of the window.
type Host struct {
	Rows         widgets.Host
	Tooltips     *widgets.Tooltips
	Tools        *session.Toolbox
	SetTool      func(*session.Tab, session.Tool)
	ChooseColour func(*session.Tab)
}

// Strip is the column.
type Strip struct {
	Root *fyne.Container

	box     *session.Toolbox
	buttons [session.ToolCount]*widgets.Button
	swatch  *colour.Swatch
}

// New returns a strip that shows no tool as picked until the first Show.
func New(host Host) *Strip {
	newButton := func(icon fyne.Resource, tip widgets.Tip, hint string, act func(*session.Tab)) *widgets.Button {
		b := widgets.NewButton(host.Rows.Hint, "", icon, tip.Key.After(hint), host.Rows.OnView(act))
		b.Tip, b.Tooltips, b.TipBeside = tip, host.Tooltips, true
		return b
	}
	s := &Strip{box: host.Tools}
	var column []fyne.CanvasObject
	for tool := range session.ToolCount {
		tip := widgets.Tip{Name: tool.String(), Key: keys.Char(tool.Key())}
		button := newButton(toolIcons[tool], tip, tool.About(), func(t *session.Tab) { host.SetTool(t, tool) })
		button.Flatten()
		s.buttons[tool] = button
		column = append(column, widgets.WithSize(buttonSize, buttonSize, button))
	}
	const colourHint = "The colour that the tools paint in. Click to change it"
	s.swatch = colour.NewSwatch(newButton(nil, widgets.Tip{Name: "Colour"}, colourHint, host.ChooseColour))
	column = append(column, widgets.Rule(), widgets.WithSize(buttonSize, buttonSize, s.swatch.Root))
	s.Root = widgets.Inset(0, margin, container.NewVBox(column...))
	return s
}

// Show brings the strip up to date.
func (s *Strip) Show(t *session.Tab) {
	for tool := range session.ToolCount {
		s.buttons[tool].SetOn(s.box.Tool == tool)
	}
	s.swatch.Set(colour.OnScreen(t, s.box.Colour))
}
