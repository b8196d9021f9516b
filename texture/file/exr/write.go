package exr

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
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
		formats.R16Float, formats.R16G16B16Float, formats.R16G16B16A16Float,
		formats.R32Float, formats.R32G32B32Float, formats.R32G32B32A32Float,
	}
}

// Write stores a picture as scanlines with ZIP compression. A lone channel is written as Y.
// Values pass as they are, and other programs take colour to be multiplied by alpha.
func Write(w io.Writer, im formats.Image) error {
	if err := raster.CheckWritable("EXR", im, Formats()); err != nil {
		return err
	}
	fields := im.Format.Fields()
	slices.Reverse(fields) // channels are stored by name: A, B, G, R
	rows := methods[methodZIP].rows
	blocks := make([][]byte, (im.Height+rows-1)/rows)
	err := parallel.For(context.Background(), len(blocks), func(i int) (err error) {
		blocks[i], err = deflate(im, fields, i*rows, min((i+1)*rows, im.Height))
		return err
	})
	if err != nil {
		return err
	}
	head := headerBytes(im, fields)
	at := len(head) + offsetSize*len(blocks)
	for _, b := range blocks {
		head = binary.LittleEndian.AppendUint64(head, uint64(at))
		at += len(b)
	}
	return stored.WriteAll(w, slices.Insert(blocks, 0, head)...)
}

// words returns numbers as 32 bits each.
func words(values ...int) (b []byte) {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint32(b, uint32(v))
	}
	return b
}

func headerBytes(im formats.Image, fields []formats.Field) []byte {
	var channels []byte
	for _, f := range fields {
		name := "RGBA"[f.Channel]
		if len(fields) == 1 {
			name = 'Y'
		}
		record := channelRecord{Type: typeFloat, StepX: 1, StepY: 1}
		if f.Bits == 16 {
			record.Type = typeHalf
		}
		channels = append(channels, name, 0)
		channels, _ = binary.Append(channels, binary.LittleEndian, record) // it has a fixed size
	}
	const version = 2
	head := append([]byte(magic), words(version)...)
	window := words(0, 0, im.Width-1, im.Height-1)
	one := words(int(math.Float32bits(1)))
	for _, a := range []struct {
		name, kind string
		value      []byte
	}{
		{"channels", "chlist", append(channels, 0)},
		{"compression", "compression", []byte{byte(methodZIP)}},
		{"dataWindow", "box2i", window},
		{"displayWindow", "box2i", window},
		{"lineOrder", "lineOrder", []byte{0}},
		{"pixelAspectRatio", "float", one},
		{"screenWindowCenter", "v2f", words(0, 0)},
		{"screenWindowWidth", "float", one},
	} {
		head = slices.Concat(head, []byte(a.name+"\x00"+a.kind+"\x00"), words(len(a.value)), a.value)
	}
	return append(head, 0)
}

// deflate returns a block of rows with its coordinate and length.
func deflate(im formats.Image, fields []formats.Field, top, bottom int) ([]byte, error) {
	var plain []byte
	for y := top; y < bottom; y++ {
		for _, f := range fields {
			for texel := range slices.Chunk(raster.Row(im, y), im.Format.Block().Bytes) {
				plain = append(plain, texel[f.Shift/8:][:f.Bits/8]...)
			}
		}
	}
	differences := make([]byte, 0, len(plain))
	last := byte(noDifference)
	for odd := range 2 {
		for i := odd; i < len(plain); i += 2 {
			differences = append(differences, plain[i]-last+noDifference)
			last = plain[i]
		}
	}
	var out bytes.Buffer
	z := zlib.NewWriter(&out)
	_, err := z.Write(differences)
	err = errors.Join(err, z.Close())
	if out.Len() < len(plain) {
		plain = out.Bytes()
	}
	return append(words(top, len(plain)), plain...), err
}
