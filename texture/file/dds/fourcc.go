package dds

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// otherFourCC is a code that is no D3DFORMAT.
type otherFourCC struct {
	code   string
	format formats.Format
	// Before BC5, normal maps were kept in DXT5 with a channel moved into its finer alpha.
	swizzle texture.Swizzle
}

// The first code for a format and a swizzle is the one written, where it has no D3DFORMAT either.
var otherFourCCs = append([]otherFourCC{
	{"BC4U", formats.BC4Unorm, ""},
	{"BC4S", formats.BC4Snorm, ""},
	{"BC5U", formats.BC5Unorm, ""},
	{"BC5S", formats.BC5Snorm, ""},
	{"A2XY", formats.BC5Unorm, ""},
	{"3DC1", formats.BC4Unorm, ""},
	{"3DC2", formats.BC5Unorm, ""},
	{"BC6H", formats.BC6HUfloat, ""},
	{"BC7L", formats.BC7Unorm, ""},
	{"BC7\x00", formats.BC7Unorm, ""},

	// Doom 3's, Compressonator's, and the names that Compressonator had for them before.
	{"RXGB", formats.BC3Unorm, "agb1"},
	{"xGBR", formats.BC3Unorm, "agb1"},
	{"RxBG", formats.BC3Unorm, "rab1"},
	{"RBxG", formats.BC3Unorm, "rag1"},
	{"xRBG", formats.BC3Unorm, "gab1"},
	{"RGxB", formats.BC3Unorm, "rga1"},
	{"xGxR", formats.BC3Unorm, "ag01"},
	{"A2D5", formats.BC3Unorm, "ag01"},
	{"GXRB", formats.BC3Unorm, "gab1"},
	{"GRXB", formats.BC3Unorm, "rab1"},
	{"BRGX", formats.BC3Unorm, "rga1"},

	// For phones, from Compressonator and bgfx.
	{"ETC1", formats.ETC1, ""},
	{"ETC ", formats.ETC1, ""},
	{"ETC2", formats.ETC2RGBUnorm, ""},
	{"ET2A", formats.ETC2RGBAUnorm, ""},
	{"PTC2", formats.PVRTC1Bits2Unorm, ""},
	{"PTC4", formats.PVRTC1Bits4Unorm, ""},
	{"ATC ", formats.ATCRGB, ""},
	{"ATCA", formats.ATCExplicitAlpha, ""},
	{"ATCE", formats.ATCExplicitAlpha, ""},
	{"ATCI", formats.ATCInterpolatedAlpha, ""},
}, astcFourCCs()...)

// astcFourCCs are bgfx's: "AS" and the block's width and height as digits, which go on past 9 as ASCII does.
func astcFourCCs() (codes []otherFourCC) {
	for f := formats.ASTC4x4Float; f <= formats.ASTC12x12Float; f++ {
		block := f.Block()
		text := []byte{'A', 'S', '0' + byte(block.Width), '0' + byte(block.Height)}
		codes = append(codes, otherFourCC{code: string(text), format: f.WithHDR(false)})
	}
	return codes
}

func findFourCC(c fourCC) (otherFourCC, bool) {
	for _, other := range otherFourCCs {
		if code(other.code) == c {
			return other, true
		}
	}
	return otherFourCC{}, false
}

func fromFourCC(c fourCC) formats.Format {
	if other, ok := findFourCC(c); ok {
		return other.format
	}
	return formats.FromD3D9(c.number())
}

// otherCode returns the code that says a format and a swizzle, which is "" for none.
func otherCode(f formats.Format, s texture.Swizzle) (fourCC, bool) {
	for _, other := range otherFourCCs {
		if other.format == f && other.swizzle == s {
			return code(other.code), true
		}
	}
	return fourCC{}, false
}

// swizzledFourCC is otherCode for a swizzle that changes something.
func swizzledFourCC(f formats.Format, s texture.Swizzle) (fourCC, bool) {
	if s.Identity() {
		return fourCC{}, false
	}
	return otherCode(f, s)
}

// swizzled returns the code of a swizzled DXT5. Compressonator also leaves the FourCC plain, so that every loader takes
// the file, and puts the code in the bit count. The codes for DXT5nm are a mark of a normal map there, and no swizzle.
func (p pixelFormat) swizzled() (otherFourCC, bool) {
	c := p.FourCC
	if c == code("DXT5") && !p.hasNormalCode() {
		c = fourCCOf(p.Bits)
	}
	other, ok := findFourCC(c)
	return other, ok && other.swizzle != ""
}

// hasOnlyOtherCode reports a format that a new header names by a code of this table.
func hasOnlyOtherCode(f formats.Format) bool {
	atc := f >= formats.ATCRGB && f <= formats.ATCInterpolatedAlpha
	return atc || f == formats.BC4Snorm || f == formats.BC5Snorm
}

// ownPhoneCode returns the pixel format of a texture's own file, if that is a code for a phone's format that is still
// right. Only the engine that wrote such a code reads it, so it is kept, but never given to another texture.
func ownPhoneCode(t *texture.Texture, f formats.Format) (pixelFormat, bool) {
	from, ok := t.Meta.Origin.(*origin)
	if !ok || from.header.ext != nil || from.file.Desc.Format != f {
		return pixelFormat{}, false
	}
	forPhones := f >= formats.ETC1 && f.Class() == formats.Compressed
	return pixelFormat{Size: pixelFormatSize, Flags: pixelFourCC, FourCC: from.header.Format.FourCC}, forPhones
}
