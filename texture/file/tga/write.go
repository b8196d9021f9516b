package tga

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/texelier/texelier/formats"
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

func write(w io.Writer, im formats.Image, order uint8) error {
	if err := raster.CheckWritable("TGA", im, Formats()); err != nil {
		return err
	}
	if max(im.Width, im.Height) > math.MaxUint16 {
		return raster.Unsupported("TGA cannot hold %dx%d pixels", im.Width, im.Height)
	}
	h := header{Type: typeColour, Width: uint16(im.Width), Height: uint16(im.Height), Descriptor: order, Depth: uint8(8 * im.Format.Block().Bytes)}
	if im.Format.Luminance() {
		h.Type = typeGrey
	}
	if im.Format.Has(formats.Alpha) {
		h.Descriptor |= 8
	}
	err := binary.Write(w, binary.LittleEndian, h)
	for y := 0; y < im.Height && err == nil; y++ {
		row := y
		if order != topDown {
			row = im.Height - 1 - y
		}
		_, err = w.Write(raster.Row(im, row))
	}
	if err == nil {
		_, err = io.WriteString(w, "\x00\x00\x00\x00\x00\x00\x00\x00"+signature)
	}
	return err
}
