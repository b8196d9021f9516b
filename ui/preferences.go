package ui

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/ui/internal/app/prefs"
)

// preferences last from one run to the next.
type preferences struct {
	home string
	kept *prefs.File[storedPreferences]

	theme              studioTheme
	size               fyne.Size
	showForm, showSide bool
	grids              view.Grids
	background         view.Background
	target             check.Device // NoDevice follows the texture's API
	folder             string       // where the last file dialog ended
	recent             []string
}

const mostRecent = 10

var backgrounds = []view.Background{view.Checker, view.Black, view.Grey, view.White, view.Pink}

// storedPreferences is preferences.json. Choices are stored by name, and a key never changes its meaning.
type storedPreferences struct {
	LightTheme   bool     `json:"lightTheme"`
	WindowWidth  float32  `json:"windowWidth"`
	WindowHeight float32  `json:"windowHeight"`
	TexturePanel bool     `json:"texturePanel"`
	SidePanel    bool     `json:"sidePanel"`
	TexelGrid    bool     `json:"texelGrid"`
	BlockGrid    bool     `json:"blockGrid"`
	TexelValues  bool     `json:"texelValues"`
	Background   string   `json:"background"`
	CheckTarget  string   `json:"checkTarget"`
	Folder       string   `json:"folder"`
	Recent       []string `json:"recent"`
}

func loadPreferences(home string) preferences {
	s := storedPreferences{
		WindowWidth: 1240, WindowHeight: 680, TexturePanel: true, SidePanel: true,
		TexelGrid: true, TexelValues: true, Background: backgrounds[0].String(), CheckTarget: check.NoDevice.String(),
	}
	file := prefs.Open(filepath.Join(home, "preferences.json"), &s)
	p := preferences{
		home: home, kept: file, theme: studioTheme{light: s.LightTheme},
		size:     fyne.NewSize(min(max(s.WindowWidth, 640), 8192), min(max(s.WindowHeight, 400), 8192)),
		showForm: s.TexturePanel, showSide: s.SidePanel,
		grids:  view.Grids{Texels: s.TexelGrid, Blocks: s.BlockGrid, Values: s.TexelValues},
		folder: s.Folder, recent: s.Recent,
	}
	p.background = backgrounds[max(slices.IndexFunc(backgrounds, func(b view.Background) bool { return b.String() == s.Background }), 0)]
	p.target, _ = check.ParseDevice(s.CheckTarget) // none until one is picked
	return p
}

// storePreferences writes what has changed, in the background.
func (p *preferences) storePreferences() {
	p.kept.Store(storedPreferences{
		LightTheme: p.theme.light, WindowWidth: p.size.Width, WindowHeight: p.size.Height,
		TexturePanel: p.showForm, SidePanel: p.showSide,
		TexelGrid: p.grids.Texels, BlockGrid: p.grids.Blocks, TexelValues: p.grids.Values,
		Background: p.background.String(), CheckTarget: p.target.String(), Folder: p.folder, Recent: p.recent,
	})
}

func (p *preferences) remember(path string) {
	others := slices.DeleteFunc(slices.Clone(p.recent), func(other string) bool { return other == path })
	p.recent = append([]string{path}, others[:min(len(others), mostRecent-1)]...)
}
