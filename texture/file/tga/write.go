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

// Write stores a picture uncompressed and bottom row first, the form that every game engine reads.
func Write(w io.Writer, im formats.Image) error {
	if err := raster.CheckWritable("TGA", im, Formats()); err != nil {
		return err
	}
	if max(im.Width, im.Height) > math.MaxUint16 {
		return raster.Unsupported("TGA cannot hold %dx%d pixels", im.Width, im.Height)
	}
	h := header{Type: typeColour, Width: uint16(im.Width), Height: uint16(im.Height), Depth: uint8(8 * im.Format.Block().Bytes)}
	if im.Format.Luminance() {
		h.Type = typeGrey
	}
	if im.Format.Has(formats.Alpha) {
		h.Descriptor = 8
	}
	err := binary.Write(w, binary.LittleEndian, h)
	for y := im.Height - 1; y >= 0 && err == nil; y-- {
		_, err = w.Write(raster.Row(im, y))
	}
	if err == nil {
		_, err = io.WriteString(w, "\x00\x00\x00\x00\x00\x00\x00\x00TRUEVISION-XFILE.\x00")
	}
	return err
}
