package tga

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// Formats returns what Write takes, smallest first.
func Formats() []formats.Format {
	return []formats.Format{formats.L8, formats.B8G8R8Unorm, formats.B8G8R8A8Unorm}
}

// Write stores a picture uncompressed and top row first.
func Write(w io.Writer, im formats.Image) error { return write(w, im, topDown) }

// WriteBottomUp has the bottom row first, which old engines take for granted.
func WriteBottomUp(w io.Writer, im formats.Image) error { return write(w, im, 0) }

// WriteLike keeps the row order of the TGA that a picture came from, if any.
func WriteLike(w io.Writer, im formats.Image, from texture.Origin) error {
	if from == (bottomUp{}) {
		return WriteBottomUp(w, im)
	}
	return Write(w, im)
}

func write(w io.Writer, im formats.Image, order uint8) error {
	if err := raster.CheckWritable("TGA", im, Formats()); err != nil {
		return err
	}
	if max(im.Width, im.Height) > math.MaxUint16 {
		return raster.Unsupported("TGA cannot hold %dx%d pixels", im.Width, im.Height)
	}
	h := header{
		Type:       typeColour,
		Width:      uint16(im.Width),
		Height:     uint16(im.Height),
		Depth:      uint8(8 * im.Format.Block().Bytes),
		Descriptor: order,
	}
	if im.Format.Luminance() {
		h.Type = typeGrey
	}
	if im.Format.Has(formats.Alpha) {
		h.Descriptor |= 8 // bits of alpha
	}
	if err := binary.Write(w, binary.LittleEndian, h); err != nil {
		return err
	}
	for y := range im.Height {
		if order != topDown {
			y = im.Height - 1 - y
		}
		if _, err := w.Write(raster.Row(im, y)); err != nil {
			return err
		}
	}
	return binary.Write(w, binary.LittleEndian, footer{Signature: [len(signature)]byte([]byte(signature))})
}
