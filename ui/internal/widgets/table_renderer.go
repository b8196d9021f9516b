package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
)

// CreateRenderer implements [fyne.Widget].
func (t *Table) CreateRenderer() fyne.WidgetRenderer {
	r := &tableRenderer{table: t}
	r.Refresh()
	return r
}

type tableRenderer struct {
	table             *Table
	mark, hover, rule canvas.Rectangle
	cells             []*canvas.Text // line by line, the headings first
	objects           []fyne.CanvasObject
}

func (r *tableRenderer) Destroy() {}

func (r *tableRenderer) Objects() []fyne.CanvasObject { return r.objects }

func (r *tableRenderer) lines() int { return r.table.headingLines() + len(r.table.rows) }

func (r *tableRenderer) MinSize() fyne.Size {
	return fyne.NewSize(0, float32(r.lines())*tableRowHeight)
}

func (r *tableRenderer) Refresh() {
	count := r.lines() * len(r.table.columns)
	if count != len(r.cells) || r.objects == nil {
		r.cells = nil
		r.objects = []fyne.CanvasObject{&r.hover, &r.mark, &r.rule}
		for range count {
			cell := &canvas.Text{}
			r.cells = append(r.cells, cell)
			r.objects = append(r.objects, cell)
		}
	}
	r.Layout(r.table.Size())
}

func (r *tableRenderer) Layout(size fyne.Size) {
	t := r.table
	first := t.headingLines()
	widths, textSize := t.fit(size.Width - 2*tableMargin)
	x := float32(tableMargin)
	for c, column := range t.columns {
		for line := range r.lines() {
			cell := r.cells[line*len(t.columns)+c]
			cell.Move(fyne.NewPos(x, float32(line)*tableRowHeight))
			cell.Resize(fyne.NewSize(widths[c], tableRowHeight))
			column.write(cell, t.cell(line-first, c), textSize, line < first)
		}
		x += widths[c]
	}
	r.shadeRow(&r.mark, t.marked, theme.ColorNameSelection)
	r.shadeRow(&r.hover, t.hovered, theme.ColorNameHover)
	r.rule.Move(fyne.NewPos(tableMargin, tableRowHeight-1))
	r.rule.Resize(fyne.NewSize(size.Width-2*tableMargin, 1))
	shade(&r.rule, theme.ColorNameButton, first > 0)
}

func (c TableColumn) write(cell *canvas.Text, text string, size float32, isHeading bool) {
	ink := theme.Color(PlainText)
	if c.Quiet || isHeading {
		ink = theme.Color(QuietText)
	}
	if cell.Text == text && cell.Color == ink && cell.TextSize == size {
		return
	}
	cell.Text, cell.Color, cell.TextSize = text, ink, size
	if !c.Left {
		cell.Alignment = fyne.TextAlignTrailing
	}
	cell.Refresh()
}

func (r *tableRenderer) shadeRow(band *canvas.Rectangle, row int, colour fyne.ThemeColorName) {
	band.Move(fyne.NewPos(0, float32(row+r.table.headingLines())*tableRowHeight))
	band.Resize(fyne.NewSize(r.table.Size().Width, tableRowHeight))
	shade(band, colour, row >= 0 && row < len(r.table.rows))
}

func shade(band *canvas.Rectangle, colour fyne.ThemeColorName, visible bool) {
	SetVisible(band, visible)
	if fill := theme.Color(colour); band.FillColor != fill {
		band.FillColor = fill
		band.Refresh()
	}
}

// fit shares a width out among the columns, and returns the size of type in which their cells fit.
func (t *Table) fit(room float32) (widths []float32, textSize float32) {
	const smallest = 7
	textSize = theme.CaptionTextSize()
	widths, needed := t.measure(textSize)
	for room > 0 && needed > room && textSize > smallest {
		textSize-- // Fyne spaces letters for whole sizes only
		widths, needed = t.measure(textSize)
	}
	// Words stay close to their labels, and figures spread over the line.
	var figures []int
	for c, column := range t.columns {
		if !column.Left {
			figures = append(figures, c)
		}
	}
	for _, c := range figures {
		widths[c] += max(room-needed, 0) / float32(len(figures))
	}
	return widths, textSize
}

// measure returns what each column needs, and their sum. Each has a gap.
func (t *Table) measure(textSize float32) (widths []float32, sum float32) {
	widthOf := func(text string) float32 { return fyne.MeasureText(text, textSize, fyne.TextStyle{}).Width }
	for c, column := range t.columns {
		width := widthOf(column.Widest)
		for row := -1; row < len(t.rows); row++ {
			width = max(width, widthOf(t.cell(row, c)))
		}
		width += tableGap
		widths = append(widths, width)
		sum += width
	}
	return widths, sum
}
