package picture

import (
	"bytes"
	"encoding/binary"
	"image/png"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// MatchPNG reports whether a file's first bytes are those of a PNG.
func MatchPNG(head []byte) bool { return bytes.HasPrefix(head, []byte(pngSignature)) }

type pngChunk struct {
	Length uint32
	Type   [4]byte
}

type pngHeader struct {
	Width, Height                              uint32
	Depth, Colour, Method, Filter, Interlacing uint8
}

// The bits of a PNG's colour type.
const (
	pngColour = 2
	pngAlpha  = 4
)

var pngs = raster.Type{Name: "PNG", Parse: parsePNG}

// StatPNG reads the chunks before the pixels.
func StatPNG(r *io.SectionReader) (texture.Info, error) { return pngs.Stat(r) }

// ReadPNG decodes a PNG: grey as luminance, the rest as RGBA, in 8 or 16 bits.
func ReadPNG(r *io.SectionReader) (*texture.Texture, error) { return pngs.Read(r) }

func parsePNG(r *io.SectionReader) (raster.Picture, error) {
	var h pngHeader
	if err := stored.ReadStruct(r, int64(len(pngSignature))+8, binary.BigEndian, &h); err != nil {
		return raster.Picture{}, err
	}
	p, sample := raster.Picture{Width: int(h.Width), Height: int(h.Height)}, raster.Byte
	if h.Depth > 8 {
		sample = raster.Word
	}
	keyed, err := scanPNG(r, &p.Meta)
	p.Format = sample.Format(h.Colour&pngColour != 0, h.Colour&pngAlpha != 0 || keyed)
	p.Least = int64(h.Width) * int64(h.Height) / 8 * int64(h.Depth) / raster.DeflateRatio
	p.Decode = func(dst formats.Image) error {
		if err := checkPNGEnds(r); err != nil {
			return err
		}
		return through(r, png.Decode, fullRange)(dst)
	}
	return p, err
}

// checkPNGEnds finds a file that is cut short before any time goes into its pixels.
func checkPNGEnds(r *io.SectionReader) error {
	in := raster.From(r, int64(len(pngSignature)))
	for {
		var chunk pngChunk
		err := binary.Read(in, binary.BigEndian, &chunk)
		if err == nil {
			_, err = in.Discard(int(min(chunk.Length, 1<<30)) + 4)
		}
		if err != nil {
			return raster.Damaged("it ends after %d bytes, before its last chunk", r.Size())
		}
		if string(chunk.Type[:]) == "IEND" {
			return nil
		}
	}
}

// scanPNG notes the colour chunks, and reports whether one colour stands for clear.
func scanPNG(r io.ReaderAt, meta *texture.Meta) (keyed bool, err error) {
	const unapplied = " The values are taken as stored."
	const mostChunks = 4096
	at := int64(len(pngSignature))
	for range mostChunks {
		var chunk pngChunk
		if err := stored.ReadStruct(r, at, binary.BigEndian, &chunk); err != nil {
			return false, err
		}
		switch string(chunk.Type[:]) {
		case "IDAT":
			return keyed, nil
		case "tRNS":
			keyed = true
		case "sRGB":
			meta.Notef("png-srgb", "The file has an sRGB chunk."+unapplied)
		case "iCCP":
			meta.Notef("png-profile", "The file has a colour profile."+unapplied)
		case "gAMA":
			var gamma uint32
			if err := stored.ReadStruct(r, at+8, binary.BigEndian, &gamma); err != nil {
				return false, err
			}
			meta.Notef("png-gamma", "The file has a gAMA chunk of %g."+unapplied, float64(gamma)/100000)
		}
		at += 12 + int64(chunk.Length)
	}
	return keyed, nil
}
