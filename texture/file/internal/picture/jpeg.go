package picture

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var jpegs = raster.Type{Name: "JPEG", Parse: parseJPEG}

// MatchJPEG reports whether a file's first bytes are those of a JPEG.
func MatchJPEG(head []byte) bool { return bytes.HasPrefix(head, []byte{0xff, 0xd8, 0xff}) }

// StatJPEG reads the frame header.
func StatJPEG(r *io.SectionReader) (texture.Info, error) { return jpegs.Stat(r) }

// ReadJPEG decodes a JPEG as luminance or RGBA.
func ReadJPEG(r *io.SectionReader) (*texture.Texture, error) { return jpegs.Read(r) }

func parseJPEG(r *io.SectionReader) (raster.Picture, error) {
	config, err := jpeg.DecodeConfig(raster.From(r, 0))
	if feature, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		err = raster.Unsupported("%s", string(feature))
	}
	const texelsPerByte = 8 * 64 // every 8x8 block takes at least a bit
	return raster.Picture{
		Width: config.Width, Height: config.Height, Format: raster.Byte.Format(config.ColorModel != color.GrayModel, false),
		Least: int64(config.Width) * int64(config.Height) / texelsPerByte, Decode: through(r, jpeg.Decode, fullRange),
	}, err
}

// JPEGFormats returns what WriteJPEG takes, smallest first.
func JPEGFormats() []formats.Format { return []formats.Format{formats.L8, formats.R8G8B8X8Unorm} }

// WriteJPEG stores a picture at quality 95.
func WriteJPEG(w io.Writer, im formats.Image) error {
	if err := raster.CheckWritable("JPEG", im, JPEGFormats()); err != nil {
		return err
	}
	var src image.Image = &image.RGBA{Pix: im.Data, Stride: im.Pitch, Rect: im.Bounds()} // the encoder ignores the fourth byte
	if im.Format == formats.L8 {
		src = &image.Gray{Pix: im.Data, Stride: im.Pitch, Rect: im.Bounds()}
	}
	return jpeg.Encode(w, src, &jpeg.Options{Quality: 95})
}
