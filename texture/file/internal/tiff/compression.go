package tiff

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strings"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"

	"github.com/texelier/texelier/texture/file/internal/jpegplanes"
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

// otherMethods names those that cannot be read.
var otherMethods = map[method]string{
	2: "CCITT RLE", 6: "old-style JPEG", 32771: "CCITT RLE", 32809: "ThunderScan", 32909: "PixarLog", 34661: "JBIG",
	34676: "SGILog", 34677: "SGILog", 34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50001: "WebP", 50002: "JPEG XL",
}

func (d *decoder) checkMethod() error {
	const advice = "; save it with LZW or ZIP"
	if _, known := ratios[d.method]; !known {
		name := cmp.Or(otherMethods[d.method], fmt.Sprint("number ", d.method))
		return raster.Unsupported("the compression %s"+advice, name)
	}
	if options := d.value(tagFax3Options, 0); d.method == methodFax3 && options&^paddedLines != 0 {
		return raster.Unsupported("two-dimensional Group 3 fax" + advice)
	}
	return nil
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
		if d.method == methodFax3 && d.paddedFax {
			return d.inflatePaddedFax(dst, packed)
		}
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

// paddedLines is the option of Group 3 fax with which each row starts on a byte.
const paddedLines = 4

// inflatePaddedFax hands the library one row at a time, since it takes no zeros before the code that ends a line.
func (d *decoder) inflatePaddedFax(dst, packed []byte) error {
	const endOfLine = "\x00\x10" // 11 zeros and a one, padded
	nextRow := func(data []byte) int {
		for i := 1; i < len(data); i++ {
			if data[i] == 1 && data[i-1]&0x0f == 0 {
				return i + 1
			}
		}
		return len(data)
	}
	packed = packed[nextRow(packed):]
	for row := range slices.Chunk(dst, d.pitch()) {
		end := nextRow(packed)
		codes := packed[:end]
		if end < len(packed) {
			codes = codes[:end-1]
		}
		line := io.MultiReader(strings.NewReader(endOfLine), bytes.NewReader(codes))
		r := ccitt.NewReader(line, ccitt.MSB, ccitt.Group3, d.chunkWidth, 1, &ccitt.Options{Align: true, Invert: true})
		if _, err := io.ReadFull(r, row); err != nil {
			return err
		}
		packed = packed[end:]
	}
	return nil
}

func (d *decoder) inflateJPEG(dst, packed []byte) error {
	const marker = 2 // the tables end, and the chunk starts, with one
	if len(d.jpegTables) > marker && len(packed) > marker {
		packed = slices.Concat(d.jpegTables[:len(d.jpegTables)-marker], packed[marker:])
	}
	each := d.samples / d.planes
	rows := len(dst) / d.pitch()
	frame, err := jpegplanes.Decode(bufio.NewReader(bytes.NewReader(packed)), func(f *jpegplanes.Frame) error {
		const macroblock = 16 // to which a writer may pad the height
		fits := f.Width == d.chunkWidth && f.Height >= rows && f.Height <= d.chunkHeight+macroblock
		if !fits || f.Components() != each || d.bits != 8 {
			return raster.Damaged("a %dx%d JPEG of %d components for %dx%d pixels of %d samples of %d bits",
				f.Width, f.Height, f.Components(), d.chunkWidth, rows, each, d.bits)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for y := range rows {
		frame.Row(dst[y*d.pitch():], y, d.photometric == yCbCr && each >= d.colours)
	}
	return nil
}
