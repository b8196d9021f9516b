package edit

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Under the filter GGX a generated level does not follow the one above it, but all six faces of level 0.

// reflects reports whether the generated levels are those of a reflection cube.
func (s State) reflects() bool {
	return s.Filter == mip.GGX && s.Texture != nil && s.Texture.Desc().Kind == texture.KindCube
}

// hasGenerated reports whether any level is generated.
func (s State) hasGenerated() bool {
	return slices.Contains(s.Origins[1:s.Texture.Desc().Levels], Generated)
}

// reflectChange is Follow for a reflection cube.
func (s State) reflectChange(ctx context.Context, changed texture.Subresource) (State, error) {
	if changed.Level > 0 {
		return s, nil
	}
	return s.reflect(ctx, func(of texture.Subresource) bool { return of.Layer == changed.Layer }, nil)
}

// reflectReform finishes a Reform that gives a reflection cube. Choosing the filter, or changing what each level's
// roughness is, also takes over the levels that were loaded.
func (s State) reflectReform(ctx context.Context, root State, progress texture.Progress) (_ State, err error) {
	from, to := root.Texture.Desc(), s.Texture.Desc()
	sameTop := haveSameTop(from, to)
	if !sameTop {
		s, err = s.resizeHandMade(ctx, root)
		if err != nil {
			return s, err
		}
	}
	switch {
	case !root.reflects() || !sameTop || from.Levels != to.Levels:
		return s.Decide(Generated).Regenerate(ctx, progress)
	case s.Filtering() != root.Filtering():
		return s.Regenerate(ctx, progress)
	}
	return s, nil
}

// reflect makes the generated levels of some layers anew.
func (s State) reflect(ctx context.Context, wanted chainFilter, progress texture.Progress) (State, error) {
	if !s.hasGenerated() {
		return s, nil
	}
	d := s.Texture.Desc()
	j := mip.Job{FirstLevel: 1, Levels: d.Levels, Progress: progress}
	for level := 1; level < d.Levels; level++ {
		j.Sizes = append(j.Sizes, d.Extent(level))
	}
	place := func(at texture.Subresource) (level int, isWanted bool) {
		return at.Level + 1, s.isGenerated(at.Level + 1)
	}
	return s.withBlurOf(ctx, s, j, wanted, place)
}

// placer says to which level a job's result goes, if to any.
type placer func(made texture.Subresource) (level int, isWanted bool)

// withBlurOf runs a job with the filter GGX on level 0 of some layers of a state, and stores its results in this one.
func (s State) withBlurOf(ctx context.Context, from State, j mip.Job, wanted chainFilter, place placer) (State, error) {
	best, err := from.Best()
	if err != nil {
		return s, err
	}
	w, err := s.newWriter()
	if err != nil {
		return s, err
	}
	w.overwrite = true
	d := s.Texture.Desc()
	from.Filter = mip.GGX
	j.Settings = from.Filtering()
	j.BlockRows = d.Format.Block().Height
	progress := j.Progress
	for layer := range d.Layers {
		if !wanted(texture.Subresource{Layer: layer}) {
			continue
		}
		j.Source, err = convert.Source(best, layer, 0, j.Purpose)
		if err != nil {
			return s, err
		}
		j.Progress = progress.Part(float64(layer)/float64(d.Layers), float64(layer+1)/float64(d.Layers))
		j.Sink.Floats = func(made []formats.RGBA, at texture.Surface, r image.Rectangle) error {
			level, isWanted := place(at.Subresource)
			if !isWanted || s.Texture.Meta.Missing[at.Face] {
				return nil
			}
			at.Layer, at.Level = layer, level
			return w.putTexels(texture.Area{Surface: at, Rectangle: r}, made)
		}
		if err := j.Run(ctx); err != nil {
			return s, err
		}
	}
	return w.finish(ctx)
}

// Irradiance turns each cube into the light that a white matt surface facing each texel reflects, so that a constant
// sky keeps its value. A size of 0 stays as it is. All lower levels are made anew.
func Irradiance(size int) Operation {
	return func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		from := s.Texture.Desc()
		if from.Kind != texture.KindCube {
			return s, fmt.Errorf("%w: it needs a cube or a cube array, and this is a %v texture",
				texture.ErrUnsupported, from.Kind)
		}
		to := convert.Options{Width: size}.Describe(from)
		next, err := s.withNewLevels(1).blank(to)
		if err != nil {
			return s, err
		}
		// GGX at roughness 1, the last level of a chain, is the cosine.
		j := mip.Job{
			Sizes: []texture.Extent{to.Extent(0)}, FirstLevel: 1, Levels: 2, Progress: progress.Part(0, paintShare),
		}
		top := func(texture.Subresource) (int, bool) { return 0, true }
		next, err = next.withBlurOf(ctx, s, j, everyChain, top)
		if err != nil {
			return s, err
		}
		return next.Regenerate(ctx, progress.Part(paintShare, 1))
	}
}
