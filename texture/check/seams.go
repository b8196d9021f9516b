package check

import (
	"context"
	"image"
	"math"
	"slices"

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

func readRims(t *texture.Texture, layer, level int) (rims, error) {
	size := t.Desc().Extent(level).Width
	deep := min(2, size)
	strips := []image.Rectangle{
		image.Rect(0, 0, size, deep),
		image.Rect(0, size-deep, size, size),
		image.Rect(0, 0, deep, size),
		image.Rect(size-deep, 0, size, size),
	}
	r := rims{size: size}
	read := convert.Seen(t)
	texels := make([]formats.RGBA, deep*size)
	for face := range texture.Face(texture.CubeFaces) {
		at := texture.Surface{Subresource: texture.Subresource{Layer: layer, Face: face, Level: level}}
		r.texels[face] = map[image.Point]formats.RGBA{}
		for _, strip := range strips {
			if err := read.Floats(texels, at, strip); err != nil {
				return r, err
			}
			for i, texel := range texels {
				r.texels[face][strip.Min.Add(image.Pt(i%strip.Dx(), i/strip.Dx()))] = texel
			}
		}
	}
	return r, nil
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
		behindOwn, behindNext := r.texels[face][p.Sub(out)], r.beyond(face, p.Add(out.Mul(2)))
		over += apart(own, next)
		beside += (apart(own, behindOwn) + apart(next, behindNext)) / 2
	}
	return over, beside
}

// checkSeams reports the first border of a whole cube over which the colour jumps.
func (c *checker) checkSeams() error {
	const smallestCube = 4
	t := c.state.Texture
	if c.desc.Kind != texture.KindCube || c.desc.Width < smallestCube || slices.Contains(t.Meta.Missing[:], true) {
		return nil
	}
	for layer := range c.desc.Layers {
		r, err := readRims(t, layer, 0)
		if err != nil {
			return err
		}
		if face, other, found := r.firstSeam(convert.ScaleOf(c.desc.Format)); found {
			f := c.report(Warning, cubeSeam, "The faces %v and %v do not meet; one may be turned or misplaced.",
				face, other)
			c.offerEdit(f, "Blend the borders of the faces", blendSeams)
			return nil
		}
	}
	return nil
}

// firstSeam returns two faces with a step between them that is visible, and much steeper than the picture beside it.
func (r rims) firstSeam(scale convert.Scale) (face, other texture.Face, found bool) {
	const leastStep, steeper = 0.06, 4
	for face := range texture.Face(texture.CubeFaces) {
		for _, out := range outward {
			if over, beside := r.steps(face, out, scale); over > leastStep+steeper*beside {
				other, _ := face.Beyond(r.border(out, r.size/2).Add(out), r.size)
				return face, other, true
			}
		}
	}
	return 0, 0, false
}

// blendSeams gives each border texel the mean of itself and those that it touches on other faces.
func blendSeams(ctx context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
	origins := s.Origins // a fix does not make a level hand-made
	for at := range s.Texture.Desc().Subresources() {
		if at.Face != 0 || at.Level > 0 && origins[at.Level] == edit.Generated {
			continue
		}
		r, err := readRims(s.Texture, at.Layer, at.Level)
		if err != nil {
			return s, err
		}
		for face := range texture.Face(texture.CubeFaces) {
			at.Face = face
			for _, out := range outward {
				s, err = r.blend(ctx, s, texture.Surface{Subresource: at}, out)
				if err != nil {
					return s, err
				}
			}
		}
		s.Origins = origins
	}
	return s, nil
}

// blend evens out one border of a face.
func (r rims) blend(ctx context.Context, s edit.State, at texture.Surface, out image.Point) (edit.State, error) {
	strip := image.Rectangle{Min: r.border(out, 0), Max: r.border(out, r.size-1).Add(image.Pt(1, 1))}
	texels := make([]formats.RGBA, r.size)
	for i := range texels {
		p := r.border(out, i)
		texels[i] = r.texels[at.Face][p]
		count := float32(1) // in the running mean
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
