package ui

import (
	"image"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/modal"
)

// New textures from several pictures, or from one with several parts.

var partsTitles = map[assemble.Kind]string{
	assemble.Cube:   "Pick any of the six faces, or a cross, strip or panorama",
	assemble.Array:  "Pick any picture of the sequence, or a grid",
	assemble.Volume: "Pick any picture of the sequence, or a grid",
	assemble.Mips:   "Pick any level of the chain",
}

// chooseParts takes one picture for all those beside it that are named like it.
func (w *window) chooseParts(k assemble.Kind) {
	w.choose(partsTitles[k], true, func(paths []string) {
		if len(paths) == 1 {
			siblings := assemble.Siblings(paths[0], k == assemble.Cube)
			if len(siblings) > 1 && (k != assemble.Cube || len(siblings)%6 == 0) {
				paths = siblings
			}
		}
		if len(paths) == 1 && (k == assemble.Array || k == assemble.Volume) {
			w.askForGrid(k, paths)
		} else {
			w.assemble(k, paths, image.Point{})
		}
	})
}

func (w *window) askForGrid(k assemble.Kind, paths []string) {
	entry, problem := newField(), widget.NewLabel("")
	entry.SetText("4x4")
	problem.Importance = widget.DangerImportance
	var d *modal.Dialog
	accept := func() {
		grid, err := assemble.ParseGrid(entry.Text)
		if err != nil {
			problem.SetText(sentence(err))
			return
		}
		d.Close()
		w.assemble(k, paths, grid)
	}
	entry.onKey = func(name fyne.KeyName) bool { return d.Key(name) }
	d = modal.Show(w.Canvas(), "Cut "+filepath.Base(paths[0]), withWidth(340, container.NewVBox(widget.NewLabel("Columns and rows of the grid:"), entry, problem)),
		modal.Button{Label: "Cancel"}, modal.Button{Label: "Cut", Default: true, Stay: true, Pressed: accept})
	w.Canvas().Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (w *window) askToAssemble(paths []string) {
	as := func(label string, k assemble.Kind) modal.Button {
		return modal.Button{Label: label, Pressed: func() { w.assemble(k, paths, image.Point{}) }}
	}
	buttons := []modal.Button{{Label: "Cancel"}, as("Array", assemble.Array), as("Volume", assemble.Volume)}
	if len(paths)%6 == 0 {
		buttons = append(buttons, as("Cube", assemble.Cube))
	}
	w.message(plural(len(paths), "picture"), "Make one texture of them, or open each?", append(buttons, modal.Button{Label: "Open Each", Default: true, Pressed: func() { w.open(paths) }})...)
}

func (w *window) askForChannels() {
	const none = "-"
	paths, grid := []string{none, none, none, none}, container.New(layout.NewFormLayout())
	for c, name := range []string{"Red (often occlusion)", "Green (often roughness)", "Blue (often metal)", "Alpha"} {
		button := widget.NewButtonWithIcon("None", theme.FolderOpenIcon(), nil)
		button.Alignment, button.OnTapped = widget.ButtonAlignLeading, func() {
			w.choose("The Picture for "+strings.Fields(name)[0], false, func(chosen []string) {
				paths[c] = chosen[0]
				button.SetText(shortened(filepath.Base(chosen[0]), 32))
			})
		}
		grid.Add(widget.NewLabel(name))
		grid.Add(withWidth(260, button))
	}
	modal.Show(w.Canvas(), "Pack channels from pictures", grid, modal.Button{Label: "Cancel"},
		modal.Button{Label: "Pack", Default: true, Pressed: func() { w.assemble(assemble.Channels, slices.Clone(paths), image.Point{}) }})
}

func (w *window) assemble(k assemble.Kind, paths []string, grid image.Point) {
	w.inBackground(func() func() {
		d, sources, err := assemble.Arrange(k, paths, grid)
		var remarks []string
		if err == nil {
			remarks = noteTexts(assemble.Remarks(d, sources))
		}
		return func() {
			if err != nil {
				w.message("Cannot make that", sentence(err))
				return
			}
			w.addTab(newTab(document.New(w.host, commonName(sources), document.Assembled(k, d, sources))))
			if remarks != nil {
				w.message("About these pictures", strings.Join(remarks, "\n\n"))
			}
		}
	})
}

// commonName returns the words that the pictures' names start with.
func commonName(sources []assemble.Source) string {
	name := assemble.Stem(sources[0].File)
	for _, s := range sources {
		for name != "" && !strings.HasPrefix(assemble.Stem(s.File), name) {
			name = name[:max(strings.LastIndexAny(name, "_- ."), 0)]
		}
	}
	if name == "" {
		return "New texture"
	}
	return name
}
