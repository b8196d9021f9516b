package tiff

import (
	"encoding/binary"
	"io"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

type tag uint16

const (
	tagWidth        tag = 256
	tagHeight       tag = 257
	tagBits         tag = 258
	tagCompression  tag = 259
	tagPhotometric  tag = 262
	tagFillOrder    tag = 266
	tagStripOffsets tag = 273
	tagOrientation  tag = 274
	tagSamples      tag = 277
	tagStripRows    tag = 278
	tagStripBytes   tag = 279
	tagPlanar       tag = 284
	tagFax3Options  tag = 292
	tagPredictor    tag = 317
	tagColourMap    tag = 320
	tagTileWidth    tag = 322
	tagTileHeight   tag = 323
	tagTileOffsets  tag = 324
	tagTileBytes    tag = 325
	tagExtraSamples tag = 338
	tagSampleFormat tag = 339
	tagJPEGTables   tag = 347
)

// Values of tags.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	paletted    = 3
	cmyk        = 5
	yCbCr       = 6

	unsigned = 1
	signed   = 2
	floating = 3

	premultiplied = 1
	straight      = 2

	differences      = 2
	floatDifferences = 3
)

// The field types that hold whole numbers, and their sizes.
const (
	typeShort = 3
	typeLong  = 4
)

var typeSizes = map[uint64]int64{1: 1, typeShort: 2, typeLong: 4, 7: 1, 16: 8}

// field is where a tag's numbers are.
type field struct{ at, count, size int64 }

// directory is the tags of a file's first image, in any order. It keeps the first error.
type directory struct {
	file      *io.SectionReader
	bigEndian bool
	fields    map[tag]field // those that hold whole numbers
	tags      []tag
	more      bool // images follow
	err       error
}

func (d *directory) number(b []byte) (v uint64) {
	if d.bigEndian {
		return binary.BigEndian.Uint64(append(make([]byte, 8-len(b), 8), b...))
	}
	for i, digit := range b {
		v |= uint64(digit) << (8 * i)
	}
	return v
}

func (d *directory) bytes(at, length int64) []byte {
	data, err := raster.Section(d.file, nil, at, length)
	if d.err == nil {
		d.err = err
	}
	return data
}

func readDirectory(r *io.SectionReader) *directory {
	d := &directory{file: r, fields: map[tag]field{}}
	head := d.bytes(0, 8)
	if d.err != nil {
		return d
	}
	d.bigEndian = head[0] == 'M'
	word, counter := int64(4), int64(2)
	const bigTIFF = 43
	if d.number(head[2:4]) == bigTIFF {
		word, counter = 8, 8
	}
	at := int64(d.number(d.bytes(word, word)))
	size, count := 4+2*word, int64(min(d.number(d.bytes(at, counter)), 1<<16))
	at += counter
	for entries := d.bytes(at, count*size); len(entries) > 0; entries, at = entries[size:], at+size {
		f := field{at: at + 4 + word, count: int64(min(d.number(entries[4:4+word]), 1<<40)), size: typeSizes[d.number(entries[2:4])]}
		if f.count*f.size > word {
			f.at = int64(d.number(entries[4+word : size]))
		}
		d.tags = append(d.tags, tag(d.number(entries[:2])))
		if f.count*f.size > 0 {
			d.fields[tag(d.number(entries[:2]))] = f
		}
	}
	if next, err := raster.Section(r, nil, at, word); err == nil {
		d.more = d.number(next) != 0
	}
	return d
}

// list returns up to most of a tag's numbers.
func (d *directory) list(t tag, most int) (values []int64) {
	f, ok := d.fields[t]
	if !ok {
		return nil
	}
	for data := d.bytes(f.at, min(f.count, int64(most))*f.size); len(data) > 0; data = data[f.size:] {
		values = append(values, int64(d.number(data[:f.size])))
	}
	return values
}

func (d *directory) value(t tag, absent int) int {
	if values := d.list(t, 1); len(values) > 0 {
		return int(min(uint64(values[0]), 1<<31-1))
	}
	return absent
}
