package picture

import (
	"bytes"
	"image/gif"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var gifs = raster.Type{Name: "GIF", Parse: parseGIF}

// MatchGIF reports whether a file's first bytes are those of a GIF.
func MatchGIF(head []byte) bool { return bytes.HasPrefix(head, []byte("GIF8")) }

// StatGIF reads the header.
func StatGIF(r *io.SectionReader) (texture.Info, error) { return gifs.Stat(r) }

// ReadGIF decodes the first frame as RGBA.
func ReadGIF(r *io.SectionReader) (*texture.Texture, error) { return gifs.Read(r) }

func parseGIF(r *io.SectionReader) (raster.Picture, error) {
	config, err := gif.DecodeConfig(raster.From(r, 0))
	const freely, mostPerByte = 4 << 20, 4096 // a frame need not fill the picture
	return raster.Picture{
		Width: config.Width, Height: config.Height, Format: formats.R8G8B8A8Unorm,
		Least: (int64(config.Width)*int64(config.Height) - freely) / mostPerByte, Decode: through(r, gif.Decode, fullRange),
	}, err
}
