package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"image/jpeg"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// MatchJPEG reports whether a file's first bytes are those of a JPEG.
func MatchJPEG(head []byte) bool { return bytes.HasPrefix(head, []byte{0xff, 0xd8, 0xff}) }

// StatJPEG reads the frame header.
func StatJPEG(r *io.SectionReader) (texture.Info, error) {
	config, err := jpeg.DecodeConfig(fromStart(r))
	if errors.As(err, new(jpeg.UnsupportedError)) {
		return texture.Info{}, fmt.Errorf("jpeg: %w: %w", texture.ErrUnsupported, err)
	} else if err != nil {
		return texture.Info{}, damaged("jpeg", err)
	}
	f := formats.R8G8B8A8Unorm
	if config.ColorModel == color.GrayModel {
		f = formats.L8
	}
	info, err := describe("JPEG", config.Width, config.Height, f)
	const texelsPerByte = 8 * 64 // every 8x8 block takes at least a bit
	if err == nil && int64(config.Width)*int64(config.Height) > texelsPerByte*r.Size() {
		err = fmt.Errorf("%w: %d bytes cannot hold %dx%d pixels", texture.ErrCorrupt, r.Size(), config.Width, config.Height)
	}
	if err != nil {
		return info, fmt.Errorf("jpeg: %w", err)
	}
	return info, nil
}

// ReadJPEG decodes a JPEG as luminance or RGBA.
func ReadJPEG(r *io.SectionReader) (*texture.Texture, error) {
	info, err := StatJPEG(r)
	if err != nil {
		return nil, err
	}
	return decode(r, info, "jpeg", jpeg.Decode)
}
