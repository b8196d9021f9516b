// Package picture reads the ordinary picture formats that Go's libraries know,
// as one-level 2D textures with their stored values: never premultiplied, never colour managed.
package picture

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// decode runs a library's decoder once the size has been checked, and stores the result as info says.
func decode(r *io.SectionReader, info texture.Info, name string, decoder func(io.Reader) (image.Image, error)) (*texture.Texture, error) {
	if err := texture.CheckMemory(2 * info.Desc.Bytes()); err != nil {
		return nil, err
	}
	src, err := decoder(fromStart(r))
	if err != nil {
		return nil, damaged(name, err)
	}
	t, err := texture.FromImage(pack(src, info.Desc.Format))
	if err != nil {
		return nil, err
	}
	t.Meta = info.Meta
	return t, nil
}

func fromStart(r *io.SectionReader) io.Reader {
	return bufio.NewReaderSize(io.NewSectionReader(r, 0, r.Size()), 1<<16)
}

func damaged(name string, err error) error {
	return fmt.Errorf("%s: %w: %w", name, texture.ErrCorrupt, err)
}

func describe(name string, width, height int, f formats.Format) (texture.Info, error) {
	info := texture.Info{
		Desc: texture.Desc{Width: width, Height: height, Depth: 1, Layers: 1, Levels: 1, Format: f},
		Meta: texture.Meta{Origin: stored.Name(name)},
	}
	return info, stored.Check(info.Desc)
}

// pack stores a decoded picture in a format whose channels are all 8 or all 16 bits.
func pack(src image.Image, f formats.Format) formats.Image {
	b := src.Bounds()
	out := formats.Image{Format: f, Width: b.Dx(), Height: b.Dy()}
	if out.Data, out.Pitch = sameBytes(src, f); out.Data != nil {
		return out
	}
	out = formats.NewImage(f, b.Dx(), b.Dy())
	fields, at := f.Fields(), sampler(src)
	data := out.Data[:0]
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			texel := at(x, y)
			for _, field := range fields {
				if field.Bits == 8 {
					data = append(data, byte(texel[field.Channel]>>8))
				} else {
					data = binary.LittleEndian.AppendUint16(data, texel[field.Channel])
				}
			}
		}
	}
	return out
}

// sameBytes returns a picture's own bytes when they already are the format.
func sameBytes(src image.Image, f formats.Format) (data []byte, pitch int) {
	switch p := src.(type) {
	case *image.NRGBA:
		if f == formats.R8G8B8A8Unorm {
			return p.Pix, p.Stride
		}
	case *image.RGBA: // decoders use it for opaque pictures, and for those stored premultiplied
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
func sampler(src image.Image) func(x, y int) [4]uint16 {
	switch p := src.(type) {
	case *image.NRGBA:
		return func(x, y int) [4]uint16 { return straight(p.NRGBAAt(x, y)) }
	case *image.NRGBA64:
		return func(x, y int) [4]uint16 { c := p.NRGBA64At(x, y); return [4]uint16{c.R, c.G, c.B, c.A} }
	case *image.YCbCr:
		return func(x, y int) [4]uint16 {
			c := p.YCbCrAt(x, y)
			r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
			return straight(color.NRGBA{r, g, b, 255})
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
	return [4]uint16{uint16(c.R) * 257, uint16(c.G) * 257, uint16(c.B) * 257, uint16(c.A) * 257}
}
