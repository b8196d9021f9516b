package banner

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// partsRow picks among the layers or pages of a file that has several.
type partsRow struct {
	root    *fyne.Container
	label   *widget.Label
	list    *widgets.Choice[partOption]
	offered []partOption
}

type partOption struct {
	choice texture.PartChoice
	title  string
}

func newPartsRow(host Host) *partsRow {
	const about = "Which of the file's layers, channels or pages is shown. Export and Save As write that one"
	r := &partsRow{label: widget.NewLabel("")}
	title := func(o partOption) string { return o.title }
	r.list = widgets.NewChoice(host.Hint, nil, title, widgets.Says[partOption](about), func(o partOption) {
		host.ShowPart(o.choice)
	})
	r.root = container.NewBorder(nil, nil, r.label, nil, r.list)
	r.root.Hide()
	return r
}

// optionsFor returns what a document offers, and which of that it shows.
func optionsFor(doc *document.Document) (options []partOption, current partOption) {
	const mostListed = 200
	parts := doc.Parts()
	if doc.PartsFitArray() {
		options = append(options, partOption{texture.AllParts, fmt.Sprintf("All %d, as an array", len(parts))})
	}
	shown, isListed := doc.Part().Find(parts)
	current = partOption{doc.Part(), string(doc.Part())} // such as the channels that a folder's rule names
	if doc.Part() == texture.AllParts && options != nil {
		current, isListed = options[0], false
	}
	for i, part := range parts {
		isShown := isListed && i == shown
		if i >= mostListed && !isShown {
			continue
		}
		option := partOption{texture.ChoosePart(parts, i), fmt.Sprintf("%d: %v", i, part)}
		options = append(options, option)
		if isShown {
			current = option
		}
	}
	return options, current
}

// show reports whether the row has come or gone.
func (r *partsRow) show(doc *document.Document) bool {
	count := len(doc.Parts())
	moved := r.root.Visible() != (count > 0)
	if count > 0 {
		options, current := optionsFor(doc)
		if !slices.Equal(options, r.offered) {
			r.offered = options
			r.list.Offer(options)
			r.label.SetText(fmt.Sprintf("This file has %d parts. Show", count))
			r.root.Refresh()
		}
		r.list.Set(current)
	}
	widgets.SetVisible(r.root, count > 0)
	return moved
}
