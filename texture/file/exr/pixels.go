package exr

import (
	"context"
	"encoding/binary"
	"image"
	"math"
	"slices"

	"github.com/x448/float16"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

// size returns the bytes of a rectangle when it is not compressed.
func (h *header) size(r image.Rectangle) (total int64) {
	for _, c := range h.channels {
		across, down := c.size(r)
		total += int64(across) * int64(down) * int64(c.Type.size())
	}
	return total
}

func (d *decoder) decode(dst formats.Image) error {
	if m := methods[d.method]; m.inflate == nil && d.method != methodNone {
		return raster.Unsupported("%s compression; save it with ZIP or PIZ", m.name)
	}
	step := image.Pt(dst.Width, methods[d.method].rows)
	if d.tile != (image.Point{}) {
		step = image.Pt(min(d.tile.X, dst.Width), min(d.tile.Y, dst.Height))
	}
	across := (dst.Width + step.X - 1) / step.X
	down := (dst.Height + step.Y - 1) / step.Y
	table, err := raster.Section(d.file, nil, d.tableAt, offsetSize*int64(across)*int64(down))
	if err != nil {
		return err
	}
	for entry := range slices.Chunk(table, offsetSize) {
		if at := binary.LittleEndian.Uint64(entry); at == 0 || at >= uint64(d.file.Size()) {
			return raster.Damaged("a block starts at byte %d of %d", at, d.file.Size())
		}
	}
	return parallel.For(context.Background(), across*down, func(i int) error {
		corner := image.Pt(i%across*step.X, i/across*step.Y)
		inPicture := image.Rectangle{Max: step}.Add(corner).Intersect(dst.Bounds())
		inFile := inPicture.Add(d.data.Min)
		data, err := d.readBlock(int64(binary.LittleEndian.Uint64(table[offsetSize*i:])), inFile)
		if err == nil {
			d.place(dst.Sub(inPicture), inFile, data)
		}
		return err
	})
}

// readPacked returns a block's data as it is stored. It skips the coordinates, which the table has settled.
func (d *decoder) readPacked(at int64) ([]byte, error) {
	const word = 4
	if d.flags&flagMultiPart != 0 {
		at += word // the number of the part
	}
	if d.tile != (image.Point{}) {
		at += 4 * word // x and y of the tile, and of its level
	} else {
		at += word // y
	}
	length, err := raster.Section(d.file, nil, at, word)
	if err != nil {
		return nil, err
	}
	return raster.Section(d.file, nil, at+word, int64(binary.LittleEndian.Uint32(length)))
}

// readBlock returns a block's rows, each with one channel after another.
func (d *decoder) readBlock(at int64, r image.Rectangle) ([]byte, error) {
	packed, err := d.readPacked(at)
	if err != nil {
		return nil, err
	}
	size := d.size(r)
	m := methods[d.method]
	switch {
	case int64(len(packed)) >= size: // a block that would not shrink is stored as it is
		return packed, nil
	case size > m.ratio*int64(len(packed)):
		return nil, raster.Damaged("a block of %d bytes, where %d are needed", len(packed), size)
	}
	if err := texture.CheckMemory(size); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	return data, m.inflate(block{d.channels, r, data}, packed)
}

// place copies the channels that are shown from a block into its part of the picture.
func (d *decoder) place(part formats.Image, r image.Rectangle, data []byte) {
	var wide []byte
	if !d.alpha {
		for y := range part.Height {
			d.sample.Opaque(raster.Row(part, y), part.Format)
		}
	}
	for run := range (block{d.channels, r, data}).runs {
		c, shown := d.targets[run.channel]
		if !shown {
			continue
		}
		if kind := d.channels[run.channel].Type; d.sample == raster.Single && kind != typeFloat {
			wide = appendFloats(wide[:0], run.data, kind)
			run.data = wide
		}
		raster.Spread(raster.Row(part, run.y-r.Min.Y), part.Format, c, d.grey, run.data, d.sample.Size())
	}
}

// appendFloats widens halves or whole numbers to full floats.
func appendFloats(dst, src []byte, kind pixelType) []byte {
	for sample := range slices.Chunk(src, kind.size()) {
		v := float16.Frombits(binary.LittleEndian.Uint16(sample)).Float32()
		if kind == typeUint {
			v = float32(binary.LittleEndian.Uint32(sample))
		}
		dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(v))
	}
	return dst
}
