// Package form is the Texture panel, on the left: every setting that a texture is created with, in sections
// that fold, and under them the device's verdict.
//
// The form keeps no settings of its own. A control hands a changed copy to [Host.Apply], and the document's
// settings come back through [Form.Show].
package form

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Width is that of the panel, without its separator.
const Width = 280

// Host is what the form asks of the window.
type Host struct {
	Hint         widgets.Hinter
	Prefs        *session.Preferences // remembers the sections; may be nil
	Apply        func(document.Settings)
	Refresh      func()          // shows what changes no settings: a typing mistake, or a folded section
	Link         func(index int) // asks for the picture of a link, or with [session.EverySurface] for the only one
	OpenShared   func()          // a second texture on the same resource
	ChooseOutput func()
	RemoveStep   func(index int)
	AddRule      func() // for all files named like this one
}

// Form edits a texture's settings. Each row reads and writes its own part of them.
type Form struct {
	Root *fyne.Container

	host   Host
	scroll *container.Scroll
	column *fyne.Container
	answer *verdictPanel
	vtf    *vtfSection

	settings document.Settings
	facts
	sections []*section
	rows     []*row
	typed    []*typedField
	toReveal []fyne.CanvasObject // lines of the column, the most important last

	doc      *document.Document // that was shown last
	fromFile bool               // as it came to the front, so that saving a new texture folds nothing
}

// facts is what the form shows besides the settings.
type facts struct {
	verdict       creation.Verdict
	guess         convert.Guess
	packing       texture.Packing // that the texels have now
	suggested     formats.Format
	output        string // of a recipe
	hasFile       bool   // whose name a rule could match
	hasHandle     bool   // by which a second texture can be opened
	foreignFormat bool   // so that the device's refusal of it is no fault
}

func factsOf(doc *document.Document) facts {
	state := doc.Now().State
	found := facts{verdict: doc.Verdict, guess: state.Guess, packing: state.Decided().Packing}
	found.suggested = doc.SuggestedFormat()
	found.foreignFormat = hasEngineFormat(doc) || doc.Settings.Request.ForPhones()
	found.hasHandle = doc.CanOpenShared()
	found.hasFile = doc.RuledFile() != "" && state.Texture != nil
	if doc.IsRecipe() {
		found.output = doc.OutputFile()
	}
	return found
}

type row struct {
	field   device.Field
	label   *widget.Label
	mark    *canvas.Rectangle
	root    *fyne.Container
	line    *fyne.Container // of the column: root, or a line that it shares
	section *section
	visible func(document.Settings) bool // nil for always
	show    func(document.Settings)
	typed   *typedField
	refused bool
}

func (r *row) applies(s document.Settings) bool { return r.visible == nil || r.visible(s) }

// widen gives a row's control the label's room too.
func (r *row) widen() *row {
	r.root.Objects = r.root.Objects[:1]
	r.root.Layout = layout.NewStackLayout()
	return r
}

// typedField is an entry whose text may not be a value yet. What the artist typed stays until it is left.
type typedField struct {
	*widgets.Field
	editing bool
	err     error
}

const (
	labelWidth = 70
	topMargin  = 2
)

// New returns a form that is blank until the first Show.
func New(host Host) *Form {
	if host.Prefs == nil {
		host.Prefs = &session.Preferences{}
	}
	f := &Form{host: host, column: container.NewVBox()}
	f.addSections()
	f.scroll = container.NewVScroll(widgets.Inset(topMargin, 6, f.column))
	f.answer = newVerdictPanel(f.applyFix)
	panel := container.NewBorder(nil, f.answer.root, nil, nil, f.scroll)
	f.Root = container.NewBorder(nil, nil, nil, widget.NewSeparator(), widgets.WithWidth(Width, panel))
	return f
}

// Show brings the panel up to date, and reports whether it needs a new layout.
func (f *Form) Show(doc *document.Document) bool {
	if doc != f.doc {
		f.doc = doc
		f.startOn(doc.RuledFile() != "")
	}
	f.vtf.follow(doc)
	f.showRows(doc.Settings, factsOf(doc))
	return f.answer.show(doc, f.problem())
}

// applyFix takes the request that the device would accept in place of the one that it refused.
func (f *Form) applyFix() {
	if refusal := f.verdict.Refusal; refusal != nil {
		f.ForgetTyping()
		f.request(func(r *creation.Request) { *r = refusal.Fixed })
	}
}

// change applies an edit to the settings.
func (f *Form) change(edit func(*document.Settings)) {
	s := f.settings
	edit(&s)
	f.host.Apply(s)
}

func (f *Form) request(edit func(*creation.Request)) {
	f.change(func(s *document.Settings) { edit(&s.Request) })
}

// addRow adds a control that is marked when the device refuses field. show brings it up to date.
func (f *Form) addRow(label string, field device.Field, object fyne.CanvasObject, show func(document.Settings)) *row {
	r := &row{field: field, label: widget.NewLabel(label), mark: canvas.NewRectangle(nil), show: show}
	r.mark.StrokeWidth = 1.5
	r.mark.CornerRadius = 3
	r.mark.Hide()
	marked := container.NewStack(object, r.mark)
	r.root = container.NewBorder(nil, nil, widgets.WithWidth(labelWidth, r.label), nil, marked)
	r.line = r.root
	r.section = f.sections[len(f.sections)-1]
	f.rows = append(f.rows, r)
	f.column.Add(r.root)
	return r
}

// sideBySide puts the rows that add makes on one line, each under its label. They must always apply.
func (f *Form) sideBySide(add func()) {
	first := len(f.rows)
	add()
	line := container.NewGridWithRows(1)
	for _, r := range f.rows[first:] {
		f.column.Remove(r.root)
		r.root = container.New(layout.NewCustomPaddedVBoxLayout(-3), r.label, r.root.Objects[0])
		r.line = line
		line.Add(r.root)
	}
	f.column.Add(line)
}

// when shows the rows that add makes only while something holds.
func (f *Form) when(visible func(document.Settings) bool, add func()) {
	first := len(f.rows)
	add()
	for _, r := range f.rows[first:] {
		r.visible = visible
	}
}

// addTyped adds an entry. read stores its text in the settings or says what was expected; write does the reverse.
func (f *Form) addTyped(label string, field device.Field,
	read func(string, *document.Settings) error, write func(document.Settings) string,
) *row {
	t := &typedField{Field: widgets.NewField()}
	t.OnChanged = func(text string) {
		s := f.settings
		t.editing = true
		t.err = read(text, &s)
		if t.err != nil || s == f.settings {
			f.host.Refresh()
		} else {
			f.host.Apply(s)
		}
	}
	t.OnBlur = func() {
		if t.err == nil {
			t.editing = false
			t.Set(write(f.settings))
		}
	}
	f.typed = append(f.typed, t)
	r := f.addRow(label, field, t.Field, func(s document.Settings) {
		if !t.editing {
			t.Set(write(s))
		}
	})
	r.typed = t
	return r
}

func (t *typedField) forget() {
	t.editing = false
	t.err = nil
}

// ForgetTyping makes every entry show the settings again.
func (f *Form) ForgetTyping() {
	for _, t := range f.typed {
		t.forget()
	}
}

// problem returns what is wrong with the first entry that holds no value.
func (f *Form) problem() error {
	for _, t := range f.typed {
		if t.err != nil {
			return t.err
		}
	}
	return nil
}

func (f *Form) showRows(s document.Settings, found facts) {
	f.settings = s
	f.facts = found
	f.noteRefusal()
	before := f.column.MinSize()
	moved := false
	for _, each := range f.sections {
		each.show(f.isOpen(each))
	}
	for _, r := range f.rows {
		visible := r.applies(s) && f.isOpen(r.section)
		moved = widgets.SetVisible(r.line, visible) || moved
		if !visible {
			if r.typed != nil {
				r.typed.forget()
			}
			continue
		}
		r.show(s)
		r.setMarked(r.refused || r.typed != nil && r.typed.err != nil)
	}
	if moved || f.column.MinSize() != before {
		f.scroll.Refresh()
	}
}

// noteRefusal finds the rows that the device refuses, and opens the section of one that it has just refused.
func (f *Form) noteRefusal() {
	field := device.FieldNone
	if f.verdict.Refusal != nil && !f.foreignFormat {
		field = f.verdict.Refusal.Field
	}
	for _, r := range f.rows {
		refused := field != device.FieldNone && r.field == field && r.applies(f.settings)
		if refused && !r.refused {
			r.section.forced = true
			f.toReveal = append(f.toReveal, r.line)
		}
		r.refused = refused
	}
}

// Reveal scrolls to a row that has just been refused, or a section that has just been opened.
// It is for after the verdict has taken its room.
func (f *Form) Reveal() {
	const margin = 12
	for _, line := range f.toReveal {
		top := line.Position().Y
		below := top + line.Size().Height + margin - f.scroll.Size().Height
		if below > f.scroll.Offset.Y {
			f.scroll.ScrollToOffset(fyne.NewPos(0, below))
		} else if top < f.scroll.Offset.Y {
			f.scroll.ScrollToOffset(fyne.NewPos(0, top))
		}
	}
	f.toReveal = nil
}

func (r *row) setMarked(marked bool) {
	importance := widget.MediumImportance
	if marked {
		importance = widget.DangerImportance
	}
	widgets.SetImportance(r.label, importance)
	r.mark.StrokeColor = theme.Color(theme.ColorNameError)
	if widgets.SetVisible(r.mark, marked) {
		r.root.Refresh()
	}
}
