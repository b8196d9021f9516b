package picture

import (
	"bufio"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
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
	chunk := slices.Concat(length, []byte(c.kind), data)
	checksum := crc32.ChecksumIEEE(chunk[len(length):])
	_, err := c.w.Write(binary.BigEndian.AppendUint32(chunk, checksum))
	return len(data), err
}

// WritePNG stores a picture with no claim about its gamma, unless it came from a PNG: then it keeps that file's colour
// space, text and other metadata.
func WritePNG(w io.Writer, im formats.Image, from texture.Origin) error {
	if err := raster.CheckWritable("PNG", im, PNGFormats()); err != nil {
		return err
	}
	h := pngHeader{Width: uint32(im.Width), Height: uint32(im.Height), Depth: uint8(im.Format.Fields()[0].Bits)}
	if !im.Format.Luminance() {
		h.Colour |= pngColour
	}
	if im.Format.Has(formats.Alpha) {
		h.Colour |= pngAlpha
	}
	if _, err := io.WriteString(w, pngSignature); err != nil {
		return err
	}
	if err := binary.Write(chunkWriter{w, "IHDR"}, binary.BigEndian, h); err != nil {
		return err
	}
	for _, chunk := range chunksFor(from, im.Format) {
		if _, err := (chunkWriter{w, chunk.kind}).Write(chunk.data); err != nil {
			return err
		}
	}
	const chunkSize = 256 << 10
	chunks := bufio.NewWriterSize(chunkWriter{w, "IDAT"}, chunkSize)
	if err := writeRows(chunks, im); err != nil {
		return err
	}
	if err := chunks.Flush(); err != nil {
		return err
	}
	_, err := chunkWriter{w, "IEND"}.Write(nil)
	return err
}

// writeRows deflates each row after the filter that leaves the smallest differences.
func writeRows(w io.Writer, im formats.Image) error {
	texel := im.Format.Block().Bytes
	length := len(raster.Row(im, 0))
	above, row := make([]byte, texel+length), make([]byte, texel+length) // a texel of zeros, then the row
	best, trial := make([]byte, 1+length), make([]byte, 1+length)
	z := zlib.NewWriter(w)
	for y := range im.Height {
		above, row = row, above
		copy(row[texel:], raster.Row(im, y))
		stored.SwapWords(row, im.Format.Fields()[0].Bits/8)
		least := math.MaxInt
		for _, filter := range []byte{filterLeft, filterAbove, filterPaeth} {
			if cost := applyFilter(trial, filter, row, above, texel); cost < least {
				least = cost
				best, trial = trial, best
			}
		}
		if _, err := z.Write(best); err != nil {
			return err
		}
	}
	return z.Close()
}

const (
	filterLeft  = 1
	filterAbove = 2
	filterPaeth = 4
)

// applyFilter writes the filter's number and each byte's difference from its prediction, and sums their sizes.
func applyFilter(dst []byte, filter byte, row, above []byte, texel int) (cost int) {
	size := func(v int) int { return max(v, -v) }
	dst[0] = filter
	for i, b := range row[texel:] {
		guess := int(row[i]) // the byte to the left
		up := int(above[i+texel])
		switch filter {
		case filterAbove:
			guess = up
		case filterPaeth:
			corner := int(above[i])
			// How far each neighbour is from left + up - corner.
			byLeft := size(up - corner)
			byUp := size(guess - corner)
			byCorner := size(guess + up - 2*corner)
			if byCorner < min(byLeft, byUp) {
				guess = corner
			} else if byUp < byLeft {
				guess = up
			}
		}
		dst[1+i] = b - byte(guess)
		cost += size(int(int8(dst[1+i])))
	}
	return cost
}
