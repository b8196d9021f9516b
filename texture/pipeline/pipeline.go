// Package pipeline is the one way from sources to an output that the window, the commands and recipes all take:
//
//	sources → steps → size → one encode → output, and a Report of what was lost
//
// Steps run on uncompressed data. Without steps the source streams through package convert, and blocks that need
// no change are copied.
//
// Settings says what to do. People spell that as flags or as keys of a file, and both are rows of one table, Keys.
package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/op"
)

// Settings is what to change in a texture, and how to save it. The zero value changes nothing.
type Settings struct {
	convert.Options
	// Part picks among the layers or pages of each source file.
	Part texture.PartChoice
	// Steps run in order, before any other change.
	Steps []op.Step
	// DropLevels removes the largest levels, after the steps.
	DropLevels int
	// Scale is a factor on the size, and MaxSize a cap on each side. Both keep the proportions.
	Scale   float64
	MaxSize int
	// Suggested picks the format by the purpose.
	Suggested bool
	// Like gives the format with its alpha mode, swizzle and packing, and the level count and header that are not
	// named. The texture must be of its kind.
	Like *Original
	// For picks what neither is named nor comes from an original.
	For Destination

	// Container is for outputs that have no name yet.
	Container file.Container
	Saving    file.Options

	// PurposeSource names the place in a file that states the purpose, if one does.
	PurposeSource string
	// asked is the options without those of rules, which hold for many files and may well have no effect on one.
	asked *convert.Options
}

// Encoding returns how the settings filter and encode.
func (s Settings) Encoding() assemble.Settings {
	return assemble.Settings{
		Settings: s.Settings, Quality: s.Quality, RDO: s.RDO, Dither: s.Dither,
		NormalFormat: s.NormalFormat, UpdateMips: s.UpdateMips,
	}
}

// Asked returns the options that were named for this very run. Only those get a note when they have no effect.
func (s Settings) Asked() convert.Options { return *cmp.Or(s.asked, &s.Options) }

// Credit gives a stated purpose the place that states it as its reason.
func (s Settings) Credit(g convert.Guess) convert.Guess {
	if g.Stated && s.PurposeSource != "" {
		g.Reason = "from " + s.PurposeSource
	}
	return g
}

// Check reports settings that cannot go together.
func (s Settings) Check() error {
	if s.Scale != 0 && cmp.Or(s.Width, s.Height, s.Depth) != 0 {
		return errors.New("give either a scale, or a width and a height")
	}
	for _, step := range s.Steps {
		if err := step.Check(); err != nil {
			return err
		}
	}
	return nil
}

// run is one texture on its way. Each stage settles more of the Settings.
type run struct {
	Settings
	container file.Container
	texture   *texture.Texture // as the stages so far have left it

	guess       convert.Guess // once a stage has needed one
	interpreted convert.Guess // what interpret went by, if there was anything to settle
	stepped     stepped
	notes       []texture.Note // on the settings

	convert converter
}

// converter is convert.Convert, or a function like it.
type converter func(context.Context, *texture.Texture, convert.Options) (convert.Result, error)

// Convert makes what a texture is to be in a container. The result may read from t.
func (s Settings) Convert(ctx context.Context, t *texture.Texture, c file.Container) (convert.Result, error) {
	return s.convertBy(ctx, t, c, convert.Convert)
}

// convertBy is Convert with a choice of what does the one encode.
func (s Settings) convertBy(
	ctx context.Context, t *texture.Texture, c file.Container, encode converter,
) (convert.Result, error) {
	if err := cmp.Or(s.Check(), s.Filter.Check(t.Desc().Kind)); err != nil {
		return convert.Result{}, err
	}
	asked := s.Asked()
	r := &run{Settings: s, container: c, texture: t, convert: encode}
	if err := r.interpret(ctx); err != nil {
		return convert.Result{}, err
	}
	if err := r.applySteps(ctx); err != nil {
		return convert.Result{}, err
	}
	r.notes = asked.Squashes(r.texture.Desc())
	r.Options = r.sized(r.texture.Desc())
	if err := r.chooseFormat(ctx); err != nil {
		return convert.Result{}, err
	}
	r.Options = r.withReflectionLevels(r.texture.Desc(), c)
	if err := r.reuseBlocks(ctx); err != nil {
		return convert.Result{}, err
	}
	made, err := r.encode(ctx)
	made.Work = made.Work.And(r.stepped.work)
	made.Notes = texture.JoinNotes(made.Notes, r.notes)
	return made, err
}

// interpret settles what a picture's values mean before any step changes them.
func (r *run) interpret(ctx context.Context) error {
	if convert.NeedsInterpreting(r.texture) {
		guess, err := r.Guess(r.texture)
		if err != nil {
			return err
		}
		r.texture, err = r.container.Interpret(ctx, r.texture, guess.Fill(r.Options.Settings))
		if err != nil {
			return err
		}
		r.interpreted = guess
	}
	if r.container.Premultiplies() && r.Alpha == mip.AlphaData && !r.texture.Premultiplied() {
		return r.markAlpha(texture.AlphaCustom)
	}
	return nil
}

// markAlpha changes what the texture says of its alpha, and no value.
func (r *run) markAlpha(mode texture.AlphaMode) (err error) {
	meta := r.texture.Meta
	meta.Alpha = mode
	r.texture, err = r.texture.Relabelled(r.texture.Desc().Format, meta)
	return err
}

// sized returns the options with the scale and the cap spelled out as a size.
func (s Settings) sized(d texture.Desc) convert.Options {
	o := s.Options
	if s.Scale == 0 && s.MaxSize == 0 {
		return o
	}
	resize := func(size texture.Extent) {
		o.Width, o.Height, o.Depth = size.Width, size.Height, size.Depth
		if d.Kind == texture.Kind1D {
			o.Height = 1
		}
	}
	if s.Scale != 0 {
		resize(op.Scaled(d.Extent(0), s.Scale))
	}
	if s.MaxSize == 0 {
		return o
	}
	unrounded := o
	unrounded.Round = convert.AnySize
	whole := unrounded.Describe(d).Extent(0)
	for most := s.MaxSize; ; most-- { // rounding may go up, past the cap
		resize(op.Capped(whole, most))
		to := o.Describe(d)
		if most == 1 || max(to.Width, to.Height, to.Depth) <= s.MaxSize {
			return o
		}
	}
}

// withReflectionLevels returns the options with what the filter GGX implies: the source's lower levels give way, and
// a source without any gets a full chain unless a count is named. KeepBlocks says that the source has been made
// with these settings, so its levels stay if they still fit.
func (s Settings) withReflectionLevels(d texture.Desc, c file.Container) convert.Options {
	o := s.Options
	to := o.Describe(d)
	sameChain := to.Extent(0) == d.Extent(0) && to.Levels == d.Levels
	if o.Filter != mip.GGX || o.KeepBlocks && sameChain {
		return o
	}
	o.UpdateMips = true
	if o.Levels == 0 && d.Levels == 1 && !c.IsPicture() {
		o.Levels = convert.FullChain
	}
	return o
}

func (r *run) chooseFormat(ctx context.Context) error {
	var err error
	switch {
	case r.For != Anywhere:
		err = r.suit(ctx)
	case r.container.HoldsOnlyBlocks() && r.Format == formats.Unknown && r.Like == nil:
		err = r.suggestForPhoneFile(ctx)
	case r.Suggested && r.container.IsForGame():
		r.For = Direct3D9
		err = r.pickFormat(ctx, r.Describe(r.texture.Desc()))
	case r.Suggested:
		err = r.suggest(ctx)
	}
	if err := cmp.Or(err, r.keepAlphaSlices(ctx)); err != nil {
		return err
	}
	if err := r.liken(r.texture.Desc(), r.container); err != nil {
		return err
	}
	if r.Format == formats.Unknown && !r.container.IsPicture() {
		r.Format = r.stepped.formatToKeep(r.texture)
	}
	if r.Format == formats.Unknown && r.texture.Meta.Picture {
		r.Format = r.formatForPicture(r.texture.Desc().Format, r.container)
	}
	return nil
}

func (r *run) suggest(ctx context.Context) (err error) {
	if !r.stepped.ran {
		r.guess, err = r.Guess(r.texture)
		if err != nil {
			return err
		}
		r.Options.Settings = r.guess.Fill(r.Options.Settings)
	}
	r.KeepHidden = true // only a purpose that is named may recolour clear texels that could stay
	r.Format, err = convert.SuggestFor(ctx, r.texture, r.Options.Settings)
	return err
}

// formatForPicture returns the format for a picture's plain bytes in a legacy DDS, whose readers often ignore the
// masks, and in a game's own container. For any other it is Unknown.
func (s Settings) formatForPicture(f formats.Format, c file.Container) formats.Format {
	isLegacyDDS := c == file.DDS && s.Saving.Header != dds.HeaderDX10
	if f == formats.R8G8B8A8Unorm && (isLegacyDDS || c.IsForGame()) {
		return formats.B8G8R8A8Unorm
	}
	return formats.Unknown
}

func (r *run) encode(ctx context.Context) (convert.Result, error) {
	recodes := r.Format != formats.Unknown && !convert.Relabels(r.texture.Desc().Format, r.Format)
	r.Upright = recodes && !r.container.HoldsLook()
	if r.texture.Meta.Picture && !r.container.IsPicture() && !r.Premultiply {
		r.Straight = true // as with a change of format: how a picture was saved is not what a shader expects
	}
	if r.container.IsPicture() && r.Format == formats.Unknown {
		r.KeepBlocks = true // they are about to be decoded, so RDO would only spoil them
	}
	encode := r.convert
	isIndexed := r.Format == formats.P8 || r.Format == formats.P8A8
	if r.container == file.BLP && isIndexed && r.texture.Meta.Palette == nil {
		encode = convert.ToPalette
	}
	made, err := encode(ctx, r.texture, r.Options)
	if made.Guess.Purpose == mip.AutoPurpose {
		made.Guess = r.interpreted
	}
	if r.guess.Purpose != mip.AutoPurpose {
		made.Packing = cmp.Or(made.Packing, r.guess.Packing)
		made.Guess = r.guess
	}
	made.Guess = r.Credit(made.Guess)
	return made, err
}
