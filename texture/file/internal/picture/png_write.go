package picture

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Go's own encoder cannot write grey with alpha, and wants a second copy of 16-bit pictures.

// PNGFormats returns what WritePNG takes, smallest first.
func PNGFormats() []formats.Format {
	return []formats.Format{
		formats.L8, formats.L8A8, formats.R8G8B8Unorm, formats.R8G8B8A8Unorm,
		formats.L16, formats.L16A16, formats.R16G16B16Unorm, formats.R16G16B16A16Unorm,
	}
}

// chunkWriter makes a chunk of each write.
type chunkWriter struct {
	w    io.Writer
	kind string
}

func (c chunkWriter) Write(data []byte) (int, error) {
	length := binary.BigEndian.AppendUint32(nil, uint32(len(data)))
	checksum := crc32.Update(crc32.ChecksumIEEE([]byte(c.kind)), crc32.IEEETable, data)
	for _, part := range [][]byte{length, []byte(c.kind), data, binary.BigEndian.AppendUint32(nil, checksum)} {
		if _, err := c.w.Write(part); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

// WritePNG stores a texture's first surface, which it reads a band at a time. It makes no claim about the gamma, unless
// the picture came from a PNG: then it keeps that file's colour space, text and other metadata.
func WritePNG(w io.Writer, t *texture.Texture, from texture.Origin, progress texture.Progress) error {
	d := t.Desc()
	if holds := func(f formats.Format) bool { return slices.Contains(PNGFormats(), f) }; !holds(d.Format) {
		return fmt.Errorf("png: %w", stored.NoFormat("PNG", d.Format, holds))
	}
	h := pngHeader{Width: uint32(d.Width), Height: uint32(d.Height), Depth: uint8(d.Format.Fields()[0].Bits)}
	if !d.Format.Luminance() {
		h.Colour |= pngColour
	}
	if d.Format.Has(formats.Alpha) {
		h.Colour |= pngAlpha
	}
	if _, err := io.WriteString(w, pngSignature); err != nil {
		return err
	}
	if err := binary.Write(chunkWriter{w, "IHDR"}, binary.BigEndian, h); err != nil {
		return err
	}
	for _, chunk := range chunksFor(from, d.Format) {
		if _, err := (chunkWriter{w, chunk.kind}).Write(chunk.data); err != nil {
			return err
		}
	}
	if err := writeBands(chunkWriter{w, "IDAT"}, t, progress); err != nil {
		return err
	}
	_, err := chunkWriter{w, "IEND"}.Write(nil)
	return err
}
