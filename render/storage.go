package render

import (
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// storage is how OpenGL holds a format.
type storage struct {
	format                 formats.Format // of the bytes that OpenGL is given
	internal, layout, unit uint32         // layout and unit are 0 for a compressed format
	swizzle                [4]int32
	needs                  extension
	depthLow               bool // depth is in the low 24 bits, where OpenGL wants stencil
	slow                   bool // software renderers take many times longer over it than our own decoder
}

func (s storage) compressed() bool { return s.unit == 0 }
func (s storage) depth() bool      { return s.layout == gl.DEPTH_COMPONENT || s.layout == gl.DEPTH_STENCIL }

func (s storage) scalar() scalar {
	switch s.format.Number() {
	case formats.UInt:
		return scalarUint
	case formats.SInt:
		return scalarInt
	default:
		return scalarFloat
	}
}

// From EXT_texture_sRGB, which the core binding leaves out.
const (
	srgbDXT1      = 0x8C4C
	srgbAlphaDXT1 = 0x8C4D
	srgbAlphaDXT3 = 0x8C4E
	srgbAlphaDXT5 = 0x8C4F
)

// packed is a format whose channels share one word.
func packed(internal, layout, unit uint32) storage {
	return storage{internal: internal, layout: layout, unit: unit}
}

// The formats that OpenGL has besides arrays of equal components.
var storages = withASTC(map[formats.Format]storage{
	formats.B5G6R5Unorm:      {internal: gl.RGB565, layout: gl.RGB, unit: gl.UNSIGNED_SHORT_5_6_5, needs: extES2},
	formats.R5G6B5Unorm:      {internal: gl.RGB565, layout: gl.RGB, unit: gl.UNSIGNED_SHORT_5_6_5_REV, needs: extES2},
	formats.B5G5R5A1Unorm:    packed(gl.RGB5_A1, gl.BGRA, gl.UNSIGNED_SHORT_1_5_5_5_REV),
	formats.B5G5R5X1Unorm:    packed(gl.RGB5_A1, gl.BGRA, gl.UNSIGNED_SHORT_1_5_5_5_REV),
	formats.R5G5B5A1Unorm:    packed(gl.RGB5_A1, gl.RGBA, gl.UNSIGNED_SHORT_1_5_5_5_REV),
	formats.A1B5G5R5Unorm:    packed(gl.RGB5_A1, gl.RGBA, gl.UNSIGNED_SHORT_5_5_5_1),
	formats.A1R5G5B5Unorm:    packed(gl.RGB5_A1, gl.BGRA, gl.UNSIGNED_SHORT_5_5_5_1),
	formats.B4G4R4A4Unorm:    packed(gl.RGBA4, gl.BGRA, gl.UNSIGNED_SHORT_4_4_4_4_REV),
	formats.B4G4R4X4Unorm:    packed(gl.RGBA4, gl.BGRA, gl.UNSIGNED_SHORT_4_4_4_4_REV),
	formats.R4G4B4A4Unorm:    packed(gl.RGBA4, gl.RGBA, gl.UNSIGNED_SHORT_4_4_4_4_REV),
	formats.A4B4G4R4Unorm:    packed(gl.RGBA4, gl.RGBA, gl.UNSIGNED_SHORT_4_4_4_4),
	formats.A4R4G4B4Unorm:    packed(gl.RGBA4, gl.BGRA, gl.UNSIGNED_SHORT_4_4_4_4),
	formats.B2G3R3Unorm:      packed(gl.R3_G3_B2, gl.RGB, gl.UNSIGNED_BYTE_3_3_2),
	formats.R10G10B10A2Unorm: packed(gl.RGB10_A2, gl.RGBA, gl.UNSIGNED_INT_2_10_10_10_REV),
	formats.B10G10R10A2Unorm: packed(gl.RGB10_A2, gl.BGRA, gl.UNSIGNED_INT_2_10_10_10_REV),
	formats.R10G10B10A2Uint:  packed(gl.RGB10_A2UI, gl.RGBA_INTEGER, gl.UNSIGNED_INT_2_10_10_10_REV),
	formats.B10G10R10A2Uint:  packed(gl.RGB10_A2UI, gl.BGRA_INTEGER, gl.UNSIGNED_INT_2_10_10_10_REV),
	formats.R11G11B10Float:   packed(gl.R11F_G11F_B10F, gl.RGB, gl.UNSIGNED_INT_10F_11F_11F_REV),
	formats.R9G9B9E5:         packed(gl.RGB9_E5, gl.RGB, gl.UNSIGNED_INT_5_9_9_9_REV),

	formats.D16Unorm:          packed(gl.DEPTH_COMPONENT16, gl.DEPTH_COMPONENT, gl.UNSIGNED_SHORT),
	formats.D16Lockable:       packed(gl.DEPTH_COMPONENT16, gl.DEPTH_COMPONENT, gl.UNSIGNED_SHORT),
	formats.D32Float:          packed(gl.DEPTH_COMPONENT32F, gl.DEPTH_COMPONENT, gl.FLOAT),
	formats.D32FloatS8X24Uint: packed(gl.DEPTH32F_STENCIL8, gl.DEPTH_STENCIL, gl.FLOAT_32_UNSIGNED_INT_24_8_REV),
	formats.S8D24:             packed(gl.DEPTH24_STENCIL8, gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8),
	formats.X8D24:             packed(gl.DEPTH24_STENCIL8, gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8),
	formats.S4X4D24:           packed(gl.DEPTH24_STENCIL8, gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8),
	formats.D24UnormS8Uint:    lowDepth24,
	formats.D24X8:             lowDepth24,

	formats.BC1Unorm:         {internal: gl.COMPRESSED_RGBA_S3TC_DXT1_EXT, needs: extS3TC},
	formats.BC1SRGB:          {internal: srgbAlphaDXT1, needs: extS3TC},
	formats.BC1RGBUnorm:      {internal: gl.COMPRESSED_RGB_S3TC_DXT1_EXT, needs: extS3TC},
	formats.BC1RGBSRGB:       {internal: srgbDXT1, needs: extS3TC},
	formats.BC2Unorm:         {internal: gl.COMPRESSED_RGBA_S3TC_DXT3_EXT, needs: extS3TC},
	formats.BC2Premultiplied: {internal: gl.COMPRESSED_RGBA_S3TC_DXT3_EXT, needs: extS3TC},
	formats.BC2SRGB:          {internal: srgbAlphaDXT3, needs: extS3TC},
	formats.BC3Unorm:         {internal: gl.COMPRESSED_RGBA_S3TC_DXT5_EXT, needs: extS3TC},
	formats.BC3Premultiplied: {internal: gl.COMPRESSED_RGBA_S3TC_DXT5_EXT, needs: extS3TC},
	formats.BC3SRGB:          {internal: srgbAlphaDXT5, needs: extS3TC},
	formats.BC4Unorm:         {internal: gl.COMPRESSED_RED_RGTC1},
	formats.BC4Snorm:         {internal: gl.COMPRESSED_SIGNED_RED_RGTC1},
	formats.BC5Unorm:         {internal: gl.COMPRESSED_RG_RGTC2},
	formats.BC5Snorm:         {internal: gl.COMPRESSED_SIGNED_RG_RGTC2},
	formats.BC6HUfloat:       {internal: gl.COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT_ARB, needs: extBPTC, slow: true},
	formats.BC6HSfloat:       {internal: gl.COMPRESSED_RGB_BPTC_SIGNED_FLOAT_ARB, needs: extBPTC, slow: true},
	formats.BC7Unorm:         {internal: gl.COMPRESSED_RGBA_BPTC_UNORM_ARB, needs: extBPTC, slow: true},
	formats.BC7SRGB:          {internal: gl.COMPRESSED_SRGB_ALPHA_BPTC_UNORM_ARB, needs: extBPTC, slow: true},

	formats.ETC1:           etcStorage(gl.COMPRESSED_RGB8_ETC2),
	formats.ETC1SUnorm:     etcStorage(gl.COMPRESSED_RGB8_ETC2),
	formats.ETC1SSRGB:      etcStorage(gl.COMPRESSED_SRGB8_ETC2),
	formats.ETC2RGBUnorm:   etcStorage(gl.COMPRESSED_RGB8_ETC2),
	formats.ETC2RGBSRGB:    etcStorage(gl.COMPRESSED_SRGB8_ETC2),
	formats.ETC2RGBA1Unorm: etcStorage(gl.COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2),
	formats.ETC2RGBA1SRGB:  etcStorage(gl.COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2),
	formats.ETC2RGBAUnorm:  etcStorage(gl.COMPRESSED_RGBA8_ETC2_EAC),
	formats.ETC2RGBASRGB:   etcStorage(gl.COMPRESSED_SRGB8_ALPHA8_ETC2_EAC),
	formats.EACR11Unorm:    etcStorage(gl.COMPRESSED_R11_EAC),
	formats.EACR11Snorm:    etcStorage(gl.COMPRESSED_SIGNED_R11_EAC),
	formats.EACRG11Unorm:   etcStorage(gl.COMPRESSED_RG11_EAC),
	formats.EACRG11Snorm:   etcStorage(gl.COMPRESSED_SIGNED_RG11_EAC),
})

var lowDepth24 = storage{
	internal: gl.DEPTH24_STENCIL8, layout: gl.DEPTH_STENCIL, unit: gl.UNSIGNED_INT_24_8, depthLow: true,
}

func etcStorage(internal uint32) storage {
	return storage{internal: internal, needs: extES3, slow: true}
}

// withASTC adds the footprints, which OpenGL numbers in the order that formats does.
func withASTC(all map[formats.Format]storage) map[formats.Format]storage {
	// Each footprint has two formats, the plain one and then the sRGB one.
	for f := formats.ASTC4x4Unorm; f <= formats.ASTC12x12Unorm; f += 2 {
		footprint := uint32(f-formats.ASTC4x4Unorm) / 2
		s := storage{internal: gl.COMPRESSED_RGBA_ASTC_4x4_KHR + footprint, needs: extASTC, slow: true}
		all[f] = s
		s.internal = gl.COMPRESSED_SRGB8_ALPHA8_ASTC_4x4_KHR + footprint
		all[f.WithSRGB(true)] = s
	}
	return all
}

// component is the type of one element of an array format.
type component struct {
	number formats.Number
	bits   int
}

// The formats of one to four equal components.
var arrayFormats = map[component]struct {
	unit     uint32
	internal [4]uint32
}{
	{formats.UNorm, 8}:  {gl.UNSIGNED_BYTE, [4]uint32{gl.R8, gl.RG8, gl.RGB8, gl.RGBA8}},
	{formats.SNorm, 8}:  {gl.BYTE, [4]uint32{gl.R8_SNORM, gl.RG8_SNORM, gl.RGB8_SNORM, gl.RGBA8_SNORM}},
	{formats.UInt, 8}:   {gl.UNSIGNED_BYTE, [4]uint32{gl.R8UI, gl.RG8UI, gl.RGB8UI, gl.RGBA8UI}},
	{formats.SInt, 8}:   {gl.BYTE, [4]uint32{gl.R8I, gl.RG8I, gl.RGB8I, gl.RGBA8I}},
	{formats.UNorm, 16}: {gl.UNSIGNED_SHORT, [4]uint32{gl.R16, gl.RG16, gl.RGB16, gl.RGBA16}},
	{formats.SNorm, 16}: {gl.SHORT, [4]uint32{gl.R16_SNORM, gl.RG16_SNORM, gl.RGB16_SNORM, gl.RGBA16_SNORM}},
	{formats.UInt, 16}:  {gl.UNSIGNED_SHORT, [4]uint32{gl.R16UI, gl.RG16UI, gl.RGB16UI, gl.RGBA16UI}},
	{formats.SInt, 16}:  {gl.SHORT, [4]uint32{gl.R16I, gl.RG16I, gl.RGB16I, gl.RGBA16I}},
	{formats.Float, 16}: {gl.HALF_FLOAT, [4]uint32{gl.R16F, gl.RG16F, gl.RGB16F, gl.RGBA16F}},
	{formats.UInt, 32}:  {gl.UNSIGNED_INT, [4]uint32{gl.R32UI, gl.RG32UI, gl.RGB32UI, gl.RGBA32UI}},
	{formats.SInt, 32}:  {gl.INT, [4]uint32{gl.R32I, gl.RG32I, gl.RGB32I, gl.RGBA32I}},
	{formats.Float, 32}: {gl.FLOAT, [4]uint32{gl.R32F, gl.RG32F, gl.RGB32F, gl.RGBA32F}},
}

var (
	glChannels = [4]int32{gl.RED, gl.GREEN, gl.BLUE, gl.ALPHA}
	glAbsent   = [4]int32{gl.ZERO, gl.ZERO, gl.ZERO, gl.ONE}
)

// nativeStorage returns the OpenGL format with the same bits as f, if there is one.
func nativeStorage(f formats.Format) (storage, bool) {
	s, ok := storages[f]
	if !ok {
		return arrayStorage(f)
	}
	s.format, s.swizzle = f, glAbsent
	for c := range formats.Alpha + 1 {
		if f.Has(c) && (!s.depth() || c == formats.Red) {
			s.swizzle[c] = glChannels[c]
		}
	}
	return s, true
}

// arrayStorage returns the storage of a format whose texel is an array of equal components.
func arrayStorage(f formats.Format) (storage, bool) {
	fields := f.Fields()
	if fields == nil {
		return storage{}, false
	}
	each := component{fields[0].Number, fields[0].Bits}
	array, ok := arrayFormats[each]
	texelBits := 8 * f.Block().Bytes
	count := texelBits / each.bits
	irregular := slices.ContainsFunc(fields, func(field formats.Field) bool {
		return component{field.Number, field.Bits} != each || field.Shift%each.bits != 0
	})
	if !ok || irregular || count > 4 || texelBits%each.bits != 0 {
		return storage{}, false
	}
	s := storage{format: f, internal: array.internal[count-1], unit: array.unit, swizzle: glAbsent}
	order := s.setLayout(count, fields[0].Channel == formats.Blue && count >= 3)
	for _, field := range fields {
		s.swizzle[field.Channel] = order[field.Shift/each.bits]
	}
	if f.Luminance() {
		s.swizzle[formats.Green] = s.swizzle[formats.Red]
		s.swizzle[formats.Blue] = s.swizzle[formats.Red]
	}
	if f.SRGB() {
		switch count {
		case 3:
			s.internal = gl.SRGB8
		case 4:
			s.internal = gl.SRGB8_ALPHA8
		default: // core OpenGL has no sRGB format of fewer components
			return storage{}, false
		}
	}
	return s, true
}

// pixelLayouts has OpenGL's names for each number of components, as normalised or float values and as integers.
var pixelLayouts = [...]struct{ rgb, rgbInteger, bgr, bgrInteger uint32 }{
	1: {rgb: gl.RED, rgbInteger: gl.RED_INTEGER},
	2: {rgb: gl.RG, rgbInteger: gl.RG_INTEGER},
	3: {rgb: gl.RGB, rgbInteger: gl.RGB_INTEGER, bgr: gl.BGR, bgrInteger: gl.BGR_INTEGER},
	4: {rgb: gl.RGBA, rgbInteger: gl.RGBA_INTEGER, bgr: gl.BGRA, bgrInteger: gl.BGRA_INTEGER},
}

// setLayout returns the OpenGL channel that each stored component lands in.
func (s *storage) setLayout(count int, blueFirst bool) [4]int32 {
	layouts := pixelLayouts[count]
	rgb, bgr := layouts.rgb, layouts.bgr
	if s.scalar() != scalarFloat {
		rgb, bgr = layouts.rgbInteger, layouts.bgrInteger
	}
	if blueFirst {
		s.layout = bgr
		return [4]int32{gl.BLUE, gl.GREEN, gl.RED, gl.ALPHA}
	}
	s.layout = rgb
	return glChannels
}

// storedFormat returns the typed format that a resource's bytes are in.
func storedFormat(spec device.Spec) formats.Format {
	if spec.DepthTarget && spec.Format.Class() != formats.Depth {
		for _, view := range spec.Format.Views() {
			if view.Class() == formats.Depth {
				return view
			}
		}
	}
	return spec.Format.DefaultView()
}

// native returns the storage that takes a resource's bytes as they are, if this GPU has one.
func (caps *capabilities) native(spec device.Spec) (storage, bool) {
	s, ok := nativeStorage(storedFormat(spec))
	if s.depth() && s.format.Number() == formats.Float && !spec.DepthTarget {
		s, ok = arrayStorage(s.format) // OpenGL clamps depth to 0..1, but not colour
	}
	switch {
	case !ok, !caps.extensions[s.needs], s.compressed() && caps.cpuDecode, spec.DepthTarget && !s.depth():
		return s, false
	case s.needs == extS3TC && s.format.SRGB() && !caps.extensions[extSRGB]:
		return s, false
	case spec.Kind == texture.KindVolume:
		// Of depth and block formats, OpenGL defines volumes for BPTC alone.
		return s, !s.depth() && (!s.compressed() || s.needs == extBPTC)
	}
	return s, true
}

// substitute returns a storage of core OpenGL that holds every value of a resource's format.
func substitute(spec device.Spec) storage {
	from, to := storedFormat(spec), formats.R32G32B32A32Float
	switch {
	case spec.DepthTarget:
		to = formats.D32Float
	case from.FitsRGBA8():
		to = formats.R8G8B8A8Unorm.WithSRGB(from.SRGB())
	}
	s, _ := nativeStorage(to)
	return s
}
