package clipboard

import (
	"encoding/binary"
	"fmt"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// A DIB, as Windows' clipboard holds it, is a BMP file without the file's header. So nothing says where its pixels
// start: they follow the header, any masks and any palette.

// dibHeader is BITMAPV5HEADER. Every older header but the oldest is its start.
type dibHeader struct {
	Size          uint32
	Width, Height int32 // a positive height puts the bottom row first
	Planes, Depth uint16
	Compression   uint32
	PixelBytes    uint32
	_             [2]int32 // resolution
	Colours, _    uint32
	Masks         [4]uint32
	ColourSpace   uint32
	_             [12]uint32 // its primaries and gamma
	Intent        uint32
	_             [3]uint32 // its profile
}

// Sizes in bytes.
const (
	coreHeaderSize = 12 // the oldest, with 16-bit fields
	infoHeaderSize = 40 // which ends before the masks
	v5HeaderSize   = 124
	rgbMasksSize   = 12
	fileHeaderSize = 14
)

// Values of Compression.
const (
	biBitfields      = 3
	biJPEG           = 4
	biPNG            = 5
	biAlphaBitfields = 6
)

// encodeDIB returns a picture as CF_DIBV5: 8 bits a channel, with straight alpha.
func encodeDIB(picture *texture.Texture) ([]byte, error) {
	const sRGB, forImages = 0x73524742, 4 // LCS_sRGB, LCS_GM_IMAGES
	im, err := picture.Image(texture.Surface{})
	if err != nil {
		return nil, err
	}
	pixelBytes := 4 * int64(im.Width) * int64(im.Height)
	if err := texture.CheckMemory(pixelBytes); err != nil {
		return nil, err
	}
	dib, err := binary.Append(make([]byte, 0, v5HeaderSize+pixelBytes), binary.LittleEndian, dibHeader{
		Size: v5HeaderSize, Width: int32(im.Width), Height: int32(im.Height), Planes: 1, Depth: 32,
		Compression: biBitfields, PixelBytes: uint32(pixelBytes),
		Masks:       [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000},
		ColourSpace: sRGB, Intent: forImages,
	})
	if err != nil {
		return nil, err
	}
	row := make([]formats.RGBA8, im.Width)
	for y := im.Height - 1; y >= 0; y-- {
		if err := im.DecodeRGBA8(row, image.Rect(0, y, im.Width, y+1)); err != nil {
			return nil, err
		}
		for _, t := range row {
			dib = append(dib, t[formats.Blue], t[formats.Green], t[formats.Red], t[formats.Alpha])
		}
	}
	return dib, nil
}

// fileOfDIB returns a file that holds a DIB's picture. Its reader judges all that is not needed to find the pixels.
func fileOfDIB(dib []byte) ([]byte, error) {
	h, err := headerOfDIB(dib)
	if err != nil {
		return nil, err
	}
	pixelsAt := int64(h.Size) + h.paletteBytes()
	pixelsAt += h.maskBytes(dib, int64(len(dib))-pixelsAt)
	if pixelsAt >= int64(len(dib)) {
		return nil, fmt.Errorf("%w: the clipboard's bitmap has %d bytes, and its pixels would start at %d",
			texture.ErrCorrupt, len(dib), pixelsAt)
	}
	if h.Compression == biJPEG || h.Compression == biPNG {
		return dib[pixelsAt:], nil
	}
	head := []byte("BM")
	for _, field := range []int64{fileHeaderSize + int64(len(dib)), 0, fileHeaderSize + pixelsAt} {
		head = binary.LittleEndian.AppendUint32(head, uint32(field))
	}
	return slices.Concat(head, dib), nil
}

// headerOfDIB leaves the fields that a shorter header lacks at zero. Of the oldest it gives only Size and Depth.
func headerOfDIB(dib []byte) (h dibHeader, err error) {
	var padded [v5HeaderSize]byte
	copy(padded[:], dib)
	size := binary.LittleEndian.Uint32(padded[:])
	switch {
	case size == coreHeaderSize:
		const depthAt = 10
		return dibHeader{Size: size, Depth: binary.LittleEndian.Uint16(padded[depthAt:])}, nil
	case size < infoHeaderSize || size > v5HeaderSize:
		return h, fmt.Errorf("%w: the clipboard's bitmap has a header of %d bytes", texture.ErrCorrupt, size)
	}
	clear(padded[size:])
	_, err = binary.Decode(padded[:], binary.LittleEndian, &h)
	return h, err
}

// paletteBytes counts the palette that even a bitmap of many colours may carry.
func (h dibHeader) paletteBytes() int64 {
	colours := int64(h.Colours)
	if colours == 0 && h.Depth >= 1 && h.Depth <= 8 {
		colours = 1 << h.Depth
	}
	if h.Size == coreHeaderSize {
		return 3 * colours
	}
	return 4 * colours
}

// maskBytes counts the masks that follow the header, given the room that they and the pixels have.
func (h dibHeader) maskBytes(dib []byte, room int64) int64 {
	switch {
	case h.Size == infoHeaderSize && h.Compression == biAlphaBitfields:
		return rgbMasksSize + 4
	case h.Compression != biBitfields:
		return 0
	case h.Size == infoHeaderSize:
		return rgbMasksSize
	}
	// A longer header holds its masks, but Windows repeats them after it when it converts a bitmap itself.
	pitch := (int64(h.Width)*int64(h.Depth) + 31) / 32 * 4
	rows := max(int64(h.Height), -int64(h.Height), 1)
	hasRoom := room >= rgbMasksSize && (room-rgbMasksSize)/rows >= pitch
	if hasRoom && slices.Equal(dib[infoHeaderSize:][:rgbMasksSize], dib[h.Size:][:rgbMasksSize]) {
		return rgbMasksSize
	}
	return 0
}
