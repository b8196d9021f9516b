package wording

import (
	"regexp"
	"strings"

	"github.com/texelier/texelier/formats"
)

// FormatName is a format's one name in the window, under every API. The artist's name comes first, then
// Direct3D's where that is another: "DXT5 (BC3)", "BGRA8 (A8R8G8B8)", "BC7 sRGB".
func FormatName(f formats.Format) string {
	first := ShortFormatName(f)
	second := f.D3D9().Name
	if block, renamed := dxtBlocks[f.WithSRGB(false)]; renamed {
		second = block
	}
	if second == "" || second == first {
		return first
	}
	return first + " (" + second + ")"
}

// ShortFormatName is the first part of [FormatName], for where there is little room. No two formats share it.
func ShortFormatName(f formats.Format) string {
	if name, ok := knownAs[f]; ok {
		return name
	}
	linear := f.WithSRGB(false)
	if linear != f {
		return ShortFormatName(linear) + " sRGB"
	}
	if f.Class() == formats.Compressed {
		return blockWords.Replace(f.String())
	}
	if name, ok := evenName(f.String()); ok {
		return name
	}
	if old := f.D3D9().Name; old != "" {
		return old
	}
	return f.String()
}

// dxtBlocks has the newer names of the formats that artists still call DXT.
var dxtBlocks = map[formats.Format]string{formats.BC1Unorm: "BC1", formats.BC2Unorm: "BC2", formats.BC3Unorm: "BC3"}

// knownAs has the names that follow from no rule.
var knownAs = map[formats.Format]string{
	formats.BC1Unorm:         "DXT1",
	formats.BC2Unorm:         "DXT3",
	formats.BC3Unorm:         "DXT5",
	formats.BC6HUfloat:       "BC6H",
	formats.BC6HSfloat:       "BC6H signed",
	formats.B8G8R8Unorm:      "BGR8",
	formats.R8G8B8X8Unorm:    "RGBX8",
	formats.B5G6R5Unorm:      "RGB565",
	formats.R10G10B10A2Unorm: "RGB10A2",
	formats.R11G11B10Float:   "R11G11B10F",
	formats.R9G9B9E5:         "RGB9E5",
}

var blockWords = strings.NewReplacer(
	"_UNORM", "", "_BLOCK", "", "_IMG", "", "_SNORM", " signed", "_SFLOAT", " HDR", "_TYPELESS", " typeless",
	"R8G8B8A8", "RGBA", "R8G8B8A1", "RGBA1", "R8G8B8", "RGB", "R11G11", "RG11", "_", " ")

// evenChannels matches a name whose channels are all of one size, such as R16G16_FLOAT.
var evenChannels = regexp.MustCompile(`^(?:(?:[RGBAX](8))+|(?:[RGBAX](16))+|(?:[RGBAX](32))+|(?:[RGBAX](64))+)$`)

var numberEndings = map[string]string{
	"UNORM": "", "SNORM": " signed", "FLOAT": "F", "SFLOAT": "F",
	"UINT": " uint", "SINT": " int", "TYPELESS": " typeless",
}

// evenName shortens R16G16_FLOAT to RG16F, and reports whether the name is of that sort.
func evenName(name string) (string, bool) {
	channels, number, _ := strings.Cut(name, "_")
	ending, known := numberEndings[number]
	match := evenChannels.FindStringSubmatch(channels)
	if !known || match == nil {
		return "", false
	}
	bits := strings.Join(match[1:], "") // only one size has matched
	return strings.ReplaceAll(channels, bits, "") + bits + ending, true
}
