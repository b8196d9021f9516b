package edit

import (
	"context"
	"errors"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// HeightToNormal reads brightness as a height of up to some texels of level 0, and stores the normals. Green points up
// unless asked otherwise. Applied to the whole texture, it also gives that a format and a purpose for normals.
func HeightToNormal(height float32, greenDown bool) Operation {
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		best, err := s.Best()
		if err != nil {
			return s, err
		}
		next := s
		if scope.All {
			next, err = s.asNormalMap(ctx)
			if err != nil {
				return s, err
			}
		}
		if err := next.checkChannel(formats.Green); err != nil {
			return next, err
		}
		field := heightField{texture: best, edge: s.Edge, height: height, greenDown: greenDown}
		return next.apply(ctx, scope, field.painter(next.Texture.Desc().Format, next.Filtering().Packing), progress)
	}
}

// asNormalMap gives the texture a format with room for X and Y, no sRGB label, and the purpose of normals.
func (s State) asNormalMap(ctx context.Context) (State, error) {
	d := s.Texture.Desc()
	d.Format = d.Format.WithSRGB(false)
	if !d.Format.Has(formats.Green) {
		d.Format = d.Format.Wide()
	}
	next, err := s.Settle().Reform(ctx, d, s.Settings, nil)
	next.Purpose = mip.Normal
	next.packing = texture.PackingXYZ
	return next.Settle(), err
}

// heightField is a texture whose brightness is read as a height.
type heightField struct {
	texture   *texture.Texture
	edge      mip.Edge
	height    float32 // of white, in texels of level 0
	greenDown bool
}

// painter returns what stores the field's normals in a format, from the differences of each texel's neighbours.
func (f heightField) painter(to formats.Format, packing texture.Packing) painter {
	vectors, axes := mip.VectorsOf(packing, false), packing.Axes()
	scale := convert.ScaleOf(to)
	greenSign := float32(1)
	if f.greenDown {
		greenSign = -1
	}
	return func(texels []formats.RGBA, a texture.Area) error {
		heights, err := heightsAround(f.texture, a, f.edge)
		stride := a.Dx() + 2
		slope := f.height / float32(math.Exp2(float64(a.Level+1))) // the neighbours are two texels of this level apart
		for i := range texels {
			at := (i/a.Dx()+1)*stride + i%a.Dx() + 1
			v := formats.RGBA{
				slope * (heights[at-1] - heights[at+1]),
				slope * greenSign * (heights[at+stride] - heights[at-stride]),
				1,
			}
			v = scale.FromUnit(vectors.Put(v, mip.Renormalise(v, true)))
			for _, c := range axes {
				texels[i][c] = v[c]
			}
		}
		return err
	}
}

// heightsAround returns the brightness in an area and one texel beyond it.
func heightsAround(t *texture.Texture, a texture.Area, edge mip.Edge) ([]float32, error) {
	d := t.Desc()
	e := d.Extent(a.Level)
	read := convert.Seen(t)
	scale := convert.ScaleOf(d.Format)
	grey := convert.IsGrey(d.Format)
	left, right := edge.U().Index(a.Min.X-1, e.Width), edge.U().Index(a.Max.X, e.Width)

	row := make([]formats.RGBA, a.Dx()+2)
	heights := make([]float32, 0, len(row)*(a.Dy()+2))
	var err error
	for y := a.Min.Y - 1; y <= a.Max.Y; y++ {
		line := edge.V().Index(y, e.Height)
		err = errors.Join(err,
			read.Floats(row, a.Surface, texelAt(image.Pt(left, line))),
			read.Floats(row[1:], a.Surface, image.Rect(a.Min.X, line, a.Max.X, line+1)),
			read.Floats(row[1+a.Dx():], a.Surface, texelAt(image.Pt(right, line))))
		for _, texel := range row {
			texel = scale.ToUnit(texel)
			if !grey {
				texel[0] = (texel[0] + texel[1] + texel[2]) / 3
			}
			heights = append(heights, texel[0])
		}
	}
	return heights, err
}

// onVectors maps each normal as a vector from -1 to 1, wherever the packing has it, with Z rebuilt where it has none.
func onVectors(change func(formats.RGBA) formats.RGBA) Operation {
	return func(ctx context.Context, s State, scope Scope, progress texture.Progress) (State, error) {
		if err := s.checkChannel(formats.Green); err != nil {
			return s, err
		}
		signed, err := s.hasSignedFloats()
		if err != nil {
			return s, err
		}
		packing := s.Filtering().Packing
		echoes, err := convert.Echoes(s.Texture, packing)
		if err != nil {
			return s, err
		}
		vectors := mip.VectorsOf(packing, signed)
		axes := packing.Axes()
		return Recolor(func(texel formats.RGBA) formats.RGBA {
			before := vectors.Get(texel)
			after := change(before)
			changed := vectors.Put(texel, after)
			green := texel[formats.Green]
			for axis, c := range axes {
				if after[axis] != before[axis] { // the way there and back may round
					texel[c] = changed[c]
				}
			}
			for c, echo := range echoes { // spare channels that repeat green go on doing so
				if echo && texel[formats.Green] != green {
					texel[c] = texel[formats.Green]
				}
			}
			return texel
		})(ctx, s, scope, progress)
	}
}

// hasSignedFloats reports normals that Recolor hands over from -1 to 1. It scales signed integers to 0 to 1.
func (s State) hasSignedFloats() (bool, error) {
	source, err := convert.Source(s.Texture, 0, 0, mip.Normal)
	return source.Coding.Signed && source.Coding.Unbounded, err
}

// FlipGreen turns a normal map from green up to green down, or back.
func FlipGreen() Operation {
	return onVectors(func(v formats.RGBA) formats.RGBA {
		v[1] = -v[1]
		return v
	})
}

// Renormalise gives each normal the length 1.
func Renormalise() Operation {
	return onVectors(func(v formats.RGBA) formats.RGBA { return mip.Renormalise(v, true) })
}

// RenormaliseBeyond is Renormalise for just the normals whose length is further than slack from 1.
// It leaves the background between the islands of a baked map alone.
func RenormaliseBeyond(slack float32) Operation {
	return onVectors(func(v formats.RGBA) formats.RGBA {
		if !convert.IsOffLength(v, slack) {
			return v
		}
		return mip.Renormalise(v, true)
	})
}
