package tools

import (
	"image"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/steps"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Adjust starts the preview of an operation, once the texture may be edited.
func (p *Panel) Adjust(t *session.Tab, spec *op.Spec) {
	if !p.host.Editor.MayAdjust(t, func() { p.Adjust(t, spec) }) {
		return
	}
	area := t.Area()
	onLevel0 := image.Rectangle{Min: area.Min.Mul(1 << area.Level), Max: area.Max.Mul(1 << area.Level)}
	size := t.Desc.Extent(0)
	first, err := spec.StepFor(op.Situation{Desc: t.Desc, Selection: onLevel0.Intersect(size.Bounds())})
	if err != nil {
		p.host.Failed(err)
		return
	}
	p.begin(t, trial{name: spec.Title, hint: spec.Hint, scoped: spec.Scoped, addRows: func(a *adjustment) {
		a.Step = steps.AddRows(a.Rows, first, size)
		if spec.Resize != nil {
			a.Text(widgets.QuietText, func(*session.Tab) string {
				return "That makes it " + view.SizeName(a.Step().Describe(a.Desc).Extent(0)) + "."
			})
		}
	}})
}

// operationButtons returns a button for each group of operations, which drops its menu down.
func (p *Panel) operationButtons(r *widgets.Rows) fyne.CanvasObject {
	grid := container.NewGridWithColumns(2)
	for _, group := range steps.Groups() {
		var titles []string
		for _, spec := range group.Specs {
			titles = append(titles, spec.Title)
		}
		items := group.Items(func(spec *op.Spec) { r.OnView(func(t *session.Tab) { p.Adjust(t, spec) })() })
		button := widgets.NewButton(r.Hint, group.Title, theme.MenuDropDownIcon(), strings.Join(titles, ", "), nil)
		button.IconPlacement = widget.ButtonIconTrailingText
		button.OnTapped = func() { steps.DropDown(button, items) }
		grid.Add(widgets.WithWidth(0, button))
	}
	return grid
}
