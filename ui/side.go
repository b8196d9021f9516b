package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

type page uint8

const (
	inspectPage page = iota
	viewPage
	editPage
	comparePage
	checkPage
)

var pageFacts = [...]struct{ name, hint string }{
	inspectPage: {"Inspect", "Texel values, the histogram, and each level's figures"},
	viewPage:    {"View", "How the texture is shown. None of it reaches the file"},
	editPage:    {"Edit", "Paint, and adjust with a preview"},
	comparePage: {"A | B", "Compare with a format or another texture, and by how much they differ"},
	checkPage:   {"Check", "Will it load in the game, and what to change"},
}

const sideWidth = 264

// sidePanel holds the pages to the right of the picture. Each is built when it is first opened.
type sidePanel struct {
	w       *window
	root    *fyne.Container
	scroll  *container.Scroll
	buttons [len(pageFacts)]*hintButton
	pages   [len(pageFacts)]*rows
	current page
	shown   *rows
	texels  *texelLabels
}

func newSidePanel(w *window) *sidePanel {
	p := &sidePanel{w: w, scroll: container.NewVScroll(container.NewWithoutLayout())}
	bar := container.NewGridWithColumns(len(p.buttons))
	for i, facts := range pageFacts {
		p.buttons[i] = newButton(w.status.hint, facts.name, nil, facts.hint, w.onTab(func(t *tab) { w.openPage(t, page(i)) }))
		bar.Add(p.buttons[i])
	}
	p.root = container.NewBorder(nil, nil, widget.NewSeparator(), nil, withWidth(sideWidth, container.NewBorder(inset(1, 2, bar), nil, nil, nil, p.scroll)))
	return p
}

func (w *window) openPage(t *tab, to page) {
	if to == comparePage && t.hasPicture() {
		w.setMode(t, compareMode)
	}
	w.side.open(to)
	w.refreshView()
}

func (p *sidePanel) open(to page) {
	if p.current = to; !p.w.showSide {
		p.w.showSide = true
		p.w.showPanels()
	}
}

func (p *sidePanel) rows() *rows {
	if a := p.w.adjusting; a != nil && p.current == editPage {
		return a.rows
	}
	if p.pages[p.current] == nil {
		p.pages[p.current] = newRows(p.w)
		[...]func(*rows){inspectPage: p.addInspectRows, viewPage: addViewRows, editPage: addEditRows, comparePage: addCompareRows, checkPage: addCheckRows}[p.current](p.pages[p.current])
	}
	return p.pages[p.current]
}

func (p *sidePanel) show(t *tab) {
	p.w.survey(t)
	if p.current == comparePage && t.mode != compareMode {
		p.current = inspectPage
	}
	if (p.current != checkPage || !p.w.showSide) && !t.findings.Done {
		t.findings.Stop()
	}
	if !p.w.showSide {
		return
	}
	for i, button := range p.buttons {
		button.setOn(page(i) == p.current)
	}
	r := p.rows()
	moved := r.show(t)
	if r != p.shown {
		p.shown, p.scroll.Content, p.scroll.Offset, moved = r, inset(2, 4, r.root), fyne.Position{}, true
	}
	if moved {
		p.scroll.Refresh()
	}
}
