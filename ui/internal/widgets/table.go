package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// TableColumn says how a column of a [Table] looks.
type TableColumn struct {
	Heading string
	Left    bool   // for words; figures line up on the right
	Quiet   bool   // for labels
	Widest  string // a text to keep room for, so that changing figures do not move the columns
}

// Table shows short texts in columns, under quiet headings if it has any. It never widens its panel: cells that
// would not fit are set in smaller type. Only the cells that change are drawn again.
type Table struct {
	widget.BaseWidget
	// OnPicked, if set, makes the rows something to click.
	OnPicked func(row int)

	columns         []TableColumn
	rows            [][]string
	marked, hovered int
	hint            string
	show            Hinter
}

// NoRow marks none of a table's rows.
const NoRow = -1

const (
	tableRowHeight = 17
	tableMargin    = 4 // as a label's, so that the two line up
	tableGap       = 6
)

// NewTable returns a table without rows.
func NewTable(show Hinter, hint string, columns ...TableColumn) *Table {
	t := &Table{columns: columns, marked: NoRow, hovered: NoRow, hint: hint, show: show}
	t.ExtendBaseWidget(t)
	return t
}

// Set replaces the cells, and highlights one row. A row may have fewer cells than there are columns.
func (t *Table) Set(rows [][]string, marked int) {
	if marked != t.marked || !slices.EqualFunc(rows, t.rows, slices.Equal) {
		t.rows, t.marked = rows, marked
		t.Refresh()
	}
}

// Rows returns the cells, which must not be changed.
func (t *Table) Rows() [][]string { return t.rows }

// headingLines is 1 for a table with headings, and otherwise 0.
func (t *Table) headingLines() int {
	if slices.ContainsFunc(t.columns, func(c TableColumn) bool { return c.Heading != "" }) {
		return 1
	}
	return 0
}

// cell returns the text in a column of a row, where the headings are row -1.
func (t *Table) cell(row, column int) string {
	switch {
	case row < 0:
		return t.columns[column].Heading
	case column < len(t.rows[row]):
		return t.rows[row][column]
	}
	return ""
}

// pickableAt returns the row that a click would pick.
func (t *Table) pickableAt(p fyne.Position) int {
	row := int(p.Y/tableRowHeight) - t.headingLines()
	if t.OnPicked == nil || row < 0 || row >= len(t.rows) {
		return NoRow
	}
	return row
}

// Tapped picks a row.
func (t *Table) Tapped(e *fyne.PointEvent) {
	if row := t.pickableAt(e.Position); row != NoRow {
		t.OnPicked(row)
	}
}

// MouseIn shows the hint.
func (t *Table) MouseIn(e *desktop.MouseEvent) {
	t.show(t.hint)
	t.MouseMoved(e)
}

// MouseMoved lights the row that a click would pick.
func (t *Table) MouseMoved(e *desktop.MouseEvent) { t.hover(t.pickableAt(e.Position)) }

// MouseOut clears the hint.
func (t *Table) MouseOut() {
	t.show("")
	t.hover(NoRow)
}

func (t *Table) hover(row int) {
	if row != t.hovered {
		t.hovered = row
		t.Refresh()
	}
}
