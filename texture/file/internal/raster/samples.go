package raster

import (
	"context"
	"encoding/binary"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// Sample is the kind of number that a picture keeps for each channel.
type Sample uint8

// The kinds.
const (
	Byte Sample = iota
	Word
	Half
	Single
)

var samples = [...]struct {
	size                    int
	one                     uint32 // the bits of 1.0
	grey, greyAlpha, colour formats.Format
}{
	Byte: {size: 1, one: 0xff, grey: formats.L8, greyAlpha: formats.L8A8, colour: formats.R8G8B8A8Unorm},
	Word: {size: 2, one: 0xffff, grey: formats.L16, greyAlpha: formats.L16A16, colour: formats.R16G16B16A16Unorm},
	Half: {
		size: 2, one: 0x3c00,
		grey: formats.R16Float, greyAlpha: formats.R16G16B16A16Float, colour: formats.R16G16B16A16Float,
	},
	Single: {
		size: 4, one: 0x3f800000,
		grey: formats.R32Float, greyAlpha: formats.R32G32B32A32Float, colour: formats.R32G32B32A32Float,
	},
}

// Size returns the bytes that a sample takes.
func (s Sample) Size() int { return samples[s].size }

// Format returns the format of a picture: luminance for whole-number grey, one channel for other grey, and else RGBA.
func (s Sample) Format(colour, alpha bool) formats.Format {
	switch {
	case colour:
		return samples[s].colour
	case alpha:
		return samples[s].greyAlpha
	}
	return samples[s].grey
}

// Spread copies one channel's samples, a step of bytes apart, into texels of an image from Sample.Format.
// Grey fills red, green and blue.
func Spread(dst []byte, f formats.Format, c formats.Channel, grey bool, src []byte, step int) {
	texel := f.Block().Bytes
	for _, field := range f.Fields() {
		takesGrey := grey && c == formats.Red && field.Channel != formats.Alpha
		if field.Channel != c && !takesGrey {
			continue
		}
		for b := range field.Bits / 8 {
			for to, from := field.Shift/8+b, b; to < len(dst); to, from = to+texel, from+step {
				dst[to] = src[from]
			}
		}
	}
}

// Opaque sets the alpha of texels, if they have any, to 1.
func (s Sample) Opaque(dst []byte, f formats.Format) {
	one := binary.LittleEndian.AppendUint32(nil, samples[s].one)
	Spread(dst, f, formats.Alpha, false, one, 0)
}

// Bits returns the value at an index among values of up to 8 bits, the first in the highest bits.
func Bits(packed []byte, index, width int) uint8 {
	at := index * width
	return packed[at/8] >> (8 - width - at%8) & (1<<width - 1)
}

// Widen scales a value of some bits to 8 by repeating them.
func Widen(v uint32, bits int) uint8 {
	for ; bits > 0 && bits < 8; bits *= 2 {
		v |= v << bits
	}
	return uint8(v >> max(bits-8, 0))
}

// UnpackBits fills dst from the PackBits runs of TIFF and Photoshop.
func UnpackBits(dst, src []byte) error {
	for len(dst) > 0 {
		if len(src) < 2 {
			return io.ErrUnexpectedEOF
		}
		switch count := int(int8(src[0])); {
		case count == -128: // does nothing
			src = src[1:]
		case count >= 0: // count+1 bytes as they are
			n := copy(dst, src[1:min(count+2, len(src))])
			dst, src = dst[n:], src[1+n:]
		default: // one byte, 1-count times
			n := min(1-count, len(dst))
			for i := range n {
				dst[i] = src[1]
			}
			dst, src = dst[n:], src[2:]
		}
	}
	return nil
}

// PackBitsRatio is the most that PackBits can shrink anything.
const PackBitsRatio = 64

// Recolour changes the texels of an image, in bands of rows on all cores.
func Recolour(im formats.Image, change func(texels []formats.RGBA)) error {
	const bandTexels = 1 << 15
	bands := texture.Area{Rectangle: im.Bounds()}.Bands(bandTexels, 1)
	return parallel.For(context.Background(), len(bands), func(i int) error {
		band := bands[i].Rectangle
		texels := make([]formats.RGBA, band.Dx()*band.Dy())
		if err := im.Decode(texels, band); err != nil {
			return err
		}
		change(texels)
		return im.Encode(texels, band, formats.Options{})
	})
}
