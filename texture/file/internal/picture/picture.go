// Package picture reads PNG, and JPEG, GIF and WebP through Go's libraries, and writes PNG and JPEG.
// Values are as stored: never premultiplied, and in the colour space that Meta.Profile names.
package picture

import (
	"encoding/binary"
	"image"
	"image/color"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// byteToWord widens 8 bits to 16.
const byteToWord = 257

// libraryDecoder is a function such as png.Decode.
type libraryDecoder func(io.Reader) (image.Image, error)

// decodeWith makes a Picture.Decode of a library's decoder.
func decodeWith(r *io.SectionReader, decode libraryDecoder, video videoRange) func(formats.Image) error {
	return func(dst formats.Image) error {
		src, err := decodeWhole(r, decode, dst)
		if err == nil {
			pack(dst.Sub(src.Bounds()), src, video)
		}
		return err
	}
}

// decodeWhole returns a library's own copy of a picture, which fits in dst.
func decodeWhole(r *io.SectionReader, decode libraryDecoder, dst formats.Image) (image.Image, error) {
	if err := texture.CheckMemory(2 * int64(len(dst.Data))); err != nil {
		return nil, err
	}
	src, err := decode(raster.From(r, 0))
	if err != nil {
		return nil, err
	}
	if src.Bounds().Empty() || !src.Bounds().In(dst.Bounds()) {
		return nil, raster.Damaged("the pixels cover %v of a %dx%d picture", src.Bounds(), dst.Width, dst.Height)
	}
	return src, nil
}

// pack stores a decoded picture in a format whose channels are all 8 or all 16 bits.
func pack(dst formats.Image, src image.Image, video videoRange) {
	if data, pitch := sameBytes(src, dst.Format); data != nil {
		for y := range dst.Height {
			copy(raster.Row(dst, y), data[y*pitch:])
		}
		return
	}
	b := src.Bounds()
	fields := dst.Format.Fields()
	at := sampler(src, video)
	for y := range dst.Height {
		data := raster.Row(dst, y)[:0]
		for x := b.Min.X; x < b.Max.X; x++ {
			texel := at(x, b.Min.Y+y)
			for _, field := range fields {
				if field.Bits == 8 {
					data = append(data, byte(texel[field.Channel]>>8))
				} else {
					data = binary.LittleEndian.AppendUint16(data, texel[field.Channel])
				}
			}
		}
	}
}

// sameBytes returns a picture's own bytes when they already are the format.
func sameBytes(src image.Image, f formats.Format) (data []byte, pitch int) {
	switch p := src.(type) {
	case *image.NRGBA:
		if f == formats.R8G8B8A8Unorm {
			return p.Pix, p.Stride
		}
	case *image.RGBA: // decoders use it for opaque pictures
		if f == formats.R8G8B8A8Unorm {
			return p.Pix, p.Stride
		}
	case *image.Gray:
		if f == formats.L8 {
			return p.Pix, p.Stride
		}
	}
	return nil, 0
}

// sampler reads 16-bit values without going through color.Color's premultiplied form where that would lose any.
func sampler(src image.Image, video videoRange) func(x, y int) [4]uint16 {
	switch p := src.(type) {
	case *image.NRGBA:
		return func(x, y int) [4]uint16 { return straight(p.NRGBAAt(x, y)) }
	case *image.NRGBA64:
		return func(x, y int) [4]uint16 {
			c := p.NRGBA64At(x, y)
			return [4]uint16{c.R, c.G, c.B, c.A}
		}
	case *image.YCbCr:
		return video.sampler(p)
	case *image.NYCbCrA:
		colour := video.sampler(&p.YCbCr)
		return func(x, y int) [4]uint16 {
			t := colour(x, y)
			t[formats.Alpha] = byteToWord * uint16(p.A[p.AOffset(x, y)])
			return t
		}
	}
	return func(x, y int) [4]uint16 {
		c := src.At(x, y)
		if c, ok := c.(color.NRGBA); ok {
			return straight(c)
		}
		r, g, b, a := c.RGBA()
		return [4]uint16{uint16(r), uint16(g), uint16(b), uint16(a)}
	}
}

func straight(c color.NRGBA) [4]uint16 {
	return [4]uint16{
		uint16(c.R) * byteToWord, uint16(c.G) * byteToWord, uint16(c.B) * byteToWord, uint16(c.A) * byteToWord,
	}
}
