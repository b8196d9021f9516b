// Package bmp reads Windows and OS/2 bitmaps.
package bmp

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/bits"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

type fileHeader struct {
	Magic                       [2]byte
	Size, _, PixelsAt, InfoSize uint32
}

type infoHeader struct {
	Width, Height int32
	Planes, Depth uint16
	Compression   compression
	_             [3]uint32
	Colours, _    uint32
	Masks         [4]uint32
}

type compression uint32

const (
	plain      compression = 0
	runsOf8    compression = 1
	runsOf4    compression = 2
	fields     compression = 3
	alphaField compression = 6
)

const (
	infoAt      = 14
	os2InfoSize = 12
	infoSize    = 40 // without masks
)

var pictures = raster.Type{Name: "BMP", Parse: parse}

// Match reports whether a file's first bytes are those of a bitmap.
func Match(head []byte) bool {
	return bytes.HasPrefix(head, []byte("BM")) && len(head) >= infoAt+4 && binary.LittleEndian.Uint32(head[infoAt:]) < 256
}

// Stat reads the headers.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes a file as 8-bit RGBA.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

type decoder struct {
	fileHeader
	infoHeader
	file    *io.SectionReader
	palette formats.Palette
}

func parse(r *io.SectionReader) (raster.Picture, error) {
	d := &decoder{file: r}
	if err := d.readHeaders(); err != nil {
		return raster.Picture{}, err
	}
	p := raster.Picture{Width: int(d.Width), Height: max(int(d.Height), -int(d.Height)), Format: formats.R8G8B8A8Unorm, Decode: d.decodeRows}
	p.NoAlpha = d.Depth < 32 && d.Masks[formats.Alpha] == 0 || d.Depth == 24
	texels := int64(p.Width) * int64(p.Height)
	switch {
	case d.Compression == runsOf8 && d.Depth == 8, d.Compression == runsOf4 && d.Depth == 4:
		const freely, mostPerByte = 4 << 20, 128 // runs may skip pixels, so a small picture has no least size
		p.Decode, p.Least = d.decodeRuns, (texels-freely)/mostPerByte
	case d.Compression == plain && slices.Contains([]uint16{1, 2, 4, 8, 16, 24, 32}, d.Depth),
		(d.Compression == fields || d.Compression == alphaField) && (d.Depth == 16 || d.Depth == 32):
		p.Least = int64(d.PixelsAt) + texels*int64(d.Depth)/8
	default:
		return p, raster.Unsupported("compression %d with %d bits a pixel", d.Compression, d.Depth)
	}
	return p, d.readPalette()
}

func (d *decoder) readHeaders() error {
	if err := stored.ReadStruct(d.file, 0, binary.LittleEndian, &d.fileHeader); err != nil {
		return err
	}
	if d.InfoSize == os2InfoSize {
		var short [4]uint16
		err := stored.ReadStruct(d.file, infoAt+4, binary.LittleEndian, &short)
		d.Width, d.Height, d.Depth = int32(short[0]), int32(short[1]), short[3]
		return err
	}
	// Masks follow a header that has no room for them, so both are read as one.
	data := make([]byte, binary.Size(d.infoHeader))
	given := min(int64(len(data)), min(int64(d.PixelsAt), d.file.Size())-infoAt-4)
	if d.InfoSize < infoSize {
		given = min(given, int64(d.InfoSize)-4)
	}
	if given < os2InfoSize {
		return raster.Damaged("the header has %d bytes and the pixels start at %d of %d", d.InfoSize, d.PixelsAt, d.file.Size())
	}
	if err := stored.ReadFull(d.file, data[:given], infoAt+4); err != nil {
		return err
	}
	_, err := binary.Decode(data, binary.LittleEndian, &d.infoHeader)
	switch {
	case d.Compression == fields && d.InfoSize < infoSize+16:
		d.Masks[formats.Alpha] = 0
	case d.Compression == plain && d.Depth == 16:
		d.Masks = [4]uint32{0x7c00, 0x3e0, 0x1f}
	case d.Compression == plain:
		d.Masks = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
	}
	return err
}

func (d *decoder) readPalette() error {
	if d.Depth > 8 {
		return nil
	}
	at, entry := infoAt+int64(d.InfoSize), int64(4)
	if d.InfoSize == os2InfoSize {
		entry = 3
	}
	count := min(1<<d.Depth, max(int64(d.PixelsAt)-at, 0)/entry)
	data, err := raster.Section(d.file, nil, at, count*entry)
	for i := range d.palette {
		if d.palette[i][formats.Alpha] = 255; len(data) > 0 {
			d.palette[i], data = formats.RGBA8{data[2], data[1], data[0], 255}, data[entry:]
		}
	}
	return err
}

// row returns the row of the image that comes at a place in the file.
func (d *decoder) row(dst formats.Image, y int) []byte {
	if d.Height > 0 {
		y = dst.Height - 1 - y
	}
	return raster.Row(dst, y)
}

func (d *decoder) decodeRows(dst formats.Image) error {
	in, used := raster.From(d.file, int64(d.PixelsAt)), (dst.Width*int(d.Depth)+7)/8
	pixels := make([]byte, stored.Pad(used, 4)+2)
	var anyAlpha uint8
	for y := range dst.Height {
		if _, err := io.ReadFull(in, pixels[:used]); err != nil {
			return err
		}
		_, _ = in.Discard(-used & 3) // the last row may lack its padding
		out := d.row(dst, y)
		for x := range dst.Width {
			t := d.pixel(pixels, x)
			*(*formats.RGBA8)(out[4*x:]), anyAlpha = t, anyAlpha|t[formats.Alpha]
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
		t[c] = raster.Widen(v&mask>>bits.TrailingZeros32(mask), bits.OnesCount32(mask))
	}
	return t
}

// decodeRuns reads pairs of a count and an index. A count of 0 starts a command.
func (d *decoder) decodeRuns(dst formats.Image) error {
	const endOfRow, endOfPicture, jump = 0, 1, 2
	in, depth := raster.From(d.file, int64(d.PixelsAt)), int(d.Depth)
	raster.Byte.Opaque(dst.Data, dst.Format)
	var pair [2]byte
	var literal [256]byte
	for x, y := 0, 0; y < dst.Height; {
		_, err := io.ReadFull(in, pair[:])
		count, indices := int(pair[0]), pair[1:]
		switch {
		case err != nil || count > 0:
		case pair[1] == endOfPicture:
			return nil
		case pair[1] == endOfRow:
			x, y = 0, y+1
		case pair[1] == jump:
			_, err = io.ReadFull(in, pair[:])
			x, y = x+int(pair[0]), y+int(pair[1])
		default:
			count = int(pair[1])
			indices = literal[:stored.Pad(count*depth, 16)/8]
			_, err = io.ReadFull(in, indices)
		}
		if err != nil {
			return err
		}
		for i := range min(count, dst.Width-x) {
			copy(d.row(dst, y)[4*(x+i):], d.palette[raster.Bits(indices, i%(8*len(indices)/depth), depth)][:])
		}
		x += count
	}
	return nil
}
