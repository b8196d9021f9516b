// Package sample makes and reads textures for tests.
package sample

import (
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Check ends the test on an error.
func Check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Flat describes a 2D texture of one level.
func Flat(f formats.Format, width, height int) texture.Desc {
	return texture.Desc{Width: width, Height: height, Depth: 1, Layers: 1, Levels: 1, Format: f}
}

// Cube describes a cube.
func Cube(f formats.Format, size, levels int) texture.Desc {
	d := Flat(f, size, size)
	d.Kind = texture.KindCube
	d.Levels = levels
	return d
}

// Level names a level of a 2D texture.
func Level(level int) texture.Surface {
	return texture.Surface{Subresource: texture.Subresource{Level: level}}
}

// Byte is a texel given in 255ths.
func Byte(r, g, b, a int) formats.RGBA {
	return formats.RGBA{float32(r) / 255, float32(g) / 255, float32(b) / 255, float32(a) / 255}
}

// Draw returns a texture whose texels a function gives.
func Draw(tb testing.TB, d texture.Desc, at func(s texture.Surface, x, y int) formats.RGBA) *texture.Texture {
	tb.Helper()
	t, err := texture.New(d)
	Check(tb, err)
	for s := range d.Surfaces() {
		im, err := t.Edit(s)
		Check(tb, err)
		texels := make([]formats.RGBA, im.Width*im.Height)
		for i := range texels {
			texels[i] = at(s, i%im.Width, i/im.Width)
		}
		Check(tb, im.Encode(texels, im.Bounds(), formats.Options{Quality: formats.Fast}))
	}
	return t
}

// Solid returns a texture of one colour.
func Solid(tb testing.TB, d texture.Desc, colour formats.RGBA) *texture.Texture {
	tb.Helper()
	return Draw(tb, d, func(texture.Surface, int, int) formats.RGBA { return colour })
}

// Noise returns a texture of random bytes.
func Noise(tb testing.TB, d texture.Desc, r *rand.Rand) *texture.Texture {
	tb.Helper()
	t, err := texture.New(d)
	Check(tb, err)
	for s := range d.Subresources() {
		data := make([]byte, d.Layout(s.Level).Bytes)
		for i := range data {
			data[i] = byte(r.Uint32())
		}
		Check(tb, t.Set(s, data))
	}
	return t
}

// Shape returns a small description of any kind.
func Shape(f formats.Format, r *rand.Rand) texture.Desc {
	d := Flat(f, 1+r.IntN(20), 1+r.IntN(20))
	d.Kind = texture.Kind(r.IntN(4))
	switch d.Kind {
	case texture.KindCube:
		d.Height = d.Width
	case texture.KindVolume:
		d.Depth = 1 + r.IntN(5)
	case texture.Kind1D:
		d.Height = 1
	case texture.Kind2D:
	}
	d.Levels = 1 + r.IntN(d.FullChain())
	if d.Kind != texture.KindVolume && r.IntN(3) == 0 {
		d.Layers = 2 + r.IntN(2)
	}
	return d
}

// Texels returns every value, in the order of Desc.Surfaces.
func Texels(tb testing.TB, t *texture.Texture) (all []formats.RGBA) {
	tb.Helper()
	err := t.Stream(tb.Context(), func(texels []formats.RGBA) error {
		all = append(all, texels...)
		return nil
	})
	Check(tb, err)
	return all
}

// Bytes8 returns a surface's values in 8 bits.
func Bytes8(tb testing.TB, t *texture.Texture, s texture.Surface) []formats.RGBA8 {
	tb.Helper()
	im, err := t.Image(s)
	Check(tb, err)
	texels := make([]formats.RGBA8, im.Width*im.Height)
	Check(tb, im.DecodeRGBA8(texels, im.Bounds()))
	return texels
}

// Stored returns every byte, in the order of Desc.Subresources.
func Stored(tb testing.TB, t *texture.Texture) (all []byte) {
	tb.Helper()
	for s := range t.Desc().Subresources() {
		data, err := t.Bytes(s)
		Check(tb, err)
		all = append(all, data...)
	}
	return all
}
