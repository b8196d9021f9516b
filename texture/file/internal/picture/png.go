package picture

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// MatchPNG reports whether a file's first bytes are those of a PNG.
func MatchPNG(head []byte) bool { return bytes.HasPrefix(head, []byte(pngSignature)) }

// pngChunk starts a chunk. Its data and a checksum follow.
type pngChunk struct {
	Length uint32
	Type   [4]byte
}

const (
	chunkStartSize = 8
	crcSize        = 4
)

// pngHeader is the IHDR chunk.
type pngHeader struct {
	Width, Height                              uint32
	Depth, Colour, Method, Filter, Interlacing uint8
}

// The bits of a PNG's colour type.
const (
	pngPalette = 1
	pngColour  = 2
	pngAlpha   = 4
)

var pngs = raster.Type{Name: "PNG", Parse: parsePNG}

// StatPNG reads the chunks before the pixels.
func StatPNG(r *io.SectionReader) (texture.Info, error) { return pngs.Stat(r) }

// ReadPNG decodes a PNG: grey as luminance, the rest as RGBA, in 8 or 16 bits.
func ReadPNG(r *io.SectionReader) (*texture.Texture, error) { return pngs.Read(r) }

// WatchPNG is ReadPNG that reports the rows as they are finished, and stops when ctx ends.
func WatchPNG(ctx context.Context, r *io.SectionReader, watch raster.Watcher) (*texture.Texture, error) {
	return pngs.Watch(ctx, r, watch)
}

func parsePNG(r *io.SectionReader) (raster.Picture, error) {
	var h pngHeader
	if err := stored.ReadStruct(r, int64(len(pngSignature))+chunkStartSize, binary.BigEndian, &h); err != nil {
		return raster.Picture{}, err
	}
	p := raster.Picture{Width: int(h.Width), Height: int(h.Height)}
	found, err := scanPNG(r, &p.Meta)
	origin := &pngOrigin{grey: h.Colour&pngColour == 0}
	p.Origin = origin
	p.NoAlpha = h.Colour&pngAlpha == 0 && !found.keyed
	p.Format = h.format(found.keyed)
	p.Orientation = raster.EXIFOrientation(found.exif)
	switch { // in PNG's order of precedence
	case len(found.codePoints) >= 2:
		p.SetCodePoints("png-profile", int(found.codePoints[0]), int(found.codePoints[1]))
	case found.profile != nil:
		p.SetProfile("png-profile", inflateProfile(found.profile))
	}
	if h.Colour&pngPalette != 0 {
		p.NoteMetadata("png-palette", []string{"the order of its palette"})
	}
	p.MinFileSize = int64(h.Width) * int64(h.Height) / 8 * int64(h.Depth) / raster.DeflateRatio
	p.DecodeRows = func(ctx context.Context, dst formats.Image, finished func(rows int)) error {
		if err := origin.readChunks(r); err != nil {
			return err
		}
		return decodePNG(ctx, r, dst, finished)
	}
	return p, err
}

// decodePNG has Go's decoder judge whatever ours does not take, which is all that is damaged or out of the ordinary.
func decodePNG(ctx context.Context, r *io.SectionReader, dst formats.Image, finished func(rows int)) error {
	d := pngDecoder{dst: dst, finished: finished}
	err := d.decode(ctx, r)
	if _, isBug := errors.AsType[*panics.Error](err); err == nil || isBug || ctx.Err() != nil {
		return cmp.Or(ctx.Err(), err)
	}
	src, err := decodeWhole(r, png.Decode, dst)
	if err != nil {
		return err
	}
	// The rows that are finished may be in use.
	left := image.Rect(0, d.rowsDone, dst.Width, dst.Height)
	if !left.Empty() {
		pack(dst.Sub(left), src.(croppable).SubImage(left), fullRange)
	}
	return nil
}

// croppable is any picture that png.Decode returns.
type croppable interface {
	SubImage(image.Rectangle) image.Image
}
