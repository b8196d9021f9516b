package picture

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/file/internal/raster"
	"github.com/texelier/texelier/texture/file/internal/scanline"
)

const paletteSize = 256

// pngColourTypes has the samples in a pixel of each colour type, and the bits that those may have.
var pngColourTypes = [...]struct {
	samples int
	depths  []uint8
}{
	0:                      {1, []uint8{1, 2, 4, 8, 16}},
	pngColour:              {3, []uint8{8, 16}},
	pngColour | pngPalette: {1, []uint8{1, 2, 4, 8}},
	pngAlpha:               {2, []uint8{8, 16}},
	pngColour | pngAlpha:   {4, []uint8{8, 16}},
}

func (h pngHeader) isRegular() bool {
	known := int(h.Colour) < len(pngColourTypes) && slices.Contains(pngColourTypes[h.Colour].depths, h.Depth)
	return known && h.Method == 0 && h.Filter == 0 && h.Interlacing <= 1
}

func (h pngHeader) pixelBits() int { return pngColourTypes[h.Colour].samples * int(h.Depth) }

// rowBytes returns what some pixels take.
func (h pngHeader) rowBytes(pixels int) int { return (pixels*h.pixelBits() + 7) / 8 }

// format returns that of the texels, where a tRNS chunk gives alpha to a picture that has none.
func (h pngHeader) format(keyed bool) formats.Format {
	sample := raster.Byte
	if h.Depth > 8 {
		sample = raster.Word
	}
	return sample.Format(h.Colour&pngColour != 0, h.Colour&pngAlpha != 0 || keyed)
}

// isRegular reports whether the chunks are as the specification has them for the colour type.
func (p pngPrologue) isRegular() bool {
	colours := len(p.palette) / 3
	switch {
	case !p.pngHeader.isRegular(), len(p.palette)%3 != 0, p.Colour&pngColour == 0 && colours > 0:
		return false
	case p.Colour&pngPalette != 0:
		return colours > 0 && colours <= 1<<p.Depth && len(p.transparency) <= colours
	case p.transparency == nil:
		return true
	}
	return p.Colour&pngAlpha == 0 && p.hasRegularKey()
}

// hasRegularKey reports whether the colour that stands for clear is one that a pixel can have.
func (p pngPrologue) hasRegularKey() bool {
	if len(p.transparency) != 2*pngColourTypes[p.Colour].samples {
		return false
	}
	for sample := range slices.Chunk(p.transparency, 2) {
		if int(binary.BigEndian.Uint16(sample)) >= 1<<p.Depth {
			return false
		}
	}
	return true
}

// rowConverter fills dst with the texels of an unfiltered row.
type rowConverter func(dst, pixels []byte)

// converter returns the one for regular chunks.
func (p pngPrologue) converter() rowConverter {
	keyed := p.transparency != nil
	switch {
	case p.Colour&pngPalette != 0:
		return lookingUp(p.colours(), int(p.Depth))
	case p.Colour == 0 && p.Depth == 16 && keyed:
		return clearingKey(widenDeepGrey, p.transparency, 2, 2)
	case p.Colour == 0 && (p.Depth < 8 || keyed):
		return lookingUp(p.greys(), int(p.Depth))
	case p.Colour == pngColour && p.Depth == 16:
		return clearingKey(scanline.BigRGB.Convert, p.transparency, 6, 2)
	case p.Colour == pngColour:
		var key []byte
		for sample := range slices.Chunk(p.transparency, 2) {
			key = append(key, sample[1])
		}
		return clearingKey(scanline.RGB.Convert, key, 3, 1)
	case p.Depth == 16:
		return scanline.BigWords.Convert
	}
	return func(dst, pixels []byte) { copy(dst, pixels) }
}

// texelTable has the texel for each value of a pixel, in the first size bytes of an entry.
type texelTable struct {
	entries [paletteSize][4]byte
	size    int
}

// colours returns the palette. Entries past its end are black.
func (p pngPrologue) colours() *texelTable {
	table := &texelTable{size: 4}
	for i := range table.entries {
		entry := &table.entries[i]
		entry[formats.Alpha] = 0xff
		if 3*i < len(p.palette) {
			copy(entry[:formats.Alpha], p.palette[3*i:])
		}
		if i < len(p.transparency) {
			entry[formats.Alpha] = p.transparency[i]
		}
	}
	return table
}

func (p pngPrologue) greys() *texelTable {
	table := &texelTable{size: 1}
	for value := range 1 << p.Depth {
		table.entries[value] = [4]byte{raster.Widen(uint32(value), int(p.Depth)), 0xff}
	}
	if p.transparency != nil {
		table.size = 2
		table.entries[p.transparency[1]][1] = 0
	}
	return table
}

func lookingUp(table *texelTable, depth int) rowConverter {
	var unpacked []byte
	return func(dst, pixels []byte) {
		if depth < 8 {
			unpacked = unpacked[:0]
			for x := range len(dst) / table.size {
				unpacked = append(unpacked, raster.Bits(pixels, x, depth))
			}
			pixels = unpacked
		}
		table.lookUp(dst, pixels)
	}
}

func (t *texelTable) lookUp(dst, values []byte) {
	switch t.size {
	case 1:
		for x, value := range values {
			dst[x] = t.entries[value][0]
		}
	case 2:
		for x, value := range values {
			*(*[2]byte)(dst[2*x:]) = [2]byte(t.entries[value][:])
		}
	default:
		for x, value := range values {
			*(*[4]byte)(dst[4*x:]) = t.entries[value]
		}
	}
}

// widenDeepGrey gives 16-bit grey an opaque alpha.
func widenDeepGrey(dst, pixels []byte) {
	for x := range len(pixels) / 2 {
		*(*[4]byte)(dst[4*x:]) = [4]byte{pixels[2*x+1], pixels[2*x], 0xff, 0xff}
	}
}

// clearingKey makes the pixels clear that equal a key, if there is one. A texel has alpha after a pixel's bytes.
func clearingKey(convert rowConverter, key []byte, pixelSize, alphaSize int) rowConverter {
	if key == nil {
		return convert
	}
	return func(dst, pixels []byte) {
		convert(dst, pixels)
		for x := range len(pixels) / pixelSize {
			if pixel := pixels[x*pixelSize:][:pixelSize]; pixel[0] == key[0] && bytes.Equal(pixel, key) {
				clear(dst[x*(pixelSize+alphaSize)+pixelSize:][:alphaSize])
			}
		}
	}
}
