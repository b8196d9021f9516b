package avif

import (
	"bytes"
	"errors"
	"image"
	"slices"

	library "github.com/gen2brain/avif"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// The library multiplies colour by alpha, which loses it where a texel is clear. So the colour is decoded from a copy
// of the file in which nothing ties alpha to it, and the file itself is decoded only for its alpha.

func (d *decoder) decode(dst formats.Image) error {
	const copies = 5 // the decoder's planes, its texels twice, and what it hands over
	if err := texture.CheckMemory(copies * int64(d.coded.X) * int64(d.coded.Y) * int64(4*d.sample.Size())); err != nil {
		return err
	}
	data, err := raster.Section(d.file, nil, 0, d.file.Size())
	if err != nil {
		return err
	}
	unlinked := slices.Clone(data)
	for _, at := range d.alphaLinks {
		copy(unlinked[at:], "free")
	}
	colour, err := d.run(unlinked)
	if err != nil {
		return err
	}
	if !d.isOpaque(colour) { // the library reports success without having written anything
		return raster.Damaged("its AV1 data cannot be decoded")
	}
	if err := dst.CopyFrom(colour); err != nil || d.alphaLinks == nil {
		return err
	}
	whole, err := d.run(data)
	if err != nil {
		return err
	}
	size := d.sample.Size()
	for y := range dst.Height {
		raster.Spread(raster.Row(dst, y), dst.Format, formats.Alpha, false, raster.Row(whole, y)[3*size:], 4*size)
	}
	return nil
}

// run returns the visible part of what the library makes of a file.
func (d *decoder) run(data []byte) (formats.Image, error) {
	decoded, err := library.Decode(bytes.NewReader(data))
	if errors.Is(err, library.ErrDecode) {
		return formats.Image{}, raster.Damaged("its boxes or its AV1 data cannot be decoded")
	}
	if err != nil {
		return formats.Image{}, err
	}
	im := formats.Image{Width: decoded.Bounds().Dx(), Height: decoded.Bounds().Dy()}
	switch p := decoded.(type) {
	case *image.RGBA:
		im.Format, im.Data, im.Pitch = formats.R8G8B8A8Unorm, p.Pix, p.Stride
	case *image.RGBA64:
		im.Format, im.Data, im.Pitch = formats.R16G16B16A16Unorm, p.Pix, p.Stride
		stored.SwapWords(im.Data, 2)
	}
	if im.Format != d.sample.Format(true, true) || im.Bounds().Size() != d.coded {
		return im, raster.Damaged("its AV1 data is %v of %dx%d, which is not what its boxes say",
			im.Format, im.Width, im.Height)
	}
	return im.Sub(d.visible), nil
}

func (d *decoder) isOpaque(im formats.Image) bool {
	texel := 4 * d.sample.Size()
	for y := range im.Height {
		row := raster.Row(im, y)
		for at := texel - 1; at < len(row); at += texel {
			if row[at] != 0xff {
				return false
			}
		}
	}
	return true
}
