// Package icons has the pictures on the tools and the toolbar. They take the theme's colour.
package icons

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// The tools.
var (
	Move = draw("move",
		"M8 0L11 3.5H9V7H12.5V5L16 8L12.5 11V9H9V12.5H11L8 16L5 12.5H7V9H3.5V11L0 8L3.5 5V7H7V3.5H5Z")
	Pencil = draw("pencil",
		"M0.5 15.5L1.8 11L5 14.2Z", "M2.6 10.2L9.8 3L13 6.2L5.8 13.4Z", "M10.6 2.2L12.4 0.4L15.6 3.6L13.8 5.4Z")
	Brush = draw("brush",
		"M15.5 0.5C16.2 1.4 11.5 8 9.2 9.8L6.2 6.8C8 4.5 14.6 -0.2 15.5 0.5Z",
		"M5.4 7.8L8.2 10.6C8.4 14 4.5 16 0.3 15C3 13.2 1.6 8.4 5.4 7.8Z")
	Eraser = draw("eraser",
		"M9.5 1L15.5 7L10.5 12L4.5 6Z",
		"M3.8 6.7L9.8 12.7L8.5 14H15V15H4L0 11V10.5Z", "M3.8 8.5L1.6 10.8L4.5 13.8H7L8 12.7Z")
	Fill = draw("fill",
		"M6.5 2L13 8.5L6.5 15L0 8.5Z", "M6.5 4L2.5 8H10.5Z", "M3 1L4 0L7 3L6 4Z",
		"M14 10C15 11.5 16 12.5 16 13.5C16 16 12 16 12 13.5C12 12.5 13 11.5 14 10Z")
	Picker = draw("picker",
		"M11.5 1.3C13.8 -0.9 16.9 2.2 14.7 4.5L12.6 6.6L13.6 7.6L12.4 8.8L7.2 3.6L8.4 2.4L9.4 3.4Z",
		"M7.6 5.4L10.6 8.4L5 14H3L1.4 15.6L0.4 14.6L2 13V11Z", "M7.6 7L3.2 11.4V12.8H4.6L9 8.4Z")
	Select = draw("select",
		"M1 2H4V3H2V5H1Z", "M12 2H15V5H14V3H12Z", "M1 11H2V13H4V14H1Z", "M14 11H15V14H12V13H14Z",
		box(6, 2, 4, 1), box(6, 13, 4, 1), box(1, 7, 1, 2), box(14, 7, 1, 2))
)

// The toolbar's switches and buttons.
var (
	Tile = draw("tile",
		box(1, 1, 4, 4), box(6, 1, 4, 4), box(11, 1, 4, 4),
		box(1, 6, 4, 4), box(6, 6, 4, 4), box(11, 6, 4, 4),
		box(1, 11, 4, 4), box(6, 11, 4, 4), box(11, 11, 4, 4))
	BlockGrid = draw("block-grid", box(4, 1, 1, 14), box(11, 1, 1, 14), box(1, 4, 14, 1), box(1, 11, 14, 1))
	TrueSize  = draw("true-size", box(0, 4, 8, 8), box(9, 8, 4, 4), box(14, 10, 2, 2))
	Slices    = draw("slices",
		"M8 1L15.5 5L8 9L0.5 5Z", "M2.3 7.2L8 10.3L13.7 7.2L15.5 8.2L8 12.2L0.5 8.2Z",
		"M2.3 10.4L8 13.5L13.7 10.4L15.5 11.4L8 15.4L0.5 11.4Z")
	ShowB = draw("show-b", "M1 1H11V4H10V2H2V10H4V11H1Z", box(5, 5, 10, 10))
	Inset = draw("inset", "M1 1H15V15H1Z", "M2 2V14H14V2Z", "M10 3C14 3 14 9 10 9C6 9 6 3 10 3Z")
	UVs   = draw("uvs", "M1 1H15V15H1Z", "M2 2V13.2L13.2 2Z", "M14 2.8L2.8 14H14Z")
	Split = draw("split", "M8 1C17.3 1 17.3 15 8 15C-1.3 15 -1.3 1 8 1Z", "M8 2.2V13.8C15.7 13.8 15.7 2.2 8 2.2Z")
	Fit   = draw("fit",
		"M1 1H5V2H2V5H1Z", "M11 1H15V5H14V2H11Z", "M1 11H2V14H5V15H1Z", "M14 11H15V15H11V14H14Z", box(4, 4, 8, 8))
	ActualSize = draw("actual-size",
		"M0.5 5L3 3H5V13H3V5.5L1.3 6.5Z", box(7, 6, 2, 2), box(7, 11, 2, 2), "M9.5 5L12 3H14V13H12V5.5L10.3 6.5Z")
	Play     = draw("play", "M4 2L14 8L4 14Z")
	Pause    = draw("pause", box(4, 3, 3, 10), box(9, 3, 3, 10))
	Previous = draw("previous", "M10 2.5L11.3 3.8L7.1 8L11.3 12.2L10 13.5L4.5 8Z")
	Next     = draw("next", "M6 2.5L11.5 8L6 13.5L4.7 12.2L8.9 8L4.7 3.8Z")
)

// draw makes an icon of outlines on a grid of 16. One that runs clockwise is filled, and one that runs the other way
// cuts a hole. There are no strokes, since Fyne recolours only fills.
func draw(name string, outlines ...string) fyne.Resource {
	const frame = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="%s"/></svg>`
	svg := fmt.Appendf(nil, frame, strings.Join(outlines, " "))
	return theme.NewThemedResource(fyne.NewStaticResource("texelier-"+name+".svg", svg))
}

func box(x, y, width, height int) string {
	return fmt.Sprintf("M%d %dH%dV%dH%dZ", x, y, x+width, y+height, x)
}
