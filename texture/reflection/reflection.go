// Package reflection makes the cubes that light a material: one blurred for each roughness, and the diffuse one.
//
// Both come from level 0 of layer 0 of a cube in any format, as it is seen through its flip and swizzle. Floats are
// taken as linear light and UNorm values as sRGB codes, as everywhere else. NaN counts as 0, infinity as 65504, and a
// missing face not at all. The results are linear R32G32B32A32Float, and the same bytes on any machine.
package reflection

import (
	"context"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Blur returns a cube of a size whose level n has the GGX roughness n/(levels-1). Level 0 is the resized source.
func Blur(ctx context.Context, cube *texture.Texture, size, levels int) (*texture.Texture, error) {
	return run(ctx, cube, size, levels, mip.Job{Levels: levels})
}

// Irradiance returns a cube of a size, with one level, of the light that a white matt surface facing each texel
// reflects. A constant sky keeps its value.
func Irradiance(ctx context.Context, cube *texture.Texture, size int) (*texture.Texture, error) {
	return run(ctx, cube, size, 1, mip.Job{FirstLevel: 1, Levels: 2}) // at roughness 1, GGX is the cosine
}

// run completes a job that has its place in a chain, and returns what it makes.
func run(ctx context.Context, cube *texture.Texture, size, levels int, job mip.Job) (*texture.Texture, error) {
	if kind := cube.Desc().Kind; kind != texture.KindCube {
		return nil, fmt.Errorf("reflection: %w: a cube is needed, and this is a %v texture",
			texture.ErrUnsupported, kind)
	}
	made, err := newCube(size, levels)
	if err != nil {
		return nil, err
	}
	job.Filter = mip.GGX
	job.Source = lightOf(cube)
	for level := range levels {
		job.Sizes = append(job.Sizes, made.Desc().Extent(level))
	}
	job.Sink.Floats = func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		im, err := made.Edit(s)
		if err != nil {
			return err
		}
		return im.Encode(texels, r, formats.Options{})
	}
	if err := job.Run(ctx); err != nil {
		return nil, err
	}
	return made, nil
}

// newCube returns a cube that has its memory, so that workers can write to it.
func newCube(size, levels int) (*texture.Texture, error) {
	d := texture.Desc{
		Kind: texture.KindCube, Width: size, Height: size, Depth: 1, Layers: 1, Levels: levels,
		Format: formats.R32G32B32A32Float,
	}
	made, err := texture.New(d)
	if err != nil {
		return nil, err
	}
	if err := texture.CheckMemory(d.Bytes()); err != nil {
		return nil, err
	}
	for s := range d.Surfaces() {
		if _, err := made.Edit(s); err != nil {
			return nil, err
		}
	}
	return made, nil
}

// lightOf returns a cube's top level as linear light.
func lightOf(cube *texture.Texture) mip.Source {
	d := cube.Desc()
	read := convert.Seen(cube).Floats
	curved := mip.CodingOf(d.Format, false).Curved
	decode := func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		err := read(texels, s, r)
		if curved {
			for i := range r.Dx() * r.Dy() {
				texels[i] = srgb.DecodeColor(texels[i])
			}
		}
		return err
	}
	return mip.Source{
		Pixels: mip.Pixels{Floats: decode}, Extent: d.Extent(0), Cube: true,
		Coding: mip.Coding{Unbounded: true}, Missing: cube.Meta.Missing,
	}
}
