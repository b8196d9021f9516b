package picture

import (
	"context"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/inflate"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/scanline"
)

// A PNG is decoded in bands of rows, straight into its texture. Inflating cannot be shared out, so one goroutine does
// nothing else, and another follows it with the checksum, the filters and the conversion to texels.

const (
	bandBytes  = 128 << 10 // about, when inflated
	bandsAhead = 4         // the most that are inflated and not yet unfiltered
)

// pngPass is the pixels from a first one on, a step apart. An interlaced picture has seven passes, and others one.
type pngPass struct{ first, step image.Point }

var (
	wholePass = []pngPass{{step: image.Pt(1, 1)}}
	adam7     = []pngPass{
		{image.Pt(0, 0), image.Pt(8, 8)},
		{image.Pt(4, 0), image.Pt(8, 8)},
		{image.Pt(0, 4), image.Pt(4, 8)},
		{image.Pt(2, 0), image.Pt(4, 4)},
		{image.Pt(0, 2), image.Pt(2, 4)},
		{image.Pt(1, 0), image.Pt(2, 2)},
		{image.Pt(0, 1), image.Pt(1, 2)},
	}
)

// pngBand is some rows of a pass.
type pngBand struct {
	pngPass
	top, rows, width int // in the pass
	pitch            int // with the byte that names a row's filter
}

func (h pngHeader) bands() (bands []pngBand) {
	passes := wholePass
	if h.Interlacing != 0 {
		passes = adam7
	}
	for _, pass := range passes {
		width := (int(h.Width) - pass.first.X + pass.step.X - 1) / pass.step.X
		height := (int(h.Height) - pass.first.Y + pass.step.Y - 1) / pass.step.Y
		pitch := 1 + h.rowBytes(width)
		rows := max(bandBytes/pitch, 1)
		for top := 0; top < height && width > 0; top += rows {
			bands = append(bands, pngBand{pass, top, min(rows, height-top), width, pitch})
		}
	}
	return bands
}

// pngDecoder decodes a file that is just as the specification says, and fails on any other.
type pngDecoder struct {
	dst      formats.Image
	finished func(rows int)
	rowsDone int // as last reported

	header  pngHeader
	convert rowConverter
	*pngBuffers
	sum scanline.Adler
}

// pngBuffers is kept from one file to the next.
type pngBuffers struct {
	inflater   inflate.Reader
	bands      [bandsAhead][]byte
	row, above []byte // unfiltered
	texels     []byte // of a row of an interlaced picture
}

var sparePNGBuffers = sync.Pool{New: func() any { return new(pngBuffers) }}

func withLength(buffer []byte, length int) []byte { return slices.Grow(buffer[:0], length)[:length] }

func (d *pngDecoder) decode(ctx context.Context, r *io.SectionReader) error {
	chunks := &chunkStream{ctx: ctx, file: raster.From(r, int64(len(pngSignature)))}
	prologue, err := chunks.readPrologue()
	if err != nil {
		return err
	}
	fits := int(prologue.Width) == d.dst.Width && int(prologue.Height) == d.dst.Height &&
		prologue.format(prologue.transparency != nil) == d.dst.Format
	if !fits || !prologue.isRegular() || !startsAsZlib(chunks) {
		return errIrregular
	}
	d.header, d.convert, d.sum = prologue.pngHeader, prologue.converter(), scanline.EmptyAdler
	d.pngBuffers = sparePNGBuffers.Get().(*pngBuffers)
	defer sparePNGBuffers.Put(d.pngBuffers)
	d.inflater.Reset(chunks)
	defer d.inflater.Reset(nil)

	d.report(0)
	if err := d.decodeBands(ctx, d.header.bands()); err != nil {
		return err
	}
	if !d.endsAsZlib() {
		return errIrregular
	}
	return chunks.readEpilogue()
}

// startsAsZlib reads the header of RFC 1950, which must name deflate and no dictionary.
func startsAsZlib(r io.Reader) bool {
	const deflate, largestWindow, hasDictionary, divisor = 8, 7, 0x20, 31
	var header [2]byte
	_, err := io.ReadFull(r, header[:])
	return err == nil && header[0]&0x0f == deflate && header[0]>>4 <= largestWindow &&
		header[1]&hasDictionary == 0 && binary.BigEndian.Uint16(header[:])%divisor == 0
}

// endsAsZlib reports whether the pixels are followed by their checksum, and by nothing else.
func (d *pngDecoder) endsAsZlib() bool {
	const sumSize = 4
	var rest [sumSize + 1]byte
	if _, err := d.inflater.Read(rest[:]); !errors.Is(err, io.EOF) {
		return false
	}
	n, err := d.inflater.After(rest[:])
	return err == nil && n == sumSize && scanline.Adler(binary.BigEndian.Uint32(rest[:])) == d.sum
}

func (d *pngDecoder) report(rows int) {
	if d.header.Interlacing == 0 {
		d.rowsDone = rows
		d.finished(rows)
	}
}

func (d *pngDecoder) decodeBands(ctx context.Context, bands []pngBand) error {
	if len(bands) > bandsAhead && runtime.GOMAXPROCS(0) > 1 {
		return d.decodeOnTwoCores(ctx, bands)
	}
	for _, band := range bands {
		if err := d.inflate(ctx, band, &d.bands[0]); err != nil {
			return err
		}
		if err := d.unfilter(band, d.bands[0]); err != nil {
			return err
		}
	}
	return nil
}

func (d *pngDecoder) decodeOnTwoCores(ctx context.Context, bands []pngBand) error {
	// Two buffers are not in the channel: the one being filled, and the one being unfiltered.
	inflated := make(chan int, bandsAhead-2)
	group, ctx := errgroup.WithContext(ctx)
	inflateAll := func() error {
		defer close(inflated)
		for i, band := range bands {
			if err := d.inflate(ctx, band, &d.bands[i%bandsAhead]); err != nil {
				return err
			}
			select {
			case inflated <- i:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return nil
	}
	unfilterAll := func() error {
		for i := range inflated {
			if err := d.unfilter(bands[i], d.bands[i%bandsAhead]); err != nil {
				return err
			}
		}
		return nil
	}
	group.Go(func() error { return panics.Catch(unfilterAll) })
	group.Go(func() error { return panics.Catch(inflateAll) })
	return group.Wait()
}

func (d *pngDecoder) inflate(ctx context.Context, band pngBand, buffer *[]byte) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	*buffer = withLength(*buffer, band.rows*band.pitch)
	_, err := io.ReadFull(&d.inflater, *buffer)
	return err
}

// unfilter takes an inflated band into the texture.
func (d *pngDecoder) unfilter(band pngBand, data []byte) error {
	d.sum = d.sum.Add(data)
	if band.top == 0 {
		d.row, d.above = withLength(d.row, band.pitch-1), withLength(d.above, band.pitch-1)
		clear(d.above)
	}
	for y := range band.rows {
		filtered := data[y*band.pitch:][:band.pitch]
		filter := scanline.Filter(filtered[0])
		if filter > scanline.Paeth {
			return errIrregular
		}
		filter.Undo(d.row, filtered[1:], d.above, d.header.rowBytes(1))
		d.store(band, raster.Row(d.dst, band.first.Y+(band.top+y)*band.step.Y))
		d.row, d.above = d.above, d.row
	}
	d.report(band.top + band.rows)
	return nil
}

// store puts the row that has just been unfiltered in its places in a row of the texture.
func (d *pngDecoder) store(band pngBand, dst []byte) {
	if band.step.X == 1 {
		d.convert(dst, d.row)
		return
	}
	size := d.dst.Format.Block().Bytes
	d.texels = withLength(d.texels, band.width*size)
	d.convert(d.texels, d.row)
	for x := range band.width {
		copy(dst[(band.first.X+x*band.step.X)*size:][:size], d.texels[x*size:])
	}
}
