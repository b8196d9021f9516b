package actions

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/keys"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The command palette finds any action that can be run now by its name, or by the menus that lead to it.

// command is an action as the palette lists it.
type command struct {
	*Action
	name, place string
}

// commandsOf lists the available actions under a place, such as "Edit › Adjust".
func commandsOf(menu []Action, place string) (all []command) {
	for i := range menu {
		a := &menu[i]
		if !a.available() {
			continue
		}
		all = append(all, commandsOf(a.Children, strings.TrimPrefix(place+" › "+a.Label, " › "))...)
		if a.Run == nil || a.Label == paletteLabel {
			continue
		}
		c := command{Action: a, name: a.Label, place: place}
		if a.Title != nil {
			c.name = a.Title()
		}
		all = append(all, c)
	}
	return all
}

var americanSpelling = strings.NewReplacer("colour", "color", "ise", "ize", "mipmap", "mip")

func searchable(text string) string { return americanSpelling.Replace(strings.ToLower(text)) }

// matching returns the commands that have every word, those whose names have them first.
func matching(all []command, typed string) (found []command) {
	words := strings.Fields(searchable(typed))
	hasAll := func(text string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(searchable(text), word) })
	}
	rank := func(c command) int {
		switch name := strings.TrimSuffix(searchable(c.name), "…"); {
		case name == strings.Join(words, " "):
			return 0
		case strings.HasPrefix(name, strings.Join(words, " ")):
			return 1
		case hasAll(name):
			return 2
		}
		return 3
	}
	for _, c := range all {
		if hasAll(c.place + " " + c.name) {
			found = append(found, c)
		}
	}
	slices.SortStableFunc(found, func(a, b command) int { return cmp.Compare(rank(a), rank(b)) })
	return found
}

const paletteLabel = "Find a Command…"

type palette struct {
	all, found []command
	current    int
	list       *widget.List
	popup      *widget.PopUp
	room       fyne.Size // the most that the popup may take
}

func showPalette(c fyne.Canvas, menus []Action) {
	const width, height, top = 560, 380, 70
	p := &palette{all: commandsOf(menus, "")}
	p.list = widget.NewList(func() int { return len(p.found) }, newCommandRow, p.fillRow)
	p.list.HideSeparators = true
	p.list.OnSelected = p.run
	search := widgets.NewField()
	search.PlaceHolder = "Type a command: flip, export, mip, theme…"
	search.OnChanged = p.search
	search.OnKey = p.key
	p.popup = widget.NewPopUp(container.NewBorder(search, nil, nil, nil, p.list), c)
	p.room = fyne.NewSize(min(width, c.Size().Width), min(height, c.Size().Height-top))
	p.search("")
	p.popup.ShowAtPosition(fyne.NewPos((c.Size().Width-p.room.Width)/2, top))
	c.Focus(search)
}

func newCommandRow() fyne.CanvasObject {
	name, place := widget.NewLabel(""), widget.NewLabel("")
	name.Truncation = fyne.TextTruncateEllipsis
	place.Importance = widget.LowImportance
	return container.NewBorder(nil, nil, nil, place, name)
}

func (p *palette) fillRow(id widget.ListItemID, row fyne.CanvasObject) {
	parts, c := row.(*fyne.Container).Objects, p.found[id]
	name, place := parts[0].(*widget.Label), parts[1].(*widget.Label)
	name.Importance = widget.MediumImportance
	name.TextStyle.Bold = id == p.current
	if id == p.current {
		name.Importance = widget.HighImportance
	}
	name.SetText(c.name)
	if c.Key == keys.None {
		place.SetText(c.place)
	} else {
		place.SetText(c.place + "    " + c.Key.String())
	}
	row.Refresh()
}

func (p *palette) search(typed string) {
	p.found = matching(p.all, typed)
	p.current = 0
	rowHeight := p.list.MinSize().Height + theme.Padding()
	needed := p.popup.MinSize().Height + float32(max(len(p.found)-1, 0))*rowHeight
	p.popup.Resize(fyne.NewSize(p.room.Width, min(needed, p.room.Height)))
	p.list.Refresh()
	p.list.ScrollToTop()
}

func (p *palette) move(by int) {
	p.current = max(min(p.current+by, len(p.found)-1), 0)
	p.list.Refresh()
	p.list.ScrollTo(p.current)
}

func (p *palette) key(name fyne.KeyName) bool {
	switch name {
	case fyne.KeyDown:
		p.move(1)
	case fyne.KeyUp:
		p.move(-1)
	case fyne.KeyReturn, fyne.KeyEnter:
		p.run(p.current)
	case fyne.KeyEscape:
		p.popup.Hide()
	default:
		return false
	}
	return true
}

func (p *palette) run(id widget.ListItemID) {
	if id >= len(p.found) {
		return
	}
	p.popup.Hide()
	if c := p.found[id]; c.available() { // work may have ended meanwhile
		c.Run()
	}
}
