// Package bmp reads Windows and OS/2 bitmaps. The info header has grown over the years, and each version starts as the
// one before, so it is read as far as the file has it. Rows come bottom first unless the height is negative.
package bmp

import (
	"bytes"
	"encoding/binary"
	"io"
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
	masksSize   = 16
	sizeField   = 4 // with which the info header starts
	fieldsAt    = infoAt + sizeField
)

var pictures = raster.Type{Name: "BMP", Parse: parse}

// Match reports whether a file's first bytes are those of a bitmap.
func Match(head []byte) bool {
	if !bytes.HasPrefix(head, []byte("BM")) || len(head) < fieldsAt {
		return false
	}
	const longestInfo = 255 // two letters alone are too weak a signature
	return binary.LittleEndian.Uint32(head[infoAt:]) <= longestInfo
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
	p := raster.Picture{
		Width:  int(d.Width),
		Height: max(int(d.Height), -int(d.Height)),
		Format: formats.R8G8B8A8Unorm,
		Decode: d.decodeRows,
	}
	p.NoAlpha = d.Depth < 32 && d.Masks[formats.Alpha] == 0 || d.Depth == 24
	texels := int64(p.Width) * int64(p.Height)
	switch {
	case d.Compression == runsOf8 && d.Depth == 8, d.Compression == runsOf4 && d.Depth == 4:
		const freely, mostPerByte = 4 << 20, 128 // runs may skip pixels, so a small picture has no least size
		p.Decode = d.decodeRuns
		p.MinFileSize = (texels - freely) / mostPerByte
	case d.Compression == plain && slices.Contains([]uint16{1, 2, 4, 8, 16, 24, 32}, d.Depth),
		(d.Compression == fields || d.Compression == alphaField) && (d.Depth == 16 || d.Depth == 32):
		p.MinFileSize = int64(d.PixelsAt) + texels*int64(d.Depth)/8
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
		var short struct{ Width, Height, Planes, Depth uint16 }
		err := stored.ReadStruct(d.file, fieldsAt, binary.LittleEndian, &short)
		d.infoHeader = infoHeader{Width: int32(short.Width), Height: int32(short.Height), Depth: short.Depth}
		return err
	}
	// Masks follow a header that has no room for them, so both are read as one.
	data := make([]byte, binary.Size(d.infoHeader))
	given := min(int64(len(data)), min(int64(d.PixelsAt), d.file.Size())-fieldsAt)
	if d.InfoSize < infoSize {
		given = min(given, int64(d.InfoSize)-sizeField)
	}
	if given < os2InfoSize {
		return raster.Damaged("the header has %d bytes and the pixels start at %d of %d",
			d.InfoSize, d.PixelsAt, d.file.Size())
	}
	if err := stored.ReadFull(d.file, data[:given], fieldsAt); err != nil {
		return err
	}
	_, err := binary.Decode(data, binary.LittleEndian, &d.infoHeader)
	switch {
	case d.Compression == fields && d.InfoSize < infoSize+masksSize:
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
	at := infoAt + int64(d.InfoSize)
	entry := int64(4)
	if d.InfoSize == os2InfoSize {
		entry = 3
	}
	count := min(1<<d.Depth, max(int64(d.PixelsAt)-at, 0)/entry)
	data, err := raster.Section(d.file, nil, at, count*entry)
	for i := range d.palette {
		d.palette[i][formats.Alpha] = 255
		if len(data) > 0 {
			d.palette[i] = formats.RGBA8{data[2], data[1], data[0], 255}
			data = data[entry:]
		}
	}
	return err
}
