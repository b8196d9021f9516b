// Package samples draws the textures that Help offers, so that there is something to try without any files at hand.
// Each is a function from a place to a colour, so the program carries no pictures.
package samples

import (
	"context"
	"os"
	"path/filepath"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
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
	paint   painter
}

// painter takes places from 0 to 1, and returns values as they are stored.
type painter func(face texture.Face, u, v, w float64) colour

func square(edge int) texture.Extent { return texture.Extent{Width: edge, Height: edge, Depth: 1} }

// All returns the samples.
func All() []Sample {
	all := []Sample{
		{
			Title: "Cube", File: "sky.dds", paint: skyCube,
			kind: texture.KindCube, size: square(256), format: formats.BC1Unorm, purpose: mip.Color,
		},
		{
			Title: "Volume", File: "smoke.dds", paint: smoke,
			kind: texture.KindVolume, size: texture.Extent{Width: 64, Height: 64, Depth: 64},
			format: formats.B8G8R8A8Unorm, purpose: mip.Color,
		},
		{
			Title: "Normal Map", File: "bricks_n.dds", paint: brickNormal,
			size: square(512), format: formats.BC5Unorm, purpose: mip.Normal,
		},
		{
			// Its levels are made as plain colour, so it thins with distance as foliage so often does.
			Title: "Foliage", File: "foliage.dds", paint: foliage,
			size: square(512), format: formats.BC3Unorm, purpose: mip.Color,
		},
		{
			Title: "HDR", File: "sunset.dds", paint: sunset,
			size:   texture.Extent{Width: 1024, Height: 512, Depth: 1},
			format: formats.R16G16B16A16Float, purpose: mip.Color,
		},
		{File: "old_wall.dds", paint: oldWall, size: square(256), format: formats.BC1Unorm, purpose: mip.Color},
		{File: "bricks.png", paint: brickColour, size: square(512), format: formats.R8G8B8A8Unorm, purpose: mip.Color},
	}
	for f := range texture.Face(texture.CubeFaces) {
		all = append(all, skyFace(f))
	}
	return all
}

// skyFace returns one face of the cube as a picture, named so that the six can be assembled.
func skyFace(f texture.Face) Sample {
	surface := texture.Surface{Subresource: texture.Subresource{Face: f}}
	return Sample{
		File:    assemble.Name("sky", texture.Desc{Kind: texture.KindCube}, surface) + ".png",
		size:    square(256),
		format:  formats.R8G8B8A8Unorm,
		purpose: mip.Color,
		paint:   func(_ texture.Face, u, v, w float64) colour { return skyCube(f, u, v, w) },
	}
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

// draw paints the first level, uncompressed.
func (s Sample) draw(ctx context.Context) (*texture.Texture, error) {
	d := texture.Desc{
		Kind: s.kind, Format: s.format.Wide(),
		Width: s.size.Width, Height: s.size.Height, Depth: s.size.Depth, Layers: 1, Levels: 1,
	}
	t, err := texture.New(d)
	if err != nil {
		return nil, err
	}
	const bandTexels = 1 << 13
	var bands []texture.Area
	for at := range d.Surfaces() {
		bands = append(bands, d.Whole(at).Bands(bandTexels, 1)...)
	}
	middle := func(i, count int) float64 { return (float64(i) + 0.5) / float64(count) }
	return t, parallel.For(ctx, len(bands), func(n int) error {
		a := bands[n]
		texels := make([]formats.RGBA, a.Dx()*a.Dy())
		for i := range texels {
			x, y := i%a.Dx(), a.Min.Y+i/a.Dx()
			u, v, w := middle(x, d.Width), middle(y, d.Height), middle(a.Slice, d.Depth)
			texels[i] = s.paint(a.Face, u, v, w).narrow()
		}
		im, err := t.Edit(a.Surface)
		if err != nil {
			return err
		}
		return im.Encode(texels, a.Rectangle, formats.Options{})
	})
}
