package ktx

import (
	"slices"

	"github.com/texelier/texelier/formats"
)

// bgfx writes 0 for the format and the type of uncompressed texels too, which leaves the internal and the base format.

// untypedFormats has those for which the internal format does not tell the order of the channels, as bgfx stores them.
var untypedFormats = map[uint32]struct{ usual, blueFirst formats.Format }{
	glAlpha: {usual: formats.A8Unorm},
	glRed:   {usual: formats.R8Unorm},
	glRGB:   {usual: formats.R8G8B8Unorm},
	glRGBA:  {usual: formats.R8G8B8A8Unorm},
	glBGRA:  {usual: formats.B8G8R8A8Unorm},
	0x8c43:  {formats.R8G8B8A8SRGB, formats.B8G8R8A8SRGB},
	0x8d62:  {usual: formats.B5G6R5Unorm},
	0x8056:  {formats.R4G4B4A4Unorm, formats.B4G4R4A4Unorm},
	0x8057:  {formats.R5G5B5A1Unorm, formats.B5G5R5A1Unorm},
	0x8059:  {usual: formats.R10G10B10A2Unorm},
	0x906f:  {usual: formats.R10G10B10A2Uint},
}

// untypedFormat returns the uncompressed format of a header that has neither format nor type.
func (h header1) untypedFormat() (formats.Format, bool) {
	if h.Format != 0 || h.Type != 0 || h.Internal == 0 {
		return formats.Unknown, false
	}
	if row, listed := untypedFormats[h.Internal]; listed {
		if h.BaseFormat == glBGRA && row.blueFirst != formats.Unknown {
			return row.blueFirst, true
		}
		return row.usual, true
	}
	i := slices.IndexFunc(glRows(), func(r glRow) bool { return r.unit != 0 && r.internal == h.Internal })
	if i < 0 {
		return formats.Unknown, false
	}
	return glRows()[i].format, true
}
