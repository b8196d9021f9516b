package assemble

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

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
	Dither  bool
	// NormalFormat applies while the format is DXT5.
	NormalFormat convert.NormalFormat
	// UpdateMips makes the lower levels anew where a source has its own.
	UpdateMips bool
}

// Options returns the settings as those of a conversion.
func (s Settings) Options() convert.Options {
	return convert.Options{
		Settings: s.Settings, Quality: s.Quality, Dither: s.Dither, NormalFormat: s.NormalFormat, UpdateMips: s.UpdateMips,
	}
}

// Plan is a texture to build. Levels that no source feeds or brings along are filtered from the nearest above.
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
	parts map[string]Built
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

// part is the surfaces whose levels depend on each other.
type part struct {
	layer int
	face  Index // Any for a whole cube
}

// building is one run of a Builder.
type building struct {
	Plan
	ctx      context.Context
	pictures map[string]*texture.Texture
	versions map[string]string // of the sources' files
	descs    map[string]texture.Desc
	// straight is set unless all sources are premultiplied textures. The result has only one alpha mode.
	straight bool

	// Of the part that is being made:
	notes []texture.Note
	work  convert.Work
}

// Build reads the pictures and makes the texture.
func (b *Builder) Build(ctx context.Context, p Plan, progress texture.Progress) (Built, error) {
	run := &building{Plan: p, ctx: ctx, pictures: map[string]*texture.Texture{}}
	run.versions = versionsOf(ctx, p.Sources)
	guess, err := run.check()
	if err != nil {
		return Built{}, err
	}
	parts, made, kept, redone := run.parts(), map[part]*texture.Texture{}, map[string]Built{}, 0
	whole := Built{Guess: guess, Work: convert.Work{Format: p.Desc.Format, Purpose: guess.Purpose}}
	var notes [][]texture.Note
	for i, one := range parts {
		key := run.signature(one)
		built, ok := b.parts[key]
		if !ok {
			built, err = run.build(one, progress.Part(float64(i)/float64(len(parts)), float64(i+1)/float64(len(parts))))
			if err != nil {
				return Built{}, err
			}
			redone++
		}
		kept[key], made[one] = built, built.Texture
		notes = append(notes, built.Texture.Meta.Notes)
		whole.Packing, whole.Copied = built.Packing, max(whole.Copied, built.Copied)
		whole.Work = whole.Work.And(built.Work)
	}
	b.parts, b.Redone = kept, redone
	whole.Texture, err = joined(p.Desc, func(s texture.Surface) (*texture.Texture, texture.Surface) {
		one := part{s.Layer, At(int(s.Face))}
		s.Layer = 0
		if made[one] == nil {
			return made[part{one.layer, Any}], s
		}
		s.Face = 0
		return made[one], s
	})
	if err != nil {
		return Built{}, err
	}
	whole.Texture.Meta.Notes = texture.JoinNotes(append(notes, run.noteUnused().Notes)...)
	return whole, nil
}

// joined returns a texture whose surfaces are those of others, with the first one's facts.
func joined(d texture.Desc, from func(texture.Surface) (*texture.Texture, texture.Surface)) (*texture.Texture, error) {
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
	if err := b.Desc.Check(); err != nil {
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
	b.descs = map[string]texture.Desc{}
	for i, s := range b.Sources {
		if _, known := b.descs[s.File]; !known {
			info, err := file.Stat(s.File)
			if err != nil {
				return convert.Guess{}, SourceError{i, err}
			}
			b.descs[s.File] = info.Desc
			premultiplied := info.Desc.Format.Premultiplied() || info.Meta.Alpha == texture.AlphaPremultiplied
			b.straight = b.straight || !premultiplied || info.Meta.Picture
		}
	}
	first, err := b.open(0)
	if err != nil {
		return convert.Guess{}, err
	}
	o := b.Options()
	o.Format, o.Repack = b.Desc.Format, b.Repack
	guess, err := b.Sources[0].guess(first, o)
	b.Settings.Settings = guess.Fill(b.Settings.Settings)
	return guess, err
}

// convert gathers what a step on the way to a part lost and did.
func (b *building) convert(t *texture.Texture, o convert.Options) (convert.Result, error) {
	o.Settings, o.KeepHidden = b.Settings.Settings, true
	o.Part = true
	made, err := convert.Convert(b.ctx, t, o)
	b.notes = append(b.notes, made.Notes...)
	b.work = b.work.And(made.Work)
	return made, err
}

// open reads a picture whole, so that its file is free to change.
func (b *building) open(source int) (t *texture.Texture, err error) {
	path := b.Sources[source].File
	if t = b.pictures[path]; t != nil {
		return t, nil
	}
	if t, err = file.Open(path); err == nil {
		err = t.Own()
	}
	if err != nil {
		return nil, SourceError{source, err}
	}
	if len(b.pictures) >= 4 { // enough for the channels of one surface
		clear(b.pictures)
	}
	b.pictures[path] = t
	return t, nil
}

func (b *building) parts() (list []part) {
	together := b.Desc.Kind == texture.KindCube && (b.Filter.IsWide() || b.Purpose == mip.Cutout)
	for layer := range b.Desc.Layers {
		for face := 0; face < b.Desc.Faces() && !together; face++ {
			list = append(list, part{layer, At(face)})
		}
		if together {
			list = append(list, part{layer, Any})
		}
	}
	return list
}

func (p part) fedBy(s Source) bool {
	return s.Layer.covers(p.layer) && (p.face == Any || s.Face.covers(p.face.Value()))
}

// signature says all that a part depends on.
func (b *building) signature(p part) string {
	key := fmt.Sprint(p, b.Desc, b.Settings, b.Repack, b.straight)
	for _, s := range b.Sources {
		if !p.fedBy(s) {
			continue
		}
		key += fmt.Sprintf("%#v", s) + b.versions[s.File]
	}
	return key
}

// build makes a part: a run of levels from each level that has pictures.
func (b *building) build(p part, progress texture.Progress) (Built, error) {
	d := b.Desc
	d.Layers = 1
	if d.Kind == texture.KindCube && p.face != Any {
		d.Kind = texture.Kind2D
	}
	b.notes, b.work = nil, convert.Work{}
	built := Built{Copied: b.ownLevels(p)}
	hasPictures := func(level int) bool {
		return level < built.Copied || slices.ContainsFunc(b.Sources, func(s Source) bool { return s.Level == level && p.fedBy(s) })
	}
	runs, starts := make([]*texture.Texture, d.Levels), make([]int, d.Levels)
	for level := 0; level < d.Levels; {
		end := level + 1
		for end < d.Levels && !hasPictures(end) {
			end++
		}
		top, err := b.level(p, d, level, level < built.Copied)
		if err != nil {
			return Built{}, err
		}
		o := b.Options()
		o.Format, o.Levels, o.Repack, o.Progress = d.Format, end-level, b.Repack, progress.Part(float64(min(level, 1)), 1)
		made, err := b.convert(top, o)
		if err != nil {
			return Built{}, err
		}
		built.Packing = cmp.Or(made.Packing, b.Packing)
		for start := level; level < end; level++ {
			runs[level], starts[level] = made.Texture, start
		}
	}
	t, err := joined(d, func(s texture.Surface) (*texture.Texture, texture.Surface) {
		run := runs[s.Level]
		s.Level -= starts[s.Level]
		return run, s
	})
	if err != nil {
		return Built{}, err
	}
	t.Meta.Notes = texture.JoinNotes(b.notes)
	built.Texture, built.Work = t, b.work
	return built, nil
}
