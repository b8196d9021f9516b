// Command barewindow shows one magenta rectangle in a Fyne window of Texelier's size. It is the floor that
// BenchmarkFirstPicture sets Texelier's start against.
package main

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/canvas"
)

func main() {
	w := app.New().NewWindow("A bare window")
	w.SetContent(canvas.NewRectangle(color.RGBA{R: 255, B: 255, A: 255}))
	w.Resize(fyne.NewSize(1240, 680))
	w.ShowAndRun()
}
