package session

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/ui/internal/app/prefs"
)

// Preferences last from one run to the next.
type Preferences struct {
	Home string // the folder of the preferences, the recovery files and the samples
	kept *prefs.File[storedPreferences]

	LightTheme         bool
	Width, Height      float32 // of the window
	ShowForm, ShowSide bool
	Grids              view.Grids
	Background         view.Background
	Target             check.Device // NoDevice follows the texture's API
	Folder             string       // where the last file dialog ended
	Recent             []string     // the latest first
	LastTabs           []KeptTab    // as the window was last closed

	// Each panel gives these their meaning, and its own default to what is zero or unknown.
	Sections      map[string]bool // of the form, by name: whether the artist left it open
	RecentColours [][4]float64    // of the tools, the latest first
	Browsing      Browsing
}

// Browsing is how folders are shown.
type Browsing struct {
	ThumbnailSize int    `json:"thumbnailSize"`
	Order         string `json:"order"`
	Descending    bool   `json:"descending"`
	Subfolders    bool   `json:"subfolders"`
	AsList        bool   `json:"asList"`
}

// MostRecent is how many recent files are remembered.
const MostRecent = 10

// The limits of the window's stored size.
const leastWidth, leastHeight, largestSide = 640, 400, 8192

// Backgrounds lists what can show through clear texels. The first is the default.
var Backgrounds = []view.Background{view.Checker, view.Black, view.Grey, view.White, view.Pink}

// storedPreferences is preferences.json. Choices are stored by name, and a key never changes its meaning.
type storedPreferences struct {
	LightTheme   bool      `json:"lightTheme"`
	WindowWidth  float32   `json:"windowWidth"`
	WindowHeight float32   `json:"windowHeight"`
	TexturePanel bool      `json:"texturePanel"`
	SidePanel    bool      `json:"sidePanel"`
	TexelGrid    bool      `json:"texelGrid"`
	BlockGrid    bool      `json:"blockGrid"`
	TexelValues  bool      `json:"texelValues"`
	Background   string    `json:"background"`
	CheckTarget  string    `json:"checkTarget"`
	Folder       string    `json:"folder"`
	Recent       []string  `json:"recent"`
	LastTabs     []KeptTab `json:"lastTabs"`

	Sections      map[string]bool `json:"formSections"`
	RecentColours [][4]float64    `json:"recentColours"`
	Browsing      Browsing        `json:"browsing"`
}

// LoadPreferences reads the preferences in a folder. What is missing or unreadable gets its default.
func LoadPreferences(home string) Preferences {
	stored := storedPreferences{
		WindowWidth: 1240, WindowHeight: 680, TexturePanel: true, SidePanel: true,
		TexelGrid: true, TexelValues: true, Background: Backgrounds[0].String(), CheckTarget: check.NoDevice.String(),
	}
	kept := prefs.Open(filepath.Join(home, "preferences.json"), &stored)
	p := Preferences{
		Home:       home,
		kept:       kept,
		LightTheme: stored.LightTheme,
		Width:      min(max(stored.WindowWidth, leastWidth), largestSide),
		Height:     min(max(stored.WindowHeight, leastHeight), largestSide),
		ShowForm:   stored.TexturePanel,
		ShowSide:   stored.SidePanel,
		Grids:      view.Grids{Texels: stored.TexelGrid, Blocks: stored.BlockGrid, Values: stored.TexelValues},
		Background: Backgrounds[0],
		Folder:     stored.Folder,
		Recent:     stored.Recent,
		LastTabs:   stored.LastTabs,

		Sections:      stored.Sections,
		RecentColours: stored.RecentColours,
		Browsing:      stored.Browsing,
	}
	for _, b := range Backgrounds {
		if b.String() == stored.Background {
			p.Background = b
		}
	}
	p.Target, _ = check.ParseDevice(stored.CheckTarget) // none until one is picked
	return p
}

// Store writes what has changed, in the background.
func (p *Preferences) Store() {
	p.kept.Store(storedPreferences{
		LightTheme: p.LightTheme, WindowWidth: p.Width, WindowHeight: p.Height,
		TexturePanel: p.ShowForm, SidePanel: p.ShowSide,
		TexelGrid: p.Grids.Texels, BlockGrid: p.Grids.Blocks, TexelValues: p.Grids.Values,
		Background: p.Background.String(), CheckTarget: p.Target.String(), Folder: p.Folder, Recent: p.Recent,
		Sections: maps.Clone(p.Sections), RecentColours: slices.Clone(p.RecentColours), Browsing: p.Browsing,
		LastTabs: p.LastTabs,
	})
}

// Wait blocks until what was stored has been written.
func (p *Preferences) Wait() error { return p.kept.Wait() }

// Remember puts a path first among the recent ones.
func (p *Preferences) Remember(path string) {
	others := slices.DeleteFunc(slices.Clone(p.Recent), func(other string) bool { return other == path })
	p.Recent = append([]string{path}, others[:min(len(others), MostRecent-1)]...)
}
