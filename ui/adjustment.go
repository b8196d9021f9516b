package ui

import (
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// operation is a change that is tried with a preview.
type operation struct {
	name, hint string
	scoped     bool // it can be kept to a surface or a selection
	// begin adds the operation's own controls, and returns what makes it from their values.
	begin func(a *adjustment) func() edit.Operation
}

type reach uint8

const (
	wholeTexture reach = iota
	oneSurface
	theSelection
)

func (r reach) String() string {
	return [...]string{"The whole texture", "This surface", "The selection"}[r]
}

// adjustment is an operation that is being tried on a tab.
type adjustment struct {
	*rows
	name  string
	tab   *tab
	area  texture.Area // the selection or the surface, when it began
	desc  texture.Desc
	reach reach
	make  func() edit.Operation
	// instead may do the work in another way than by keeping the preview, and reports whether it did.
	instead func() bool

	movable   bool // a drag in the picture changes left and top
	left, top float64
}

func (w *window) adjust(t *tab, op operation) {
	if !w.mayEdit(t, func() { w.adjust(t, op) }) {
		return
	}
	w.begin(t, op)
}

func (w *window) begin(t *tab, op operation) {
	t.doc.DropPreview()
	a := &adjustment{rows: newRows(w), name: op.name, tab: t, area: t.area(), desc: t.desc, instead: func() bool { return false }}
	a.changed = w.preview
	a.heading(op.name)
	a.text(quietText, func(*tab) string { return op.hint + "." })
	if op.scoped {
		reaches := []reach{wholeTexture, oneSurface}
		if t.mode == surfaceMode && (view.Columns(t.desc, 0) > 1 || t.selected.Level > 0) { // only what shows is to change
			a.reach = oneSurface
		}
		if t.hasSelection() {
			reaches, a.reach = append(reaches, theSelection), theSelection
		}
		addSetting(a.rows, setting[reach]{"On", "What it changes", reaches, reach.String, func(*tab) *reach { return &a.reach }})
	}
	a.make = op.begin(a)
	a.text(theme.ColorNameError, func(t *tab) string {
		if t.doc.PreviewFailure == nil {
			return ""
		}
		return sentence(t.doc.PreviewFailure)
	})
	apply := a.button("Apply", "Keep it (Enter)", w.keepAdjustment)
	apply.Importance = widget.HighImportance
	a.add("", inset(4, 0, evenly(a.button("Cancel", "Leave the texture as it was (Esc)", func(t *tab) { t.doc.DropPreview() }), apply)), nil)
	if t.mode == compareMode {
		t.mode = surfaceMode
	}
	w.adjusting = a
	w.side.open(editPage)
	w.preview()
	w.refreshView()
}

func (w *window) preview() {
	a := w.adjusting
	if a == nil {
		return
	}
	scope := edit.Scope{Area: a.area, All: a.reach == wholeTexture}
	if a.reach == oneSurface {
		scope.Area = a.desc.Whole(a.area.Surface)
	}
	a.tab.doc.Preview(document.Operate(a.name, a.make(), scope))
}

func (w *window) keepAdjustment(t *tab) {
	if a := w.adjusting; a != nil && t.doc.PreviewFailure == nil && !a.instead() {
		t.doc.KeepPreview()
	}
}

// keepAnyAdjustment is for before a save, which is meant for what shows.
func (w *window) keepAnyAdjustment(t *tab) {
	if a := w.adjusting; a != nil && a.tab == t {
		w.keepAdjustment(t)
	}
}

// The controls that operations are made of. Each returns where its value is kept.

func (a *adjustment) slide(n number, first float64) *float64 {
	n.at = func(*tab) *float64 { return &first }
	a.number(n)
	return &first
}

func (a *adjustment) count(label string, first, low, high int) *float64 {
	return a.slide(number{label: label, hint: "In texels", low: float64(low), high: float64(high), step: 1}, float64(first))
}

func (a *adjustment) colourChannels() *[4]bool {
	chosen := [4]bool{true, true, true}
	a.channels("Channels", "Those that change", false, func(*tab) *[4]bool { return &chosen })
	return &chosen
}

// oneOf offers some names, and keeps the index of the one that is picked.
func (a *adjustment) oneOf(label string, first int, names ...string) *int {
	values := make([]int, len(names))
	for i := range values {
		values[i] = i
	}
	addSetting(a.rows, setting[int]{label, "", values, func(i int) string { return names[i] }, func(*tab) *int { return &first }})
	return &first
}
