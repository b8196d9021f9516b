// Package assembling has the dialogs that make a new texture from several pictures, or from one picture with
// several parts.
package assembling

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

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/session"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/modal"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// Session is the part of the session that finds the pictures, and gives the texture a tab.
type Session interface {
	ChooseFile(title string, chosen func(path string))
	ChooseFiles(title string, chosen func(paths []string))
	InBackground(work func() (then func()))
	Ask(title, text string, answers ...session.Answer)
	Create(name string, settings document.Settings)
}

// Assembler shows the dialogs. All its fields must be set.
type Assembler struct {
	Session Session
	Canvas  fyne.Canvas
}

// noGrid is for pictures that are not to be cut up.
var noGrid image.Point

var partsTitles = map[assemble.Kind]string{
	assemble.Cube:   "Pick any of the six faces, or a cross, strip or panorama",
	assemble.Array:  "Pick any picture of the sequence, or a grid",
	assemble.Volume: "Pick any picture of the sequence, or a grid",
	assemble.Mips:   "Pick any level of the chain",
}

// ChooseParts asks for the pictures of a texture. One picture stands for all those beside it that are named like it.
func (a Assembler) ChooseParts(k assemble.Kind) {
	a.Session.ChooseFiles(partsTitles[k], func(paths []string) {
		if len(paths) == 1 {
			siblings := assemble.Siblings(paths[0], k == assemble.Cube)
			if len(siblings) > 1 && (k != assemble.Cube || len(siblings)%texture.CubeFaces == 0) {
				paths = siblings
			}
		}
		if len(paths) == 1 && (k == assemble.Array || k == assemble.Volume) {
			a.askForGrid(k, paths)
		} else {
			a.build(k, paths, noGrid)
		}
	})
}

func (a Assembler) askForGrid(k assemble.Kind, paths []string) {
	entry, problem := widgets.NewField(), widget.NewLabel("")
	entry.SetText("4x4")
	problem.Importance = widget.DangerImportance
	var d *modal.Dialog
	accept := func() {
		grid, err := assemble.ParseGrid(entry.Text)
		if err != nil {
			problem.SetText(wording.Sentence(err))
			return
		}
		d.Close()
		a.build(k, paths, grid)
	}
	entry.OnKey = func(name fyne.KeyName) bool { return d.Key(name) }
	content := container.NewVBox(widget.NewLabel("Columns and rows of the grid:"), entry, problem)
	d = modal.Show(a.Canvas, "Cut "+filepath.Base(paths[0]), widgets.WithWidth(340, content),
		modal.Button{Label: "Cancel"}, modal.Button{Label: "Cut", Default: true, Stay: true, Pressed: accept})
	a.Canvas.Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// Offer asks whether several pictures are meant for one texture, and if not calls openEach.
func (a Assembler) Offer(paths []string, openEach func()) {
	as := func(label string, k assemble.Kind) session.Answer {
		return session.Answer{Label: label, Then: func() { a.build(k, paths, noGrid) }}
	}
	answers := []session.Answer{session.Cancel, as("Array", assemble.Array), as("Volume", assemble.Volume)}
	if len(paths)%texture.CubeFaces == 0 {
		answers = append(answers, as("Cube", assemble.Cube))
	}
	answers = append(answers, session.Answer{Label: "Open Each", Default: true, Then: openEach})
	a.Session.Ask(wording.Plural(len(paths), "picture"), "Make one texture of them, or open each?", answers...)
}

var packedChannels = []struct{ name, use string }{
	{"Red", " (often occlusion)"},
	{"Green", " (often roughness)"},
	{"Blue", " (often metal)"},
	{"Alpha", ""},
}

// ChooseChannels asks for a picture for each channel, and packs them into one texture.
func (a Assembler) ChooseChannels() {
	const none = "-" // as on the command line
	paths := []string{none, none, none, none}
	grid := container.New(layout.NewFormLayout())
	for c, channel := range packedChannels {
		button := widget.NewButtonWithIcon("None", theme.FolderOpenIcon(), nil)
		button.Alignment = widget.ButtonAlignLeading
		button.OnTapped = func() {
			a.Session.ChooseFile("The Picture for "+channel.name, func(path string) {
				paths[c] = path
				button.SetText(wording.Shortened(filepath.Base(path), 32))
			})
		}
		grid.Add(widget.NewLabel(channel.name + channel.use))
		grid.Add(widgets.WithWidth(260, button))
	}
	pack := func() { a.build(assemble.Channels, slices.Clone(paths), noGrid) }
	modal.Show(a.Canvas, "Pack channels from pictures", grid,
		modal.Button{Label: "Cancel"}, modal.Button{Label: "Pack", Default: true, Pressed: pack})
}

func (a Assembler) build(k assemble.Kind, paths []string, grid image.Point) {
	a.Session.InBackground(func() func() {
		d, sources, err := assemble.Arrange(k, paths, grid)
		var remarks []string
		if err == nil {
			remarks = wording.NoteTexts(assemble.Remarks(d, sources))
		}
		return func() {
			if err != nil {
				a.Session.Ask("Cannot make that", wording.Sentence(err))
				return
			}
			a.Session.Create(commonName(sources), document.Assembled(k, d, sources))
			if remarks != nil {
				a.Session.Ask("About these pictures", strings.Join(remarks, "\n\n"))
			}
		}
	})
}

// commonName returns the words that the pictures' names start with.
func commonName(sources []assemble.Source) string {
	name := assemble.Stem(sources[0].File)
	for _, s := range sources {
		for name != "" && !strings.HasPrefix(assemble.Stem(s.File), name) {
			name = withoutLastWord(name)
		}
	}
	if name == "" {
		return "New texture"
	}
	return name
}

func withoutLastWord(name string) string {
	if at := strings.LastIndexAny(name, "_- ."); at >= 0 {
		return name[:at]
	}
	return ""
}
