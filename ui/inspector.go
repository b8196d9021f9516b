package ui

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/internal/view"
)

// inspector shows the texel under the pointer, the selected surface, and notes.
type inspector struct {
	root   *container.Scroll
	column *fyne.Container

	place               *widget.Label
	values              *widget.Label
	surface, file, note paragraph
	fileTitle           *widget.Label
	noteTitle           *widget.Label
}

// texelReading is a probe's answer, with the name of its face, slice or layer.
type texelReading struct {
	probe
	column string
}

func newInspector() *inspector {
	p := &inspector{
		place: widget.NewLabel(""), values: widget.NewLabelWithStyle("", fyne.TextAlignLeading, fyne.TextStyle{Monospace: true}),
		surface: newParagraph(), file: newParagraph(), note: newParagraph(), fileTitle: heading("File"), noteTitle: heading("Notes"),
	}
	p.place.Truncation, p.values.Truncation = fyne.TextTruncateClip, fyne.TextTruncateClip
	p.column = container.NewVBox(heading("Texel"), p.place, p.values, widget.NewSeparator(),
		heading("Surface"), p.surface.RichText, p.fileTitle, p.file.RichText, p.noteTitle, p.note.RichText)
	p.root = container.NewVScroll(inset(2, 4, p.column))
	p.showTexel(nil)
	return p
}

// showTexel takes nil when the pointer is on none.
func (p *inspector) showTexel(r *texelReading) {
	if r == nil {
		setText(p.place, "Point at the picture\nto read a texel.")
		setText(p.values, "R\nG\nB\nA")
		return
	}
	setText(p.place, fmt.Sprintf("x %d   y %d\nlevel %d   %s", r.at.X, r.at.Y, r.surface.Level, r.column))
	setText(p.values, texelLines(r.format, r.value))
}

// texelLines always returns four lines, so that the panel keeps still.
func texelLines(f formats.Format, value formats.RGBA) string {
	letters := "RGBA"
	switch {
	case f.Luminance():
		letters = "LGBA"
	case f.Class() == formats.Depth:
		letters = "DS  "
	}
	var lines [4]string
	for c := range formats.Alpha + 1 {
		lines[c] = letters[c : c+1]
		if f.Has(c) {
			lines[c] += " " + channelText(f, c, float64(value[c]))
		}
	}
	return strings.Join(lines[:], "\n")
}

// channelText gives a value, and beside a normalised one the whole number that stores it.
func channelText(f formats.Format, c formats.Channel, v float64) string {
	field := formats.Field{Number: f.Number(), Bits: 8}
	for _, each := range f.Fields() {
		if each.Channel == c {
			field = each
		}
	}
	switch field.Number {
	case formats.UNorm:
		return fmt.Sprintf("%8.5f %8.0f", v, v*(math.Exp2(float64(field.Bits))-1))
	case formats.SNorm:
		return fmt.Sprintf("%8.5f %8.0f", v, v*(math.Exp2(float64(field.Bits-1))-1))
	case formats.UInt, formats.SInt:
		return fmt.Sprintf("%8.0f", v)
	default:
		return fmt.Sprintf("%8s", strconv.FormatFloat(v, 'g', 6, 32))
	}
}

func (p *inspector) show(t *tab) {
	var surface, file string
	var notes []string
	if t.doc.Shown.Texture != nil {
		level := t.selected.Level
		layout := t.desc.Layout(level)
		surface = fmt.Sprintf("Level %d   %s\n%s\nPitch %d bytes\n%s", level, view.ColumnName(t.desc, t.selected),
			view.SizeName(t.desc.Extent(level)), layout.Pitch, memory.Size(layout.SlicePitch))
	}
	if opened := t.doc.File; opened != nil {
		file = memory.Size(opened.Desc().Bytes()) + " of texels"
		if opened.Meta.Origin != nil {
			file = opened.Meta.Origin.Container() + "\n" + file
		}
		for _, pair := range opened.Meta.Pairs {
			file += "\n" + pair.String()
		}
		notes = noteTexts(opened.Meta.Notes)
	}
	notes = append(notes, t.doc.Verdict.Notes...)
	setVisible(p.fileTitle, file != "")
	setVisible(p.noteTitle, len(notes) > 0)
	before := p.column.MinSize()
	p.surface.set(surface, plainText)
	changed := p.file.set(file, plainText)
	if p.note.set(strings.Join(notes, "\n\n"), theme.ColorNameWarning) || changed || p.column.MinSize() != before {
		p.root.Refresh()
	}
}
