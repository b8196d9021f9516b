// Package tiff reads the pages of a TIFF or BigTIFF file, and writes TIFF.
//
// A directory of tags (directory.go) describes each page. Its pixels lie in chunks, which are strips or tiles, and are
// decoded in parallel. Each chunk is inflated (compression.go); then, row by row, the predictor is undone, the samples
// are brought to 8, 16 or 32 bits, and palettes and inks become colours (pixels.go).
package tiff

import (
	"cmp"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var pictures = raster.Album{Name: "TIFF", Open: open}

// Match reports whether a file's first bytes are those of a TIFF.
func Match(head []byte) bool {
	signatures := []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"} // each byte order, then those of BigTIFF
	return len(head) >= 4 && slices.Contains(signatures, string(head[:4]))
}

// Stat reads the tags.
func Stat(r *io.SectionReader) (texture.Info, error) { return StatPart(r, "") }

// Read decodes the first page as luminance or RGBA, in 8 or 16 bits or as floats.
func Read(r *io.SectionReader) (*texture.Texture, error) { return ReadPart(r, "") }

// StatPart describes what ReadPart would return.
func StatPart(r *io.SectionReader, page texture.PartChoice) (texture.Info, error) {
	return pictures.Stat(r, page)
}

// ReadPart is Read for any page.
func ReadPart(r *io.SectionReader, page texture.PartChoice) (*texture.Texture, error) {
	return pictures.Read(r, page)
}

type decoder struct {
	*directory
	photometric      int
	bits, number     int                // of a sample in the file
	samples, colours int                // in a pixel: all of them, and those before alpha
	sample           raster.Sample      // in the picture
	palette          []int64            // all reds, all greens, all blues
	recolour         raster.Recolouring // nil where the samples are the colours
	unit             image.Point        // the pixels that share their chroma; zero unless it is YCbCr without JPEG

	// A chunk is a strip or a tile, of all samples or of one.
	chunkWidth, chunkHeight int
	across, down, planes    int
	method                  method
	predictor               int
	lowBitFirst             bool
	paddedFax               bool
	jpegTables              []byte
}

var colourSamples = map[int]int{
	whiteIsZero: 1, blackIsZero: 1, rgb: 3, paletted: 1, cmyk: 4, yCbCr: 3, cieLab: 3, iccLab: 3,
}

// otherPhotometrics names those that cannot be read.
var otherPhotometrics = map[int]string{
	4: "a transparency mask", 10: "ITU Lab", 32803: "a camera's raw mosaic", 34892: "a camera's raw data",
	32844: "LogL", 32845: "LogLuv",
}

func parse(page *directory) (raster.Picture, error) {
	d := &decoder{directory: page}
	p := raster.Picture{Width: d.value(tagWidth, 0), Height: d.value(tagHeight, 0), Decode: d.decode}
	err := d.readSamples()
	if err == nil {
		p.Format = d.sample.Format(d.colours > 1 || d.photometric == paletted, d.samples > d.colours)
		err = d.readChunking(&p)
	}
	if err == nil && d.photometric == yCbCr && d.method != methodJPEG {
		d.unit, err = d.readSubsampling()
		p.MinFileSize /= 3 // luma alone is certain
	}
	if err == nil {
		d.readMeta(&p)
	}
	if d.err != nil {
		return p, d.err
	}
	return p, err
}

func (d *decoder) readSamples() error {
	d.photometric = d.value(tagPhotometric, blackIsZero)
	d.bits = d.value(tagBits, 1)
	d.number = d.value(tagSampleFormat, unsigned)
	d.samples = d.value(tagSamples, 1)
	d.colours = colourSamples[d.photometric]
	d.method = method(d.value(tagCompression, int(methodNone)))
	d.predictor = d.value(tagPredictor, noPredictor)
	var knownSample bool
	d.sample, knownSample = sampleFor(d.number, d.bits)
	const mostSamples = 64
	switch {
	case d.colours == 0:
		name := cmp.Or(otherPhotometrics[d.photometric], fmt.Sprint("photometric interpretation ", d.photometric))
		return raster.Unsupported("%s; save it as an RGB or grey TIFF, or as EXR", name)
	case d.samples < d.colours || d.samples > mostSamples:
		return raster.Damaged("%d samples a pixel, where its colours need %d", d.samples, d.colours)
	case d.photometric == paletted && (d.bits > 16 || d.number == floating) || !knownSample:
		return raster.Unsupported("%d-bit samples of format %d; save it with 8 or 16 bits, or 32-bit floats",
			d.bits, d.number)
	}
	if d.photometric == paletted {
		needed := 3 << d.bits
		d.palette = d.list(tagColourMap, needed)
		if len(d.palette) < needed {
			return raster.Damaged("the palette has %d values, and needs %d", len(d.palette), needed)
		}
	}
	return nil
}

// sampleFor returns the kind of sample that a picture keeps for one in the file.
func sampleFor(number, bits int) (sample raster.Sample, known bool) {
	switch {
	case number == floating && bits == 16:
		return raster.Half, true
	case number == floating:
		return raster.Single, bits == 32 || bits == 64
	case bits <= 8:
		return raster.Byte, bits > 0
	}
	return raster.Word, bits <= 16 || bits == 24 || bits == 32
}

func (d *decoder) readChunking(p *raster.Picture) error {
	d.chunkWidth = p.Width
	d.chunkHeight = min(d.value(tagStripRows, p.Height), p.Height)
	if _, tiled := d.fields[tagTileWidth]; tiled {
		d.chunkWidth = d.value(tagTileWidth, 0)
		d.chunkHeight = d.value(tagTileHeight, 0)
	}
	d.planes = 1
	if d.value(tagPlanar, interleaved) == separatePlanes {
		d.planes = d.samples
	}
	if min(p.Width, p.Height) < 1 || max(p.Width, p.Height) > texture.MaxSide {
		return nil // the size itself is refused
	}
	if min(d.chunkWidth, d.chunkHeight) < 1 || max(d.chunkWidth, d.chunkHeight) > texture.MaxSide {
		return raster.Damaged("strips or tiles of %dx%d pixels", d.chunkWidth, d.chunkHeight)
	}
	d.across = (p.Width + d.chunkWidth - 1) / d.chunkWidth
	d.down = (p.Height + d.chunkHeight - 1) / d.chunkHeight
	d.lowBitFirst = d.value(tagFillOrder, highBitFirst) == lowBitFirst
	d.paddedFax = d.value(tagFax3Options, 0)&paddedLines != 0
	if ratio, known := ratios[d.method]; known {
		p.MinFileSize = int64(d.across*d.planes) * int64(d.pitch()) * int64(p.Height) / ratio
	}
	if f, ok := d.fields[tagJPEGTables]; ok {
		d.jpegTables = d.bytes(f.at, f.count)
	}
	return nil
}

// pitch returns the bytes in a row of a chunk.
func (d *decoder) pitch() int { return (d.chunkWidth*d.samples/d.planes*d.bits + 7) / 8 }
