package tiff

import (
	"bytes"
	"image/color"
	"image/jpeg"
	"io"
	"math/bits"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"

	"github.com/texelier/texelier/texture/file/internal/raster"
)

type method int

const (
	methodNone       method = 1
	methodFax3       method = 3
	methodFax4       method = 4
	methodLZW        method = 5
	methodJPEG       method = 7
	methodDeflate    method = 8
	methodPackBits   method = 32773
	methodOldDeflate method = 32946
	methodZstd       method = 50000
)

// ratios has the methods that can be read, and how far each can shrink a picture.
var ratios = map[method]int64{
	methodNone:       1,
	methodFax3:       1 << 15,
	methodFax4:       1 << 15,
	methodLZW:        4096,
	methodJPEG:       2048,
	methodZstd:       1 << 16,
	methodDeflate:    raster.DeflateRatio,
	methodOldDeflate: raster.DeflateRatio,
	methodPackBits:   raster.PackBitsRatio,
}

// inflate fills dst with the first rows of a chunk.
func (d *decoder) inflate(dst, packed []byte) error {
	if d.lowBitFirst {
		for i, b := range packed {
			packed[i] = bits.Reverse8(b)
		}
	}
	var r io.Reader = bytes.NewReader(packed)
	switch d.method {
	case methodPackBits:
		return raster.UnpackBits(dst, packed)
	case methodJPEG:
		return d.inflateJPEG(dst, packed)
	case methodLZW:
		r = lzw.NewReader(r, lzw.MSB, 8)
	case methodDeflate, methodOldDeflate:
		z, err := zlib.NewReader(r)
		if err != nil {
			return err
		}
		r = z
	case methodFax3, methodFax4:
		group := ccitt.Group4
		if d.method == methodFax3 {
			group = ccitt.Group3
		}
		r = ccitt.NewReader(r, ccitt.MSB, group, d.chunkWidth, len(dst)/d.pitch(), &ccitt.Options{Invert: true})
	case methodZstd:
		const largestWindow = 128 << 20
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
		if err != nil {
			return err
		}
		defer z.Close()
		r = z
	case methodNone:
	}
	_, err := io.ReadFull(r, dst)
	return err
}

func (d *decoder) inflateJPEG(dst, packed []byte) error {
	const marker = 2 // the tables end, and the chunk starts, with one
	if len(d.jpegTables) > marker && len(packed) > marker {
		packed = slices.Concat(d.jpegTables[:len(d.jpegTables)-marker], packed[marker:])
	}
	each := d.samples / d.planes
	rows := len(dst) / d.pitch()
	if d.bits != 8 || each != 1 && each != 3 {
		return raster.Unsupported("JPEG compression of %d samples of %d bits", each, d.bits)
	}
	config, err := jpeg.DecodeConfig(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	const macroblock = 16 // to which a writer may pad the height
	if config.Width != d.chunkWidth || config.Height < rows || config.Height > d.chunkHeight+macroblock {
		return raster.Damaged("a %dx%d JPEG for %dx%d pixels", config.Width, config.Height, d.chunkWidth, rows)
	}
	im, err := jpeg.Decode(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	for i := range d.chunkWidth * rows {
		c, _ := color.RGBAModel.Convert(im.At(i%d.chunkWidth, i/d.chunkWidth)).(color.RGBA)
		copy(dst[i*each:][:each], []byte{c.R, c.G, c.B})
	}
	return nil
}
