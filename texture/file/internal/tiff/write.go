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
)

// Formats returns what Write takes, smallest first.
func Formats() []formats.Format {
	return []formats.Format{
		formats.L8, formats.R8G8B8Unorm, formats.R8G8B8A8Unorm, formats.L16, formats.R16G16B16Unorm, formats.R16G16B16A16Unorm,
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
	tags, at := describe(im), int64(headerSize)
	tags[tagStripRows] = []uint32{uint32(rows)}
	for _, strip := range strips {
		tags[tagStripOffsets], tags[tagStripBytes] = append(tags[tagStripOffsets], uint32(at)), append(tags[tagStripBytes], uint32(len(strip)))
		at += int64(len(strip))
	}
	padding := make([]byte, at&1)
	listed := directoryBytes(tags, uint32(at+at&1))
	if at+int64(len(listed)) >= math.MaxUint32 {
		return raster.Unsupported("TIFF cannot hold %d bytes", at)
	}
	for _, part := range slices.Concat([][]byte{binary.LittleEndian.AppendUint32([]byte("II*\x00"), uint32(at+at&1))}, strips, [][]byte{padding, listed}) {
		if err == nil {
			_, err = w.Write(part)
		}
	}
	return err
}

func describe(im formats.Image) map[tag][]uint32 {
	fields := im.Format.Fields()
	perSample := func(v int) []uint32 { return slices.Repeat([]uint32{uint32(v)}, len(fields)) }
	tags := map[tag][]uint32{
		tagWidth: {uint32(im.Width)}, tagHeight: {uint32(im.Height)}, tagBits: perSample(fields[0].Bits), tagSamples: {uint32(len(fields))},
		tagCompression: {uint32(methodDeflate)}, tagPhotometric: {rgb}, tagPlanar: {1},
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

func deflate(im formats.Image, top, bottom int) ([]byte, error) {
	var out bytes.Buffer
	z, texel, bits := zlib.NewWriter(&out), im.Format.Block().Bytes, im.Format.Fields()[0].Bits
	var row []byte
	for y := top; y < bottom; y++ {
		from := raster.Row(im, y)
		row = append(row[:0], from...)
		for i := texel; i < len(row) && bits == 8; i++ {
			row[i] -= from[i-texel]
		}
		for i := texel; i < len(row) && bits == 16; i += 2 {
			binary.LittleEndian.PutUint16(row[i:], binary.LittleEndian.Uint16(from[i:])-binary.LittleEndian.Uint16(from[i-texel:]))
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
	entries, rest := le.AppendUint16(nil, uint16(len(tags))), []byte{0, 0, 0, 0} // no next image
	for _, t := range slices.Sorted(maps.Keys(tags)) {
		kind, values := uint64(typeLong), []byte(nil)
		if slices.Max(tags[t]) <= math.MaxUint16 {
			kind = typeShort
		}
		for _, v := range tags[t] {
			values = le.AppendUint32(values, v)[:len(values)+int(typeSizes[kind])]
		}
		if len(values) > 4 {
			values, rest = le.AppendUint32(nil, at+uint32(2+12*len(tags)+len(rest))), append(rest, values...)
		}
		entries = le.AppendUint32(le.AppendUint16(le.AppendUint16(entries, uint16(t)), uint16(kind)), uint32(len(tags[t])))
		entries = append(entries, append(values, 0, 0)[:4]...)
	}
	return append(entries, rest...)
}
