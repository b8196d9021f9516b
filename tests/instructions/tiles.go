package main

import (
	"fmt"
	"image"
	"io"
	"math/rand/v2"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

const (
	tileSide  = 12 // whole blocks of 4 and of 6
	tilesSide = 32 * tileSide
)

// tiles is a square of small pieces from all over a picture, so that any corner of it is a fair sample.
type tiles struct{ formats.Image }

func newTiles() tiles { return tiles{formats.NewImage(formats.R8G8B8A8SRGB, tilesSide, tilesSide)} }

func readTiles(from io.Reader) (tiles, error) {
	t := newTiles()
	_, err := io.ReadFull(from, t.Data)
	return t, err
}

// corner returns a square from the top left.
func (t tiles) corner(side int) formats.Image { return t.Sub(image.Rect(0, 0, side, side)) }

// tilesOf samples a file, or without one draws gradients with some grain.
func tilesOf(path string) (tiles, error) {
	rng := rand.New(rand.NewPCG(1, 1))
	fill := func(texels []formats.RGBA8) error { return drawTile(texels, rng) }
	if path != "" {
		picture, err := openPicture(path)
		if err != nil {
			return tiles{}, err
		}
		fill = func(texels []formats.RGBA8) error {
			x, y := rng.IntN(picture.Width-tileSide+1), rng.IntN(picture.Height-tileSide+1)
			return picture.DecodeRGBA8(texels, image.Rect(x, y, x+tileSide, y+tileSide))
		}
	}
	t, texels := newTiles(), make([]formats.RGBA8, tileSide*tileSide)
	for y := 0; y < tilesSide; y += tileSide {
		for x := 0; x < tilesSide; x += tileSide {
			if err := fill(texels); err != nil {
				return tiles{}, err
			}
			if err := t.EncodeRGBA8(texels, image.Rect(x, y, x+tileSide, y+tileSide), formats.Options{}); err != nil {
				return tiles{}, err
			}
		}
	}
	return t, nil
}

func openPicture(path string) (formats.Image, error) {
	t, err := file.Open(path)
	if err != nil {
		return formats.Image{}, err
	}
	picture, err := t.Image(texture.Surface{})
	if err == nil && min(picture.Width, picture.Height) < tileSide {
		err = fmt.Errorf("%s is smaller than %dx%[2]d", path, tileSide)
	}
	return picture, err
}

func drawTile(texels []formats.RGBA8, rng *rand.Rand) error {
	grain := 2 + rng.IntN(30)
	for c := range formats.Alpha {
		start, across, down := 50+rng.IntN(120), rng.IntN(5)-2, rng.IntN(5)-2
		for i := range texels {
			texels[i][c] = uint8(start + across*(i%tileSide) + down*(i/tileSide) + rng.IntN(grain))
			texels[i][formats.Alpha] = 255
		}
	}
	return nil
}
