package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/keys"
)

// Toggle is a switch. Like a [Setting] and a [Number], it says once what a choice is, for both the panel and
// the menu that offer it.
type Toggle struct {
	Label, Hint string
	Key         keys.Key
	At          func(*session.Tab) *bool
	Then        func(*session.Tab) // after a flip; may be nil
}

// Flip switches the toggle over.
func (o Toggle) Flip(t *session.Tab) {
	*o.At(t) = !*o.At(t)
	if o.Then != nil {
		o.Then(t)
	}
}

// IsOn reports the toggle's state.
func (o Toggle) IsOn(t *session.Tab) bool { return *o.At(t) }

// Setting is a choice of one among some values.
type Setting[T comparable] struct {
	Label, Hint string
	Values      []T
	Name        func(T) string
	At          func(*session.Tab) *T
}

// Host is what rows need of the window.
type Host struct {
	Hint Hinter
	Say  func(text string)
	// OnView wraps an action so that it gets the current tab, and the view is refreshed after it.
	OnView      func(act func(*session.Tab)) func()
	RefreshView func()
}

// Rows is a column of controls that each show and change one thing about the current tab.
type Rows struct {
	Host
	Root    *fyne.Container // where the next row goes
	Changed func()          // after a control has changed a value; may be nil
	all     []*Row
}

// Row is one line of [Rows].
type Row struct {
	Visible func(*session.Tab) bool // nil for always
	root    fyne.CanvasObject
	show    func(*session.Tab)
}

const rowLabelWidth = 76

// NewRows returns an empty column.
func NewRows(host Host) *Rows { return &Rows{Host: host, Root: container.NewVBox()} }

// Add appends a control, after a label unless that is "". show brings it up to date, and may be nil.
func (r *Rows) Add(label string, object fyne.CanvasObject, show func(*session.Tab)) *Row {
	if label != "" {
		object = container.NewBorder(nil, nil, WithWidth(rowLabelWidth, widget.NewLabel(label)), nil, object)
	}
	row := &Row{root: object, show: show}
	r.all = append(r.all, row)
	r.Root.Objects = append(r.Root.Objects, object)
	return row
}

// When shows the rows that add makes only while something holds.
func (r *Rows) When(visible func(*session.Tab) bool, add func()) {
	first := len(r.all)
	add()
	for _, each := range r.all[first:] {
		if inner := each.Visible; inner != nil {
			each.Visible = func(t *session.Tab) bool { return visible(t) && inner(t) }
		} else {
			each.Visible = visible
		}
	}
}

// Show brings the rows up to date, and reports whether the column needs other room.
func (r *Rows) Show(t *session.Tab) bool {
	before := r.Root.MinSize()
	moved := false
	for _, row := range r.all {
		visible := row.Visible == nil || row.Visible(t)
		if SetVisible(row.root, visible) {
			moved = true
		}
		if visible && row.show != nil {
			row.show(t)
		}
	}
	return moved || r.Root.MinSize() != before
}

// Change is how a control changes a value: it runs act on the current tab, then Changed, and refreshes the view.
func (r *Rows) Change(act func(*session.Tab)) {
	r.OnView(func(t *session.Tab) {
		act(t)
		if r.Changed != nil {
			r.Changed()
		}
	})()
}

// Heading adds a bold line.
func (r *Rows) Heading(text string) { r.Add("", Heading(text), nil) }

// Rule adds a horizontal line.
func (r *Rows) Rule() { r.Add("", Rule(), nil) }

// Text adds a paragraph, which takes no room while it is empty.
func (r *Rows) Text(colour fyne.ThemeColorName, words func(*session.Tab) string) {
	p := NewParagraph()
	row := r.Add("", p.RichText, func(t *session.Tab) { p.Set(words(t), colour) })
	row.Visible = func(t *session.Tab) bool { return words(t) != "" }
}

// Button returns a button that acts on the current tab. The caller places it.
func (r *Rows) Button(label, hint string, act func(*session.Tab)) *Button {
	return NewButton(r.Hint, label, nil, hint, r.OnView(act))
}

// Toggle adds a check box.
func (r *Rows) Toggle(o Toggle) {
	box := NewCheck(r.Hint, o.Label, o.Key.After(o.Hint), func(bool) { r.Change(o.Flip) })
	r.Add("", box, func(t *session.Tab) { box.Set(o.IsOn(t)) })
}

// Channels adds a check box for each of R, G, B and A.
func (r *Rows) Channels(label, hint string, at func(*session.Tab) *[4]bool) {
	r.addChannels(label, hint, true, at)
}

// HiddenChannels is Channels for flags that hide, so a tick stands for false.
func (r *Rows) HiddenChannels(label, hint string, at func(*session.Tab) *[4]bool) {
	r.addChannels(label, hint, false, at)
}

// ChannelLetters label the channels.
var ChannelLetters = [4]string{"R", "G", "B", "A"}

func (r *Rows) addChannels(label, hint string, tickMeans bool, at func(*session.Tab) *[4]bool) {
	var boxes [4]*Check
	line := container.NewGridWithColumns(len(boxes))
	for c, letter := range ChannelLetters {
		boxes[c] = NewCheck(r.Hint, letter, hint, func(ticked bool) {
			r.Change(func(t *session.Tab) { at(t)[c] = ticked == tickMeans })
		})
		line.Add(boxes[c])
	}
	r.Add(label, line, func(t *session.Tab) {
		for c, box := range boxes {
			box.Set(at(t)[c] == tickMeans)
		}
	})
}

// AddSetting adds a drop-down list.
func AddSetting[T comparable](r *Rows, s Setting[T]) {
	list := NewChoice(r.Hint, s.Values, s.Name, Says[T](s.Hint), func(v T) {
		r.Change(func(t *session.Tab) { *s.At(t) = v })
	})
	r.Add(s.Label, list, func(t *session.Tab) { list.Set(*s.At(t)) })
}
