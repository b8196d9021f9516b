package folder

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/browse"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The list's columns, from the left.
const (
	nameColumn = iota
	formatColumn
	sizeColumn
	memoryColumn
	dateColumn
	findingsColumn
	columnCount
)

// columns says what each sorts by, and its share of the width. Findings are known only of the rows in sight.
var columns = [columnCount]struct {
	order  browse.Order
	share  float32
	number bool
}{
	nameColumn:     {order: browse.ByName, share: 0.355},
	formatColumn:   {order: browse.ByFormat, share: 0.17},
	sizeColumn:     {order: browse.BySize, share: 0.11, number: true},
	memoryColumn:   {order: browse.ByMemory, share: 0.09, number: true},
	dateColumn:     {order: browse.ByDate, share: 0.14},
	findingsColumn: {share: 0.135},
}

// columnSpan returns where a column starts in a row of some width, and how wide it is.
func columnSpan(column int, rowWidth float32) (x, width float32) {
	for _, before := range columns[:column] {
		x += before.share * rowWidth
	}
	return x, columns[column].share * rowWidth
}

// table is the list under its headings.
type table struct {
	*widget.List
	root     *fyne.Container
	headings map[browse.Order]*widgets.Button
}

func newTable(p *Page) *table {
	t := &table{headings: map[browse.Order]*widgets.Button{}}
	t.List = widget.NewList(
		func() int { return len(p.Shown) },
		func() fyne.CanvasObject { return newRow(p) },
		func(index widget.ListItemID, o fyne.CanvasObject) { o.(*row).show(index) })
	t.HideSeparators = true

	var headings []fyne.CanvasObject
	for _, c := range columns[:findingsColumn] {
		hint := orderWords[c.order].hint + ". Click again for the other way round"
		heading := widgets.NewButton(p.host.Hint, orderWords[c.order].title, nil, hint, func() { p.sortBy(c.order) })
		heading.Importance = widget.LowImportance
		heading.Alignment = widget.ButtonAlignLeading
		heading.IconPlacement = widget.ButtonIconTrailingText
		if c.number {
			heading.Alignment = widget.ButtonAlignTrailing
			heading.IconPlacement = widget.ButtonIconLeadingText
		}
		t.headings[c.order] = heading
		headings = append(headings, heading)
	}
	findings := widgets.NewLabel(p.host.Hint)
	findings.Text, findings.TextStyle.Bold = "Findings", true
	findings.Hint = "What a check finds for the target on the right. Double-click a file's findings to see them"
	line := container.New(headingsLayout{}, append(headings, findings)...)
	t.showOrder(p.look.Arrangement)
	t.root = container.NewBorder(container.NewVBox(line, widget.NewSeparator()), nil, nil, nil, t.List)
	return t
}

func (t *table) showOrder(a browse.Arrangement) {
	for order, heading := range t.headings {
		var icon fyne.Resource
		if order == a.Order {
			icon = directionIcon(a.Descending)
		}
		heading.SetLabel(heading.Text, icon)
	}
}

func directionIcon(descending bool) fyne.Resource {
	if descending {
		return theme.MenuDropDownIcon()
	}
	return theme.MenuDropUpIcon()
}

// headingsLayout puts an object over each column.
type headingsLayout struct{}

func (headingsLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, objects[0].MinSize().Height)
}

func (headingsLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for i, o := range objects {
		x, width := columnSpan(i, size.Width)
		place(o, x, 0, width, size.Height)
	}
}
