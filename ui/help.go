package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/modal"
)

func (w *window) showKeys() {
	rows := [][2]string{
		{"Wheel", "Zoom at the pointer"},
		{"Drag", "Pan, with the left or middle button"},
		{"Shift+Wheel", "Scroll the sheet"},
		{"Double click", "Show that surface large"},
	}
	w.menus.each(func(a *action) {
		if a.key != (key{}) {
			rows = append(rows, [2]string{a.key.String(), a.label})
		}
	})
	columns := [2]*fyne.Container{container.New(layout.NewFormLayout()), container.New(layout.NewFormLayout())}
	for i, row := range rows {
		column := columns[2*i/len(rows)]
		column.Add(widget.NewLabelWithStyle(row[0], fyne.TextAlignTrailing, fyne.TextStyle{Bold: true}))
		column.Add(widget.NewLabel(row[1]))
	}
	modal.Show(w.Canvas(), "Keys", container.NewHBox(columns[0], gap(16), columns[1]), modal.Button{Label: "Close", Default: true})
}

func (w *window) showAbout() {
	limits := w.gpu.Limits()
	modal.Message(w.Canvas(), appName+" "+w.app.Metadata().Version, fmt.Sprintf(
		"Creates, previews and edits GPU textures.\n\nGPU: %s\nIt takes textures to %d texels a side, volumes to %d, %d layers and %d samples.",
		limits.Name, limits.MaxSize, limits.MaxVolumeSize, limits.MaxLayers, limits.MaxSamples))
}
