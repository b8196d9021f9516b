package document

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/op"
)

// Content is where a texture's texels come from when the form changes.
type Content uint8

// The contents.
const (
	Pattern  Content = iota
	Colour           // Settings.Color
	Pictures         // Settings.Links, and it follows when they are saved
	Own              // the texels that it has: a file's, or edited ones
)

func (c Content) String() string {
	switch c {
	case Pattern:
		return "Test pattern"
	case Colour:
		return "Colour"
	case Pictures:
		return "Linked pictures"
	default:
		return "Its own texels"
	}
}

// Links is the pictures that feed a texture, and the operations that are applied to them. It never changes.
type Links struct {
	Sources []assemble.Source
	Steps   []op.Step
}

// Operations returns the steps, of which nil has none.
func (l *Links) Operations() []op.Step {
	if l == nil {
		return nil
	}
	return l.Steps
}

// WithSources returns the same steps on other pictures.
func (l *Links) WithSources(sources []assemble.Source) *Links {
	return &Links{Sources: sources, Steps: l.Operations()}
}

// List returns the sources, of which nil has none.
func (l *Links) List() []assemble.Source {
	if l == nil {
		return nil
	}
	return l.Sources
}

// With returns the links with one more, less those that it hides.
func (l *Links) With(source assemble.Source) *Links {
	fillsSurface := source.Fit <= assemble.Cover
	kept := slices.DeleteFunc(slices.Clone(l.List()), func(s assemble.Source) bool {
		sameChannels := s.Into == source.Into || source.Into == assemble.AllChannels
		return fillsSurface && s.Place == source.Place && sameChannels
	})
	return l.WithSources(append(kept, source))
}

// Settings is what the form says.
type Settings struct {
	Request  creation.Request
	Encoding assemble.Settings
	Content  Content
	Color    formats.RGBA8
	Links    *Links
	Output   Output
}

// DefaultSettings is a test pattern of the usual size.
func DefaultSettings() Settings {
	return Settings{Request: creation.Default(creation.D3D9), Color: formats.RGBA8{0x40, 0x80, 0xc0, 0xff}}
}

// Assembled returns the settings for a texture of some pictures, with all levels unless they are the pictures.
func Assembled(k assemble.Kind, d texture.Desc, sources []assemble.Source) Settings {
	if k != assemble.Mips {
		d.Levels = d.FullChain()
	}
	if d.Format.DXGI().Name == "" && d.Format.Class() == formats.Plain { // such as 24-bit colour, which no card takes
		d.Format = d.Format.Wide()
	}
	s := DefaultSettings()
	s.Request = creation.Describe(d, false)
	s.Content = Pictures
	s.Links = &Links{Sources: sources}
	return s
}
