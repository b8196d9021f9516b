package formats

import "slices"

// sameBlocks has the formats whose bytes are valid, and mean the same, in a more common one.
var sameBlocks = map[Format]Format{
	BC2Premultiplied: BC2Unorm,
	BC3Premultiplied: BC3Unorm,
	ETC1:             ETC2RGBUnorm,
	ETC1SUnorm:       ETC2RGBUnorm,
	D16Lockable:      D16Unorm,
	D32Lockable:      D32Unorm,
}

// Blocks returns the plainest format with the same bytes: one without a label such as sRGB, typeless or premultiplied.
func (f Format) Blocks() Format {
	f = f.DefaultView().WithSRGB(false)
	if common, ok := sameBlocks[f]; ok {
		return common
	}
	return f
}

// WithHDR returns the ASTC format with the same blocks in the HDR profile or in the LDR one.
// Any other format, and one with the sRGB label, is returned as it is.
func (f Format) WithHDR(hdr bool) Format {
	switch {
	case hdr && f >= ASTC4x4Unorm && f <= ASTC12x12Unorm && !f.SRGB():
		return ASTC4x4Float + (f-ASTC4x4Unorm)/2
	case !hdr && f >= ASTC4x4Float && f <= ASTC12x12Float:
		return ASTC4x4Unorm + (f-ASTC4x4Float)*2
	}
	return f
}

// Wide returns the smallest RGBA format that every GPU has and that holds all of f's values.
func (f Format) Wide() Format {
	if f.FitsRGBA8() {
		return R8G8B8A8Unorm.WithSRGB(f.SRGB())
	}
	number, fields := f.Number(), f.row().fields
	mixed := slices.ContainsFunc(fields, func(field Field) bool { return field.Number != number })
	if mixed || f == R10G10B10XRBiasA2 {
		return R32G32B32A32Float
	}
	bits := 16 // enough for any format without fields
	if fields != nil {
		bits = slices.MaxFunc(fields, func(a, b Field) int { return a.Bits - b.Bits }).Bits
	}
	switch choices := wideFormats[number]; {
	case bits <= 8:
		return choices.of8
	case bits <= 16:
		return choices.of16
	default:
		return choices.of32
	}
}

// wideFormats has, for each kind of number, the formats that hold channels of up to 8, 16 and 32 bits.
var wideFormats = [...]struct{ of8, of16, of32 Format }{
	UNorm: {R8G8B8A8Unorm, R16G16B16A16Unorm, R32G32B32A32Float},
	SNorm: {R8G8B8A8Snorm, R16G16B16A16Snorm, R32G32B32A32Float},
	UInt:  {R8G8B8A8Uint, R16G16B16A16Uint, R32G32B32A32Uint},
	SInt:  {R8G8B8A8Sint, R16G16B16A16Sint, R32G32B32A32Sint},
	Float: {R16G16B16A16Float, R16G16B16A16Float, R32G32B32A32Float},
}

// OneBitAlpha reports whether each texel is either opaque or clear.
func (f Format) OneBitAlpha() bool {
	switch f.Blocks() {
	case BC1Unorm, ETC2RGBA1Unorm, A1Unorm:
		return true
	}
	alpha, ok := f.row().field(Alpha)
	return ok && alpha.Bits == 1
}
