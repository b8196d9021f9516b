package edit

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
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
		of, bounds, places := scope.Area, image.Rectangle{}, make([]image.Point, len(texels))
		if scope.All {
			of = to.Whole(a.Surface)
		}
		for i := range places {
			places[i] = from(a.Min.Add(image.Pt(i%a.Dx(), i/a.Dx())), of)
			bounds = bounds.Union(image.Rectangle{Min: places[i], Max: places[i].Add(image.Pt(1, 1))})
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
		if quarters%2 == 1 && !scope.All && scope.Dx() != scope.Dy() {
			return s, fmt.Errorf("a quarter turn needs a square, but this part is %dx%d; turn the whole texture instead", scope.Dx(), scope.Dy())
		}
		if quarters%2 == 1 && scope.All {
			to.Width, to.Height = to.Height, to.Width
		}
		paint, err := s.moved(scope, to, func(p image.Point, of texture.Area) image.Point {
			p, last := p.Sub(of.Min), of.Size().Sub(image.Pt(1, 1))
			return of.Min.Add([4]image.Point{p, {p.Y, last.X - p.X}, last.Sub(p), {last.Y - p.Y, p.X}}[quarters])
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
		next, err := s.Reform(ctx, convert.Options{Width: width, Height: height}.Describe(s.Texture.Desc()), s.Settings, progress)
		return next.Settle(), err
	}
}

// redrawn paints a texture of another size from nothing.
func (s State) redrawn(ctx context.Context, to texture.Desc, paint painter, progress texture.Progress) (State, error) {
	blank, err := texture.New(to)
	if err != nil {
		return s, err
	}
	blank.Meta, s.Texture, s.best, s.foreign = s.Texture.Meta, blank, nil, false
	if s, _, err = s.write(ctx, s.own(), s.seen(paint), true, progress.Part(0, 0.7)); err != nil {
		return s, err
	}
	return s.Regenerate(ctx, progress.Part(0.7, 1))
}

// HeightToNormal reads brightness as a height of up to some texels of level 0, and stores the normals. Green points up
// unless asked otherwise. Applied to the whole texture, it also gives that a format and a purpose for normals.
func HeightToNormal(height float32, greenDown bool) Operation {
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		best, err := s.Best()
		d, next := s.Texture.Desc(), s
		if err == nil && scope.All {
			if d.Format = d.Format.WithSRGB(false); !d.Format.Has(formats.Green) {
				d.Format = d.Format.Wide()
			}
			next, err = s.Settle().Reform(ctx, d, s.Settings, nil)
			next.Purpose, next.packing, next.root = mip.Normal, texture.PackingXYZ, nil
		}
		if err != nil {
			return s, err
		}
		packing := next.Filtering().Packing
		vectors, axes := mip.VectorsOf(packing, false), packing.Axes()
		scale, rise := convert.ScaleOf(d.Format), map[bool]float32{false: 1, true: -1}[greenDown]
		return needing(formats.Green, func(ctx context.Context, next State, scope Scope, progress texture.Progress) (State, error) {
			return next.apply(ctx, scope, func(texels []formats.RGBA, a texture.Area) error {
				heights, err := heightsAround(best, a, s.Edge)
				stride, steep := a.Dx()+2, height/float32(math.Exp2(float64(a.Level+1)))
				for i := range texels {
					at := (i/a.Dx()+1)*stride + i%a.Dx() + 1
					v := formats.RGBA{steep * (heights[at-1] - heights[at+1]), steep * rise * (heights[at+stride] - heights[at-stride]), 1}
					v = scale.FromUnit(vectors.Put(v, mip.Renormalise(v, true)))
					for _, c := range axes {
						texels[i][c] = v[c]
					}
				}
				return err
			}, progress)
		})(ctx, next, scope, progress)
	}
}

// heightsAround returns the brightness in an area and one texel beyond it.
func heightsAround(t *texture.Texture, a texture.Area, edge mip.Edge) ([]float32, error) {
	e, read, scale := t.Desc().Extent(a.Level), convert.Seen(t), convert.ScaleOf(t.Desc().Format)
	heights, row, grey := make([]float32, 0, (a.Dx()+2)*(a.Dy()+2)), make([]formats.RGBA, a.Dx()+2), convert.IsGrey(t.Desc().Format)
	var err error
	for y := a.Min.Y - 1; y <= a.Max.Y; y++ {
		line, left, right := edge.Index(y, e.Height), edge.Index(a.Min.X-1, e.Width), edge.Index(a.Max.X, e.Width)
		err = errors.Join(err, read.Floats(row, a.Surface, image.Rect(left, line, left+1, line+1)),
			read.Floats(row[1:], a.Surface, image.Rect(a.Min.X, line, a.Max.X, line+1)), read.Floats(row[1+a.Dx():], a.Surface, image.Rect(right, line, right+1, line+1)))
		for _, texel := range row {
			if texel = scale.ToUnit(texel); !grey {
				texel[0] = (texel[0] + texel[1] + texel[2]) / 3
			}
			heights = append(heights, texel[0])
		}
	}
	return heights, err
}
