package raster

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// Orientation is what makes stored pixels upright: rows may become columns, and the result may then be mirrored.
// The zero value does nothing.
type Orientation struct {
	Transpose bool
	Flip      texture.Flip
}

// orientations is by the number that TIFF and EXIF give each.
var orientations = map[int]Orientation{
	2: {Flip: texture.FlipX},
	3: {Flip: texture.FlipX | texture.FlipY},
	4: {Flip: texture.FlipY},
	5: {Transpose: true},
	6: {Transpose: true, Flip: texture.FlipX},
	7: {Transpose: true, Flip: texture.FlipX | texture.FlipY},
	8: {Transpose: true, Flip: texture.FlipY},
}

// OrientationOf returns the one with a number in TIFF and EXIF. Any other number is upright.
func OrientationOf(number int) Orientation { return orientations[number] }

// TurnedLeft returns the orientation followed by a quarter turn anticlockwise.
func (o Orientation) TurnedLeft() Orientation {
	turned := Orientation{Transpose: !o.Transpose, Flip: texture.FlipY}
	if o.Flip&texture.FlipX != 0 {
		turned.Flip ^= texture.FlipY
	}
	if o.Flip&texture.FlipY != 0 {
		turned.Flip ^= texture.FlipX
	}
	return turned
}

// Size returns what a stored size becomes.
func (o Orientation) Size(stored image.Point) image.Point {
	if o.Transpose {
		return image.Pt(stored.Y, stored.X)
	}
	return stored
}

// upright may change the image's own bytes.
func (o Orientation) upright(im formats.Image) (_ formats.Image, err error) {
	if o.Transpose {
		im, err = transposed(im)
	}
	if err != nil || o.Flip == 0 {
		return im, err
	}
	return im, im.Mirror(o.Flip&texture.FlipX != 0, o.Flip&texture.FlipY != 0)
}

func transposed(im formats.Image) (formats.Image, error) {
	if err := texture.CheckMemory(2 * int64(len(im.Data))); err != nil {
		return im, err
	}
	const bandRows = 32 // few enough to stay in the cache while they are filled
	to := formats.NewImage(im.Format, im.Height, im.Width)
	texel := im.Format.Block().Bytes
	return to, parallel.For(context.Background(), (to.Height+bandRows-1)/bandRows, func(band int) error {
		top, bottom := band*bandRows, min((band+1)*bandRows, to.Height)
		for x := range to.Width {
			from := Row(im, x)
			for y := top; y < bottom; y++ {
				copy(to.Data[y*to.Pitch+x*texel:][:texel], from[y*texel:])
			}
		}
		return nil
	})
}

// EXIFPrefix comes before the EXIF block of a JPEG, and by mistake before some of other files.
const EXIFPrefix = "Exif\x00\x00"

// EXIFOrientation returns what an EXIF block asks for. A damaged block asks for nothing.
func EXIFOrientation(exif []byte) Orientation {
	value, order := orientationField(exif)
	if value == nil {
		return Orientation{}
	}
	return OrientationOf(int(order.Uint16(value)))
}

// UprightEXIF returns a copy of an EXIF block that asks for no turn.
func UprightEXIF(exif []byte) []byte {
	exif = slices.Clone(exif)
	if value, order := orientationField(exif); value != nil {
		order.PutUint16(value, 1)
	}
	return exif
}

// orientationField returns the two bytes of an EXIF block that hold its orientation, or nil.
func orientationField(exif []byte) ([]byte, binary.ByteOrder) {
	const headerSize, entrySize, valueAt = 8, 12, 8
	const tagOrientation, typeLong = 274, 4
	exif = bytes.TrimPrefix(exif, []byte(EXIFPrefix))
	if len(exif) < headerSize {
		return nil, nil
	}
	var order binary.ByteOrder = binary.LittleEndian
	if exif[0] == 'M' {
		order = binary.BigEndian
	}
	at := int64(order.Uint32(exif[4:]))
	if at+2 > int64(len(exif)) {
		return nil, nil
	}
	entries := exif[at+2:]
	for i := range min(int(order.Uint16(exif[at:])), len(entries)/entrySize) {
		entry := entries[i*entrySize:][:entrySize]
		switch {
		case order.Uint16(entry) != tagOrientation:
		case order.Uint16(entry[2:]) == typeLong && order == binary.BigEndian:
			return entry[valueAt+2:], order
		default:
			return entry[valueAt:][:2], order
		}
	}
	return nil, nil
}
