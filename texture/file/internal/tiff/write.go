package tiff

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Formats returns what Write takes, smallest first.
func Formats() []formats.Format {
	return []formats.Format{
		formats.L8, formats.R8G8B8Unorm, formats.R8G8B8A8Unorm,
		formats.L16, formats.R16G16B16Unorm, formats.R16G16B16A16Unorm,
		formats.R32Float, formats.R32G32B32Float, formats.R32G32B32A32Float,
	}
}

// Write stores a picture in deflated strips, with straight alpha.
func Write(w io.Writer, im formats.Image) error {
	if err := raster.CheckWritable("TIFF", im, Formats()); err != nil {
		return err
	}
	const stripBytes, headerSize = 256 << 10, 8
	rows := max(stripBytes/len(raster.Row(im, 0)), 1)
	strips := make([][]byte, (im.Height+rows-1)/rows)
	err := parallel.For(context.Background(), len(strips), func(i int) (err error) {
		strips[i], err = deflate(im, i*rows, min((i+1)*rows, im.Height))
		return err
	})
	if err != nil {
		return err
	}
	tags := describe(im)
	tags[tagStripRows] = []uint32{uint32(rows)}
	at := int64(headerSize)
	for _, strip := range strips {
		tags[tagStripOffsets] = append(tags[tagStripOffsets], uint32(at))
		tags[tagStripBytes] = append(tags[tagStripBytes], uint32(len(strip)))
		at += int64(len(strip))
	}
	directoryAt := stored.Pad(at, 2)
	directory := directoryBytes(tags, uint32(directoryAt))
	if at+int64(len(directory)) >= math.MaxUint32 {
		return raster.Unsupported("TIFF cannot hold %d bytes", at)
	}
	header := binary.LittleEndian.AppendUint32([]byte("II*\x00"), uint32(directoryAt))
	padding := make([]byte, directoryAt-at)
	return stored.WriteAll(w, slices.Concat([][]byte{header}, strips, [][]byte{padding, directory})...)
}

// describe returns the tags that do not depend on the strips.
func describe(im formats.Image) map[tag][]uint32 {
	fields := im.Format.Fields()
	perSample := func(v int) []uint32 { return slices.Repeat([]uint32{uint32(v)}, len(fields)) }
	tags := map[tag][]uint32{
		tagWidth:       {uint32(im.Width)},
		tagHeight:      {uint32(im.Height)},
		tagBits:        perSample(fields[0].Bits),
		tagSamples:     {uint32(len(fields))},
		tagCompression: {uint32(methodDeflate)},
		tagPhotometric: {rgb},
		tagPlanar:      {interleaved},
	}
	if len(fields) == 1 {
		tags[tagPhotometric][0] = blackIsZero
	}
	if im.Format.Has(formats.Alpha) {
		tags[tagExtraSamples] = []uint32{straight}
	}
	if im.Format.Number() == formats.Float {
		tags[tagSampleFormat] = perSample(floating)
	} else {
		tags[tagPredictor] = []uint32{differences}
	}
	return tags
}

// deflate returns a strip. Whole numbers are stored as differences from the left.
func deflate(im formats.Image, top, bottom int) ([]byte, error) {
	var out bytes.Buffer
	z := zlib.NewWriter(&out)
	le := binary.LittleEndian
	texel := im.Format.Block().Bytes
	bits := im.Format.Fields()[0].Bits
	var row []byte
	for y := top; y < bottom; y++ {
		from := raster.Row(im, y)
		row = append(row[:0], from...)
		switch bits {
		case 8:
			for i := texel; i < len(row); i++ {
				row[i] -= from[i-texel]
			}
		case 16:
			for i := texel; i < len(row); i += 2 {
				le.PutUint16(row[i:], le.Uint16(from[i:])-le.Uint16(from[i-texel:]))
			}
		}
		if _, err := z.Write(row); err != nil {
			return nil, errors.Join(err, z.Close())
		}
	}
	err := z.Close()
	return out.Bytes(), err
}

// directoryBytes lists the tags in order, followed by the values that do not fit their entries.
func directoryBytes(tags map[tag][]uint32, at uint32) []byte {
	le := binary.LittleEndian
	const countSize, entrySize, word = 2, 12, 4
	entries := le.AppendUint16(nil, uint16(len(tags)))
	rest := le.AppendUint32(nil, 0) // no next image
	restAt := at + uint32(countSize+entrySize*len(tags))
	for _, t := range slices.Sorted(maps.Keys(tags)) {
		kind, values := valueBytes(tags[t])
		var field [word]byte
		if len(values) <= word {
			copy(field[:], values)
		} else {
			le.PutUint32(field[:], restAt+uint32(len(rest)))
			rest = append(rest, values...)
		}
		entries = le.AppendUint16(entries, uint16(t))
		entries = le.AppendUint16(entries, kind)
		entries = le.AppendUint32(entries, uint32(len(tags[t])))
		entries = append(entries, field[:]...)
	}
	return append(entries, rest...)
}

// valueBytes stores numbers in the narrower type that holds them all.
func valueBytes(values []uint32) (kind uint16, data []byte) {
	if slices.Max(values) > math.MaxUint16 {
		for _, v := range values {
			data = binary.LittleEndian.AppendUint32(data, v)
		}
		return typeLong, data
	}
	for _, v := range values {
		data = binary.LittleEndian.AppendUint16(data, uint16(v))
	}
	return typeShort, data
}
