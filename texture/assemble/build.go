package assemble

import (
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
}

// Plan is a texture to build. Levels that no source feeds are filtered from the nearest above that one does.
type Plan struct {
	Desc texture.Desc
	Settings
	// Sources apply in order, so that a later one can replace a channel of an earlier.
	Sources []Source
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
	parts map[string]*texture.Texture
	// Redone is how many faces, layers, cubes or volumes the last Build had to make.
	Redone int
}

// Built is a texture, and the purpose that it was made for.
type Built struct {
	Texture *texture.Texture
	Guess   convert.Guess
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
}

// Build reads the pictures and makes the texture.
func (b *Builder) Build(ctx context.Context, p Plan, progress texture.Progress) (Built, error) {
	run := &building{Plan: p, ctx: ctx, pictures: map[string]*texture.Texture{}}
	run.versions = versionsOf(ctx, p.Sources)
	guess, err := run.check()
	if err != nil {
		return Built{}, err
	}
	parts, made, kept, redone := run.parts(), map[part]*texture.Texture{}, map[string]*texture.Texture{}, 0
	for i, one := range parts {
		key := run.signature(one)
		if kept[key] = b.parts[key]; kept[key] == nil {
			if kept[key], err = run.build(one, progress.Part(float64(i)/float64(len(parts)), float64(i+1)/float64(len(parts)))); err != nil {
				return Built{}, err
			}
			redone++
		}
		made[one] = kept[key]
	}
	b.parts, b.Redone = kept, redone
	t, err := joined(p.Desc, func(s texture.Surface) (*texture.Texture, texture.Surface) {
		one := part{s.Layer, At(int(s.Face))}
		if s.Layer = 0; made[one] == nil {
			return made[part{one.layer, Any}], s
		}
		s.Face = 0
		return made[one], s
	})
	return Built{t, guess}, err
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
		t.Meta = texture.Meta{Alpha: first.Meta.Alpha, Palette: first.Meta.Palette}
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
	first, err := b.open(0)
	if err != nil {
		return convert.Guess{}, err
	}
	guess, err := b.Sources[0].Guess(first, b.Desc.Format)
	if b.Purpose != mip.AutoPurpose {
		guess.Purpose, guess.Reason = b.Purpose, "as asked"
	}
	b.Purpose = guess.Purpose
	return guess, err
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
	together := b.Desc.Kind == texture.KindCube && (b.Filter > mip.Box || b.Purpose == mip.Cutout)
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
	key := fmt.Sprint(p, b.Desc, b.Settings)
	for _, s := range b.Sources {
		if !p.fedBy(s) {
			continue
		}
		key += fmt.Sprintf("%#v", s) + b.versions[s.File]
	}
	return key
}

// build makes a part: a run of levels from each level that has pictures.
func (b *building) build(p part, progress texture.Progress) (*texture.Texture, error) {
	d := b.Desc
	if d.Layers = 1; d.Kind == texture.KindCube && p.face != Any {
		d.Kind = texture.Kind2D
	}
	runs, starts := make([]*texture.Texture, d.Levels), make([]int, d.Levels)
	for level := 0; level < d.Levels; {
		end := level + 1
		for end < d.Levels && !slices.ContainsFunc(b.Sources, func(s Source) bool { return s.Level == end && p.fedBy(s) }) {
			end++
		}
		top, err := b.level(p, d, level)
		if err != nil {
			return nil, err
		}
		made, err := convert.Convert(b.ctx, top, convert.Options{
			Settings: b.Settings.Settings, Quality: b.Quality, Dither: b.Dither, Format: d.Format, Levels: end - level,
			KeepHidden: true, Progress: progress.Part(float64(min(level, 1)), 1),
		})
		if err != nil {
			return nil, err
		}
		for start := level; level < end; level++ {
			runs[level], starts[level] = made.Texture, start
		}
	}
	return joined(d, func(s texture.Surface) (*texture.Texture, texture.Surface) {
		run := runs[s.Level]
		s.Level -= starts[s.Level]
		return run, s
	})
}
