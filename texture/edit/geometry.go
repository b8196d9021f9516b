package edit

import (
	"context"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// mover returns, for a texel of a rectangle, the one that it is taken from.
type mover func(p image.Point, of texture.Area) image.Point

// moved returns a painter that takes each texel from elsewhere on the same surface.
func (s State) moved(scope Scope, to texture.Desc, from mover) (painter, error) {
	best, err := s.Best()
	if err != nil {
		return nil, err
	}
	read := convert.Seen(best)
	return func(texels []formats.RGBA, a texture.Area) error {
		of := scope.Area
		if scope.All {
			of = to.Whole(a.Surface)
		}
		places := make([]image.Point, len(texels))
		var bounds image.Rectangle
		for i := range places {
			places[i] = from(a.Min.Add(image.Pt(i%a.Dx(), i/a.Dx())), of)
			bounds = bounds.Union(texelAt(places[i]))
		}
		source := make([]formats.RGBA, bounds.Dx()*bounds.Dy())
		err := read.Floats(source, a.Surface, bounds)
		for i, p := range places {
			texels[i] = source[(p.Y-bounds.Min.Y)*bounds.Dx()+p.X-bounds.Min.X]
		}
		return err
	}, nil
}

// Rotate turns clockwise by quarter turns. The whole texture changes its shape; a part must be square.
// A half turn loses as little as Flip.
func Rotate(quarters int) Operation {
	quarters &= 3
	if quarters == 2 {
		return mirroring{across: true, down: true}.apply
	}
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		to := s.Texture.Desc()
		switch {
		case quarters == 0:
		case scope.All:
			to.Width, to.Height = to.Height, to.Width
		case scope.Dx() != scope.Dy():
			return s, fmt.Errorf("a quarter turn needs a square, but this part is %dx%d; "+
				"turn the whole texture instead", scope.Dx(), scope.Dy())
		}
		paint, err := s.moved(scope, to, func(p image.Point, of texture.Area) image.Point {
			x, y := p.X-of.Min.X, p.Y-of.Min.Y
			switch quarters {
			case 1:
				return of.Min.Add(image.Pt(y, of.Dx()-1-x))
			case 3:
				return of.Min.Add(image.Pt(of.Dy()-1-y, x))
			}
			return p
		})
		switch {
		case err != nil:
			return s, err
		case to == s.Texture.Desc():
			return s.apply(ctx, scope, paint, progress)
		}
		return s.redrawn(ctx, to, paint, progress)
	}
}

// Crop keeps a rectangle, given on level 0, of every surface.
func Crop(r image.Rectangle) Operation {
	return func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		from := s.Texture.Desc()
		if r.Empty() || !r.In(from.Extent(0).Bounds()) {
			return s, fmt.Errorf("%v is no part of %v", r, from.Extent(0))
		}
		to := convert.Options{Width: r.Dx(), Height: r.Dy()}.Describe(from)
		paint, err := s.moved(Scope{All: true}, to, func(p image.Point, of texture.Area) image.Point {
			e := from.Extent(of.Level)
			return image.Pt(min(p.X+r.Min.X>>of.Level, e.Width-1), min(p.Y+r.Min.Y>>of.Level, e.Height-1))
		})
		if err != nil || to == from {
			return s, err
		}
		return s.Decide(Generated).redrawn(ctx, to, paint, progress)
	}
}

// Resize scales every surface.
func Resize(width, height int) Operation {
	return func(ctx context.Context, s State, _ Scope, progress texture.Progress) (State, error) {
		to := convert.Options{Width: width, Height: height}.Describe(s.Texture.Desc())
		next, err := s.Reform(ctx, to, s.Settings, progress)
		return next.Settle(), err
	}
}

// blank returns the state with a texture of zeros, which is all to be overwritten.
func (s State) blank(to texture.Desc) (State, error) {
	zeros, err := texture.New(to)
	if err != nil {
		return s, err
	}
	zeros.Meta = s.Texture.Meta
	s.Texture, s.best = zeros, nil
	s.keepsBlocks = false
	return s, nil
}

// redrawn paints a texture of another size from nothing.
func (s State) redrawn(ctx context.Context, to texture.Desc, paint painter, progress texture.Progress) (State, error) {
	s, err := s.blank(to)
	if err != nil {
		return s, err
	}
	s, _, err = s.write(ctx, s.sourceSurfaces(), s.asSeen(paint), true, progress.Part(0, paintShare))
	if err != nil {
		return s, err
	}
	return s.Regenerate(ctx, progress.Part(paintShare, 1))
}
