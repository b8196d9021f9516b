package edit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Reform gives the texture another description and settings. Until texels are edited, each Reform starts
// from where the first one did, so trying one after another loses nothing. Missing faces, slices and layers repeat others.
func (s State) Reform(ctx context.Context, to texture.Desc, settings assemble.Settings, progress texture.Progress) (State, error) {
	root := s.root
	if root == nil {
		root = &s
	}
	if err := to.Check(); err != nil {
		return s, err
	}
	next, from := *root, root.Texture.Desc()
	next.Settings, next.Header = settings, s.Header
	if settings.Packing != root.Packing { // the artist's word on the texels as they are
		next.packing = texture.AutoPacking
	}
	sameTop := haveSameTop(from, to)
	for level := 1; level < mostLevels; level++ {
		if !sameTop || level >= from.Levels {
			next.Origins[level] = Generated
		}
	}
	keeps := sameTop && convert.Relabels(from.Format, to.Format) && (root.foreign || to.Levels <= from.Levels && settings == root.Settings)
	next, err := next.converted(ctx, to, keeps, progress)
	switch {
	case err != nil:
	case !sameTop:
		next, err = next.resizeHandMade(ctx, *root)
	case next.Filtering() != root.Filtering() && slices.Contains(root.Origins[1:from.Levels], Generated):
		next, err = next.Regenerate(ctx, progress)
	}
	next.root = root
	return next, err
}

func haveSameTop(a, b texture.Desc) bool {
	return a.Extent(0) == b.Extent(0) && (a.Kind == texture.KindVolume) == (b.Kind == texture.KindVolume)
}

// Settle makes the state the one that Reform starts from.
func (s State) Settle() State {
	s.root = nil
	return s
}

func (s State) converted(ctx context.Context, to texture.Desc, keepBlocks bool, progress texture.Progress) (State, error) {
	from := s.Texture.Desc().Format
	o := s.Options()
	o.Settings, o.UpdateMips, o.KeepHidden, o.Progress = s.Filtering(), false, true, progress
	o.KeepHoles = from.OneBitAlpha() && !s.solid
	if convert.Relabels(from, to.Format) && !s.Texture.Meta.Swizzle.Identity() {
		o.Swizzle = s.Texture.Meta.Swizzle // which would be baked in on the way through the best data
	}
	precise := to
	precise.Format = convert.Editable(to.Format)
	best, err := s.Best()
	if err != nil {
		return s, err
	}
	var made convert.Result
	switch {
	case keepBlocks:
		made, s.best, err = s.reshapeBoth(ctx, to, precise, o)
	case precise.Format == to.Format || precise.Format.Number() != to.Format.Number():
		made, err = reshape(ctx, best, to, o)
		s.best, s.foreign = nil, false
	default:
		made, s.best, err = reshapeThrough(ctx, best, to, precise, o)
		s.foreign = false
	}
	if err != nil {
		return s, err
	}
	s.Texture, s.solid = made.Texture, made.Solid || s.solid && keepBlocks
	if made.Guess.Purpose == mip.Normal && made.Packing != o.Packing {
		s.packing = made.Packing
	}
	if s.best != nil && !meanTheSame(s.best, s.Texture) {
		s.best = nil
	}
	return s, nil
}

// meanTheSame reports whether equal values in two textures look alike.
func meanTheSame(a, b *texture.Texture) bool {
	return a.Premultiplied() == b.Premultiplied() && a.Meta.Swizzle == b.Meta.Swizzle
}

// reshapeBoth keeps the stored blocks, and takes any best data along beside them.
func (s State) reshapeBoth(ctx context.Context, to, precise texture.Desc, o convert.Options) (convert.Result, *texture.Texture, error) {
	made, err := reshape(ctx, s.Texture, to, o)
	repacked := made.Guess.Purpose == mip.Normal && made.Packing != o.Packing
	if err != nil || s.best == nil || repacked {
		return made, nil, err
	}
	best, err := reshape(ctx, s.best, precise, o)
	return made, best.Texture, err
}

// reshapeThrough makes the new best data first, and encodes that.
func reshapeThrough(ctx context.Context, from *texture.Texture, to, precise texture.Desc, o convert.Options) (convert.Result, *texture.Texture, error) {
	exact := o
	exact.Dither, exact.Progress = false, o.Progress.Part(0, 0.2)
	exact.Final, exact.Clearance, exact.KeepHoles = to.Format, convert.Clearance(to.Format), true
	best, err := reshape(ctx, from, precise, exact)
	if err != nil {
		return best, nil, err
	}
	o.Packing, o.Progress = cmp.Or(best.Packing, o.Packing), o.Progress.Part(0.2, 1)
	o.Repack = o.Packing // the first step has moved the normals
	made, err := reshape(ctx, best.Texture, to, o)
	return made, best.Texture, err
}

// reshape converts no more chains than the description needs, and repeats them where it needs more.
func reshape(ctx context.Context, t *texture.Texture, to texture.Desc, o convert.Options) (convert.Result, error) {
	from := t.Desc()
	fewer := from
	if fewer.Layers = min(from.Layers, to.Layers); from.Kind != to.Kind {
		fewer.Kind, fewer.Depth, fewer.Layers = texture.Kind2D, 1, min(from.Layers*from.Faces(), to.Layers*to.Faces())
		if to.Kind == texture.KindVolume {
			fewer.Kind, fewer.Depth, fewer.Layers = to.Kind, to.Depth, 1
		}
		if from.Kind == texture.KindVolume || to.Kind == texture.KindVolume {
			fewer.Levels = 1
		}
	}
	t, err := repeated(t, fewer)
	if err != nil {
		return convert.Result{}, err
	}
	o.Format, o.Width, o.Height, o.Depth, o.Levels = to.Format, to.Width, to.Height, to.Depth, to.Levels
	made, err := convert.Convert(ctx, t, o)
	if err != nil {
		return made, err
	}
	made.Texture, err = repeated(made.Texture, to)
	return made, err
}

// repeated fills a description of the same width and height with a texture's chains in turn. They are a volume's slices.
func repeated(t *texture.Texture, to texture.Desc) (*texture.Texture, error) {
	from := t.Desc()
	if from == to {
		return t, nil
	}
	return t.Rearranged(to, func(s texture.Surface) texture.Surface {
		chain := s.Layer*to.Faces() + int(s.Face)
		if from.Kind != texture.KindVolume {
			chain, s.Slice = chain+s.Slice, 0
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
	for at := range to.Surfaces() {
		was := at
		was.Slice = at.Slice * from.Extent(at.Level).Depth / to.Extent(at.Level).Depth
		if err != nil || at.Level == 0 || old.Origins[at.Level] != HandMade || from.Kind != to.Kind || from.CheckSurface(was) != nil {
			continue
		}
		var picture *texture.Texture
		if picture, err = convert.Crop(best, from.Whole(was)); err == nil {
			s.Origins[at.Level] = HandMade
			s, err = s.Replace(ctx, to.Whole(at), picture, assemble.Placement{}, nil)
		}
	}
	return s, err
}

// Blank stands in an order for a new layer or slice of zeros.
const Blank = -1

// Reorder makes the slices of a volume, or else the layers, those that order lists. One may be listed twice, or not at all.
func (s State) Reorder(ctx context.Context, order []int, progress texture.Progress) (State, error) {
	from, to := s.Texture.Desc(), s.Texture.Desc()
	volume, count := from.Kind == texture.KindVolume, from.Layers
	if to.Layers = len(order); volume {
		to.Layers, to.Depth, count = from.Layers, len(order), from.Depth
		to.Levels = convert.Options{Depth: to.Depth}.Describe(from).Levels
	}
	if err := to.Check(); err != nil || slices.Max(order) >= count || slices.Min(order) < Blank {
		return s, errors.Join(err, fmt.Errorf("edit: %v is no order of %d layers or slices", order, count))
	}
	next, err := s.both(func(t *texture.Texture) (*texture.Texture, error) { return reordered(t, to, slices.Clone(order)) })
	if err != nil || !volume {
		return next, err
	}
	for level := from.Levels; level < to.Levels; level++ {
		next.Origins[level] = Generated
	}
	return next.Regenerate(ctx, progress)
}

// both changes the stored texture and the best data alike.
func (s State) both(change func(*texture.Texture) (*texture.Texture, error)) (_ State, err error) {
	if s.Texture, err = change(s.Texture); err == nil && s.best != nil {
		s.best, err = change(s.best)
	}
	return s.Settle(), err
}

func reordered(t *texture.Texture, to texture.Desc, order []int) (*texture.Texture, error) {
	from := t.Desc()
	to.Format = from.Format
	made, err := texture.Computed(to, func(a texture.Area) (formats.Image, error) {
		source := order[min(a.Layer, len(order)-1)]
		if to.Kind == texture.KindVolume {
			source = order[min(a.Slice<<a.Level, len(order)-1)]
			a.Slice = min(source>>a.Level, from.Extent(a.Level).Depth-1)
		} else {
			a.Layer = source
		}
		if source == Blank || a.Level >= from.Levels {
			return formats.NewImage(to.Format, a.Dx(), a.Dy()), nil
		}
		im, _, err := t.Region(a.Surface, a.Rectangle)
		return im, err
	})
	if err == nil {
		made.Meta = t.Meta
		made.SetBacking(t.Backing())
	}
	return made, err
}

// Relabel gives the same bytes other facts, and with Unknown keeps the format.
func (s State) Relabel(f formats.Format, change func(*texture.Meta)) (State, error) {
	stored := s.Texture
	return s.both(func(t *texture.Texture) (*texture.Texture, error) {
		meta, to := t.Meta, t.Desc().Format
		if change(&meta); f != formats.Unknown {
			if to = convert.Editable(f); t == stored {
				to = f
			}
		}
		return t.Relabelled(to, meta)
	})
}
