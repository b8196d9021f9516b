package pvr

import (
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// spelling is how version 3 names a format.
type spelling struct {
	Pixels      pixelFormat
	ColourSpace uint32
	ChannelType channelType
}

// pixelFormat is a number from a list, or the letters of up to four channels and then their widths.
type pixelFormat uint64

const spaceSRGB = 1

// channelType is how channels are read. The twelve integer types go by size, then by whether they are whole numbers,
// then by sign.
type channelType uint32

const (
	typeUNorm8  channelType = 0
	typeUNorm16 channelType = 4
	typeUNorm32 channelType = 8
	typeFloat   channelType = 12
	typeUFloat  channelType = 13
)

var integerTypes = []formats.Number{formats.UNorm, formats.SNorm, formats.UInt, formats.SInt}

func (t channelType) number() formats.Number {
	if t >= typeFloat {
		return formats.Float
	}
	return integerTypes[t%4]
}

func channelTypeOf(f formats.Format) channelType {
	size := wordSize(f)
	switch {
	case f == formats.BC6HUfloat, f == formats.R11G11B10Float, f == formats.R9G9B9E5:
		return typeUFloat
	case f.Number() == formats.Float:
		return typeFloat
	case f >= formats.EACR11Unorm && f <= formats.EACRG11Snorm:
		size = 2
	}
	kind := channelType(slices.Index(integerTypes, f.Number()))
	switch size {
	case 1:
		return typeUNorm8 + kind
	case 2:
		return typeUNorm16 + kind
	}
	return typeUNorm32 + kind
}

// numbered is a format of the list.
type numbered struct {
	pixels  pixelFormat
	format  formats.Format
	signed  formats.Format // with a signed channel type, where there is one
	swizzle texture.Swizzle
}

// opaque hides the alpha that PVRTC1 words always have.
const opaque texture.Swizzle = "rgb1"

var numberedFormats = withASTC([]numbered{
	{pixels: 0, format: formats.PVRTC1Bits2Unorm, swizzle: opaque},
	{pixels: 1, format: formats.PVRTC1Bits2Unorm},
	{pixels: 2, format: formats.PVRTC1Bits4Unorm, swizzle: opaque},
	{pixels: 3, format: formats.PVRTC1Bits4Unorm},
	{pixels: 4, format: formats.PVRTC2Bits2Unorm},
	{pixels: 5, format: formats.PVRTC2Bits4Unorm},
	{pixels: 6, format: formats.ETC1},
	{pixels: 7, format: formats.BC1Unorm},
	{pixels: 8, format: formats.BC2Premultiplied},
	{pixels: 9, format: formats.BC2Unorm},
	{pixels: 10, format: formats.BC3Premultiplied},
	{pixels: 11, format: formats.BC3Unorm},
	{pixels: 12, format: formats.BC4Unorm, signed: formats.BC4Snorm},
	{pixels: 13, format: formats.BC5Unorm, signed: formats.BC5Snorm},
	{pixels: 14, format: formats.BC6HUfloat, signed: formats.BC6HSfloat},
	{pixels: 15, format: formats.BC7Unorm},
	{pixels: 16, format: formats.UYVY},
	{pixels: 17, format: formats.YUY2},
	{pixels: 18, format: formats.R1Unorm},
	{pixels: 19, format: formats.R9G9B9E5},
	{pixels: 20, format: formats.R8G8B8G8},
	{pixels: 21, format: formats.G8R8G8B8},
	{pixels: 22, format: formats.ETC2RGBUnorm},
	{pixels: 23, format: formats.ETC2RGBAUnorm},
	{pixels: 24, format: formats.ETC2RGBA1Unorm},
	{pixels: 25, format: formats.EACR11Unorm, signed: formats.EACR11Snorm},
	{pixels: 26, format: formats.EACRG11Unorm, signed: formats.EACRG11Snorm},
	{pixels: 52, format: formats.UASTCUnorm},
})

const (
	firstASTC      pixelFormat = 27
	firstSolidASTC pixelFormat = 41
	basisETC1S     pixelFormat = 51
)

func withASTC(rows []numbered) []numbered {
	for f := formats.ASTC4x4Float; f <= formats.ASTC12x12Float; f++ {
		rows = append(rows, numbered{pixels: firstASTC + pixelFormat(f-formats.ASTC4x4Float), format: f.WithHDR(false)})
	}
	return rows
}

// scaledColours are 8-bit RGBA, in which alpha multiplies or divides the colour.
var scaledColours = map[pixelFormat]string{53: "RGBM", 54: "RGBD"}

// format returns the format of the bytes, and the swizzle that shows them as the file means them.
func (s spelling) format() (f formats.Format, swizzle texture.Swizzle, err error) {
	if s.ChannelType > typeUFloat {
		return 0, "", fmt.Errorf("%w: channel type %d", texture.ErrUnsupported, s.ChannelType)
	}
	if s.Pixels>>32 == 0 {
		f, swizzle, err = s.numberedFormat()
	} else {
		f, swizzle, err = fromChannels(s.Pixels.channels(), s.ChannelType.number())
	}
	return f.WithSRGB(s.ColourSpace == spaceSRGB), swizzle, err
}

func (s spelling) numberedFormat() (formats.Format, texture.Swizzle, error) {
	i := slices.IndexFunc(numberedFormats, func(row numbered) bool { return row.pixels == s.Pixels })
	switch {
	case scaledColours[s.Pixels] != "":
		return formats.R8G8B8A8Unorm, "", nil
	case s.Pixels >= firstSolidASTC && s.Pixels < basisETC1S:
		return 0, "", fmt.Errorf("%w: ASTC with 3D blocks", texture.ErrUnsupported)
	case s.Pixels == basisETC1S:
		return 0, "", fmt.Errorf("%w: ETC1S in a PVR; save it as KTX2 or .basis", texture.ErrUnsupported)
	case i < 0:
		return 0, "", fmt.Errorf("%w: pixel format %d", texture.ErrUnsupported, s.Pixels)
	}
	row := numberedFormats[i]
	number := s.ChannelType.number()
	signed := number == formats.SNorm || number == formats.SInt
	if row.format.Number() == formats.Float {
		signed = s.ChannelType == typeFloat
	}
	if signed && row.signed != formats.Unknown {
		return row.signed, "", nil
	}
	return row.format.WithHDR(number == formats.Float), row.swizzle, nil
}

// spell names a format that is shown through a swizzle, if version 3 can.
func spell(f formats.Format, swizzle texture.Swizzle) (spelling, bool) {
	if !f.Valid() || f.Typeless() {
		return spelling{}, false
	}
	s := spelling{ChannelType: channelTypeOf(f)}
	if f.SRGB() {
		s.ColourSpace = spaceSRGB
	}
	if swizzle.Spares(f) {
		swizzle = ""
	}
	bare := f.WithSRGB(false).WithHDR(false)
	for _, row := range numberedFormats {
		if (row.format == bare || row.signed == bare) && row.swizzle == swizzle {
			s.Pixels = row.pixels
			return s, true
		}
	}
	s.Pixels = pixelsOf(shownChannels(f, swizzle))
	return s, f.Class() == formats.Plain && s.Pixels != 0 && s.means(f, swizzle)
}

// means reports whether a spelling reads back as a format and a swizzle. Grey by a swizzle comes back as luminance.
func (s spelling) means(f formats.Format, swizzle texture.Swizzle) bool {
	back, backSwizzle, err := s.format()
	same := back == f && backSwizzle == swizzle
	grey := back.Luminance() && !f.SRGB() && swizzle == greySwizzles[len(f.Fields())]
	return err == nil && (same || grey)
}

// greySwizzles go by the number of channels.
var greySwizzles = map[int]texture.Swizzle{1: "rrr1", 2: "rrrg"}

// Holds reports whether a new header can name a format.
func Holds(f formats.Format) bool {
	_, ok := spell(f, "")
	return ok
}
