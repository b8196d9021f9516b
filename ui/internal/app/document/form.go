package document

import (
	"errors"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/fill"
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
	return [...]string{"Test pattern", "Colour", "Linked pictures", "Its own texels"}[c]
}

// Links is the pictures that feed a texture. It never changes.
type Links struct{ Sources []assemble.Source }

// List returns the sources, of which nil has none.
func (l *Links) List() []assemble.Source {
	if l == nil {
		return nil
	}
	return l.Sources
}

// With returns the links with one more, less those that it hides.
func (l *Links) With(source assemble.Source) *Links {
	kept := slices.DeleteFunc(slices.Clone(l.List()), func(s assemble.Source) bool {
		return s.Place == source.Place && (s.Into == source.Into || source.Into == assemble.AllChannels) && source.Fit <= assemble.Cover
	})
	return &Links{append(kept, source)}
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
	s.Request, s.Content, s.Links = creation.Describe(d, false), Pictures, &Links{sources}
	return s
}

// Apply recreates the texture. When the device refuses it, the last picture stays.
func (d *Document) Apply(s Settings) { d.apply(s, nil) }

func (d *Document) apply(s Settings, then func()) {
	limits := d.host.GPU.Limits()
	d.drop(func(j job) bool { return j.kind == forming })
	d.Settings, d.Failure, d.Verdict = s, nil, creation.CheckMemory(s.Request, limits)
	verdict, was := d.Verdict, creation.CheckMemory(d.Now().Form.Request, limits)
	// A texture that the device refuses already can still be changed in other ways.
	if refusal := verdict.Refusal; refusal == nil || refusal.Rule == creation.RuleNoCall || d.Now().State.Texture != nil && was.Refusal != nil && was.Refusal.Rule == refusal.Rule {
		d.change("Creating", forming, func(c change) (history, error) {
			step, err := d.form(c, s, verdict)
			return c.withFormed(step), err
		}, then)
	}
	d.rewatch()
	d.notify()
}

// withFormed makes one step of a run of like changes, such as the digits of a width.
func (h history) withFormed(s Step) history {
	switch now := h.now(); {
	case s.State.Texture == nil:
		return h
	case now.Form == s.Form:
		s.Name, s.formed = now.Name, now.formed
		return h.replace(s)
	case h.at > 0 && now.formed && now.Name == s.Name && s.Name != changedPictures:
		h.at--
	}
	return h.push(s)
}

func (d *Document) form(c change, s Settings, verdict creation.Verdict) (Step, error) {
	now, desc := c.now(), verdict.Desc
	step := Step{Name: changeName(now.Form, s), Form: s, State: now.State, formed: true, onDevice: verdict.Refusal == nil}
	if !step.onDevice {
		desc = s.Request.Desc()
	}
	if err := desc.Check(); err != nil {
		return Step{}, err
	}
	var err error
	switch t := now.State.Texture; {
	case s.Content == Pictures:
		step.State, err = d.build(c, desc, s)
	case t != nil && t.Desc() == desc && now.Form.Encoding == s.Encoding && now.Form.Color == s.Color && (s.Content == Own || s.Content == now.Form.Content):
	case s.Content == Own && t != nil:
		if err = own(t); err == nil {
			step.State, err = now.State.Reform(c.ctx, desc, s.Encoding, c.progress)
		}
	default:
		step.State, err = filled(c, desc, s)
	}
	if err != nil {
		return Step{}, err
	}
	return step, nil
}

// own takes a file's bytes in before they are edited. One too large for that is still read in place.
func own(t *texture.Texture) error {
	if err := t.Own(); !errors.Is(err, texture.ErrTooLarge) {
		return err
	}
	return nil
}

func filled(c change, desc texture.Desc, s Settings) (edit.State, error) {
	t, err := fill.Make(c.ctx, desc, fill.Fill{Solid: s.Content == Colour, Color: s.Color}, formats.Options{Quality: formats.Fast}, c.progress)
	state := edit.State{Settings: s.Encoding, Guess: convert.Guess{Purpose: mip.Color, Reason: "for a new texture"}}.WithTexture(t)
	if s.Content == Colour {
		state = state.Decide(edit.Generated)
		state.Guess.Alpha = s.Color[formats.Alpha] < 255
	}
	return state, err
}

// placed returns the links that have a surface in a texture.
func placed(l *Links, desc texture.Desc) []assemble.Source {
	return slices.DeleteFunc(slices.Clone(l.List()), func(s assemble.Source) bool { return desc.CheckSurface(s.First()) != nil })
}

func (d *Document) build(c change, desc texture.Desc, s Settings) (edit.State, error) {
	plan := assemble.Plan{Desc: desc, Settings: s.Encoding, Sources: placed(s.Links, desc)}
	built, err := d.builder.Build(c.ctx, plan, c.progress)
	if err != nil {
		return edit.State{}, err
	}
	state := edit.Made(built, plan)
	state.Header = s.Output.Header
	return state, nil
}

const changedPictures = "Change Pictures"

func changeName(from, to Settings) string {
	a, b := from.Request, to.Request
	switch {
	case from.Content != to.Content, from.Color != to.Color:
		return "Change Fill"
	case from.Links != to.Links:
		return changedPictures
	case a.Kind != b.Kind:
		return "Change Kind"
	case a.Format != b.Format:
		return "Change Format"
	case [...]int{a.Width, a.Height, a.Depth, a.ArraySize} != [...]int{b.Width, b.Height, b.Depth, b.ArraySize}:
		return "Change Size"
	case a.Levels != b.Levels:
		return "Change Levels"
	case from.Encoding != to.Encoding:
		return "Change Purpose or Quality"
	case from.Output != to.Output:
		return "Change Output"
	}
	return "Change Usage"
}
