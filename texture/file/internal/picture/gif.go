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
	p := raster.Picture{
		Width: config.Width, Height: config.Height, Format: formats.R8G8B8A8Unorm,
		MinFileSize: (int64(config.Width)*int64(config.Height) - freely) / mostPerByte,
		Decode:      decodeWith(r, gif.Decode, fullRange),
	}
	if hasSecondFrame(r) {
		p.NoteAs(texture.Unread, "gif-frames", "The file is an animation. Only its first frame is read.")
	}
	return p, err
}

// hasSecondFrame steps over the blocks of a GIF. The decoder reports any damage.
func hasSecondFrame(r *io.SectionReader) bool {
	const (
		screenFlagsAt    = 10
		afterScreenFlags = 2 // the background and the aspect ratio
		extension        = 0x21
		frame            = 0x2c
		framePlace       = 8
	)
	in := raster.From(r, screenFlagsAt)
	// Past the end every byte reads as 0, which ends each loop.
	next := func() int {
		b, _ := in.ReadByte()
		return int(b)
	}
	skip := func(count int) { _, _ = in.Discard(count) }
	skip(afterScreenFlags + gifPaletteSize(next()))
	for frames := 0; frames < 2; {
		switch next() {
		case extension:
			skip(1) // its label
		case frame:
			frames++
			skip(framePlace)
			skip(gifPaletteSize(next()))
			skip(1) // the size of the LZW codes
		default:
			return false
		}
		for size := next(); size > 0; size = next() {
			skip(size)
		}
	}
	return true
}

// gifPaletteSize returns the bytes of the palette that the flags of a screen or a frame announce.
func gifPaletteSize(flags int) int {
	const hasPalette, depthMask = 0x80, 7
	if flags&hasPalette == 0 {
		return 0
	}
	return 3 << (flags&depthMask + 1)
}
