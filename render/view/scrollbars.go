package view

import "image"

// Sizes in interface units.
const (
	scrollBar      = 12
	scrollBarInset = 3
	minThumbLength = 28
)

// A scroll bar's track is as long as the view, which shows a part of the content. All are lengths along one axis.

func (g grid) thumbLength(view, content int) int { return max(view*view/content, g.px(minThumbLength)) }

// thumb returns where on its track the thumb lies.
func (g grid) thumb(scroll, view, content int) (from, to int) {
	length := g.thumbLength(view, content)
	from = int(float64(scroll) / float64(content-view) * float64(view-length))
	return from, from + length
}

// scrollForThumbAt returns the offset that puts the thumb's middle at a place on its track.
func (g grid) scrollForThumbAt(at, view, content int) int {
	length := g.thumbLength(view, content)
	return int(float64(at-length/2) / float64(max(view-length, 1)) * float64(content-view))
}

func (g grid) addScrollBars(l *Layout, scroll image.Point) {
	all := image.Rectangle{Max: g.Size}
	inset := g.px(scrollBarInset)
	across, down := g.overflows()
	if across {
		from, to := g.thumb(scroll.X, g.area.Dx(), g.content().X)
		l.addBox(image.Rect(g.area.Min.X+from, g.area.Max.Y+inset, g.area.Min.X+to, g.Size.Y-inset), all, Thumb)
	}
	if down {
		from, to := g.thumb(scroll.Y, g.area.Dy(), g.content().Y)
		l.addBox(image.Rect(g.area.Max.X+inset, g.area.Min.Y+from, g.Size.X-inset, g.area.Min.Y+to), all, Thumb)
	}
}
