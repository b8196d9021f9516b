package edit

import (
	"cmp"
	"context"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Reform gives the texture another description and settings. Until texels are edited, each Reform starts from where
// the first one did, so trying one after another loses nothing. Missing faces, slices and layers repeat others.
func (s State) Reform(
	ctx context.Context, to texture.Desc, settings assemble.Settings, progress texture.Progress,
) (State, error) {
	if err := to.Check(); err != nil {
		return s, err
	}
	root := cmp.Or(s.root, &s)
	from := root.Texture.Desc()
	next := *root
	next.Settings = settings
	next.Header = s.Header
	if settings.Packing != root.Packing { // the artist's word on the texels as they are
		next.packing = texture.AutoPacking
	}
	sameTop := haveSameTop(from, to)
	if sameTop {
		next = next.withNewLevels(from.Levels)
	} else {
		next = next.withNewLevels(1)
	}
	sameBlocks := sameTop && convert.Relabels(from.Format, to.Format)
	nothingToEncode := to.Levels <= from.Levels && settings == root.Settings
	shrinks := settings.RDO > 0 && settings.RDO != root.RDO && to.Format.TakesRDO()
	next, err := next.converted(ctx, to, sameBlocks && (root.keepsBlocks && !shrinks || nothingToEncode), progress)
	if err == nil {
		next, err = next.withLevelsAfter(ctx, *root, progress)
	}
	next.root = root
	return next, err
}

// withLevelsAfter sees to the levels that a conversion from another state has left out of date.
func (s State) withLevelsAfter(ctx context.Context, root State, progress texture.Progress) (State, error) {
	switch {
	case s.reflects():
		return s.reflectReform(ctx, root, progress)
	case !haveSameTop(root.Texture.Desc(), s.Texture.Desc()):
		return s.resizeHandMade(ctx, root)
	case s.Filtering() != root.Filtering() && root.hasGenerated():
		return s.Regenerate(ctx, progress)
	}
	return s, nil
}

func haveSameTop(a, b texture.Desc) bool {
	return a.Extent(0) == b.Extent(0) && (a.Kind == texture.KindVolume) == (b.Kind == texture.KindVolume)
}

// Settle makes the state the one that Reform starts from.
func (s State) Settle() State {
	s.root = nil
	return s
}

// converted gives the stored texture and the best data another description.
func (s State) converted(
	ctx context.Context, to texture.Desc, keepBlocks bool, progress texture.Progress,
) (State, error) {
	best, err := s.Best()
	if err != nil {
		return s, err
	}
	o := s.conversionTo(to.Format)
	o.Progress = progress
	precise := to
	precise.Format = convert.Editable(to.Format)

	var made convert.Result
	switch {
	case keepBlocks:
		made, s.best, err = s.reshapeBoth(ctx, to, precise, o)
	case precise.Format == to.Format || precise.Format.Number() != to.Format.Number():
		made, err = reshape(ctx, best, to, o)
		s.best = nil
	default:
		made, s.best, err = reshapeThrough(ctx, best, to, precise, o)
	}
	if err != nil {
		return s, err
	}
	s.Texture = made.Texture
	s.keepsBlocks = s.keepsBlocks && keepBlocks
	s.forcedOpaque = made.Solid || s.forcedOpaque && keepBlocks
	if repacked(made, o) {
		s.packing = made.Packing
	}
	if s.best != nil && !meanTheSame(s.best, s.Texture) {
		s.best = nil
	}
	return s, nil
}

// conversionTo returns the options for a change of format that keeps the levels and the hidden colour as they are.
func (s State) conversionTo(to formats.Format) convert.Options {
	from := s.Texture.Desc().Format
	o := s.Options()
	o.Settings = s.Filtering()
	o.Filter = o.Filter.ForResizing() // Reform blurs the levels afterwards, and spares those that are hand-made
	o.UpdateMips = false
	o.KeepHidden = true
	o.KeepHoles = from.OneBitAlpha() && !s.forcedOpaque
	if convert.Relabels(from, to) && !s.Texture.Meta.Swizzle.Identity() {
		o.Swizzle = s.Texture.Meta.Swizzle // which would be baked in on the way through the best data
	}
	return o
}

// repacked reports whether a conversion moved normals to other channels.
func repacked(made convert.Result, o convert.Options) bool {
	return made.Guess.Purpose == mip.Normal && made.Packing != o.Packing
}

// meanTheSame reports whether equal values in two textures look alike.
func meanTheSame(a, b *texture.Texture) bool {
	return a.Premultiplied() == b.Premultiplied() && a.Meta.Swizzle == b.Meta.Swizzle
}

// reshapeBoth keeps the stored blocks, and takes any best data along beside them.
func (s State) reshapeBoth(
	ctx context.Context, to, precise texture.Desc, o convert.Options,
) (convert.Result, *texture.Texture, error) {
	o.KeepBlocks = true
	made, err := reshape(ctx, s.Texture, to, o)
	if err != nil || s.best == nil || repacked(made, o) {
		return made, nil, err
	}
	best, err := reshape(ctx, s.best, precise, o)
	return made, best.Texture, err
}

// reshapeThrough makes the new best data first, and encodes that.
func reshapeThrough(
	ctx context.Context, from *texture.Texture, to, precise texture.Desc, o convert.Options,
) (convert.Result, *texture.Texture, error) {
	const firstShare = 0.2 // of the progress
	exact := o
	exact.Dither = false
	exact.KeepHoles = true
	exact.Final = to.Format
	exact.Clearance = convert.Clearance(to.Format)
	exact.Progress = o.Progress.Part(0, firstShare)
	best, err := reshape(ctx, from, precise, exact)
	if err != nil {
		return best, nil, err
	}
	o.Packing = cmp.Or(best.Packing, o.Packing)
	o.Repack = o.Packing // the first step has moved the normals
	o.Progress = o.Progress.Part(firstShare, 1)
	made, err := reshape(ctx, best.Texture, to, o)
	return made, best.Texture, err
}

// reshape converts no more chains than the description needs, and repeats them where it needs more.
func reshape(ctx context.Context, t *texture.Texture, to texture.Desc, o convert.Options) (convert.Result, error) {
	t, err := repeated(t, neededOf(t.Desc(), to))
	if err != nil {
		return convert.Result{}, err
	}
	o.Format = to.Format
	o.Width, o.Height, o.Depth = to.Width, to.Height, to.Depth
	o.Levels = to.Levels
	made, err := convert.Convert(ctx, t, o)
	if err != nil {
		return made, err
	}
	made.Texture, err = repeated(made.Texture, to)
	return made, err
}

// neededOf describes the chains of one texture that another needs. Between kinds they are an array or a volume.
func neededOf(from, to texture.Desc) texture.Desc {
	needed := from
	switch to.Kind {
	case from.Kind:
		needed.Layers = min(from.Layers, to.Layers)
		return needed
	case texture.KindVolume:
		needed.Kind = texture.KindVolume
		needed.Depth = to.Depth
		needed.Layers = 1
	default:
		needed.Kind = texture.Kind2D
		needed.Depth = 1
		needed.Layers = min(from.Layers*from.Faces(), to.Layers*to.Faces())
	}
	if from.Kind == texture.KindVolume || to.Kind == texture.KindVolume {
		needed.Levels = 1 // only a volume's levels halve in depth
	}
	return needed
}

// repeated fills a description of the same width and height with a texture's chains in turn.
// They also make the slices of a volume.
func repeated(t *texture.Texture, to texture.Desc) (*texture.Texture, error) {
	from := t.Desc()
	if from == to {
		return t, nil
	}
	return t.Rearranged(to, func(s texture.Surface) texture.Surface {
		chain := s.Layer*to.Faces() + int(s.Face)
		if from.Kind != texture.KindVolume {
			chain += s.Slice
			s.Slice = 0
		}
		chain %= from.Layers * from.Faces()
		s.Layer, s.Face = chain/from.Faces(), texture.Face(chain%from.Faces())
		return s
	})
}

// resizeHandMade puts the hand-made levels of a state on the same levels of a resized one.
func (s State) resizeHandMade(ctx context.Context, old State) (State, error) {
	from, to := old.Texture.Desc(), s.Texture.Desc()
	best, err := old.Best()
	if err != nil || from.Kind != to.Kind {
		return s, err
	}
	for at := range to.Surfaces() {
		was := at
		was.Slice = at.Slice * from.Extent(at.Level).Depth / to.Extent(at.Level).Depth
		if at.Level == 0 || old.Origins[at.Level] != HandMade || from.CheckSurface(was) != nil {
			continue
		}
		picture, err := convert.Crop(best, from.Whole(was))
		if err != nil {
			return s, err
		}
		s.Origins[at.Level] = HandMade
		s, err = s.Replace(ctx, to.Whole(at), picture, assemble.Placement{}, nil)
		if err != nil {
			return s, err
		}
	}
	return s, nil
}
