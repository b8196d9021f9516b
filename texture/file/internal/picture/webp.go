package picture

import (
	"encoding/binary"
	"io"

	"golang.org/x/image/webp"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

var webps = raster.Type{Name: "WebP", Parse: parseWebP}

// MatchWebP reports whether a file's first bytes are those of a WebP.
func MatchWebP(head []byte) bool {
	return len(head) >= 12 && string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP"
}

// StatWebP reads the header.
func StatWebP(r *io.SectionReader) (texture.Info, error) { return webps.Stat(r) }

// ReadWebP decodes a still WebP as RGBA.
func ReadWebP(r *io.SectionReader) (*texture.Texture, error) { return webps.Read(r) }

func parseWebP(r *io.SectionReader) (raster.Picture, error) {
	var head struct {
		_, Length, _ uint32
		Chunk        [4]byte
		_            uint32
		Flags        uint8
	}
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &head); err != nil {
		return raster.Picture{}, err
	}
	config, err := webp.DecodeConfig(raster.From(r, 0))
	p := raster.Picture{
		Width: config.Width, Height: config.Height, Format: formats.R8G8B8A8Unorm,
		MinFileSize: int64(head.Length),
		Decode:      decodeWith(r, webp.Decode, limitedRange),
	}
	const animated = 2
	const texelsPerByte = 4 * 16 * 16 // the modes of a lossy macroblock take over two bits
	if string(head.Chunk[:]) == "VP8 " {
		p.MinFileSize = max(p.MinFileSize, int64(p.Width)*int64(p.Height)/texelsPerByte)
	}
	if string(head.Chunk[:]) == "VP8X" && head.Flags&animated != 0 {
		p.Decode = func(formats.Image) error { return raster.Unsupported("an animation") }
	}
	return p, err
}
