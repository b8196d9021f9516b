// Package history is the list of a document's steps, in which a click goes back or forward to any of them.
package history

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// mostInSight is how many steps show without scrolling.
const mostInSight = 6

type list struct {
	rows    *widgets.Rows
	column  *fyne.Container
	scroll  *container.Scroll
	names   []string
	current int
}

// AddRows adds the list to a page.
func AddRows(r *widgets.Rows) {
	l := &list{rows: r, column: container.NewVBox()}
	l.scroll = container.NewVScroll(l.column)
	r.Rule()
	r.Heading("History")
	r.Add("", l.scroll, l.show)
}

func (l *list) show(t *session.Tab) {
	names, current := t.Doc.StepNames()
	if len(names) == 0 || slices.Equal(names, l.names) && current == l.current {
		return
	}
	l.names, l.current = names, current
	for len(l.column.Objects) < len(names) {
		l.addLine(len(l.column.Objects))
	}
	l.column.Objects = l.column.Objects[:len(names)]
	for i, name := range names {
		l.showLine(i, name)
	}
	lineHeight := l.column.MinSize().Height / float32(len(names))
	l.scroll.SetMinSize(fyne.NewSize(0, lineHeight*float32(min(len(names), mostInSight))))
	l.column.Refresh()
	l.scroll.Refresh()
	l.reveal(lineHeight)
}

func (l *list) addLine(step int) {
	const hint = "Go to this step. Those after it stay until you make another change"
	button := l.rows.Button("", hint, func(t *session.Tab) { t.Doc.GoTo(step) })
	button.Alignment = widget.ButtonAlignLeading
	l.column.Objects = append(l.column.Objects, widgets.WithWidth(0, button))
}

// showLine sets a step that has been undone apart, since the next change drops it.
func (l *list) showLine(step int, name string) {
	button := l.column.Objects[step].(*fyne.Container).Objects[0].(*widgets.Button)
	importance := widget.LowImportance
	switch {
	case step == l.current:
		importance = widget.HighImportance
	case step > l.current:
		name += " (undone)"
	}
	if button.Text != name || button.Importance != importance {
		button.Text, button.Importance = name, importance
		button.Refresh()
	}
}

func (l *list) reveal(lineHeight float32) {
	top := lineHeight * float32(l.current)
	lowest := top + lineHeight - l.scroll.MinSize().Height
	l.scroll.ScrollToOffset(fyne.NewPos(0, max(min(l.scroll.Offset.Y, top), lowest, 0)))
}
