// Package tiff reads the first image of a TIFF or BigTIFF file, and writes TIFF.
package tiff

import (
	"io"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var pictures = raster.Type{Name: "TIFF", Parse: parse}

// Match reports whether a file's first bytes are those of a TIFF.
func Match(head []byte) bool {
	return len(head) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(head[:4]))
}

// Stat reads the tags.
func Stat(r *io.SectionReader) (texture.Info, error) { return pictures.Stat(r) }

// Read decodes a file as luminance or RGBA, in 8 or 16 bits or as floats.
func Read(r *io.SectionReader) (*texture.Texture, error) { return pictures.Read(r) }

type decoder struct {
	*directory
	photometric, bits, number int
	samples, colours          int
	sample                    raster.Sample
	palette                   []int64

	// A chunk is a strip or a tile, of all samples or of one.
	chunkWidth, chunkHeight int
	across, down, planes    int
	tiled                   bool
	method                  method
	predictor               int
	lowBitFirst             bool
	jpegTables              []byte
}

var colourSamples = map[int]int{whiteIsZero: 1, blackIsZero: 1, rgb: 3, paletted: 1, cmyk: 4, yCbCr: 3}

func parse(r *io.SectionReader) (raster.Picture, error) {
	d := &decoder{directory: readDirectory(r)}
	p := raster.Picture{Width: d.value(tagWidth, 0), Height: d.value(tagHeight, 0), Decode: d.decode}
	err := d.readSamples()
	if err == nil {
		p.Format = d.sample.Format(d.colours > 1 || d.photometric == paletted, d.samples > d.colours)
		err = d.readChunking(&p)
	}
	d.readMeta(&p)
	if d.err != nil {
		return p, d.err
	}
	return p, err
}

func (d *decoder) readSamples() error {
	d.photometric, d.bits, d.number = d.value(tagPhotometric, blackIsZero), d.value(tagBits, 1), d.value(tagSampleFormat, unsigned)
	d.samples, d.colours = d.value(tagSamples, 1), colourSamples[d.photometric]
	d.method, d.predictor = method(d.value(tagCompression, 1)), d.value(tagPredictor, 1)
	const mostSamples = 64
	switch {
	case d.colours == 0 || d.photometric == yCbCr && d.method != methodJPEG:
		return raster.Unsupported("photometric interpretation %d", d.photometric)
	case d.samples < d.colours || d.samples > mostSamples:
		return raster.Damaged("%d samples a pixel, where its colours need %d", d.samples, d.colours)
	case d.photometric == paletted && d.bits > 8 || !d.chooseSample():
		return raster.Unsupported("%d-bit samples of format %d", d.bits, d.number)
	}
	if d.photometric == paletted {
		if d.palette = d.list(tagColourMap, 3<<d.bits); len(d.palette) < 3<<d.bits {
			return raster.Damaged("the palette has %d values, and needs %d", len(d.palette), 3<<d.bits)
		}
	}
	return nil
}

func (d *decoder) chooseSample() (known bool) {
	if d.number == floating {
		d.sample, known = map[int]raster.Sample{16: raster.Half, 32: raster.Single, 64: raster.Single}[d.bits]
		return known
	}
	if d.bits > 8 {
		d.sample = raster.Word
	}
	return d.bits > 0 && (d.bits <= 16 || d.bits == 24 || d.bits == 32)
}

func (d *decoder) readChunking(p *raster.Picture) error {
	d.chunkWidth, d.chunkHeight, d.planes = p.Width, min(d.value(tagStripRows, p.Height), p.Height), 1
	if _, d.tiled = d.fields[tagTileWidth]; d.tiled {
		d.chunkWidth, d.chunkHeight = d.value(tagTileWidth, 0), d.value(tagTileHeight, 0)
	}
	if d.value(tagPlanar, 1) == 2 {
		d.planes = d.samples
	}
	if min(p.Width, p.Height) < 1 || max(p.Width, p.Height) > texture.MaxSide {
		return nil // the size itself is refused
	}
	if min(d.chunkWidth, d.chunkHeight) < 1 || max(d.chunkWidth, d.chunkHeight) > texture.MaxSide {
		return raster.Damaged("strips or tiles of %dx%d pixels", d.chunkWidth, d.chunkHeight)
	}
	d.across, d.down = (p.Width+d.chunkWidth-1)/d.chunkWidth, (p.Height+d.chunkHeight-1)/d.chunkHeight
	d.lowBitFirst = d.value(tagFillOrder, 1) == 2
	if ratio, known := ratios[d.method]; known {
		p.Least = int64(d.across*d.planes) * int64(d.pitch()) * int64(p.Height) / ratio
	}
	if f, ok := d.fields[tagJPEGTables]; ok {
		d.jpegTables = d.bytes(f.at, f.count)
	}
	return nil
}

// pitch returns the bytes in a row of a chunk.
func (d *decoder) pitch() int { return (d.chunkWidth*d.samples/d.planes*d.bits + 7) / 8 }
