package op

import (
	"context"
	"math"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

// What the operations that change a texture's size have in common.

// bySize makes an operation once the size of the texture is known.
func bySize(makeFor func(texture.Extent) edit.Operation) edit.Operation {
	return func(ctx context.Context, s edit.State, scope edit.Scope, progress texture.Progress) (edit.State, error) {
		return makeFor(s.Texture.Desc().Extent(0))(ctx, s, scope, progress)
	}
}

// filterTo is the Make of an operation that filters the texture to the size that its Resize gives.
func filterTo(resize func(Values, texture.Extent) texture.Extent) func(Values) (edit.Operation, error) {
	return func(v Values) (edit.Operation, error) {
		return bySize(func(size texture.Extent) edit.Operation { return filtered(resize(v, size)) }), nil
	}
}

func filtered(size texture.Extent) edit.Operation {
	return func(ctx context.Context, s edit.State, _ edit.Scope, progress texture.Progress) (edit.State, error) {
		if size == s.Texture.Desc().Extent(0) {
			return s, nil
		}
		next, err := s.Reform(ctx, resized(s.Texture.Desc(), size), s.Settings, progress)
		return next.Settle(), err
	}
}

// Scaled returns a size times a factor, to the nearest texel. Only a volume has a depth to scale.
func Scaled(size texture.Extent, factor float64) texture.Extent {
	side := func(length int) int { return max(int(math.Round(float64(length)*factor)), 1) }
	scaled := texture.Extent{Width: side(size.Width), Height: side(size.Height), Depth: 1}
	if size.Depth > 1 {
		scaled.Depth = side(size.Depth)
	}
	return scaled
}

// Capped returns a size in the same proportions with no side longer than most. It never enlarges.
func Capped(size texture.Extent, most int) texture.Extent {
	longest := max(size.Width, size.Height, size.Depth)
	if longest <= most {
		return size
	}
	return Scaled(size, float64(most)/float64(longest))
}
