package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/op"
)

// Steps work on a decoded copy of the source, so that however many there are, blocks are encoded once. Two things
// spare even that. Steps that only move blocks work on the stored bytes. And where the format and the size stay,
// each block that the steps did not change is copied from the source.

// stepped is what the later stages need to know of the steps.
type stepped struct {
	ran  bool
	work convert.Work
	// source is the texture as it was stored, if the steps had a decoded or a wider copy in the format working.
	source  *texture.Texture
	working formats.Format
}

// StepError is what went wrong in one step.
type StepError struct {
	Index int
	Step  op.Step
	Err   error
}

func (e StepError) Error() string { return fmt.Sprintf("%s: %v", e.Step.Spec().Name, e.Err) }
func (e StepError) Unwrap() error { return e.Err }

// allSteps has DropLevels as the last.
func (s Settings) allSteps() ([]op.Step, error) {
	if s.DropLevels == 0 {
		return s.Steps, nil
	}
	drop, err := op.DropLevels.Step().With("count", strconv.Itoa(s.DropLevels))
	return append(slices.Clone(s.Steps), drop), err
}

// After returns the size and the levels that a texture has after some steps.
func After(steps []op.Step, d texture.Desc) texture.Desc {
	for _, step := range steps {
		d = step.Describe(d)
	}
	return d
}

func areExact(steps []op.Step, d texture.Desc) bool {
	for _, step := range steps {
		if !step.IsExact(d) {
			return false
		}
		d = step.Describe(d)
	}
	return true
}

func (r *run) applySteps(ctx context.Context) error {
	steps, err := r.allSteps()
	if err != nil || len(steps) == 0 {
		return err
	}
	source := r.texture
	staysMultiplied := onlyMultipliesAgain(source, steps)
	state, err := r.stateFor(ctx, steps)
	if err != nil {
		return err
	}
	const share = 0.4 // of the whole run
	for i, step := range steps {
		if staysMultiplied && step.Spec() == op.Premultiply {
			continue // an EXR comes that way
		}
		from, to := share*float64(i)/float64(len(steps)), share*float64(i+1)/float64(len(steps))
		before := state.Texture.Desc().Extent(0)
		state, err = step.Apply(ctx, state, edit.Scope{All: true}, r.Progress.Part(from, to))
		if err != nil {
			return StepError{Index: i, Step: step, Err: err}
		}
		resized := state.Texture.Desc().Extent(0) != before && !step.IsExact(source.Desc())
		r.stepped.work.Filtered = r.stepped.work.Filtered || resized || step.Spec().Group == op.Normals
	}
	r.Progress = r.Progress.Part(share, 1)
	r.stepped.ran, r.texture, r.guess = true, state.Texture, state.Decided()
	r.KeepHidden = r.KeepHidden || r.Purpose != mip.Cutout
	state.Filter = r.Filter
	r.Options.Settings = state.Filtering()
	return r.keepAlphaMode(source.Premultiplied(), staysMultiplied)
}

// keepAlphaMode sees to it that what the steps did about premultiplied alpha is not undone on the way out.
func (r *run) keepAlphaMode(before, staysMultiplied bool) error {
	switch after := r.texture.Premultiplied(); {
	case after && (!before || staysMultiplied):
		return r.keepMultiplied()
	case before && !after && r.container.Premultiplies():
		return r.markAlpha(texture.AlphaCustom)
	}
	return nil
}

// onlyMultipliesAgain reports steps that ask for premultiplied alpha of a picture that has it, and never divide.
func onlyMultipliesAgain(source *texture.Texture, steps []op.Step) bool {
	has := func(spec *op.Spec) bool {
		return slices.ContainsFunc(steps, func(step op.Step) bool { return step.Spec() == spec })
	}
	return source.Meta.Picture && source.Premultiplied() && has(op.Premultiply) && !has(op.Unpremultiply)
}

// stateFor returns what the steps start from.
func (r *run) stateFor(ctx context.Context, steps []op.Step) (state edit.State, err error) {
	source := r.texture
	guess, err := r.Guess(source)
	if err != nil {
		return state, err
	}
	working := source
	if !areExact(steps, source.Desc()) {
		working, err = workingCopy(ctx, source, steps)
		if err != nil {
			return state, err
		}
		r.stepped.source, r.stepped.working = source, working.Desc().Format
		hadHoles := source.Desc().Format.OneBitAlpha() && guess.Alpha
		r.KeepHoles = r.KeepHoles || hadHoles && !slices.ContainsFunc(steps, remixes)
	}
	state, err = edit.Open(working, r.Name)
	state.Guess = guess // which knows the formats that the texture comes from and goes to
	state.Settings.Settings, state.Quality = r.Options.Settings, r.Quality
	state.Filter = r.Filter.ForResizing() // the encode blurs the levels, once
	return state, err
}

func remixes(step op.Step) bool { return step.Spec().Remixes }

// workingCopy returns a texture uncompressed, and with all four channels if a step may fill any.
func workingCopy(ctx context.Context, t *texture.Texture, steps []op.Step) (*texture.Texture, error) {
	decoded, err := convert.Decoded(t)
	if err != nil {
		return nil, err
	}
	f := decoded.Desc().Format
	hasAll := f.Has(formats.Blue) && f.Has(formats.Alpha) && !f.Luminance() && t.Meta.Swizzle.Identity()
	if hasAll || !slices.ContainsFunc(steps, remixes) {
		return decoded, nil
	}
	o := convert.Options{Format: f.Wide(), Swizzle: "rgba", Settings: mip.Settings{Purpose: mip.Data}}
	wide, err := convert.Convert(ctx, decoded, o)
	return wide.Texture, err
}

// keepMultiplied sees to it that colour which a step has multiplied by alpha is not divided again on the way out.
func (r *run) keepMultiplied() error {
	r.Premultiply = !r.container.IsPicture() || r.container.Premultiplies()
	if r.Premultiply {
		return nil
	}
	return r.markAlpha(texture.AlphaUnknown)
}

// formatToKeep returns the source's format with any label that the steps changed. It is Unknown where the result of
// the steps is to stay in its own.
func (s stepped) formatToKeep(result *texture.Texture) formats.Format {
	now := result.Desc().Format
	if s.source == nil || s.source.Meta.Picture || now.WithSRGB(false) != s.working.WithSRGB(false) {
		return formats.Unknown
	}
	own := s.source.Desc().Format.WithSRGB(now.SRGB())
	if own.Premultiplied() && !result.Premultiplied() {
		return own.Blocks()
	}
	return own
}

// reuseBlocks does the encode where the source's blocks can serve for what the steps left alone.
func (r *run) reuseBlocks(ctx context.Context) error {
	if !r.canReuseBlocks() {
		return nil
	}
	own := r.Options
	own.Levels, own.UpdateMips = 0, false
	losses, err := convert.Losses(ctx, r.texture, own)
	if err != nil || len(losses) > 0 { // which the ordinary way deals with and tells
		return err
	}
	state := edit.State{Settings: r.Encoding(), Guess: r.guess}.WithTexture(r.stepped.source)
	state, err = state.Adopt(ctx, r.texture, r.Progress.Part(0, 0.8))
	r.texture, r.Progress = state.Texture, r.Progress.Part(0.8, 1)
	r.stepped.work.Encoded = true
	return err
}

func (r *run) canReuseBlocks() bool {
	source := r.stepped.source
	if source == nil || r.RDO > 0 && r.Format.TakesRDO() && !r.KeepBlocks {
		return false
	}
	from, now := source.Desc(), r.texture.Desc()
	sameBlocks := from.Format.Class() == formats.Compressed && from.Format.CanEncode() &&
		convert.Relabels(from.Format, r.Format)
	sameShape := from.Extent(0) == now.Extent(0) && from.Levels == now.Levels &&
		r.Describe(now).Extent(0) == now.Extent(0)
	sameChannels := now.Format.WithSRGB(false) == convert.Editable(from.Format).WithSRGB(false) &&
		r.texture.Meta.Swizzle == source.Meta.Swizzle && r.NormalFormat == convert.NoNormalFormat
	samePacking := r.Repack == texture.AutoPacking || r.Repack == r.Packing
	return sameBlocks && sameShape && sameChannels && samePacking
}
