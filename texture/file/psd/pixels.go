package psd

import (
	"encoding/binary"
	"image"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// rowReader reads the next row: all of the first channel, then all of the next.
type rowReader func(row []byte) error

func (d *decoder) rows() (rowReader, error) {
	const raw, packBits, methodSize = 0, 1, 2
	var method uint16
	if err := stored.ReadStruct(d.file, d.pixelsAt, binary.BigEndian, &method); err != nil {
		return nil, err
	}
	switch method {
	case raw:
		in := raster.From(d.file, d.pixelsAt+methodSize)
		return func(row []byte) error {
			_, err := io.ReadFull(in, row)
			return err
		}, nil
	case packBits:
		return d.packedRows(d.pixelsAt + methodSize)
	}
	return nil, raster.Unsupported("compression %d of the merged image", method)
}

// packedRows reads rows of runs, which follow a table of their lengths.
func (d *decoder) packedRows(at int64) (rowReader, error) {
	lengthSize := 2 * int64(d.Version)
	lengths, err := raster.Section(d.file, nil, at, int64(d.Channels)*int64(d.Height)*lengthSize)
	if err != nil {
		return nil, err
	}
	at += int64(len(lengths))
	var packed []byte
	return func(row []byte) (err error) {
		length := int64(bigEndian(lengths[:lengthSize]))
		packed, err = raster.Section(d.file, packed, at, length)
		if err != nil {
			return err
		}
		lengths = lengths[lengthSize:]
		at += length
		return raster.UnpackBits(row, packed)
	}, nil
}

func (d *decoder) decode(dst formats.Image) error {
	next, err := d.rows()
	if err != nil {
		return err
	}
	channels := d.colours
	if d.alpha {
		channels++
	}
	row := make([]byte, (dst.Width*int(d.Depth)+7)/8)
	for c := range channels {
		for y := range dst.Height {
			if err := next(row); err != nil {
				return err
			}
			stored.SwapWords(row, d.sample.Size())
			d.place(dst.Sub(image.Rect(0, y, dst.Width, y+1)), c, row)
		}
		if c == d.colours-1 && d.recolour != nil { // before alpha takes the place of the black ink
			if err := raster.Recolour(dst, d.recolour); err != nil {
				return err
			}
		}
	}
	switch {
	case !d.alpha:
		d.sample.Opaque(dst.Data, dst.Format)
	case d.transparent:
		return removeMatte(dst)
	}
	return nil
}

// place puts a row of one channel into a one-row image.
func (d *decoder) place(line formats.Image, c int, row []byte) {
	out := raster.Row(line, 0)
	channel := formats.Channel(c)
	if c == d.colours {
		channel = formats.Alpha
	}
	if d.Depth == 1 {
		bits := row
		row = make([]byte, line.Width)
		for x := range row {
			row[x] = raster.Bits(bits, x, 1) - 1 // set is black
		}
	}
	if d.Mode == modeIndexed {
		reds, greens, blues := d.palette, d.palette[paletteEntries:], d.palette[2*paletteEntries:]
		for x, i := range row {
			copy(out[4*x:], []byte{reds[i], greens[i], blues[i]})
		}
		return
	}
	raster.Spread(out, line.Format, channel, d.colours == 1, row, d.sample.Size())
}

// eachRow decodes the rows in turn.
func eachRow(im formats.Image, visit func(texels []formats.RGBA, row image.Rectangle) error) error {
	texels := make([]formats.RGBA, im.Width)
	for y := range im.Height {
		row := image.Rect(0, y, im.Width, y+1)
		if err := im.Decode(texels, row); err != nil {
			return err
		}
		if err := visit(texels, row); err != nil {
			return err
		}
	}
	return nil
}

func changeTexels(im formats.Image, change func(*formats.RGBA)) error {
	return eachRow(im, func(texels []formats.RGBA, row image.Rectangle) error {
		for x := range texels {
			change(&texels[x])
		}
		return im.Encode(texels, row, formats.Options{})
	})
}

// removeMatte undoes the white that Photoshop puts behind transparent layers.
// A picture with any pixel too dark for that has none, and is left alone.
func removeMatte(im formats.Image) error {
	const rounding = 1.5 / 255
	matted := true
	err := eachRow(im, func(texels []formats.RGBA, _ image.Rectangle) error {
		for _, t := range texels {
			matted = matted && min(t[0], t[1], t[2]) >= 1-t[formats.Alpha]-rounding
		}
		return nil
	})
	if err != nil || !matted {
		return err
	}
	return changeTexels(im, func(t *formats.RGBA) {
		if alpha := t[formats.Alpha]; alpha > 0 && alpha < 1 {
			for c := range 3 {
				t[c] = (t[c] - 1 + alpha) / alpha
			}
		}
	})
}
