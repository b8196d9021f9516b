package toolbar

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/icons"
	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/viewpage"
	"github.com/texelier/texelier/ui/internal/widgets"
)

const (
	arrowWidth       = 18
	columnNameWidth  = 60
	leastNameWidth   = 32
	leastSliderWidth = 48
)

// addStepper adds the arrows and the slider that go through the faces, slices or layers.
func (b *Bar) addStepper(r *widgets.Rows) {
	arrow := func(icon fyne.Resource, name string, key rune, by int) fyne.CanvasObject {
		tip := widgets.Tip{Name: name + " face, slice or layer", Key: keys.Char(key)}
		step := func(t *session.Tab) { t.StepColumn(by) }
		return widgets.WithWidth(arrowWidth, b.iconButton(icon, tip, tip.Name, step))
	}
	arrows := container.NewHBox(arrow(icons.Previous, "Previous", ',', -1), arrow(icons.Next, "Next", '.', 1))
	name := widgets.NewLabel(r.Hint)
	bar, showBar := viewpage.ColumnSlider(r)
	r.Add("", container.NewBorder(nil, nil, arrows, nil, container.New(nameThenSlider{}, name, bar)),
		func(t *session.Tab) {
			name.Hint = columnName(t)
			widgets.SetText(&name.Label, name.Hint)
			showBar(t)
		}).Visible = viewpage.HasColumns
}

// nameThenSlider asks for no width. The name is served first, and each shows only if enough is left for it.
type nameThenSlider struct{}

func (nameThenSlider) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (nameThenSlider) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	name, slider := objects[0], objects[1]
	nameWidth := min(size.Width, columnNameWidth)
	name.Resize(fyne.NewSize(nameWidth, size.Height))
	widgets.SetVisible(name, nameWidth >= leastNameWidth)
	left := size.Width - nameWidth - theme.Padding()
	slider.Move(fyne.NewPos(nameWidth, 0))
	slider.Resize(fyne.NewSize(max(left, leastSliderWidth), size.Height))
	widgets.SetVisible(slider, left >= leastSliderWidth)
}

func columnName(t *session.Tab) string {
	switch at, _ := t.Column(); {
	case t.Shows(view.Slice):
		return fmt.Sprint(t.Space.Axis, " ", at)
	case t.Mode == session.SpaceMode && t.Desc.Kind == texture.KindCube:
		return fmt.Sprint("cube ", at)
	}
	return t.Desc.ColumnName(t.Selected)
}
