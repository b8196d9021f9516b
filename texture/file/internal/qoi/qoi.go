// Package qoi reads the Quite OK Image format. Each pixel is given whole, as a small difference from the last, as a
// repeat of it, or by its place in a table of recent colours.
package qoi

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

type header struct {
	Magic           [4]byte
	Width, Height   uint32
	Channels, Space uint8
}

// The first byte of an operation: two whole values, and four kinds by its top two bits.
const (
	opRGB  = 0xfe
	opRGBA = 0xff

	kindIndex      = 0
	kindDifference = 1
	kindLuma       = 2

	longestRun = 62
)

var pictures = raster.Type{Name: "QOI", Parse: parse}

// Match reports whether a file's first bytes are those of a QOI.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte("qoif")) }

// Stat reads the header.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes a file as RGBA.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

func parse(r *io.SectionReader) (raster.Picture, error) {
	var h header
	if err := stored.ReadStruct(r, 0, binary.BigEndian, &h); err != nil {
		return raster.Picture{}, err
	}
	if h.Channels != 3 && h.Channels != 4 {
		return raster.Picture{}, raster.Damaged("it has %d channels, and not 3 or 4", h.Channels)
	}
	p := raster.Picture{Width: int(h.Width), Height: int(h.Height), Format: formats.R8G8B8A8Unorm}
	p.NoAlpha = h.Channels == 3
	p.MinFileSize = int64(h.Width) * int64(h.Height) / longestRun
	p.Decode = func(dst formats.Image) error {
		err := decode(dst.Data, raster.From(r, int64(binary.Size(h))))
		if h.Channels == 3 {
			raster.Byte.Opaque(dst.Data, dst.Format)
		}
		return err
	}
	return p, nil
}

func decode(dst []byte, in *bufio.Reader) error {
	const longestOp = 5
	var recent [64]formats.RGBA8
	pixel := formats.RGBA8{formats.Alpha: 255}
	for len(dst) > 0 {
		op, _ := in.Peek(longestOp) // the end marker is longer than that
		if len(op) < longestOp {
			return io.ErrUnexpectedEOF
		}
		length, count := apply(&pixel, op, &recent)
		_, _ = in.Discard(length) // they have just been seen
		recent[(3*pixel[0]+5*pixel[1]+7*pixel[2]+11*pixel[3])%64] = pixel
		for range count {
			dst = dst[copy(dst, pixel[:]):]
		}
	}
	return nil
}

// apply changes the pixel by an operation. It returns the operation's bytes, and how many pixels it stands for.
func apply(pixel *formats.RGBA8, op []byte, recent *[64]formats.RGBA8) (length, count int) {
	kind, value := op[0]>>6, op[0]&0x3f
	switch {
	case op[0] == opRGB:
		return 1 + copy(pixel[:3], op[1:]), 1
	case op[0] == opRGBA:
		return 1 + copy(pixel[:], op[1:]), 1
	case kind == kindIndex:
		*pixel = recent[value]
	case kind == kindDifference:
		pixel[0] += value>>4 - 2
		pixel[1] += value>>2&3 - 2
		pixel[2] += value&3 - 2
	case kind == kindLuma:
		green := value - 32
		pixel[0] += green + op[1]>>4 - 8
		pixel[1] += green
		pixel[2] += green + op[1]&0x0f - 8
		return 2, 1
	default:
		return 1, int(value) + 1
	}
	return 1, 1
}
