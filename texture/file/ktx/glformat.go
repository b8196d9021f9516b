package ktx

import (
	"fmt"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// glFormat is how KTX 1 names a format. Layout and unit are 0 for a compressed one.
type glFormat struct{ internal, layout, unit uint32 }

type glRow struct {
	glFormat
	format  formats.Format
	swizzle texture.Swizzle // such a row is only read
}

// OpenGL's layouts and units, which it calls formats and types.
const (
	glStencil        = 0x1901
	glDepth          = 0x1902
	glDepthStencil   = 0x84f9
	glRed            = 0x1903
	glRG             = 0x8227
	glRGB            = 0x1907
	glRGBA           = 0x1908
	glBGR            = 0x80e0
	glBGRA           = 0x80e1
	glAlpha          = 0x1906
	glLuminance      = 0x1909
	glLuminanceAlpha = 0x190a
	glRGBAInteger    = 0x8d99
	glBGRAInteger    = 0x8d9b

	glByte   = 0x1400
	glUByte  = 0x1401
	glShort  = 0x1402
	glUShort = 0x1403
	glInt    = 0x1404
	glUInt   = 0x1405
	glFloat  = 0x1406
	glHalf   = 0x140b
)

// By channel count, then blue first.
var (
	glLayouts        = [6]uint32{glRed, glRG, glRGB, glRGBA, glBGR, glBGRA}
	glIntegerLayouts = [6]uint32{0x8d94, 0x8228, 0x8d98, glRGBAInteger, 0x8d9a, glBGRAInteger}
)

// The formats of one to four equal channels.
var glArrays = []struct {
	bits     int
	suffix   string
	unit     uint32
	internal [4]uint32
}{
	{8, "UNORM", glUByte, [4]uint32{0x8229, 0x822b, 0x8051, 0x8058}},
	{8, "SRGB", glUByte, [4]uint32{0x8fbd, 0x8fbe, 0x8c41, 0x8c43}},
	{8, "SNORM", glByte, [4]uint32{0x8f94, 0x8f95, 0x8f96, 0x8f97}},
	{8, "UINT", glUByte, [4]uint32{0x8232, 0x8238, 0x8d7d, 0x8d7c}},
	{8, "SINT", glByte, [4]uint32{0x8231, 0x8237, 0x8d8f, 0x8d8e}},
	{16, "UNORM", glUShort, [4]uint32{0x822a, 0x822c, 0x8054, 0x805b}},
	{16, "SNORM", glShort, [4]uint32{0x8f98, 0x8f99, 0x8f9a, 0x8f9b}},
	{16, "UINT", glUShort, [4]uint32{0x8234, 0x823a, 0x8d77, 0x8d76}},
	{16, "SINT", glShort, [4]uint32{0x8233, 0x8239, 0x8d89, 0x8d88}},
	{16, "SFLOAT", glHalf, [4]uint32{0x822d, 0x822f, 0x881b, 0x881a}},
	{32, "UINT", glUInt, [4]uint32{0x8236, 0x823c, 0x8d71, 0x8d70}},
	{32, "SINT", glInt, [4]uint32{0x8235, 0x823b, 0x8d83, 0x8d82}},
	{32, "SFLOAT", glFloat, [4]uint32{0x822e, 0x8230, 0x8815, 0x8814}},
}

// The formats with packed or special channels.
var glPacked = map[formats.Format]glFormat{
	formats.A8Unorm: {0x803c, glAlpha, glUByte},
	formats.L8:      {0x8040, glLuminance, glUByte},
	formats.L8A8:    {0x8045, glLuminanceAlpha, glUByte},
	formats.L16:     {0x8042, glLuminance, glUShort},
	formats.L16A16:  {0x8048, glLuminanceAlpha, glUShort},

	formats.B2G3R3Unorm:      {0x2a10, glRGB, 0x8032},
	formats.B5G6R5Unorm:      {0x8d62, glRGB, 0x8363},
	formats.R5G6B5Unorm:      {0x8d62, glRGB, 0x8364},
	formats.A4B4G4R4Unorm:    {0x8056, glRGBA, 0x8033},
	formats.A4R4G4B4Unorm:    {0x8056, glBGRA, 0x8033},
	formats.R4G4B4A4Unorm:    {0x8056, glRGBA, 0x8365},
	formats.B4G4R4A4Unorm:    {0x8056, glBGRA, 0x8365},
	formats.A1B5G5R5Unorm:    {0x8057, glRGBA, 0x8034},
	formats.A1R5G5B5Unorm:    {0x8057, glBGRA, 0x8034},
	formats.R5G5B5A1Unorm:    {0x8057, glRGBA, 0x8366},
	formats.B5G5R5A1Unorm:    {0x8057, glBGRA, 0x8366},
	formats.R10G10B10A2Unorm: {0x8059, glRGBA, 0x8368},
	formats.B10G10R10A2Unorm: {0x8059, glBGRA, 0x8368},
	formats.R10G10B10A2Uint:  {0x906f, glRGBAInteger, 0x8368},
	formats.B10G10R10A2Uint:  {0x906f, glBGRAInteger, 0x8368},
	formats.R11G11B10Float:   {0x8c3a, glRGB, 0x8c3b},
	formats.R9G9B9E5:         {0x8c3d, glRGB, 0x8c3e},

	formats.D16Unorm:          {0x81a5, glDepth, glUShort},
	formats.D32Unorm:          {0x81a7, glDepth, glUInt},
	formats.D32Float:          {0x8cac, glDepth, glFloat},
	formats.S8D24:             {0x88f0, glDepthStencil, 0x84fa},
	formats.D32FloatS8X24Uint: {0x8cad, glDepthStencil, 0x8dad},
	formats.S8Uint:            {0x8d48, glStencil, glUByte},
}

// Runs of compressed formats with consecutive numbers. The first row for a format is the one written.
var glCompressed = []struct {
	first   uint32
	names   []string
	swizzle texture.Swizzle
}{
	{0x83f0, []string{"BC1_RGB", "BC1", "BC2", "BC3"}, ""},
	{0x8c4c, []string{"BC1_RGB_SRGB", "BC1_SRGB", "BC2_SRGB", "BC3_SRGB"}, ""},
	{0x8dbb, []string{"BC4", "BC4_SNORM", "BC5", "BC5_SNORM"}, ""},
	{0x8e8c, []string{"BC7", "BC7_SRGB", "BC6H_SF16", "BC6H_UF16"}, ""},
	{0x8d64, []string{"ETC1"}, ""},
	{0x9270, []string{"EAC_R11", "EAC_R11_SNORM", "EAC_R11G11", "EAC_R11G11_SNORM"}, ""},
	{0x9274, []string{"ETC2_R8G8B8", "ETC2_R8G8B8_SRGB", "ETC2_R8G8B8A1", "ETC2_R8G8B8A1_SRGB"}, ""},
	{0x9278, []string{"ETC2_R8G8B8A8", "ETC2_R8G8B8A8_SRGB"}, ""},
	{0x8c02, []string{"PVRTC1_4BPP_UNORM_IMG", "PVRTC1_2BPP_UNORM_IMG"}, ""},
	{0x8c00, []string{"PVRTC1_4BPP_UNORM_IMG", "PVRTC1_2BPP_UNORM_IMG"}, "rgb1"},
	{0x8a56, []string{"PVRTC1_2BPP_SRGB_IMG", "PVRTC1_4BPP_SRGB_IMG"}, ""},
	{0x8a54, []string{"PVRTC1_2BPP_SRGB_IMG", "PVRTC1_4BPP_SRGB_IMG"}, "rgb1"},
	{0x9137, []string{"PVRTC2_2BPP_UNORM_IMG", "PVRTC2_4BPP_UNORM_IMG"}, ""},
	{0x93f0, []string{"PVRTC2_2BPP_SRGB_IMG", "PVRTC2_4BPP_SRGB_IMG"}, ""},
	{0x8c92, []string{"ATC_RGB", "ATC_RGBA_EXPLICIT"}, ""},
	{0x87ee, []string{"ATC_RGBA_INTERPOLATED"}, ""},
	{0x87f9, []string{"BC4", "BC5"}, ""},           // 3Dc
	{0x8c70, []string{"BC4", "BC4_SNORM"}, "rrr1"}, // LATC
	{0x8c72, []string{"BC5", "BC5_SNORM"}, "rrrg"},
}

// glRows is the three tables above and ASTC as one list, in the order in which it is searched.
var glRows = sync.OnceValue(func() (rows []glRow) {
	for f, gl := range glPacked {
		rows = append(rows, glRow{glFormat: gl, format: f})
	}
	add := func(name string, gl glFormat, swizzle texture.Swizzle) {
		if f, err := formats.Parse(name); err == nil { // only 8-bit channels come blue first
			rows = append(rows, glRow{gl, f, swizzle})
		}
	}
	for _, a := range glArrays {
		layouts := glLayouts
		if a.suffix == "UINT" || a.suffix == "SINT" {
			layouts = glIntegerLayouts
		}
		name := func(channels string) (text string) {
			for _, c := range channels {
				text += fmt.Sprintf("%c%d", c, a.bits)
			}
			return "VK_FORMAT_" + text + "_" + a.suffix
		}
		for i, channels := range []string{"R", "RG", "RGB", "RGBA", "BGR", "BGRA"} {
			add(name(channels), glFormat{a.internal[len(channels)-1], layouts[i], a.unit}, "")
		}
		add(name("R"), glFormat{0, glAlpha, a.unit}, "000r")
		add(name("R"), glFormat{0, glLuminance, a.unit}, "rrr1")
		add(name("RG"), glFormat{0, glLuminanceAlpha, a.unit}, "rrrg")
	}
	for _, run := range glCompressed {
		for i, name := range run.names {
			add(name, glFormat{internal: run.first + uint32(i)}, run.swizzle)
		}
	}
	const firstASTC, firstASTCSRGB = 0x93b0, 0x93d0
	var footprint uint32
	for f := formats.ASTC4x4Unorm; f <= formats.ASTC12x12Unorm; f += 2 { // each is followed by its sRGB twin
		rows = append(rows,
			glRow{glFormat: glFormat{internal: firstASTC + footprint}, format: f},
			glRow{glFormat: glFormat{internal: firstASTCSRGB + footprint}, format: f.WithSRGB(true)})
		footprint++
	}
	return rows
})

// fromGL trusts layout and unit for the bytes, and asks the internal format only how to read them, since old files
// leave it unsized.
func fromGL(asked glFormat) (glRow, error) {
	gl := asked.modern()
	exact := func(r glRow) bool { return r.glFormat == gl || r.unit == 0 && r.internal == gl.internal }
	integerUnsaid := func(r glRow) bool {
		return r.internal == gl.internal && r.unit == gl.unit && baseLayout(r.layout) == gl.layout
	}
	sameBytes := func(r glRow) bool { return r.unit != 0 && r.layout == gl.layout && r.unit == gl.unit }
	for _, matches := range []func(glRow) bool{exact, integerUnsaid, sameBytes} {
		if i := slices.IndexFunc(glRows(), matches); i >= 0 {
			return glRows()[i], nil
		}
	}
	return glRow{}, fmt.Errorf("%w: OpenGL internal format %#x with format %#x and type %#x",
		texture.ErrUnsupported, asked.internal, asked.layout, asked.unit)
}

// modern replaces the spellings of OpenGL ES 2 and of old extensions.
func (gl glFormat) modern() glFormat {
	const halfOES, packedBytes, unsizedSRGB, unsizedSRGBA = 0x8d61, 0x8367, 0x8c40, 0x8c42
	switch gl.unit {
	case halfOES:
		gl.unit = glHalf
	case packedBytes:
		gl.unit = glUByte
	}
	if gl.internal == unsizedSRGB || gl.internal == unsizedSRGBA {
		gl.internal++ // the 8-bit format has the next number
	}
	switch gl.layout {
	case unsizedSRGB:
		gl.layout = glRGB
	case unsizedSRGBA:
		gl.layout = glRGBA
	}
	return gl
}

func toGL(f formats.Format) (glFormat, bool) {
	f = f.WithHDR(false) // one number serves both profiles
	i := slices.IndexFunc(glRows(), func(r glRow) bool { return r.format == f && r.swizzle == "" })
	if i < 0 {
		return glFormat{}, false
	}
	return glRows()[i].glFormat, true
}

// baseLayout drops the integer from a layout.
func baseLayout(layout uint32) uint32 {
	if i := slices.Index(glIntegerLayouts[:], layout); i >= 0 {
		return glLayouts[i]
	}
	return layout
}

// baseInternal returns the glBaseInternalFormat of a format.
func baseInternal(f formats.Format, gl glFormat) uint32 {
	if gl.layout != 0 && !slices.Contains(glLayouts[:], baseLayout(gl.layout)) {
		return gl.layout
	}
	last := formats.Alpha
	for last > formats.Red && !f.Has(last) {
		last--
	}
	return glLayouts[last]
}

// typeSize returns the size of the words that change with byte order.
func typeSize(f formats.Format) int {
	fields := f.Fields()
	isPacked := func(field formats.Field) bool {
		return field.Bits != fields[0].Bits || field.Bits%8 != 0 || field.Bits == 24
	}
	switch {
	case f.Class() == formats.Compressed:
		return 1
	case f == formats.D16S8X8:
		return 2
	case fields == nil || slices.ContainsFunc(fields, isPacked):
		return min(f.Block().Bytes, 4)
	}
	return fields[0].Bits / 8
}
