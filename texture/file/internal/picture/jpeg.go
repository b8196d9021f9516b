package picture

import (
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/jpegplanes"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var jpegs = raster.Type{Name: "JPEG", Parse: parseJPEG}

// MatchJPEG reports whether a file's first bytes are those of a JPEG.
func MatchJPEG(head []byte) bool { return bytes.HasPrefix(head, []byte{0xff, 0xd8, 0xff}) }

// StatJPEG reads the segments before the pixels.
func StatJPEG(r *io.SectionReader) (texture.Info, error) { return jpegs.Stat(r) }

// ReadJPEG decodes a JPEG as luminance or RGBA.
func ReadJPEG(r *io.SectionReader) (*texture.Texture, error) { return jpegs.Read(r) }

// The numbers of components.
const (
	jpegGrey = 1
	jpegRGB  = 3
	jpegCMYK = 4
)

// jpegHeader is what the segments before the first scan say.
type jpegHeader struct {
	jpegplanes.Frame
	exif        []byte
	profile     [256][]byte // in numbered pieces
	hasMetadata bool
}

func readJPEGHeader(r *io.SectionReader) (*jpegHeader, error) {
	h := &jpegHeader{}
	in := raster.From(r, 0)
	for {
		marker, data, err := jpegplanes.NextSegment(in)
		if err != nil {
			return nil, err
		}
		if marker == jpegplanes.StartOfScan || marker == jpegplanes.EndOfImage {
			return h, nil
		}
		if err := h.take(marker, data); err != nil {
			return nil, err
		}
	}
}

func (h *jpegHeader) take(marker jpegplanes.Marker, data []byte) error {
	const numberingSize = 2 // which piece, of how many
	switch marker {
	case jpegplanes.EXIF, jpegplanes.Photoshop, jpegplanes.Comment:
		h.hasMetadata = true
		if marker == jpegplanes.EXIF && h.exif == nil && bytes.HasPrefix(data, []byte(raster.EXIFPrefix)) {
			h.exif = data
		}
	case jpegplanes.Profile:
		if piece, ok := bytes.CutPrefix(data, []byte("ICC_PROFILE\x00")); ok && len(piece) > numberingSize {
			h.profile[piece[0]] = piece[numberingSize:]
		}
	default:
		return h.Take(marker, data)
	}
	return nil
}

func parseJPEG(r *io.SectionReader) (raster.Picture, error) {
	h, err := readJPEGHeader(r)
	if err != nil {
		return raster.Picture{}, err
	}
	const texelsPerByte = 8 * 64 // every 8x8 block takes at least a bit
	p := raster.Picture{
		Width: h.Width, Height: h.Height,
		Format:      raster.Byte.Format(h.Components() != jpegGrey, false),
		Orientation: raster.EXIFOrientation(h.exif),
		MinFileSize: int64(h.Width) * int64(h.Height) / texelsPerByte,
	}
	p.NoAlpha = true
	switch profile := slices.Concat(h.profile[:]...); h.Components() {
	case jpegGrey, jpegRGB:
		p.Decode = func(dst formats.Image) error { return h.decode(r, dst) }
		if len(profile) > 0 {
			p.SetProfile("jpeg-profile", profile)
		}
	case jpegCMYK:
		fromInks := p.FromInks("jpeg-cmyk", profile)
		p.Decode = func(dst formats.Image) error { return decodeInks(r, dst, fromInks) }
	default:
		return p, raster.Damaged("it has %d components, and not 1, 3 or 4", h.Components())
	}
	if h.hasMetadata {
		p.NoteMetadata("jpeg-metadata", []string{"EXIF, XMP or a comment"})
	}
	return p, nil
}

// decode gives Go's decoder the first try at the usual kinds, since that needs less memory. Ours has the last word.
func (h *jpegHeader) decode(r *io.SectionReader, dst formats.Image) error {
	if h.Components() == jpegGrey || h.HasChroma() {
		err := decodeWith(r, jpeg.Decode, fullRange)(dst)
		if err == nil || errors.Is(err, texture.ErrTooLarge) {
			return err
		}
	}
	frame, err := decodePlanes(r, dst)
	if err != nil {
		return err
	}
	count := frame.Components()
	row := make([]byte, count*dst.Width)
	for y := range dst.Height {
		frame.Row(row, y, frame.HasChroma())
		for c := range count {
			raster.Spread(raster.Row(dst, y), dst.Format, formats.Channel(c), false, row[c:], count)
		}
	}
	raster.Byte.Opaque(dst.Data, dst.Format)
	return nil
}

func decodePlanes(r *io.SectionReader, dst formats.Image) (*jpegplanes.Frame, error) {
	return jpegplanes.Decode(raster.From(r, 0), func(f *jpegplanes.Frame) error {
		if f.Width != dst.Width || f.Height != dst.Height {
			return raster.Damaged("its frame has become %dx%d", f.Width, f.Height)
		}
		return nil
	})
}

// decodeInks follows Adobe, whose JPEGs hold the light that each ink leaves, but make chroma of the inks themselves.
func decodeInks(r *io.SectionReader, dst formats.Image, fromInks raster.Recolouring) error {
	const black = 3
	frame, err := decodePlanes(r, dst)
	if err != nil {
		return err
	}
	chroma := frame.HasChroma()
	for y := range dst.Height {
		row := raster.Row(dst, y)
		frame.Row(row, y, chroma)
		for i := range row {
			if !chroma || i%jpegCMYK == black {
				row[i] = ^row[i]
			}
		}
	}
	err = raster.Recolour(dst, fromInks)
	raster.Byte.Opaque(dst.Data, dst.Format)
	return err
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
