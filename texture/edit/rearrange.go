package edit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// Blank stands in an order for a new layer or slice of zeros.
const Blank = -1

// Reorder makes the slices of a volume, or else the layers, those that order lists.
// One may be listed twice, or not at all.
func (s State) Reorder(ctx context.Context, order []int, progress texture.Progress) (State, error) {
	from := s.Texture.Desc()
	to, count := from, from.Layers
	volume := from.Kind == texture.KindVolume
	if volume {
		count = from.Depth
		to.Depth = len(order)
		to.Levels = convert.Options{Depth: to.Depth}.Describe(from).Levels
	} else {
		to.Layers = len(order)
	}
	if err := to.Check(); err != nil || slices.Max(order) >= count || slices.Min(order) < Blank {
		return s, errors.Join(err, fmt.Errorf("edit: %v is no order of %d layers or slices", order, count))
	}
	order = slices.Clone(order) // the new textures read it later
	next, err := s.withBothTextures(func(t *texture.Texture) (*texture.Texture, error) {
		return reordered(t, to, order)
	})
	if err != nil || !volume {
		return next, err
	}
	for level := from.Levels; level < to.Levels; level++ {
		next.Origins[level] = Generated
	}
	return next.Regenerate(ctx, progress)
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
	return s.withBothTextures(func(t *texture.Texture) (*texture.Texture, error) {
		meta := t.Meta
		change(&meta)
		switch {
		case f == formats.Unknown:
			return t.Relabelled(t.Desc().Format, meta)
		case t == s.Texture:
			return t.Relabelled(f, meta)
		}
		return t.Relabelled(convert.Editable(f), meta)
	})
}

// withBothTextures changes the stored texture and the best data alike.
func (s State) withBothTextures(change func(*texture.Texture) (*texture.Texture, error)) (_ State, err error) {
	s.Texture, err = change(s.Texture)
	if err == nil && s.best != nil {
		s.best, err = change(s.best)
	}
	return s.Settle(), err
}
