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
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/fill"
)

// Apply recreates the texture. When the device refuses it, the last picture stays.
func (d *Document) Apply(s Settings) { d.apply(s, nil) }

func (d *Document) apply(s Settings, then func()) {
	d.CancelKind(jobs.Forming)
	verdict := creation.CheckMemory(s.Request, d.host.GPU.Limits())
	d.Settings = s
	d.Failure = nil
	d.Verdict = verdict
	if d.canMake(s.Request, verdict) {
		d.change("Creating", jobs.Forming, func(c change) (history, error) {
			step, err := d.formedStep(c, s, verdict)
			return c.withFormed(step), err
		}, then)
	}
	d.rewatch()
	d.notify()
}

// canMake reports whether settings with a verdict lead to a new texture.
func (d *Document) canMake(r creation.Request, v creation.Verdict) bool {
	now := d.Now()
	switch {
	case r.OnlyValidates():
		return false
	case v.Refusal == nil, v.Refusal.Rule == creation.RuleNoCall, r.ForPhones():
		return true
	case now.State.Texture == nil: // a recipe opens if it can be built
		_, err := v.Stored(r)
		return err == nil
	}
	// A texture that the device refuses already can still be changed in other ways.
	was := creation.CheckMemory(now.Form.Request, d.host.GPU.Limits())
	return was.Refusal != nil && was.Refusal.Rule == v.Refusal.Rule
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
		h.at-- // so that push drops the current step
	}
	return h.push(s)
}

// formedStep makes the texture that settings describe. It runs in the background.
func (d *Document) formedStep(c change, s Settings, verdict creation.Verdict) (Step, error) {
	now := c.now()
	step := Step{Name: changeName(now.Form, s), Form: s, State: now.State, formed: true}
	step.onDevice = verdict.Refusal == nil
	step.replayable = s.Content == Pictures || s.Content == Own && now.replayable
	if s.Content == Own {
		step.stored = now.stored
	}
	desc := verdict.Desc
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
	case t != nil && t.Desc() == desc && keepsTexels(now.Form, s): // only the usage or the output differs
	case s.Content == Own && t != nil:
		step.State, err = reformed(c, desc, s.Encoding)
	default:
		step.State, err = filled(c, desc, s)
	}
	if err != nil {
		return Step{}, err
	}
	return step, nil
}

// reformed gives the current step's own texels another description. An unedited picture follows a change of purpose
// from its stored values, so that a colour profile never stays applied to what turns out to be data.
func reformed(c change, desc texture.Desc, encoding assemble.Settings) (edit.State, error) {
	now := c.now()
	from := now.State
	err := own(from.Texture)
	asked := from
	asked.Settings = encoding
	before, after := from.Filtering(), asked.Filtering()
	meansOther := before.Purpose.IsColor() != after.Purpose.IsColor() || before.Alpha != after.Alpha
	if err == nil && now.stored != nil && meansOther {
		from, err = interpreted(c.ctx, asked, now.stored)
	}
	if err != nil {
		return from, err
	}
	return from.Reform(c.ctx, desc, encoding, c.progress)
}

// keepsTexels reports whether a change of the form leaves the texels alone, given the same shape and format.
func keepsTexels(from, to Settings) bool {
	sameContent := to.Content == Own || to.Content == from.Content
	return sameContent && from.Encoding == to.Encoding && from.Color == to.Color
}

// own takes a file's bytes in before they are edited. One too large for that is still read in place.
func own(t *texture.Texture) error {
	if err := t.Own(); !errors.Is(err, texture.ErrTooLarge) {
		return err
	}
	return nil
}

// filled returns a new texture with the test pattern or a colour.
func filled(c change, desc texture.Desc, s Settings) (edit.State, error) {
	with := fill.Fill{Solid: s.Content == Colour, Color: s.Color}
	t, err := fill.Make(c.ctx, desc, with, formats.Options{Quality: formats.Fast}, c.progress)
	guess := convert.Guess{Purpose: mip.Color, Reason: "for a new texture"}
	state := edit.State{Settings: s.Encoding, Guess: guess}.WithTexture(t)
	switch {
	case s.Content == Colour:
		state = state.Decide(edit.Generated)
		state.Guess.Alpha = s.Color[formats.Alpha] < 255
	case err == nil && state.Filtering().Filter == mip.GGX: // in place of the pattern's own levels
		return state.Generate(c.ctx, 1, desc.Levels, nil)
	}
	return state, err
}

// placed returns the links that have a surface in a texture.
func placed(l *Links, desc texture.Desc) []assemble.Source {
	return slices.DeleteFunc(slices.Clone(l.List()), func(s assemble.Source) bool {
		return desc.CheckSurface(s.First()) != nil
	})
}

// build returns the texture of the linked pictures.
func (d *Document) build(c change, desc texture.Desc, s Settings) (edit.State, error) {
	plan := assemble.Plan{Desc: desc, Settings: s.Encoding, Sources: placed(s.Links, desc)}
	built, err := recipe.Build(c.ctx, &d.builder, plan, s.Links.Operations(), c.progress)
	if err != nil {
		return edit.State{}, err
	}
	state := edit.Made(built, plan)
	state.Header = s.Output.Header
	return state, nil
}

const changedPictures = "Change Pictures"

// changeName names a change of the form for Undo, after the most telling thing that differs.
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
	case a.Width != b.Width, a.Height != b.Height, a.Depth != b.Depth, a.ArraySize != b.ArraySize:
		return "Change Size"
	case a.Levels != b.Levels:
		return "Change Levels"
	case from.Encoding.RDO != to.Encoding.RDO:
		return "Change Zipped Size"
	case from.Encoding != to.Encoding:
		return "Change Purpose or Quality"
	case from.Output != to.Output:
		return "Change Output"
	}
	return "Change Usage"
}
