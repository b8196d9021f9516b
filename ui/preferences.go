package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/internal/view"
	"github.com/texelier/texelier/texture/check"
)

// preferences last from one run to the next. Choices are stored by name, and a key never changes its meaning.
type preferences struct {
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

func loadPreferences(from fyne.Preferences) preferences {
	p := preferences{
		theme:    studioTheme{light: from.Bool("lightTheme")},
		size:     fyne.NewSize(float32(from.FloatWithFallback("windowWidth", 1240)), float32(from.FloatWithFallback("windowHeight", 680))),
		showForm: from.BoolWithFallback("texturePanel", true), showSide: from.BoolWithFallback("sidePanel", true),
		grids:  view.Grids{Texels: from.BoolWithFallback("texelGrid", true), Blocks: from.Bool("blockGrid"), Values: from.BoolWithFallback("texelValues", true)},
		folder: from.String("folder"), recent: from.StringList("recent"),
	}
	p.size = fyne.NewSize(min(max(p.size.Width, 640), 8192), min(max(p.size.Height, 400), 8192))
	p.background = backgrounds[max(slices.IndexFunc(backgrounds, func(b view.Background) bool { return b.String() == from.String("background") }), 0)]
	p.target, _ = check.ParseDevice(from.String("checkTarget")) // none until one is picked
	return p
}

// store writes what has changed since the preferences were as in old.
func (p preferences) store(to fyne.Preferences, old preferences) {
	storeChanged(to.SetBool, "lightTheme", p.theme.light, old.theme.light)
	storeChanged(to.SetFloat, "windowWidth", float64(p.size.Width), float64(old.size.Width))
	storeChanged(to.SetFloat, "windowHeight", float64(p.size.Height), float64(old.size.Height))
	storeChanged(to.SetBool, "texturePanel", p.showForm, old.showForm)
	storeChanged(to.SetBool, "sidePanel", p.showSide, old.showSide)
	storeChanged(to.SetBool, "texelGrid", p.grids.Texels, old.grids.Texels)
	storeChanged(to.SetBool, "blockGrid", p.grids.Blocks, old.grids.Blocks)
	storeChanged(to.SetBool, "texelValues", p.grids.Values, old.grids.Values)
	storeChanged(to.SetString, "background", p.background.String(), old.background.String())
	storeChanged(to.SetString, "checkTarget", p.target.String(), old.target.String())
	storeChanged(to.SetString, "folder", p.folder, old.folder)
	if !slices.Equal(p.recent, old.recent) {
		to.SetStringList("recent", p.recent)
	}
}

func storeChanged[T comparable](set func(string, T), key string, now, was T) {
	if now != was {
		set(key, now)
	}
}

func (p *preferences) remember(path string) {
	others := slices.DeleteFunc(slices.Clone(p.recent), func(other string) bool { return other == path })
	p.recent = append([]string{path}, others[:min(len(others), mostRecent-1)]...)
}
