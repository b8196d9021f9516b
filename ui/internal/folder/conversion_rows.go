package folder

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/steps"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The batch panel has a row for each of the pipeline's keys, so it offers whatever convert does.

// conversionForm is what the rows say.
type conversionForm struct {
	texts        map[*pipeline.Key]string // "" leaves a key to the file, and to the folder's settings
	steps        []op.Step
	skipExisting bool
	showsAll     bool
}

// choices returns what is wrong with the first row that holds no value.
func (f *conversionForm) choices() (choices pipeline.Choices, err error) {
	for _, key := range pipeline.Keys() {
		text := strings.TrimSpace(f.texts[key])
		if key.Name == pipeline.StepsKey {
			text = spell(f.steps)
		}
		if text == "" {
			continue
		}
		choice, err := key.Choose(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", key.Label, err)
		}
		choices = append(choices, choice)
	}
	return choices, nil
}

func spell(all []op.Step) string {
	var texts []string
	for _, step := range all {
		texts = append(texts, step.String())
	}
	return strings.Join(texts, ";")
}

// commonKeys show before More is opened.
var commonKeys = []string{
	pipeline.DestinationKey, pipeline.FormatKey, "levels", "max-size", "scale", "container", pipeline.StepsKey,
}

const unchanged = "As it is"

func (b *batchPanel) addConversionRows() {
	b.asked.texts = map[*pipeline.Key]string{}
	others := pipeline.Keys()
	for _, name := range commonKeys {
		at := slices.IndexFunc(others, func(key *pipeline.Key) bool { return key.Name == name })
		b.addKeyRow(others[at])
		others = slices.Delete(others, at, at+1)
	}
	b.Toggle(widgets.Toggle{
		Label: "More settings", Hint: "Purpose, quality, filter, exact sizes and the rest. Those that are set count",
		At: func(*session.Tab) *bool { return &b.asked.showsAll },
	})
	for _, key := range others {
		shows := func(*session.Tab) bool { return b.asked.showsAll || b.asked.texts[key] != "" }
		b.When(shows, func() { b.addKeyRow(key) })
	}
	b.Toggle(widgets.Toggle{
		Label: "Skip outputs that exist", Hint: "Resumes a batch that was stopped",
		At: func(*session.Tab) *bool { return &b.asked.skipExisting },
	})
}

// option is a value of a key, with its name in a list.
type option struct{ text, title string }

func (b *batchPanel) addKeyRow(key *pipeline.Key) {
	switch {
	case key.Name == pipeline.StepsKey:
		b.addStepRows(key)
	case key.Name == pipeline.LikeKey:
		b.addFileRow(key)
	case key.Name == pipeline.FormatKey:
		b.addListRow(key, formatOptions())
	case key.Name == pipeline.DestinationKey:
		var options []option
		for _, d := range pipeline.Destinations() {
			options = append(options, option{d.String(), d.About()})
		}
		b.addListRow(key, options)
	case key.Name == "levels":
		b.addListRow(key, []option{{"0", "The full chain"}, {"1", "Only the top"}})
	case key.Value == "":
		b.addListRow(key, []option{{"true", "Yes"}, {"false", "No"}})
	case len(key.Options) > 0:
		var options []option
		for _, text := range key.Options {
			options = append(options, option{text, text})
		}
		b.addListRow(key, options)
	default:
		b.addTypedRow(key)
	}
}

func formatOptions() []option {
	options := []option{{"auto", "Suggested for each"}}
	for _, f := range formatlist.Common {
		options = append(options, option{f.String(), wording.FormatName(f)})
	}
	return append(options, option{convert.DXT5nm.String(), "DXT5nm"}, option{convert.RXGB.String(), "RXGB"})
}

func (b *batchPanel) addListRow(key *pipeline.Key, options []option) {
	options = append([]option{{"", unchanged}}, options...)
	title := func(o option) string { return o.title }
	list := widgets.NewChoice(b.Hint, options, title, widgets.Says[option](hintOf(key)), func(o option) {
		b.Change(func(*session.Tab) { b.asked.texts[key] = o.text })
	})
	list.Set(options[0])
	b.Add(key.Label, widgets.WithWidth(0, list), nil)
}

func (b *batchPanel) addTypedRow(key *pipeline.Key) {
	field := widgets.NewField()
	field.PlaceHolder = unchanged
	if key.Example != "" {
		field.PlaceHolder += ", or such as " + key.Example
	}
	field.OnChanged = func(text string) { b.asked.texts[key] = text }
	field.OnBlur = func() {
		if _, err := b.asked.choices(); err != nil {
			b.Say(wording.Sentence(err))
		}
	}
	b.Add(key.Label, field, nil)
}

func (b *batchPanel) addFileRow(key *pipeline.Key) {
	set := func(path string) { b.Change(func(*session.Tab) { b.asked.texts[key] = path }) }
	button := widgets.NewButton(b.Hint, "", nil, hintOf(key), func() {
		if b.asked.texts[key] != "" {
			set("")
			return
		}
		b.host.Session.ChooseFile("Convert Them Like", set)
	})
	b.Add(key.Label, widgets.WithWidth(0, button), func(*session.Tab) {
		if path := b.asked.texts[key]; path != "" {
			button.SetLabel(wording.Shortened(filepath.Base(path), 20), theme.CancelIcon())
		} else {
			button.SetLabel("A game's texture…", theme.FolderOpenIcon())
		}
	})
}

func (b *batchPanel) addStepRows(key *pipeline.Key) {
	list := steps.NewList(b.Hint, func(index int) {
		b.Change(func(*session.Tab) { b.asked.steps = slices.Delete(b.asked.steps, index, index+1) })
	})
	var groups []*fyne.MenuItem
	for _, group := range steps.Groups() {
		item := fyne.NewMenuItem(group.Title, nil)
		item.ChildMenu = fyne.NewMenu("", group.Items(b.addStep)...)
		groups = append(groups, item)
	}
	const hint = "Flip, invert, swizzle and the other operations, in order, on each file"
	add := widgets.NewButton(b.Hint, "Add a step", theme.ContentAddIcon(), hint, nil)
	add.OnTapped = func() { steps.DropDown(add, groups) }
	b.Add(key.Label, container.NewVBox(list.Root, add), func(*session.Tab) { list.Show(b.asked.steps) })
}

// addStep asks for the values of an operation, if it takes any.
func (b *batchPanel) addStep(spec *op.Spec) {
	const width = 360
	add := func(step op.Step) { b.Change(func(*session.Tab) { b.asked.steps = append(b.asked.steps, step) }) }
	if len(spec.Params) == 0 {
		add(spec.Step())
		return
	}
	var rows *widgets.Rows
	show := func() { rows.Show(nil) }
	rows = widgets.NewRows(widgets.Host{
		Hint: b.Hint, Say: b.Say, RefreshView: show,
		OnView: func(act func(*session.Tab)) func() {
			return func() {
				act(nil)
				show()
			}
		},
	})
	about := widget.NewLabel(spec.Hint + ".")
	about.Wrapping = fyne.TextWrapWord
	rows.Add("", about, nil)
	step := steps.AddRows(rows, spec.Step(), texture.Extent{Width: texture.MaxSide, Height: texture.MaxSide})
	show()
	modal.Show(b.host.Canvas, spec.Title, widgets.WithWidth(width, rows.Root),
		modal.Button{Label: "Cancel"}, modal.Button{Label: "Add", Default: true, Pressed: func() { add(step()) }})
}

func hintOf(key *pipeline.Key) string { return key.Label + ": " + wording.Reworded(key.Help) }
