package ui

import (
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// A toggle, a setting and a number each say once what a choice is, for the panel and the menu that offer it.

type toggle struct {
	label, hint string
	key         key
	at          func(*tab) *bool
	then        func(*tab) // may be nil
}

func (o toggle) flip(t *tab) {
	if *o.at(t) = !*o.at(t); o.then != nil {
		o.then(t)
	}
}

func (o toggle) keyedHint() string { return o.key.after(o.hint) }

type setting[T comparable] struct {
	label, hint string
	values      []T
	name        func(T) string
	at          func(*tab) *T
}

type number struct {
	label, hint string
	// The slider runs from low to high in steps. With open, more can be typed.
	low, high, step float64
	open, log       bool
	at              func(*tab) *float64
}

// rows is a column of controls that each show and change one thing about the current tab.
type rows struct {
	root    *fyne.Container
	w       *window
	all     []*row
	changed func()
}

type row struct {
	root    fyne.CanvasObject
	show    func(*tab)      // may be nil
	visible func(*tab) bool // nil for always
}

const rowLabelWidth = 76

func newRows(w *window) *rows { return &rows{root: container.NewVBox(), w: w, changed: func() {}} }

func (r *rows) add(label string, control fyne.CanvasObject, show func(*tab)) *row {
	if label != "" {
		control = container.NewBorder(nil, nil, withWidth(rowLabelWidth, widget.NewLabel(label)), nil, control)
	}
	r.all = append(r.all, &row{root: control, show: show})
	r.root.Objects = append(r.root.Objects, control)
	return r.all[len(r.all)-1]
}

// when shows the rows that add makes only while something holds.
func (r *rows) when(visible func(*tab) bool, add func()) {
	first := len(r.all)
	add()
	for _, each := range r.all[first:] {
		if inner := each.visible; inner != nil {
			each.visible = func(t *tab) bool { return visible(t) && inner(t) }
		} else {
			each.visible = visible
		}
	}
}

// show reports whether the column needs other room.
func (r *rows) show(t *tab) bool {
	before, moved := r.root.MinSize(), false
	for _, each := range r.all {
		visible := each.visible == nil || each.visible(t)
		if moved = setVisible(each.root, visible) || moved; visible && each.show != nil {
			each.show(t)
		}
	}
	return moved || r.root.MinSize() != before
}

func (r *rows) change(act func(*tab)) { r.w.onView(func(t *tab) { act(t); r.changed() })() }

func (r *rows) heading(text string) { r.add("", heading(text), nil) }

// text adds a paragraph, which takes no room while it is empty.
func (r *rows) text(colour fyne.ThemeColorName, words func(*tab) string) {
	p := newParagraph()
	r.add("", p.RichText, func(t *tab) { p.set(words(t), colour) }).visible = func(t *tab) bool { return words(t) != "" }
}

// table adds lines of figures.
func (r *rows) table(lines func(*tab) string) {
	label := newFigures()
	r.add("", label, func(t *tab) { setText(label, lines(t)) })
}

func (r *rows) button(label, hint string, act func(*tab)) *hintButton {
	return newButton(r.w.status.hint, label, nil, hint, r.w.onView(act))
}

func (r *rows) toggle(o toggle) {
	box := newCheck(r.w.status.hint, o.label, o.keyedHint(), func(bool) { r.change(o.flip) })
	r.add("", box, func(t *tab) { box.set(*o.at(t)) })
}

// channels adds a check box for each. With inverse, a tick stands for false.
func (r *rows) channels(label, hint string, inverse bool, at func(*tab) *[4]bool) {
	var boxes [4]*hintCheck
	line := container.NewGridWithColumns(len(boxes))
	for c := range boxes {
		boxes[c] = newCheck(r.w.status.hint, "RGBA"[c:c+1], hint, func(on bool) { r.change(func(t *tab) { at(t)[c] = on != inverse }) })
		line.Add(boxes[c])
	}
	r.add(label, line, func(t *tab) {
		for c, box := range boxes {
			box.set(at(t)[c] != inverse)
		}
	})
}

func addSetting[T comparable](r *rows, s setting[T]) *choice[T] {
	list := newChoice(r.w.status.hint, s.values, s.name, says[T](s.hint), func(v T) { r.change(func(t *tab) { *s.at(t) = v }) })
	r.add(s.label, list, func(t *tab) { list.set(*s.at(t)) })
	return list
}

// parse reads a typed value, with a point or a comma, and holds it within what the number allows.
func (n number) parse(text string) (float64, bool) {
	const far = 65504
	v, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if n.step >= 1 {
		v = math.Round(v)
	}
	if n.open {
		return min(max(v, -far), far), err == nil && !math.IsNaN(v)
	}
	return min(max(v, n.low), n.high), err == nil && !math.IsNaN(v)
}

func (r *rows) number(n number) {
	toSlider, fromSlider := func(v float64) float64 { return v }, func(v float64) float64 { return v }
	step := n.step
	if n.log {
		toSlider, fromSlider, step = math.Log2, func(v float64) float64 { return math.Round(math.Exp2(v)/n.step) * n.step }, 1.0/8
	}
	entry, typing := newField(), false
	bar := newSlider(r.w.status.hint, n.hint, toSlider(n.low), toSlider(n.high), step, func(v float64) {
		typing = false
		r.change(func(t *tab) { *n.at(t) = min(max(fromSlider(v), n.low), n.high) })
	})
	entry.OnChanged = func(text string) {
		v, ok := n.parse(text)
		if typing = true; ok {
			r.change(func(t *tab) { *n.at(t) = v })
		} else if text != "" && text != "-" {
			r.w.status.say("Type a number, such as " + strconv.FormatFloat(n.high, 'g', 4, 64) + ".")
		}
	}
	entry.onBlur = func() { typing = false; r.w.refreshView() }
	r.add(n.label, container.NewBorder(nil, nil, nil, withWidth(54, entry), bar), func(t *tab) {
		if bar.set(toSlider(min(max(*n.at(t), n.low), n.high))); !typing {
			entry.set(strconv.FormatFloat(math.Round(*n.at(t)*1e4)/1e4, 'g', 5, 64))
		}
	})
}
