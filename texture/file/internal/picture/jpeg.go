package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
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
	p := raster.Picture{
		Width: config.Width, Height: config.Height,
		Format:      raster.Byte.Format(config.ColorModel != color.GrayModel, false),
		MinFileSize: int64(config.Width) * int64(config.Height) / texelsPerByte,
		Decode:      decodeWith(r, jpeg.Decode, fullRange),
	}
	p.NoAlpha = true
	if config.ColorModel == color.CMYKModel {
		p.NoteAs(texture.Unread, "jpeg-cmyk", "The file is CMYK. It is turned into RGB without a colour profile.")
	}
	noteJPEGSegments(r, &p)
	return p, err
}

// noteJPEGSegments tells of the segments before the pixels that the decoder skips.
func noteJPEGSegments(r *io.SectionReader, p *raster.Picture) {
	const (
		exif        = 0xffe1
		profile     = 0xffe2
		photoshop   = 0xffed
		comment     = 0xfffe
		startOfScan = 0xffda
	)
	const mostSegments, firstOfProfile = 256, "ICC_PROFILE\x00\x01"
	var metadata []string
	at := int64(2)
	for range mostSegments {
		var segment struct{ Marker, Length uint16 }
		if stored.ReadStruct(r, at, binary.BigEndian, &segment) != nil || segment.Marker == startOfScan {
			break // the decoder reports damage
		}
		switch segment.Marker {
		case exif, photoshop, comment:
			metadata = []string{"EXIF, XMP or a comment"}
		case profile:
			data, _ := raster.Section(r, nil, at+4, int64(segment.Length)-2)
			if rest, isFirst := bytes.CutPrefix(data, []byte(firstOfProfile)); isFirst && len(rest) > 0 {
				p.NoteProfile("jpeg-profile", rest[1:])
			}
		}
		at += 2 + int64(segment.Length)
	}
	p.NoteMetadata("jpeg-metadata", metadata)
}

// JPEGFormats returns what WriteJPEG takes, smallest first.
func JPEGFormats() []formats.Format { return []formats.Format{formats.L8, formats.R8G8B8X8Unorm} }

// WriteJPEG stores a picture at quality 95.
func WriteJPEG(w io.Writer, im formats.Image) error {
	if err := raster.CheckWritable("JPEG", im, JPEGFormats()); err != nil {
		return err
	}
	// The encoder ignores the fourth byte.
	var src image.Image = &image.RGBA{Pix: im.Data, Stride: im.Pitch, Rect: im.Bounds()}
	if im.Format == formats.L8 {
		src = &image.Gray{Pix: im.Data, Stride: im.Pitch, Rect: im.Bounds()}
	}
	return jpeg.Encode(w, src, &jpeg.Options{Quality: 95})
}
