package tga

import (
	"bufio"
	"context"
	"encoding/binary"
	"image"
	"io"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/scanline"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

func (d *decoder) decode(dst formats.Image) error {
	decode := d.decodeInTurn
	if d.hasRowsInPlace() {
		decode = d.decodeInBands
	}
	err := decode(dst)
	if err == nil && d.Descriptor&rightToLeft != 0 {
		return dst.Mirror(true, false)
	}
	return err
}

func (d *decoder) decodeInTurn(dst formats.Image) error {
	return d.rows(func(y int, pixels []byte) error {
		d.convert(raster.Row(dst, d.mirrored(y, dst.Height)), pixels)
		return nil
	})
}

func (d *decoder) decodeInBands(dst formats.Image) error {
	const bandTexels = 1 << 19 // about a huge page, which two cores would otherwise both fault in
	bands := texture.Area{Rectangle: dst.Bounds()}.Bands(bandTexels, 1)
	return parallel.For(context.Background(), len(bands), func(i int) error {
		return d.readRun(dst.Data[bands[i].Min.Y*dst.Pitch:bands[i].Max.Y*dst.Pitch], bands[i].Min)
	})
}

// mirrored returns where one of some rows is stored, or the other way round.
func (d *decoder) mirrored(y, rows int) int {
	if d.Descriptor&topDown != 0 {
		return y
	}
	return rows - 1 - y
}

// hasRowsInPlace reports a file without runs that is not cut short.
func (d *decoder) hasRowsInPlace() bool {
	return d.Type&typeRuns == 0 && d.start+int64(d.Width)*int64(d.Height)*int64(d.size) <= d.file.Size()
}

var sparePixels = sync.Pool{New: func() any { return new([]byte) }}

// readRun is raster.Picture.ReadRun for a file that hasRowsInPlace. It leaves each row as it runs in the file.
func (d *decoder) readRun(dst []byte, at image.Point) error {
	const mostAtOnce = 128 << 10 // which stays in the cache until it is converted
	buffer := sparePixels.Get().(*[]byte)
	defer sparePixels.Put(buffer)
	width := min(len(dst)/d.texelSize, int(d.Width))
	pitch, storedPitch := width*d.texelSize, width*d.size
	for len(dst) > 0 {
		rows := min(len(dst)/pitch, max(mostAtOnce/storedPitch, 1))
		first := min(d.mirrored(at.Y, int(d.Height)), d.mirrored(at.Y+rows-1, int(d.Height)))
		offset := d.start + (int64(first)*int64(d.Width)+int64(at.X))*int64(d.size)
		*buffer = slices.Grow((*buffer)[:0], rows*storedPitch)[:rows*storedPitch]
		if err := stored.ReadFull(d.file, *buffer, offset); err != nil {
			return err
		}
		for y := range rows {
			d.convert(dst[y*pitch:][:pitch], (*buffer)[d.mirrored(y, rows)*storedPitch:][:storedPitch])
		}
		dst = dst[rows*pitch:]
		at.Y += rows
	}
	return nil
}

// convert turns a row of stored pixels into texels.
func (d *decoder) convert(dst, pixels []byte) {
	switch {
	case d.kind() == typeGrey:
		copy(dst, pixels)
	case d.palette != nil && d.size == 1:
		for x, index := range pixels {
			*(*formats.RGBA8)(dst[4*x:]) = d.palette[index]
		}
	case d.palette != nil:
		for x := range len(pixels) / 2 {
			*(*formats.RGBA8)(dst[4*x:]) = d.palette[binary.LittleEndian.Uint16(pixels[2*x:])]
		}
	case d.Depth == 32:
		scanline.BGRA.Convert(dst, pixels)
	case d.Depth == 24:
		scanline.BGR.Convert(dst, pixels)
	default:
		for x := range len(pixels) / 2 {
			*(*formats.RGBA8)(dst[4*x:]) = d.colour(pixels[2*x:], d.Depth)
		}
	}
}

// rows hands over the stored pixels of each row. A run may cross rows.
func (d *decoder) rows(use func(y int, pixels []byte) error) error {
	in := raster.From(d.file, d.start)
	length := int(d.Width) * d.size
	row := make([]byte, 0, length+longestRun*d.size+spill)
	for y := range int(d.Height) {
		var err error
		if d.Type&typeRuns == 0 {
			row = row[:length]
			_, err = io.ReadFull(in, row)
		}
		for len(row) < length && err == nil {
			row = appendBuffered(row, length, in, d.size)
			if len(row) < length {
				row, err = appendPacket(row, in, d.size)
			}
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

// spill is how far past a row appendBuffered may write.
const spill = 4

// appendBuffered is appendPacket over and over, up to a length, while the reader's buffer is sure to have a packet.
func appendBuffered(row []byte, length int, in *bufio.Reader, size int) []byte {
	const longestPacket = 1 + 4*longestRun
	buffered, _ := in.Peek(in.Buffered()) // which reads nothing, and so cannot fail
	data, at, room := buffered, len(row), row[:cap(row)]
	for at < length && len(data) >= longestPacket {
		end := at + (int(data[0]%longestRun)+1)*size
		if data[0] < longestRun {
			data = data[1+copy(room[at:end], data[1:]):]
		} else {
			for pixel := [spill]byte(data[1:]); at < end; at += size {
				*(*[spill]byte)(room[at:]) = pixel
			}
			data = data[1+size:]
		}
		at = end
	}
	_, _ = in.Discard(len(buffered) - len(data))
	return room[:at]
}
