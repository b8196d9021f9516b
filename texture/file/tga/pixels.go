package tga

import (
	"bufio"
	"encoding/binary"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

func (d *decoder) decode(dst formats.Image) error {
	err := d.rows(func(y int, pixels []byte) error {
		if d.Descriptor&topDown == 0 {
			y = dst.Height - 1 - y
		}
		d.convert(raster.Row(dst, y), pixels)
		return nil
	})
	if err == nil && d.Descriptor&rightToLeft != 0 {
		return dst.Mirror(true, false)
	}
	return err
}

// convert turns a row of stored pixels into texels.
func (d *decoder) convert(dst, pixels []byte) {
	if d.kind() == typeGrey {
		copy(dst, pixels)
		return
	}
	if d.palette == nil && d.Depth == 32 { // the commonest kind, two pixels at a time
		for ; len(pixels) >= 8 && len(dst) >= 8; dst, pixels = dst[8:], pixels[8:] {
			const first = 0xff<<32 | 0xff // the first byte of each pixel
			const greenAndAlpha = first<<8 | first<<24
			v := binary.LittleEndian.Uint64(pixels)
			binary.LittleEndian.PutUint64(dst, v&greenAndAlpha|(v&first)<<16|(v>>16)&first)
		}
	}
	for x := range len(pixels) / d.size {
		out := (*formats.RGBA8)(dst[4*x:])
		in := pixels[x*d.size:]
		switch {
		case d.palette == nil:
			*out = d.colour(in, d.Depth)
		case d.size == 1:
			*out = d.palette[in[0]]
		default:
			*out = d.palette[binary.LittleEndian.Uint16(in)]
		}
	}
}

// rows hands over the stored pixels of each row. A run may cross rows.
func (d *decoder) rows(use func(y int, pixels []byte) error) error {
	in := raster.From(d.file, d.start)
	length := int(d.Width) * d.size
	row := make([]byte, 0, length+longestRun*d.size)
	for y := range int(d.Height) {
		var err error
		if d.Type&typeRuns == 0 {
			row = row[:length]
			_, err = io.ReadFull(in, row)
		}
		for len(row) < length && err == nil {
			row, err = appendPacket(row, in, d.size)
		}
		if err == nil {
			err = use(y, row[:length])
		}
		if err != nil {
			return err
		}
		carried := copy(row, row[length:])
		row = row[:carried]
	}
	return nil
}

// appendPacket reads a count, then that many pixels or, if its top bit is set, one pixel to repeat.
func appendPacket(row []byte, in *bufio.Reader, size int) ([]byte, error) {
	packet, err := in.ReadByte()
	if err != nil {
		return row, err
	}
	start := len(row)
	count := int(packet%longestRun) + 1
	row = row[:start+count*size]
	given := len(row)
	if packet >= longestRun {
		given = start + size
	}
	_, err = io.ReadFull(in, row[start:given])
	for given < len(row) {
		given += copy(row[given:], row[start:given])
	}
	return row, err
}
