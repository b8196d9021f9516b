package bmp

import (
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// row returns the row of the image that comes at a place in the file.
func (d *decoder) row(dst formats.Image, y int) []byte {
	if d.Height > 0 {
		y = dst.Height - 1 - y
	}
	return raster.Row(dst, y)
}

func (d *decoder) decodeRows(dst formats.Image) error {
	in := raster.From(d.file, int64(d.PixelsAt))
	used := (dst.Width*int(d.Depth) + 7) / 8
	padded := stored.Pad(used, 4)
	pixels := make([]byte, padded+2) // a pixel of 16 bits is read as 32
	var anyAlpha uint8
	for y := range dst.Height {
		if _, err := io.ReadFull(in, pixels[:used]); err != nil {
			return err
		}
		_, _ = in.Discard(padded - used) // the last row may lack its padding
		out := d.row(dst, y)
		for x := range dst.Width {
			t := d.pixel(pixels, x)
			*(*formats.RGBA8)(out[4*x:]) = t
			anyAlpha |= t[formats.Alpha]
		}
	}
	if anyAlpha == 0 { // the field is unused
		raster.Byte.Opaque(dst.Data, dst.Format)
	}
	return nil
}

func (d *decoder) pixel(pixels []byte, x int) (t formats.RGBA8) {
	switch {
	case d.Depth <= 8:
		return d.palette[raster.Bits(pixels, x, int(d.Depth))]
	case d.Depth == 24:
		return formats.RGBA8{pixels[3*x+2], pixels[3*x+1], pixels[3*x], 255}
	}
	v := binary.LittleEndian.Uint32(pixels[x*int(d.Depth)/8:]) & (1<<d.Depth - 1)
	for c, mask := range d.Masks {
		t[c] = raster.Widen((v&mask)>>bits.TrailingZeros32(mask), bits.OnesCount32(mask))
	}
	return t
}

// decodeRuns reads pairs of a count and an index. A count of 0 starts a command.
func (d *decoder) decodeRuns(dst formats.Image) error {
	const endOfRow, endOfPicture, jump = 0, 1, 2
	in := raster.From(d.file, int64(d.PixelsAt))
	depth := int(d.Depth)
	raster.Byte.Opaque(dst.Data, dst.Format)
	var pair [2]byte
	var literal [256]byte
	for x, y := 0, 0; y < dst.Height; {
		_, err := io.ReadFull(in, pair[:])
		if err != nil {
			return err
		}
		count := int(pair[0])
		indices := pair[1:]
		switch {
		case count > 0: // a run
		case pair[1] == endOfPicture:
			return nil
		case pair[1] == endOfRow:
			x, y = 0, y+1
		case pair[1] == jump:
			_, err = io.ReadFull(in, pair[:])
			x, y = x+int(pair[0]), y+int(pair[1])
		default: // a list of indices, padded to 16 bits
			count = int(pair[1])
			indices = literal[:stored.Pad(count*depth, 16)/8]
			_, err = io.ReadFull(in, indices)
		}
		if err != nil {
			return err
		}
		given := 8 * len(indices) / depth // a run of 4-bit pixels alternates between two
		for i := range min(count, dst.Width-x) {
			index := raster.Bits(indices, i%given, depth)
			copy(d.row(dst, y)[4*(x+i):], d.palette[index][:])
		}
		x += count
	}
	return nil
}
