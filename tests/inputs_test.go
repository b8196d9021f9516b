package tests

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
)

// The files that tests start from. None is made by the code under test.

var (
	redPixel   = color.NRGBA{255, 0, 0, 255}
	greenPixel = color.NRGBA{0, 255, 0, 255}
)

// picture writes a PNG whose pixels a function gives.
func (s shell) picture(name string, width, height int, at func(x, y int) color.NRGBA) {
	s.t.Helper()
	im := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			im.SetNRGBA(x, y, at(x, y))
		}
	}
	var encoded bytes.Buffer
	check(s.t, png.Encode(&encoded, im))
	s.write(name, encoded.Bytes())
}

// solid writes a square PNG of one colour.
func (s shell) solid(name string, size int, c color.NRGBA) {
	s.t.Helper()
	s.picture(name, size, size, func(int, int) color.NRGBA { return c })
}

// Places in a DDS file, in bytes.
const (
	fourCCOffset     = 84
	legacyHeaderSize = 128
	dx10HeaderSize   = 148
)

// Colours as DXT1 stores them.
const red565, green565, blue565 = 0xf800, 0x07e0, 0x001f

// fourCC returns the code in the header of a DDS file.
func (s shell) fourCC(name string) string { return string(s.read(name)[fourCCOffset : fourCCOffset+4]) }

// legacyDDS builds a file byte by byte from Microsoft's description of the header.
func legacyDDS(width, height, levels int, fourCC string, caps2 uint32, data []byte) []byte {
	header := [legacyHeaderSize / 4]uint32{
		0:  binary.LittleEndian.Uint32([]byte("DDS ")),
		1:  124,     // the header's size
		2:  0x21007, // it has caps, a size, a pixel format and a count of levels
		3:  uint32(height),
		4:  uint32(width),
		7:  uint32(levels),
		19: 32, // the pixel format's size
		20: 4,  // it is a FourCC
		21: binary.LittleEndian.Uint32([]byte(fourCC)),
		27: 0x401008, // a complex texture with mipmaps
		28: caps2,
	}
	return append(littleEndian(header[:]...), data...)
}

// dx10DDS returns a 4x4 file of one texel over and over.
func dx10DDS(format, alphaMode uint32, texel []byte) []byte {
	const texture2D, noFlags, oneLayer = 3, 0, 1
	extension := littleEndian(format, texture2D, noFlags, oneLayer, alphaMode)
	return legacyDDS(4, 4, 1, "DX10", 0, append(extension, bytes.Repeat(texel, 16)...))
}

func littleEndian(fields ...uint32) (data []byte) {
	for _, field := range fields {
		data = binary.LittleEndian.AppendUint32(data, field)
	}
	return data
}

// solidDDS returns a square DXT1 file of one level in one 5:6:5 colour.
func solidDDS(edge int, colour uint16) []byte {
	return legacyDDS(edge, edge, 1, "DXT1", 0, solidDXT1(edge, colour))
}

// solidDXT1 returns the blocks of a square level in one 5:6:5 colour.
func solidDXT1(edge int, colour uint16) []byte {
	blocks := (edge + 3) / 4
	return bytes.Repeat([]byte{byte(colour), byte(colour >> 8), 0, 0, 0, 0, 0, 0}, blocks*blocks)
}
