package form

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/steps"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// The rows on what the texels are, and how they are made.

func (f *Form) encoding(edit func(*assemble.Settings)) {
	f.change(func(s *document.Settings) { edit(&s.Encoding) })
}

func (f *Form) addEncodingRows() {
	filter := widgets.NewChoice(f.host.Hint, nil, mip.Filter.String,
		func(v mip.Filter) string { return "The filter for levels and resizing: " + v.About() },
		func(v mip.Filter) { f.encoding(func(e *assemble.Settings) { e.Filter = v }) })
	edge := widgets.NewChoice(f.host.Hint, mip.EveryEdge(), mip.Edge.String,
		func(v mip.Edge) string { return "What the filter finds past the edge: " + v.About() },
		func(v mip.Edge) { f.encoding(func(e *assemble.Settings) { e.Edge = v }) })
	f.addRow("Filter", device.FieldNone, widgets.Evenly(filter, edge), func(s document.Settings) {
		filter.Offer(mip.FiltersFor(s.Request.Kind))
		filter.Set(s.Encoding.Filter)
		edge.Set(s.Encoding.Edge)
	})
	quality := widgets.NewChoice(f.host.Hint, formats.Qualities(), formats.Quality.String,
		widgets.Says[formats.Quality]("How long the block encoders search"),
		func(q formats.Quality) { f.encoding(func(e *assemble.Settings) { e.Quality = q }) })
	dither := widgets.NewCheck(f.host.Hint, "Dither", "Hides the steps of formats with few bits", func(on bool) {
		f.encoding(func(e *assemble.Settings) { e.Dither = on })
	})
	f.addRow("Quality", device.FieldNone, widgets.Evenly(quality, dither), func(s document.Settings) {
		quality.Set(s.Encoding.Quality)
		dither.Set(s.Encoding.Dither)
	})
	f.addRDORow()
}

func (f *Form) addRDORow() {
	row := f.addTyped("Smaller zip", device.FieldNone,
		func(text string, s *document.Settings) (err error) {
			s.Encoding.RDO, err = formats.ParseRDO(text)
			return err
		},
		func(s document.Settings) string { return strconv.Itoa(s.Encoding.RDO) })
	row.visible = func(s document.Settings) bool { return s.Request.Format.TakesRDO() }
}

func (f *Form) addFillRows() {
	f.addContentRow()
	colour := f.addTyped("Colour", device.FieldNone,
		func(text string, s *document.Settings) (err error) {
			s.Color, err = formats.ParseColor(text)
			return err
		},
		func(s document.Settings) string { return fmt.Sprintf("#%x", s.Color[:]) })
	colour.visible = func(s document.Settings) bool { return s.Content == document.Colour }
	f.addLinksRow()
	f.addStepsRow()
	f.when(func(document.Settings) bool { return f.output != "" }, f.addOutputRows)
}

func (f *Form) addContentRow() {
	const hint = "Where the texels come from. Linked pictures are followed whenever they are saved"
	contents := []document.Content{document.Pattern, document.Colour, document.Pictures, document.Own}
	var list *widgets.Choice[document.Content]
	picked := func(c document.Content) {
		if c == document.Pictures && f.settings.Links == nil {
			list.Set(f.settings.Content) // until there is one
			f.host.Link(session.EverySurface)
			return
		}
		f.change(func(s *document.Settings) { s.Content = c })
	}
	about := widgets.Says[document.Content](hint)
	list = widgets.NewChoice(f.host.Hint, contents, document.Content.String, about, picked)
	f.addRow("Fill", device.FieldNone, list, func(s document.Settings) { list.Set(s.Content) })
}

func (f *Form) addOutputRows() {
	output := f.fileButton("Choose the file that the recipe builds", f.host.ChooseOutput)
	f.addRow("Output", device.FieldNone, widgets.WithWidth(0, output), func(document.Settings) {
		output.SetLabel(wording.Shortened(filepath.Base(f.output), 24), output.Icon)
	})
	const hint = "Writes the output whenever a picture or the recipe is saved"
	live := widgets.NewCheck(f.host.Hint, "Write it on every save", hint, func(on bool) {
		f.change(func(s *document.Settings) { s.Output.Live = on })
	})
	f.addRow("", device.FieldNone, live, func(s document.Settings) { live.Set(s.Output.Live) })
}

func (f *Form) fileButton(hint string, tapped func()) *widgets.Button {
	button := widgets.NewButton(f.host.Hint, "", theme.FolderOpenIcon(), hint, tapped)
	button.Alignment = widget.ButtonAlignLeading
	return button
}

func (f *Form) addLinksRow() {
	const listed = 12
	list := container.NewVBox()
	var shown *document.Links
	f.addRow("Pictures", device.FieldNone, list, func(s document.Settings) {
		if s.Links == shown {
			return
		}
		shown = s.Links
		list.Objects = nil
		sources := shown.List()
		for i, source := range sources[:min(len(sources), listed)] {
			hint := source.File + ". Click for another; Edit > Put a Picture links one more"
			button := f.fileButton(hint, func() { f.host.Link(i) })
			button.Text = wording.Shortened(sourcePlace(source)+filepath.Base(source.File), 25)
			list.Objects = append(list.Objects, widgets.WithWidth(0, button))
		}
		if more := len(sources) - listed; more > 0 {
			list.Objects = append(list.Objects, widget.NewLabel(fmt.Sprintf("and %d more", more)))
		}
		list.Refresh()
	}).visible = func(s document.Settings) bool { return s.Content == document.Pictures }
}

func (f *Form) addStepsRow() {
	list := steps.NewList(f.host.Hint, f.host.RemoveStep)
	row := f.addRow("Steps", device.FieldNone, list.Root, func(s document.Settings) { list.Show(s.Links.Operations()) })
	row.visible = func(s document.Settings) bool {
		return s.Content == document.Pictures && len(s.Links.Operations()) > 0
	}
}

// sourcePlace returns what a picture feeds, such as "+X mip 2: ", or "" for everything.
func sourcePlace(s assemble.Source) string {
	var words []string
	if s.Layer != assemble.Any {
		words = append(words, strconv.Itoa(s.Layer.Value()))
	}
	if s.Face != assemble.Any {
		words = append(words, texture.Face(max(s.Face.Value(), 0)).String())
	}
	if s.Slice != assemble.Any {
		words = append(words, strconv.Itoa(s.Slice.Value()))
	}
	if s.Level > 0 {
		words = append(words, fmt.Sprint("mip ", s.Level))
	}
	if s.Into != assemble.AllChannels {
		words = append(words, strings.ToUpper(s.Into.String()))
	}
	if words == nil {
		return ""
	}
	return strings.Join(words, " ") + ": "
}
