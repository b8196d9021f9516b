package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/ui/internal/app/document"
)

// form edits a texture's settings. Each row reads and writes its own part of them.
type form struct {
	root   *container.Scroll
	column *fyne.Container
	hint   hinter
	formActions

	settings document.Settings
	formFacts
	rows     []*formRow
	typed    []*typedField
	toReveal *formRow
}

// formActions is what the form asks of the window.
type formActions struct {
	apply        func(document.Settings)
	refresh      func() // shows a typing mistake, which changes no settings
	link         func(index int)
	chooseOutput func()
}

// formFacts is what the form shows besides the settings.
type formFacts struct {
	verdict   creation.Verdict
	guess     convert.Guess
	packing   texture.Packing // that the texels have now
	suggested formats.Format
	output    string // of a recipe
}

func factsOf(doc *document.Document) formFacts {
	state := doc.Now().State
	facts := formFacts{verdict: doc.Verdict, guess: state.Guess, packing: state.Decided().Packing}
	if state.Texture != nil {
		facts.suggested = state.Suggest()
	}
	if doc.IsRecipe() {
		facts.output = doc.OutputFile()
	}
	return facts
}

type formRow struct {
	field   device.Field
	label   *widget.Label
	mark    *canvas.Rectangle
	root    *fyne.Container
	visible func(document.Settings) bool // nil for always
	show    func(document.Settings)
	typed   *typedField
}

// typedField is an entry whose text may not be a value yet. What the artist typed stays until it is left.
type typedField struct {
	*field
	editing bool
	err     error
}

const labelWidth = 70

func newForm(hint hinter, actions formActions) *form {
	f := &form{column: container.NewVBox(), hint: hint, formActions: actions}
	f.addShapeRows()
	f.addEncodingRows()
	f.column.Add(rule())
	f.addD3D9Rows()
	f.addD3D11Rows()
	f.column.Add(rule())
	f.addFillRows()
	f.addDeviceRows()
	f.root = container.NewVScroll(inset(4, 6, f.column))
	return f
}

// change applies an edit to the settings.
func (f *form) change(edit func(*document.Settings)) {
	s := f.settings
	edit(&s)
	f.apply(s)
}

func (f *form) request(edit func(*creation.Request)) {
	f.change(func(s *document.Settings) { edit(&s.Request) })
}

func (f *form) addRow(label string, field device.Field, control fyne.CanvasObject, show func(document.Settings)) *formRow {
	r := &formRow{field: field, label: widget.NewLabel(label), mark: canvas.NewRectangle(nil), show: show}
	r.mark.StrokeWidth, r.mark.CornerRadius = 1.5, 3
	r.mark.Hide()
	r.root = container.NewBorder(nil, nil, withWidth(labelWidth, r.label), nil, container.NewStack(control, r.mark))
	f.rows = append(f.rows, r)
	f.column.Add(r.root)
	return r
}

// addTyped adds an entry. read stores its text in the settings or says what was expected; write does the reverse.
func (f *form) addTyped(label string, field device.Field,
	read func(string, *document.Settings) error, write func(document.Settings) string,
) *formRow {
	t := &typedField{field: newField()}
	t.OnChanged = func(text string) {
		s := f.settings
		t.editing, t.err = true, read(text, &s)
		if t.err != nil || s == f.settings {
			f.refresh()
		} else {
			f.apply(s)
		}
	}
	t.onBlur = func() {
		if t.err == nil {
			t.editing = false
			t.set(write(f.settings))
		}
	}
	f.typed = append(f.typed, t)
	r := f.addRow(label, field, t.field, func(s document.Settings) {
		if !t.editing {
			t.set(write(s))
		}
	})
	r.typed = t
	return r
}

// forgetTyping makes every entry show the settings again.
func (f *form) forgetTyping() {
	for _, t := range f.typed {
		t.editing, t.err = false, nil
	}
}

// problem returns what is wrong with the first entry that holds no value.
func (f *form) problem() error {
	for _, t := range f.typed {
		if t.err != nil {
			return t.err
		}
	}
	return nil
}

func (f *form) show(s document.Settings, facts formFacts) {
	f.settings, f.formFacts = s, facts
	v := facts.verdict
	before := f.column.MinSize()
	moved := false
	var newlyMarked *formRow
	for _, r := range f.rows {
		visible := r.visible == nil || r.visible(s)
		moved = setVisible(r.root, visible) || moved
		if !visible {
			if r.typed != nil {
				r.typed.editing, r.typed.err = false, nil
			}
			continue
		}
		r.show(s)
		refused := v.Refusal != nil && r.field != device.FieldNone && v.Refusal.Field == r.field
		if refused && !r.mark.Visible() {
			newlyMarked = r
		}
		r.setMarked(refused || r.typed != nil && r.typed.err != nil)
	}
	if moved || f.column.MinSize() != before {
		f.root.Refresh()
	}
	f.toReveal = newlyMarked
}

// reveal scrolls to a row that has just been refused. It is for after the answer has taken its room.
func (f *form) reveal() {
	if f.toReveal == nil {
		return
	}
	const margin = 12
	row := f.toReveal.root
	if below := row.Position().Y + row.Size().Height + margin - f.root.Size().Height; below > f.root.Offset.Y {
		f.root.ScrollToOffset(fyne.NewPos(0, below))
	} else if row.Position().Y < f.root.Offset.Y {
		f.root.ScrollToOffset(fyne.NewPos(0, row.Position().Y))
	}
}

func (r *formRow) setMarked(marked bool) {
	importance := widget.MediumImportance
	if marked {
		importance = widget.DangerImportance
	}
	setImportance(r.label, importance)
	r.mark.StrokeColor = theme.Color(theme.ColorNameError)
	if setVisible(r.mark, marked) {
		r.root.Refresh()
	}
}
