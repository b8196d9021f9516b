package check

import (
	"context"
	"errors"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
)

// rims holds the two outermost rows and columns of a cube's faces on one level.
type rims struct {
	size   int
	texels [texture.CubeFaces]map[image.Point]formats.RGBA
}

func readRims(t *texture.Texture, layer, level int) (r rims, err error) {
	r.size = t.Desc().Extent(level).Width
	read, deep := convert.Seen(t), min(2, r.size)
	for face := range texture.Face(texture.CubeFaces) {
		r.texels[face] = map[image.Point]formats.RGBA{}
		for _, strip := range []image.Rectangle{
			image.Rect(0, 0, r.size, deep), image.Rect(0, r.size-deep, r.size, r.size), image.Rect(0, 0, deep, r.size), image.Rect(r.size-deep, 0, r.size, r.size),
		} {
			texels := make([]formats.RGBA, deep*r.size)
			err = errors.Join(err, read.Floats(texels, texture.Surface{Subresource: texture.Subresource{Layer: layer, Face: face, Level: level}}, strip))
			for i, texel := range texels {
				r.texels[face][strip.Min.Add(image.Pt(i%strip.Dx(), i/strip.Dx()))] = texel
			}
		}
	}
	return r, err
}

// outward is the way over each of a face's borders.
var outward = [4]image.Point{{0, -1}, {0, 1}, {-1, 0}, {1, 0}}

// border returns the ith texel along one.
func (r rims) border(out image.Point, i int) image.Point {
	if out.X == 0 {
		return image.Pt(i, max(out.Y, 0)*(r.size-1))
	}
	return image.Pt(max(out.X, 0)*(r.size-1), i)
}

func (r rims) beyond(face texture.Face, p image.Point) formats.RGBA {
	face, p = face.Beyond(p, r.size)
	return r.texels[face][p]
}

// steps returns the mean difference over a border, and between neighbours on both sides of it.
func (r rims) steps(face texture.Face, out image.Point, scale convert.Scale) (over, beside float64) {
	apart := func(a, b formats.RGBA) (most float64) {
		a, b = scale.ToUnit(a), scale.ToUnit(b)
		for c := range 3 { // relative above 1, for light
			most = max(most, math.Abs(float64(a[c]-b[c]))/float64(max(a[c], b[c], 1)))
		}
		return most / float64(r.size)
	}
	for i := range r.size {
		p := r.border(out, i)
		own, next := r.texels[face][p], r.beyond(face, p.Add(out))
		over, beside = over+apart(own, next), beside+(apart(own, r.texels[face][p.Sub(out)])+apart(next, r.beyond(face, p.Add(out.Mul(2)))))/2
	}
	return over, beside
}

func (c *checker) checkSeams() error {
	const least, steeper = 0.06, 4
	t := c.state.Texture
	for layer := 0; layer < c.desc.Layers && c.desc.Kind == texture.KindCube && c.desc.Width >= 4 && t.Meta.Missing == [texture.CubeFaces]bool{}; layer++ {
		r, err := readRims(t, layer, 0)
		if err != nil {
			return err
		}
		for i := range 4 * texture.CubeFaces {
			face, out := texture.Face(i/4), outward[i%4]
			if over, beside := r.steps(face, out, convert.ScaleOf(c.desc.Format)); over > least+steeper*beside {
				other, _ := face.Beyond(r.border(out, r.size/2).Add(out), r.size)
				c.offerEdit(c.report(Warning, cubeSeam, "The faces %v and %v do not meet; one may be turned or misplaced.", face, other), "Blend the borders of the faces", blendSeams)
				return nil
			}
		}
	}
	return nil
}

// blendSeams gives each border texel the mean of itself and those that it touches on other faces.
func blendSeams(ctx context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
	d, origins := s.Texture.Desc(), s.Origins
	for at := range d.Subresources() {
		if at.Face != 0 || at.Level > 0 && origins[at.Level] == edit.Generated {
			continue
		}
		r, err := readRims(s.Texture, at.Layer, at.Level)
		for i := 0; i < 4*texture.CubeFaces && err == nil; i++ {
			at.Face = texture.Face(i / 4)
			s, err = r.blend(ctx, s, texture.Surface{Subresource: at}, outward[i%4])
		}
		if s.Origins = origins; err != nil {
			return s, err
		}
	}
	return s, nil
}

func (r rims) blend(ctx context.Context, s edit.State, at texture.Surface, out image.Point) (edit.State, error) {
	strip := image.Rectangle{Min: r.border(out, 0), Max: r.border(out, r.size-1).Add(image.Pt(1, 1))}
	texels := make([]formats.RGBA, r.size)
	for i := range texels {
		p, count := r.border(out, i), float32(1)
		texels[i] = r.texels[at.Face][p]
		for _, way := range outward {
			if p.Add(way).In(image.Rect(0, 0, r.size, r.size)) {
				continue
			}
			count++
			for c, v := range r.beyond(at.Face, p.Add(way)) {
				texels[i][c] += (v - texels[i][c]) / count
			}
		}
	}
	return s.Set(ctx, texture.Area{Surface: at, Rectangle: strip}, texels)
}
