package assemble

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// Settings is how texels are filtered and encoded.
type Settings struct {
	mip.Settings
	Quality formats.Quality
	// RDO trades quality for a smaller zipped size; see convert.Options.
	RDO    int
	Dither bool
	// NormalFormat applies while the format is DXT5.
	NormalFormat convert.NormalFormat
	// UpdateMips makes the lower levels anew where a source has its own.
	UpdateMips bool
}

// Options returns the settings as those of a conversion.
func (s Settings) Options() convert.Options {
	return convert.Options{
		Settings:     s.Settings,
		Quality:      s.Quality,
		RDO:          s.RDO,
		Dither:       s.Dither,
		NormalFormat: s.NormalFormat,
		UpdateMips:   s.UpdateMips,
	}
}

// Plan is a texture to build. Levels that no source feeds or brings along are filtered from the nearest above.
// The filter GGX makes all lower levels from level 0, whatever the sources have.
type Plan struct {
	Desc texture.Desc
	Settings
	// Sources apply in order, so that a later one can replace a channel of an earlier.
	Sources []Source
	// Repack is the packing that a normal map is to get; see convert.Options.
	Repack texture.Packing
}

// SourceError is what went wrong with one source.
type SourceError struct {
	Index int
	Err   error
}

func (e SourceError) Error() string { return e.Err.Error() }
func (e SourceError) Unwrap() error { return e.Err }

// Builder keeps the parts of its last texture, and makes again only those whose pictures or settings have changed.
// The result is the same as a new Builder's. It is not safe for concurrent use.
type Builder struct {
	parts map[signature]Built
	// Redone is how many faces, layers, cubes or volumes the last Build had to make.
	Redone int
}

// Built is a texture, and the purpose that it was made for. The texture's notes say what was lost of the sources.
type Built struct {
	Texture *texture.Texture
	Guess   convert.Guess
	// Packing is where the texture has its normals, if it has any.
	Packing texture.Packing
	// Copied is how many levels, from the top, any part has from the files of its level 0.
	Copied int
	Work   convert.Work
}

// building is one run of a Builder.
type building struct {
	Plan
	ctx         context.Context
	pictures    map[origin]*texture.Texture         // the last few that were opened
	interpreted map[interpretation]*texture.Texture // of those
	versions    map[string]string                   // of the sources' files
	descs       map[origin]texture.Desc
	feeds       feeds
	pages       file.Pages // to be closed
	// straight is set unless all sources are premultiplied textures. The result has only one alpha mode.
	straight bool
	// statedAlpha is what the plan says of alpha, before a guess at the first source fills that in.
	statedAlpha mip.AlphaUse

	// Of the part that is being made:
	notes []texture.Note
	work  convert.Work
}

// interpretation is a picture as it is meant for all channels, or as data for one.
type interpretation struct {
	origin
	forOneChannel bool
}

func newBuilding(ctx context.Context, p Plan) *building {
	return &building{
		Plan: p, ctx: ctx, statedAlpha: p.Alpha, feeds: feedsOf(p.Sources),
		pictures: map[origin]*texture.Texture{}, interpreted: map[interpretation]*texture.Texture{},
	}
}

// Build reads the pictures and makes the texture.
func (b *Builder) Build(ctx context.Context, p Plan, progress texture.Progress) (Built, error) {
	if p.needsCodebook() {
		return b.buildWithCodebook(ctx, p, progress)
	}
	run := newBuilding(ctx, p)
	defer run.pages.Close()
	run.versions = versionsOf(ctx, p.Sources)
	guess, err := run.check()
	if err != nil {
		return Built{}, err
	}
	parts := run.parts()
	built, err := b.update(run, parts, progress)
	if err != nil {
		return Built{}, err
	}

	whole := Built{Guess: guess, Work: convert.Work{Format: p.Desc.Format, Purpose: guess.Purpose}}
	var notes [][]texture.Note
	for _, one := range parts {
		made := built[one]
		notes = append(notes, made.Texture.Meta.Notes)
		whole.Packing = made.Packing
		whole.Copied = max(whole.Copied, made.Copied)
		whole.Work = whole.Work.And(made.Work)
	}
	whole.Texture, err = joined(p.Desc, built.locate)
	if err != nil {
		return Built{}, err
	}
	whole.Texture.Meta.Notes = texture.JoinNotes(append(notes, run.noteUnused())...)
	return whole, nil
}

// update makes the parts that the last build does not have, and keeps them all for the next.
func (b *Builder) update(run *building, parts []part, progress texture.Progress) (builtParts, error) {
	all := builtParts{}
	kept := map[signature]Built{}
	redone := 0
	count := float64(len(parts))
	for i, one := range parts {
		key := run.signature(one)
		built, ok := b.parts[key]
		if !ok {
			var err error
			built, err = run.build(one, progress.Part(float64(i)/count, float64(i+1)/count))
			if err != nil {
				return nil, err
			}
			redone++
		}
		kept[key] = built
		all[one] = built
	}
	b.parts = kept
	b.Redone = redone
	return all, nil
}

// locator says which surface of which texture stands for a surface of another.
type locator func(texture.Surface) (*texture.Texture, texture.Surface)

// joined returns a texture whose surfaces are those of others, with the first one's facts.
func joined(d texture.Desc, from locator) (*texture.Texture, error) {
	t, err := texture.Computed(d, func(a texture.Area) (formats.Image, error) {
		of, s := from(a.Surface)
		im, _, err := of.Region(s, a.Rectangle)
		return im, err
	})
	if err == nil {
		first, _ := from(texture.Surface{})
		t.Meta = first.Meta.ForPart()
	}
	return t, err
}

// check finds sources without a surface, and settles the purpose.
func (b *building) check() (convert.Guess, error) {
	if err := cmp.Or(b.Desc.Check(), b.Filter.Check(b.Desc.Kind)); err != nil {
		return convert.Guess{}, err
	}
	if len(b.Sources) == 0 {
		return convert.Guess{}, errors.New("there is no source picture")
	}
	for i, s := range b.Sources {
		if err := b.Desc.CheckSurface(s.First()); err != nil {
			return convert.Guess{}, SourceError{i, fmt.Errorf("%s has no place: %w", s.File, err)}
		}
	}
	if err := b.readHeaders(); err != nil {
		return convert.Guess{}, err
	}
	first, err := b.open(0)
	if err != nil {
		return convert.Guess{}, err
	}
	o := b.Options()
	o.Format = b.Desc.Format
	o.Repack = b.Repack
	guess, err := b.Sources[0].guess(first, o)
	b.Settings.Settings = guess.Fill(b.Settings.Settings)
	return guess, err
}

// readHeaders describes each file once, and settles the alpha mode.
func (b *building) readHeaders() error {
	b.descs = map[origin]texture.Desc{}
	for i, s := range b.Sources {
		if _, known := b.descs[s.origin()]; known {
			continue
		}
		info, err := b.pages.Stat(s.File, s.Part)
		if err != nil {
			return SourceError{i, err}
		}
		b.descs[s.origin()] = info.Desc
		premultiplied := info.Desc.Format.Premultiplied() || info.Meta.Alpha == texture.AlphaPremultiplied
		if !premultiplied || info.Meta.Picture {
			b.straight = true
		}
	}
	return nil
}

// convert gathers what a step on the way to a part lost and did.
func (b *building) convert(t *texture.Texture, o convert.Options) (convert.Result, error) {
	o.Settings = b.Settings.Settings
	if t.Desc().Kind != texture.KindCube { // but a picture on its way to a face
		o.Filter = o.Filter.ForResizing()
	}
	o.KeepHidden = true
	o.Part = true
	made, err := convert.Convert(b.ctx, t, o)
	b.notes = append(b.notes, made.Notes...)
	b.work = b.work.And(made.Work)
	return made, err
}

// open reads a source's picture as it is stored.
func (b *building) open(source int) (*texture.Texture, error) {
	const mostOpen = 4 // enough for the channels of one surface
	s := b.Sources[source]
	if t, ok := b.pictures[s.origin()]; ok {
		return t, nil
	}
	t, err := owned(b.pages.Open(s.File, s.Part))
	if err != nil {
		return nil, SourceError{source, err}
	}
	if len(b.pictures) >= mostOpen {
		clear(b.pictures)
		clear(b.interpreted)
	}
	b.pictures[s.origin()] = t
	return t, nil
}

// interpret returns a source's picture as it is meant for the purpose, which must have been settled.
func (b *building) interpret(source int) (*texture.Texture, error) {
	s := b.Sources[source]
	key := interpretation{s.origin(), s.Into != AllChannels}
	if t, ok := b.interpreted[key]; ok {
		return t, nil
	}
	t, err := b.open(source)
	if err != nil {
		return nil, err
	}
	meant := b.Settings.Settings
	meant.Alpha = b.statedAlpha
	t, err = s.Interpret(b.ctx, t, meant)
	if err != nil {
		return nil, SourceError{source, err}
	}
	b.interpreted[key] = t
	return t, nil
}
