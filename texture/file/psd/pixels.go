package psd

import (
	"encoding/binary"
	"image"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// rows returns a function that reads the next row: all of the first channel, then all of the next.
func (d *decoder) rows() (func(row []byte) error, error) {
	const raw, packBits = 0, 1
	var method uint16
	if err := stored.ReadStruct(d.file, d.pixelsAt, binary.BigEndian, &method); err != nil {
		return nil, err
	}
	if method == raw {
		in := raster.From(d.file, d.pixelsAt+2)
		return func(row []byte) error { _, err := io.ReadFull(in, row); return err }, nil
	}
	if method != packBits {
		return nil, raster.Unsupported("compression %d of the merged image", method)
	}
	width := 2 * int(d.Version)
	lengths, err := raster.Section(d.file, nil, d.pixelsAt+2, int64(d.Channels)*int64(d.Height)*int64(width))
	at := d.pixelsAt + 2 + int64(len(lengths))
	var packed []byte
	return func(row []byte) (err error) {
		var length int64
		for _, b := range lengths[:width] {
			length = length<<8 | int64(b)
		}
		if packed, err = raster.Section(d.file, packed, at, length); err != nil {
			return err
		}
		lengths, at = lengths[width:], at+length
		return raster.UnpackBits(row, packed)
	}, err
}

func (d *decoder) decode(dst formats.Image) error {
	next, err := d.rows()
	row := make([]byte, (dst.Width*int(d.Depth)+7)/8)
	for c := 0; err == nil && (c < d.colours || c == d.colours && d.alpha); c++ {
		for y := 0; y < dst.Height && err == nil; y++ {
			if err = next(row); err == nil {
				stored.SwapWords(row, d.sample.Size())
				err = d.place(dst.Sub(image.Rect(0, y, dst.Width, y+1)), c, row)
			}
		}
	}
	switch {
	case err != nil:
		return err
	case !d.alpha:
		d.sample.Opaque(dst.Data, dst.Format)
	case d.transparent:
		return removeMatte(dst)
	}
	return nil
}

// place puts a row of one channel into a one-row image.
func (d *decoder) place(line formats.Image, c int, row []byte) error {
	out, channel := raster.Row(line, 0), formats.Channel(c)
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
		for x, i := range row {
			copy(out[4*x:], []byte{d.palette[i], d.palette[256+int(i)], d.palette[512+int(i)]})
		}
		return nil
	}
	raster.Spread(out, line.Format, channel, d.colours == 1, row, d.sample.Size())
	if d.Mode == modeCMYK && c == 3 { // inks are stored as the light that they leave
		return eachRow(line, true, func(t *formats.RGBA) { t[0], t[1], t[2] = t[0]*t[3], t[1]*t[3], t[2]*t[3] })
	}
	return nil
}

func eachRow(im formats.Image, store bool, visit func(*formats.RGBA)) error {
	texels := make([]formats.RGBA, im.Width)
	for y := range im.Height {
		r := image.Rect(0, y, im.Width, y+1)
		err := im.Decode(texels, r)
		for x := range texels {
			visit(&texels[x])
		}
		if err == nil && store {
			err = im.Encode(texels, r, formats.Options{})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// removeMatte undoes the white that Photoshop puts behind transparent layers.
// A picture with any pixel too dark for that has none, and is left alone.
func removeMatte(im formats.Image) error {
	matted := true
	err := eachRow(im, false, func(t *formats.RGBA) { matted = matted && slices.Min(t[:3]) >= 1-t[3]-1.5/255 })
	if err != nil || !matted {
		return err
	}
	return eachRow(im, true, func(t *formats.RGBA) {
		for c := 0; c < 3 && t[3] > 0 && t[3] < 1; c++ {
			t[c] = (t[c] - 1 + t[3]) / t[3]
		}
	})
}
