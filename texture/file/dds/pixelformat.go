package dds

import (
	"fmt"
	"math/bits"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// The flags of a pixel format.
const (
	pixelAlphaPixels   = 0x1
	pixelAlphaOnly     = 0x2
	pixelFourCC        = 0x4
	pixelPalette4      = 0x8
	pixelPalette8      = 0x20
	pixelRGB           = 0x40
	pixelYUV           = 0x200
	pixelLuminance     = 0x20000
	pixelBumpLuminance = 0x40000
	pixelBump          = 0x80000

	pixelMasks = pixelAlphaOnly | pixelRGB | pixelLuminance | pixelBumpLuminance | pixelBump
)

// format reads the header's format, and notes what was wrong with it.
func (h *header) format(meta *texture.Meta) (formats.Format, error) {
	p := h.literalFormat()
	meansFourCC := h.ext != nil || p.Flags&pixelMasks == 0 && fromFourCC(p.FourCC) != formats.Unknown
	if meansFourCC && p.Flags&pixelFourCC == 0 {
		meta.NoteAs(texture.Flaw, "dds-fourcc-flag", "The header has a FourCC but not the flag that says so.")
		p.Flags |= pixelFourCC
	}
	switch {
	case h.ext != nil:
		return fromDXGI(h.ext.Format)
	case p.Flags&pixelFourCC != 0 && p.FourCC != fourCC{}:
		if f := fromFourCC(p.FourCC); f != formats.Unknown {
			return f, nil
		}
		return 0, fmt.Errorf("%w: FourCC %q (%d)", texture.ErrUnsupported, p.FourCC[:], p.FourCC.number())
	case p.Flags&(pixelYUV|pixelPalette4) != 0:
		return 0, fmt.Errorf("%w: YUV by bit masks, or a 4-bit palette (flags %#x)", texture.ErrUnsupported, p.Flags)
	case h.palette != nil && p.Bits == 16:
		return formats.P8A8, nil
	case h.palette != nil:
		return formats.P8, nil
	}
	return p.fromMasks(meta)
}

func fromDXGI(value uint32) (formats.Format, error) {
	if f := formats.FromDXGI(value); f != formats.Unknown {
		return f, nil
	}
	// Each typeless ASTC format has the number before its UNORM one.
	if f := formats.FromDXGI(value + 1); f >= formats.ASTC4x4Unorm && f <= formats.ASTC12x12Unorm {
		return f, nil
	}
	return 0, fmt.Errorf("%w: DXGI format %d", texture.ErrUnsupported, value)
}

func (p pixelFormat) fromMasks(meta *texture.Meta) (formats.Format, error) {
	if p.Flags&pixelMasks == 0 {
		meta.NoteAs(texture.Flaw, "dds-mask-flag", "The header has bit masks but no flag that says what they are.")
	}
	m := formats.Masks{Bits: int(p.Bits), Channel: p.Masks}
	switch used := bits.Len32(m.Channel[0] | m.Channel[1] | m.Channel[2] | m.Channel[3]); {
	case used == 0 && p.Flags&pixelAlphaOnly != 0 && m.Bits == 8:
		m.Channel[formats.Alpha] = 0xff
	case m.Bits == 0, m.Bits == 15, m.Bits == 8 && used == 16: // old writers leave out alpha or padding
		m.Bits = (used + 7) / 8 * 8
		meta.NoteAs(texture.Flaw, "dds-bit-count",
			"The header gives %d bits a texel, but its masks need %d.", p.Bits, m.Bits)
	}
	p.interpret(&m)
	f, err := formats.FromMasks(m)
	if err != nil {
		return 0, fmt.Errorf("%w: %w", texture.ErrCorrupt, err)
	}
	return f, nil
}

// interpret applies the flags, which say what the masks hold.
func (p pixelFormat) interpret(m *formats.Masks) {
	red, green, blue, alpha := m.Channel[0], m.Channel[1], m.Channel[2], m.Channel[3]
	sameMasks := red == green && red == blue
	flaggedGrey := p.Flags&pixelLuminance != 0 && (green|blue == 0 || sameMasks)
	switch {
	case p.Flags&pixelBumpLuminance != 0:
		m.Signed = [4]bool{true, true}
	case p.Flags&pixelBump != 0:
		m.Signed = [4]bool{true, true, true, bits.OnesCount32(alpha) > 2} // A2W10V10U10 has plain alpha
	case flaggedGrey, red != 0 && sameMasks:
		m.Luminance = true
		m.Channel = [4]uint32{formats.Red: red, formats.Alpha: alpha}
	case p.Flags&pixelMasks == pixelAlphaOnly && alpha != 0:
		m.Channel = [4]uint32{formats.Alpha: alpha}
	}
}

// legacyFormat returns the pixel format that stands for f in the legacy header.
func legacyFormat(f formats.Format) (pixelFormat, bool) {
	p := pixelFormat{Size: pixelFormatSize, Flags: pixelFourCC}
	m, masked := f.Masks()
	switch {
	case f.SRGB(), f.Typeless():
		return p, false
	case masked && maskFlags(m) != 0:
		p.Flags = maskFlags(m)
		p.Bits = uint32(m.Bits)
		p.Masks = m.Channel
	case f == formats.P8:
		p.Flags = pixelPalette8
		p.Bits = 8
	case f == formats.P8A8:
		p.Flags = pixelPalette8 | pixelAlphaPixels
		p.Bits = 16
		p.Masks[formats.Alpha] = 0xff00
	case f.D3D9().Name != "":
		p.FourCC = fourCCOf(f.D3D9().Value)
	case hasOnlyOtherCode(f):
		p.FourCC, _ = otherCode(f, "")
	default:
		return p, false
	}
	return p, true
}

// maskFlags returns the flags that read back as m, or 0 when none do.
func maskFlags(m formats.Masks) uint32 {
	var alpha uint32
	if m.Channel[formats.Alpha] != 0 && !m.Signed[formats.Alpha] {
		alpha = pixelAlphaPixels
	}
	colour := m.Channel[0]|m.Channel[1]|m.Channel[2] != 0
	for _, meaning := range []uint32{pixelRGB, pixelLuminance, pixelBump, pixelBumpLuminance} {
		flags := meaning | alpha
		read := formats.Masks{Bits: m.Bits, Channel: m.Channel}
		pixelFormat{Flags: flags}.interpret(&read)
		for c, mask := range read.Channel {
			read.Signed[c] = read.Signed[c] && mask != 0
		}
		if read != m {
			continue
		}
		if !colour {
			return pixelAlphaOnly
		}
		return flags
	}
	return 0
}
