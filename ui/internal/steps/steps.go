// Package steps builds the window's controls for an operation from its parameters, and the menus that offer the
// operations. The Edit page and a folder's batch both use them.
package steps

import (
	"fmt"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// AddRows adds a control for each parameter of a step, and returns what gives the step as they have it now.
// Counts of texels are offered up to a size.
func AddRows(r *widgets.Rows, step op.Step, size texture.Extent) func() op.Step {
	params := step.Spec().Params
	texts := make([]func() string, len(params))
	for i, p := range params {
		switch p.Kind {
		case op.OneOf:
			texts[i] = addChoice(r, p, step.Text(p.Key))
		case op.ChannelSet:
			texts[i] = addChannels(r, p, step.Channels(p.Key))
		case op.Swizzle:
			texts[i] = addSwizzle(r, p, step.Text(p.Key))
		case op.RGB:
			texts[i] = addTyped(r, p, step.Text(p.Key))
		case op.Number, op.Count, op.Percent:
			texts[i] = addNumber(r, p, step.Number(p.Key), size)
		}
	}
	return func() op.Step {
		for i, p := range params {
			step, _ = step.With(p.Key, texts[i]()) // each control holds only what its parameter takes
		}
		return step
	}
}

func addChoice(r *widgets.Rows, p op.Param, picked string) func() string {
	var names []string
	titles := map[string]string{}
	for _, c := range p.Choices {
		names = append(names, c.Name)
		titles[c.Name] = c.Title
	}
	widgets.AddSetting(r, widgets.Setting[string]{
		Label: p.Label, Hint: p.Hint, Values: names,
		Name: func(name string) string { return titles[name] },
		At:   func(*session.Tab) *string { return &picked },
	})
	return func() string { return picked }
}

func addChannels(r *widgets.Rows, p op.Param, chosen [4]bool) func() string {
	r.Channels(p.Label, p.Hint, func(*session.Tab) *[4]bool { return &chosen })
	return func() string { return op.SpellChannels(chosen) }
}

// addSwizzle has a list for each channel.
func addSwizzle(r *widgets.Rows, p op.Param, order string) func() string {
	const sources = "rgba01"
	titles := []string{"Red", "Green", "Blue", "Alpha", "0", "1"}
	letters := []rune(order)
	for c := range letters {
		widgets.AddSetting(r, widgets.Setting[rune]{
			Label: titles[c], Hint: p.Hint, Values: []rune(sources),
			Name: func(letter rune) string { return titles[strings.IndexRune(sources, letter)] },
			At:   func(*session.Tab) *rune { return &letters[c] },
		})
	}
	return func() string { return string(letters) }
}

func addTyped(r *widgets.Rows, p op.Param, value string) func() string {
	parse := func(_ *session.Tab, text string) error {
		spelled, err := p.Parse(text)
		if err == nil {
			value = spelled
		}
		return err
	}
	r.Typed(widgets.Typed{Label: p.Label, Parse: parse, Format: func(*session.Tab) string { return value }})
	return func() string { return value }
}

func addNumber(r *widgets.Rows, p op.Param, first float64, size texture.Extent) func() string {
	label, unit := p.Label, 1.0
	if p.Kind == op.Percent {
		label, unit = label+", %", 100
	}
	value := first * unit
	n := widgets.Number{
		Label: label, Hint: p.Hint, Low: p.Low * unit, High: p.High * unit, Step: p.Step * unit,
		Open: p.Open, Log: p.Log, At: func(*session.Tab) *float64 { return &value },
	}
	switch {
	case p.Within == op.Across:
		n.High = float64(size.Width)
	case p.Within == op.Down:
		n.High = float64(size.Height)
	case p.Log && p.Low == 0: // which no octave reaches, but can be typed
		n.Low, n.Open = n.Step, true
	}
	r.Number(n)
	return func() string {
		if p.Kind == op.Count {
			value = math.Round(value)
		}
		if p.Open {
			return p.Spell(value / unit)
		}
		return p.Spell(min(max(value/unit, p.Low), p.High))
	}
}

// Group is the operations of one op.Group.
type Group struct {
	Title string
	Specs []*op.Spec
}

// Groups returns every operation, in the order of the menus.
func Groups() (groups []Group) {
	for _, spec := range op.All() {
		if len(groups) == 0 || groups[len(groups)-1].Title != spec.Group.String() {
			groups = append(groups, Group{Title: spec.Group.String()})
		}
		last := &groups[len(groups)-1]
		last.Specs = append(last.Specs, spec)
	}
	return groups
}

// Items returns a line of a menu for each operation of the group.
func (g Group) Items(picked func(*op.Spec)) (items []*fyne.MenuItem) {
	for _, spec := range g.Specs {
		items = append(items, fyne.NewMenuItem(spec.Title+"…", func() { picked(spec) }))
	}
	return items
}

// DropDown shows a menu under a control.
func DropDown(under fyne.CanvasObject, items []*fyne.MenuItem) {
	below := fyne.NewPos(0, under.Size().Height)
	widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items...), widgets.CanvasOf(under), below, under)
}

// Line returns a step as the window lists it, such as "Flip: vertical".
func Line(step op.Step) string {
	_, values, hasValues := strings.Cut(step.String(), ":")
	if !hasValues {
		return step.Spec().Title
	}
	return step.Spec().Title + ": " + strings.ReplaceAll(values, ",", ", ")
}

// List shows steps in order, each with a button that removes it.
type List struct {
	Root   *fyne.Container
	hint   widgets.Hinter
	remove func(index int)
	shown  string
}

// NewList returns an empty list.
func NewList(hint widgets.Hinter, remove func(index int)) *List {
	return &List{Root: container.NewVBox(), hint: hint, remove: remove}
}

// Show brings the list up to date.
func (l *List) Show(all []op.Step) {
	if fmt.Sprint(all) == l.shown {
		return
	}
	l.shown = fmt.Sprint(all)
	l.Root.Objects = nil
	for i, step := range all {
		label := widgets.NewLabel(l.hint)
		label.Hint = Line(step)
		label.SetText(label.Hint)
		remove := widgets.NewButton(l.hint, "", theme.CancelIcon(), "Remove this step", func() { l.remove(i) })
		remove.Importance = widget.LowImportance
		l.Root.Objects = append(l.Root.Objects, container.NewBorder(nil, nil, nil, remove, widgets.WithWidth(0, label)))
	}
	l.Root.Refresh()
}
