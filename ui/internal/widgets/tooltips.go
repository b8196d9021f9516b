package widgets

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/texelier/texelier/ui/internal/keys"
)

// Tip is what a tooltip says about a control.
type Tip struct {
	Name string
	Key  keys.Key
}

// Tooltips shows one tip at a time, by the control that the pointer rests on.
//
// Root is stacked over the window's content, and takes no input. An overlay would swallow the next click, and
// count as a dialog.
type Tooltips struct {
	Root *fyne.Container

	post     func(func())
	request  int       // counts the calls of Hide, so that a timer can tell that it is too late
	hiddenAt time.Time // when a tip last went
}

const (
	tipDelay   = 400 * time.Millisecond
	tipPadding = 6
	tipGap     = 6 // from the control, and between the name and the key
)

// NewTooltips returns an empty layer. post runs a function on the UI goroutine.
func NewTooltips(post func(func())) *Tooltips {
	return &Tooltips{Root: container.NewWithoutLayout(), post: post}
}

// offer shows a tip after a moment, or at once if the pointer has just come from another.
func (l *Tooltips) offer(tip Tip, control fyne.CanvasObject, beside bool) {
	l.Hide()
	if time.Since(l.hiddenAt) < tipDelay {
		l.show(tip, control, beside)
		return
	}
	request := l.request
	time.AfterFunc(tipDelay, func() {
		l.post(func() {
			if request == l.request {
				l.show(tip, control, beside)
			}
		})
	})
}

// Hide takes away the tip that shows, or is about to.
func (l *Tooltips) Hide() {
	l.request++
	if len(l.Root.Objects) > 0 {
		l.hiddenAt = time.Now()
		l.Root.Objects = nil
		l.Root.Refresh()
	}
}

func (l *Tooltips) show(tip Tip, control fyne.CanvasObject, beside bool) {
	card := newTipCard(tip)
	size := card.MinSize()
	driver := fyne.CurrentApp().Driver()
	at := driver.AbsolutePositionForObject(control).Subtract(driver.AbsolutePositionForObject(l.Root))
	if beside {
		at = at.AddXY(control.Size().Width+tipGap, (control.Size().Height-size.Height)/2)
	} else {
		at = at.AddXY((control.Size().Width-size.Width)/2, control.Size().Height+tipGap)
	}
	room := l.Root.Size().Subtract(size)
	card.Resize(size)
	card.Move(fyne.NewPos(max(min(at.X, room.Width), 0), max(min(at.Y, room.Height), 0)))
	l.Root.Objects = []fyne.CanvasObject{card}
	l.Root.Refresh()
}

func newTipCard(tip Tip) fyne.CanvasObject {
	paper := canvas.NewRectangle(theme.Color(theme.ColorNameOverlayBackground))
	paper.StrokeColor = theme.Color(theme.ColorNameInputBorder)
	paper.StrokeWidth = 1
	paper.CornerRadius = theme.Size(theme.SizeNameInputRadius)
	line := container.NewHBox(canvas.NewText(tip.Name, theme.Color(PlainText)))
	if tip.Key != keys.None {
		key := canvas.NewText(tip.Key.String(), theme.Color(theme.ColorNamePrimary))
		key.TextStyle.Bold = true
		line.Objects = append(line.Objects, Gap(tipGap), key)
	}
	return container.NewStack(paper, Inset(tipPadding/2, tipPadding, line))
}
