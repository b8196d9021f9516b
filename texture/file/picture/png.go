package picture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image/png"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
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

// deflateRatio is the most that deflate can shrink anything.
const deflateRatio = 1032

// StatPNG reads the chunks before the pixels.
func StatPNG(r *io.SectionReader) (texture.Info, error) {
	info, err := statPNG(r)
	if err != nil {
		return info, fmt.Errorf("png: %w", err)
	}
	return info, nil
}

func statPNG(r *io.SectionReader) (texture.Info, error) {
	var h pngHeader
	if err := stored.ReadStruct(r, int64(len(pngSignature))+8, binary.BigEndian, &h); err != nil {
		return texture.Info{}, err
	}
	var meta texture.Meta
	keyed, err := scanPNG(r, &meta)
	if err != nil {
		return texture.Info{}, err
	}
	choices := [2]formats.Format{formats.R8G8B8A8Unorm, formats.R16G16B16A16Unorm}
	switch {
	case h.Colour&pngColour != 0:
	case h.Colour&pngAlpha != 0 || keyed:
		choices = [2]formats.Format{formats.L8A8, formats.L16A16}
	default:
		choices = [2]formats.Format{formats.L8, formats.L16}
	}
	info, err := describe("PNG", int(h.Width), int(h.Height), choices[min(h.Depth/16, 1)])
	if least := int64(h.Width) * int64(h.Height) * int64(h.Depth) / 8; err == nil && least > deflateRatio*r.Size() {
		err = fmt.Errorf("%w: %d bytes cannot hold %dx%d pixels", texture.ErrCorrupt, r.Size(), h.Width, h.Height)
	}
	info.Meta.Notes = meta.Notes
	return info, err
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

// ReadPNG decodes a PNG: grey as luminance, the rest as RGBA, in 8 or 16 bits.
func ReadPNG(r *io.SectionReader) (*texture.Texture, error) {
	info, err := StatPNG(r)
	if err != nil {
		return nil, err
	}
	return decode(r, info, "png", png.Decode)
}
