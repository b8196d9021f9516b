package formats

import (
	"fmt"
	"strconv"
	"strings"
)

// uses says what the formats that artists choose between are for. The rest are described from their layout.
var uses = map[Format]string{
	BC1Unorm:          "colour, 1-bit alpha",
	BC2Unorm:          "colour with sharp 4-bit alpha",
	BC3Unorm:          "colour with smooth alpha",
	BC2Premultiplied:  "premultiplied colour with sharp 4-bit alpha",
	BC3Premultiplied:  "premultiplied colour with smooth alpha",
	BC4Unorm:          "one channel: height, roughness or a mask",
	BC4Snorm:          "one signed channel, such as displacement",
	BC5Unorm:          "two channels: normal maps",
	BC5Snorm:          "two signed channels: normal maps",
	BC6HUfloat:        "HDR colour: skies and light probes",
	BC6HSfloat:        "HDR colour with negative values",
	BC7Unorm:          "the best compressed colour and alpha",
	B8G8R8A8Unorm:     "exact colour and alpha",
	R8G8B8A8Unorm:     "exact colour and alpha",
	B8G8R8X8Unorm:     "exact colour, no alpha",
	B5G6R5Unorm:       "coarse colour, no alpha",
	R8Unorm:           "one exact channel: masks",
	R16Unorm:          "one fine channel: height maps",
	L8:                "grey",
	L16:               "fine grey: height maps",
	L8A8:              "grey with alpha",
	A8Unorm:           "alpha alone: fonts and masks",
	R16G16B16A16Float: "HDR colour and alpha",
	R32G32B32A32Float: "full-precision data",
	R32Float:          "one full-precision channel",
	R11G11B10Float:    "compact HDR colour: render targets",
	R9G9B9E5:          "compact HDR colour, sample only",
	R10G10B10XRBiasA2: "extended-range colour for displays",
	R8G8Snorm:         "two signed channels: bump maps",
	U5V5L6:            "bump map with luminance",
	U8V8L8X8:          "bump map with luminance",
	U8V8Cx:            "normal map whose third component is computed",
	R8G8B8G8:          "colour with red and blue at half width",
	G8R8G8B8:          "colour with red and blue at half width",
	S8Uint:            "stencil",

	ETC1:            "colour for old Android phones, no alpha",
	ETC2RGBUnorm:    "colour for Android phones, no alpha",
	ETC2RGBA1Unorm:  "colour for Android phones, 1-bit alpha",
	ETC2RGBAUnorm:   "colour with smooth alpha for Android phones",
	EACR11Unorm:     "one channel for phones",
	EACRG11Unorm:    "two channels for phones: normal maps",
	UASTCUnorm:      "fine colour and alpha for the web and glTF",
	ETC1SUnorm:      "the smallest download for the web and glTF, no alpha",
	ETC1SAlphaUnorm: "the smallest download with alpha for the web and glTF",

	ATCRGB:               "colour for Adreno GPUs, no alpha",
	ATCExplicitAlpha:     "colour with sharp 4-bit alpha for Adreno GPUs",
	ATCInterpolatedAlpha: "colour with smooth alpha for Adreno GPUs",
}

// Summary returns a line on what the format is for and what it costs, such as
// "colour, 1-bit alpha, 4 bits a texel".
func (f Format) Summary() string {
	if !f.Valid() {
		return "no format"
	}
	size := strconv.FormatFloat(f.BitsPerTexel(), 'g', 3, 64) + " bits a texel"
	if f.BitsPerTexel() == 1 {
		size = "1 bit a texel"
	}
	switch {
	case f.Typeless():
		return "raw bits that a view reads as any format of the family, " + size
	case f.SRGB():
		return f.WithSRGB(false).use() + ", sRGB, " + size
	}
	return f.use() + ", " + size
}

func (f Format) use() string {
	if use, ok := uses[f]; ok {
		return use
	}
	if f.Compression() == ASTC {
		return "colour and alpha for phones and handhelds"
	}
	switch f.Class() {
	case Depth:
		if f.Has(Green) {
			return "depth and stencil buffer"
		}
		return "depth buffer or shadow map"
	case Video:
		return "YUV video"
	case Indexed:
		return "colours from a palette"
	case Plain, Compressed:
	}
	return numberAdjectives[f.Number()] + f.channelWords()
}

// numberAdjectives go before the channels in a summary. UNorm is the usual, and needs none.
var numberAdjectives = map[Number]string{
	SNorm: "signed ",
	UInt:  "whole-number ",
	SInt:  "signed whole-number ",
	Float: "floating-point ",
}

func (f Format) channelWords() string {
	var words []string
	switch {
	case f.Luminance():
		words = append(words, "grey")
	case f.Has(Red) && f.Has(Green) && f.Has(Blue):
		words = append(words, "colour")
	default:
		for c := range Alpha {
			if f.Has(c) {
				words = append(words, c.String())
			}
		}
	}
	if f.Has(Alpha) {
		words = append(words, Alpha.String())
	}
	return strings.Join(words, " and ")
}

var channelNames = [...]string{Red: "red", Green: "green", Blue: "blue", Alpha: "alpha"}

// String returns the channel's name in lower case.
func (c Channel) String() string {
	if c > Alpha {
		return fmt.Sprintf("channel %d", uint8(c))
	}
	return channelNames[c]
}
