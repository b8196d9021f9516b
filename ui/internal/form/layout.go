package form

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
)

// sharedWidth lays objects in a row, each with its own width and an equal share of what is left.
type sharedWidth struct{}

func (sharedWidth) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return layout.NewHBoxLayout().MinSize(objects)
}

func (l sharedWidth) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	share := (size.Width - l.MinSize(objects).Width) / float32(len(objects))
	var left float32
	for _, object := range objects {
		width := object.MinSize().Width + share
		object.Move(fyne.NewPos(left, 0))
		object.Resize(fyne.NewSize(width, size.Height))
		left += width + theme.Padding()
	}
}
