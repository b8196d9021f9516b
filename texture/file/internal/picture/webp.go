package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"
	"slices"

	"golang.org/x/image/webp"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/icc"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

var webps = raster.Type{Name: "WebP", Parse: parseWebP}

// MatchWebP reports whether a file's first bytes are those of a WebP.
func MatchWebP(head []byte) bool {
	return len(head) >= riffHeaderSize && string(head[:4]) == "RIFF" && string(head[8:riffHeaderSize]) == "WEBP"
}

// StatWebP reads the chunks' headers.
func StatWebP(r *io.SectionReader) (texture.Info, error) { return webps.Stat(r) }

// ReadWebP decodes a WebP, or its first frame, as RGBA.
func ReadWebP(r *io.SectionReader) (*texture.Texture, error) { return webps.Read(r) }

const (
	riffHeaderSize  = 12
	frameHeaderSize = 16 // of ANMF: its place, size, duration and flags, before the chunks of a still picture
)

// riffChunk starts a chunk, or the file. Its data follows, padded to an even length.
type riffChunk struct {
	Type   [4]byte
	Length uint32
}

// webpChunks has the data of the first chunk of each type.
type webpChunks struct {
	first  map[string]*io.SectionReader
	frames int
}

// findChunks stops at any damage, which the decoder reports.
func findChunks(r *io.SectionReader, at int64) webpChunks {
	const mostChunks = 1 << 14
	c := webpChunks{first: map[string]*io.SectionReader{}}
	for range mostChunks {
		var chunk riffChunk
		if stored.ReadStruct(r, at, binary.LittleEndian, &chunk) != nil {
			break
		}
		at += chunkStartSize
		kind := string(chunk.Type[:])
		if c.first[kind] == nil {
			c.first[kind] = io.NewSectionReader(r, at, min(int64(chunk.Length), r.Size()-at))
		}
		if kind == "ANMF" {
			c.frames++
		}
		at += stored.Pad(int64(chunk.Length), 2)
	}
	return c
}

// data returns nil for a chunk that is absent or cannot be read.
func (c webpChunks) data(kind string, most int64) []byte {
	chunk := c.first[kind]
	if chunk == nil {
		return nil
	}
	data, _ := raster.Section(chunk, nil, 0, min(chunk.Size(), most))
	return data
}

func parseWebP(r *io.SectionReader) (raster.Picture, error) {
	var whole riffChunk
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &whole); err != nil {
		return raster.Picture{}, err
	}
	config, err := webp.DecodeConfig(raster.From(r, 0))
	chunks := findChunks(r, riffHeaderSize)
	const longestEXIF = 1 << 16 // that is searched for the orientation
	p := raster.Picture{
		Width: config.Width, Height: config.Height, Format: formats.R8G8B8A8Unorm,
		Orientation: raster.EXIFOrientation(chunks.data("EXIF", longestEXIF)),
		MinFileSize: int64(whole.Length),
		Decode:      decodeWith(r, webp.Decode, limitedRange),
	}
	const texelsPerByte = 4 * 16 * 16 // the modes of a lossy macroblock take over two bits
	if chunks.first["VP8 "] != nil {
		p.MinFileSize = max(p.MinFileSize, int64(p.Width)*int64(p.Height)/texelsPerByte)
		p.NoAlpha = chunks.first["ALPH"] == nil
	}
	if profile := chunks.data("ICCP", icc.MaxSize); profile != nil {
		p.SetProfile("webp-profile", profile)
	}
	if frame := chunks.first["ANMF"]; frame != nil {
		p.Decode = func(dst formats.Image) error { return decodeFrame(frame, dst) }
	}
	if chunks.frames > 1 {
		p.NoteAs(texture.Unread, "webp-frames", "The file is an animation. Only its first frame is read.")
	}
	return p, err
}

// decodeFrame puts a frame in its place on a clear canvas.
func decodeFrame(frame *io.SectionReader, dst formats.Image) error {
	data, err := raster.Section(frame, nil, 0, max(frame.Size(), frameHeaderSize))
	if err != nil {
		return err
	}
	number := func(i int) int { return int(binary.LittleEndian.Uint32(data[3*i:]) & 0xffffff) }
	place := image.Rect(0, 0, number(2)+1, number(3)+1).Add(image.Pt(2*number(0), 2*number(1)))
	if !place.In(dst.Bounds()) {
		return raster.Damaged("the first frame covers %v of a %dx%d picture", place, dst.Width, dst.Height)
	}
	// The library reads only still pictures, so the frame's chunks get a header with its size.
	const flagsSize, hasAlpha, sizeAt, sizeEnd = 4, 0x10, 6, 12
	header := append(make([]byte, flagsSize), data[sizeAt:sizeEnd]...)
	if findChunks(frame, frameHeaderSize).first["ALPH"] != nil {
		header[0] = hasAlpha
	}
	chunk := func(kind string, data ...[]byte) []byte {
		body := slices.Concat(data...)
		return append(binary.LittleEndian.AppendUint32([]byte(kind), uint32(len(body))), body...)
	}
	still := chunk("RIFF", []byte("WEBP"), chunk("VP8X", header), data[frameHeaderSize:])
	r := io.NewSectionReader(bytes.NewReader(still), 0, int64(len(still)))
	return decodeWith(r, webp.Decode, limitedRange)(dst.Sub(place))
}
