// Package samples draws the textures that Help offers, so that there is something to try without any files at hand.
package samples

import (
	"context"
	"math"
	"os"
	"path/filepath"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// Sample is one file.
type Sample struct {
	Title string // "" for one that is only in the folder
	File  string

	kind    texture.Kind
	size    texture.Extent
	format  formats.Format
	purpose mip.Purpose
	// paint takes places from 0 to 1, and returns values as they are stored.
	paint func(face texture.Face, u, v, w float64) colour
}

func square(edge int) texture.Extent { return texture.Extent{Width: edge, Height: edge, Depth: 1} }

// All returns the samples.
func All() []Sample {
	face := func(f texture.Face, u, v, _ float64) colour { return sky(f.Direction(2*u-1, 2*v-1), noon).coded() }
	all := []Sample{
		{"Cube", "sky.dds", texture.KindCube, square(256), formats.BC1Unorm, mip.Color, face},
		{"Volume", "smoke.dds", texture.KindVolume, texture.Extent{Width: 64, Height: 64, Depth: 64}, formats.B8G8R8A8Unorm, mip.Color, smoke},
		{"Normal Map", "bricks_n.dds", texture.Kind2D, square(512), formats.BC5Unorm, mip.Normal, brickNormal},
		// Its levels are made as plain colour, so it thins with distance as foliage so often does.
		{"Foliage", "foliage.dds", texture.Kind2D, square(512), formats.BC3Unorm, mip.Color, foliage},
		{"HDR", "sunset.dds", texture.Kind2D, texture.Extent{Width: 1024, Height: 512, Depth: 1}, formats.R16G16B16A16Float, mip.Color, func(_ texture.Face, u, v, _ float64) colour {
			return sky(assemble.PanoramaDirection(u, v), dusk)
		}},
		{"", "old_wall.dds", texture.Kind2D, square(256), formats.BC1Unorm, mip.Color, func(f texture.Face, u, v, w float64) colour {
			return mix(brickColour(f, u, v, w), colour{0.45, 0.47, 0.42, 1}, 0.7)
		}},
		{"", "bricks.png", texture.Kind2D, square(512), formats.R8G8B8A8Unorm, mip.Color, brickColour},
	}
	for f := range texture.Face(texture.CubeFaces) {
		name := assemble.Name("sky", texture.Desc{Kind: texture.KindCube}, texture.Surface{Subresource: texture.Subresource{Face: f}})
		all = append(all, Sample{"", name + ".png", texture.Kind2D, square(256), formats.R8G8B8A8Unorm, mip.Color, func(_ texture.Face, u, v, w float64) colour {
			return face(f, u, v, w)
		}})
	}
	return all
}

// Write puts the sample in a folder, unless a file of its name is there, and returns its path.
func (s Sample) Write(ctx context.Context, folder string) (string, error) {
	path := filepath.Join(folder, s.File)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	t, err := s.draw(ctx)
	if err != nil {
		return path, err
	}
	o := convert.Options{Settings: mip.Settings{Purpose: s.purpose}, Format: s.format}
	if filepath.Ext(path) == file.DDS.Ending() {
		o.Levels = convert.FullChain
	}
	made, err := convert.Convert(ctx, t, o)
	if err == nil {
		_, err = file.Save(ctx, path, made.Texture, file.Options{})
	}
	return path, err
}

func (s Sample) draw(ctx context.Context) (*texture.Texture, error) {
	d := texture.Desc{Kind: s.kind, Width: s.size.Width, Height: s.size.Height, Depth: s.size.Depth, Layers: 1, Levels: 1, Format: s.format.Wide()}
	t, err := texture.New(d)
	if err != nil {
		return nil, err
	}
	var bands []texture.Area
	for at := range d.Surfaces() {
		bands = append(bands, d.Whole(at).Bands(1<<13, 1)...)
	}
	middle := func(i, count int) float64 { return (float64(i) + 0.5) / float64(count) }
	return t, parallel.For(ctx, len(bands), func(n int) error {
		a := bands[n]
		texels := make([]formats.RGBA, a.Dx()*a.Dy())
		for i := range texels {
			texels[i] = s.paint(a.Face, middle(i%a.Dx(), d.Width), middle(a.Min.Y+i/a.Dx(), d.Height), middle(a.Slice, d.Depth)).narrow()
		}
		im, err := t.Edit(a.Surface)
		if err != nil {
			return err
		}
		return im.Encode(texels, a.Rectangle, formats.Options{})
	})
}

type colour [4]float64

func (c colour) narrow() formats.RGBA {
	return formats.RGBA{float32(c[0]), float32(c[1]), float32(c[2]), float32(c[3])}
}

func (c colour) coded() colour {
	for i, v := range c[:3] {
		c[i] = float64(srgb.Encode(float32(min(v, 1))))
	}
	return c
}

func (c colour) times(k float64) colour { return colour{c[0] * k, c[1] * k, c[2] * k, c[3]} }

func mix(a, b colour, share float64) colour {
	for i := range a {
		a[i] += (b[i] - a[i]) * share
	}
	return a
}

// ramp goes smoothly from 0 to 1 between two values.
func ramp(from, to, v float64) float64 {
	t := min(max((v-from)/(to-from), 0), 1)
	return t * t * (3 - 2*t)
}

// random returns a number from 0 to 1 that depends only on a point of a lattice.
func random(x, y, z int) float64 {
	h := uint64(x)*0x9e3779b97f4a7c15 + uint64(y)*0xc2b2ae3d27d4eb4f + uint64(z)*0x165667b19e3779f9
	h = (h ^ h>>29) * 0xbf58476d1ce4e5b9
	return float64((h^h>>32)&0xffff) / 0xffff
}

// noise is smooth, with detail at four scales, and repeats every period along x and y.
func noise(x, y, z float64, period int) (sum float64) {
	for weight := 8.0 / 15; weight > 0.05; weight, x, y, z, period = weight/2, 2*x, 2*y, 2*z, 2*period {
		i, j, k := math.Floor(x), math.Floor(y), math.Floor(z)
		u, v, w := ramp(0, 1, x-i), ramp(0, 1, y-j), ramp(0, 1, z-k)
		for corner := range 8 {
			a, b, c := corner&1, corner>>1&1, corner>>2
			share := [2]float64{1 - u, u}[a] * [2]float64{1 - v, v}[b] * [2]float64{1 - w, w}[c]
			sum += weight * share * random((int(i)+a)&(period-1), (int(j)+b)&(period-1), int(k)+c)
		}
	}
	return sum
}
