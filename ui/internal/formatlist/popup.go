package formatlist

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// formatPicker is a searchable list of formats: type, move with Up and Down, and pick with Enter or a click.
type formatPicker struct {
	api     creation.API
	lines   []formatLine
	current int // the line that Enter picks, or -1
	list    *widget.List
	popup   *widget.PopUp
	picked  func(formats.Format)
}

// The popup's size where the window has room, and the room that it leaves to the window's edge.
const (
	popupWidth, popupHeight = 620, 440
	leastHeight             = 200
	margin                  = 8
	nameWidth               = 220
)

// Show drops the list down under a control, at a request's format and with the formats of its API.
func Show(under fyne.CanvasObject, r creation.Request, picked func(formats.Format)) {
	c := widgets.CanvasOf(under)
	p := &formatPicker{api: r.API, picked: picked}
	p.list = widget.NewList(func() int { return len(p.lines) }, newFormatRow, p.fillRow)
	p.list.HideSeparators = true
	p.list.OnSelected = p.pick
	search := widgets.NewField()
	search.PlaceHolder = "Search by name or use: dxt5, normal, hdr…"
	search.OnChanged = func(text string) { p.search(text, formats.Unknown) }
	search.OnKey = p.key

	p.popup = widget.NewPopUp(container.NewBorder(search, nil, nil, nil, p.list), c)
	at := fyne.CurrentApp().Driver().AbsolutePositionForObject(under).AddXY(0, under.Size().Height)
	at.X = max(min(at.X, c.Size().Width-popupWidth-margin), 0)
	width := min(popupWidth, c.Size().Width-at.X)
	height := max(min(popupHeight, c.Size().Height-at.Y-margin), leastHeight)
	p.popup.Resize(fyne.NewSize(width, height))
	p.popup.ShowAtPosition(at)
	p.search("", r.Format)
	c.Focus(search)
}

func newFormatRow() fyne.CanvasObject {
	use := widget.NewLabel("")
	use.Truncation = fyne.TextTruncateEllipsis
	return container.NewBorder(nil, nil, widgets.WithWidth(nameWidth, widget.NewLabel("")), nil, use)
}

func (p *formatPicker) fillRow(id widget.ListItemID, row fyne.CanvasObject) {
	parts := row.(*fyne.Container).Objects
	use := parts[0].(*widget.Label)
	name := parts[1].(*fyne.Container).Objects[0].(*widget.Label)
	line := p.lines[id]
	name.TextStyle.Bold = line.title != ""
	name.Importance = widget.MediumImportance
	if id == p.current {
		name.Importance = widget.HighImportance
	}
	use.Importance = name.Importance
	if line.title != "" {
		name.SetText(line.title)
		use.SetText("")
		return
	}
	name.SetText("   " + wording.FormatName(line.format))
	use.SetText(line.format.Summary())
}

func (p *formatPicker) search(text string, prefer formats.Format) {
	p.lines = formatLines(p.api, text)
	p.current = -1
	if len(p.lines) == 0 {
		p.lines = []formatLine{{title: "No format matches"}}
	}
	p.list.Refresh()
	p.list.ScrollToTop()
	if at := slices.Index(p.lines, formatLine{format: prefer}); at >= 0 {
		p.current = at - 1
	}
	p.move(1)
}

// move goes to the next format in a direction, past any title.
func (p *formatPicker) move(by int) {
	for at := p.current + by; at >= 0 && at < len(p.lines); at += by {
		if p.lines[at].title == "" {
			p.current = at
			p.list.Refresh()
			p.list.ScrollTo(at)
			return
		}
	}
}

func (p *formatPicker) key(name fyne.KeyName) bool {
	switch name {
	case fyne.KeyDown:
		p.move(1)
	case fyne.KeyUp:
		p.move(-1)
	case fyne.KeyReturn, fyne.KeyEnter:
		p.pick(p.current)
	case fyne.KeyEscape:
		p.popup.Hide()
	default:
		return false
	}
	return true
}

func (p *formatPicker) pick(id widget.ListItemID) {
	p.list.UnselectAll()
	if id >= 0 && p.lines[id].title == "" {
		p.popup.Hide()
		p.picked(p.lines[id].format)
	}
}
