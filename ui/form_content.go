package ui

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
)

// The form's rows on what the texels are, and how they are made.

func (f *form) encoding(edit func(*assemble.Settings)) {
	f.change(func(s *document.Settings) { edit(&s.Encoding) })
}

func (f *form) addEncodingRows() {
	f.addPurposeRows()
	filter := newChoice(f.hint, mip.Filters(), mip.Filter.String, func(v mip.Filter) string { return "The filter for levels and resizing: " + v.About() },
		func(v mip.Filter) { f.encoding(func(e *assemble.Settings) { e.Filter = v }) })
	edge := newChoice(f.hint, mip.Edges(), mip.Edge.String, func(v mip.Edge) string { return "What the filter finds past the edge: " + v.About() },
		func(v mip.Edge) { f.encoding(func(e *assemble.Settings) { e.Edge = v }) })
	f.addRow("Filter", device.FieldNone, evenly(filter, edge), func(s document.Settings) {
		filter.set(s.Encoding.Filter)
		edge.set(s.Encoding.Edge)
	})
	quality := newChoice(f.hint, formats.Qualities(), formats.Quality.String, says[formats.Quality]("How long the block encoders search"),
		func(q formats.Quality) { f.encoding(func(e *assemble.Settings) { e.Quality = q }) })
	dither := newCheck(f.hint, "Dither", "Hides the steps of formats with few bits", func(on bool) { f.encoding(func(e *assemble.Settings) { e.Dither = on }) })
	f.addRow("Quality", device.FieldNone, evenly(quality, dither), func(s document.Settings) {
		quality.set(s.Encoding.Quality)
		dither.set(s.Encoding.Dither)
	})
}

func (f *form) addFillRows() {
	var content *choice[document.Content]
	content = newChoice(f.hint, []document.Content{document.Pattern, document.Colour, document.Pictures, document.Own}, document.Content.String,
		says[document.Content]("Where the texels come from. Linked pictures are followed whenever they are saved"),
		func(c document.Content) {
			if c == document.Pictures && f.settings.Links == nil {
				content.set(f.settings.Content) // until there is one
				f.link(-1)
				return
			}
			f.change(func(s *document.Settings) { s.Content = c })
		})
	f.addRow("Fill", device.FieldNone, content, func(s document.Settings) { content.set(s.Content) })
	f.addTyped("Colour", device.FieldNone,
		func(text string, s *document.Settings) (err error) {
			s.Color, err = formats.ParseColor(text)
			return err
		},
		func(s document.Settings) string { return fmt.Sprintf("#%x", s.Color[:]) }).
		visible = func(s document.Settings) bool { return s.Content == document.Colour }
	f.addLinksRow()

	first := len(f.rows)
	output := f.fileButton("Choose the file that the recipe builds", f.chooseOutput)
	f.addRow("Output", device.FieldNone, withWidth(0, output), func(document.Settings) { output.setLabel(shortened(filepath.Base(f.output), 24), output.Icon) })
	live := newCheck(f.hint, "Write it on every save", "Writes the output whenever a picture or the recipe is saved", func(on bool) {
		f.change(func(s *document.Settings) { s.Output.Live = on })
	})
	f.addRow("", device.FieldNone, live, func(s document.Settings) { live.set(s.Output.Live) })
	for _, row := range f.rows[first:] {
		row.visible = func(document.Settings) bool { return f.output != "" }
	}
}

func (f *form) fileButton(hint string, tapped func()) *hintButton {
	button := newButton(f.hint, "", theme.FolderOpenIcon(), hint, tapped)
	button.Alignment = widget.ButtonAlignLeading
	return button
}

func (f *form) addLinksRow() {
	const listed = 12
	list := container.NewVBox()
	var shown *document.Links
	f.addRow("Pictures", device.FieldNone, list, func(s document.Settings) {
		if s.Links == shown {
			return
		}
		shown, list.Objects = s.Links, nil
		for i, source := range shown.List()[:min(len(shown.List()), listed)] {
			button := f.fileButton(source.File+". Click for another; Edit > Put a Picture links one more", func() { f.link(i) })
			button.Text = shortened(sourcePlace(source)+filepath.Base(source.File), 25)
			list.Objects = append(list.Objects, withWidth(0, button))
		}
		if more := len(shown.List()) - listed; more > 0 {
			list.Objects = append(list.Objects, widget.NewLabel(fmt.Sprintf("and %d more", more)))
		}
		list.Refresh()
	}).visible = func(s document.Settings) bool { return s.Content == document.Pictures }
}

// sourcePlace returns what a picture feeds, such as "+X mip 2: ", or "" for everything.
func sourcePlace(s assemble.Source) string {
	var words []string
	add := func(needed bool, word string) {
		if needed {
			words = append(words, word)
		}
	}
	add(s.Layer != assemble.Any, strconv.Itoa(s.Layer.Value()))
	add(s.Face != assemble.Any, texture.Face(max(s.Face.Value(), 0)).String())
	add(s.Slice != assemble.Any, strconv.Itoa(s.Slice.Value()))
	add(s.Level > 0, fmt.Sprint("mip ", s.Level))
	if add(s.Into != assemble.AllChannels, strings.ToUpper(s.Into.String())); words == nil {
		return ""
	}
	return strings.Join(words, " ") + ": "
}
