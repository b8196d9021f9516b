package formats

import (
	"fmt"

	"github.com/texelier/texelier/formats/internal/astcsize"
	"github.com/texelier/texelier/formats/pvrtc"
)

// The rows of the table that follow a pattern: ASTC, PVRTC, and the formats that are
// only described. Most of those have no constants, and take the numbers from firstUndecoded on.

// A footprint is the size of an ASTC block in texels.
type footprint struct{ width, height int }

const (
	sixtyFourCount = 12
	vulkan422Count = 4
	undecodedCount = sixtyFourCount + vulkan422Count
)

// withSeries adds those rows.
func withSeries(rows [formatCount]row) [formatCount]row {
	copy(rows[ASTC4x4Unorm:], astcRows())
	copy(rows[ASTC4x4Float:], astcHDRRows())
	copy(rows[PVRTC1Bits2Unorm:], pvrtcRows())
	copy(rows[ATCRGB:], atcRows())
	copy(rows[firstUndecoded:], append(sixtyFourBitRows(), vulkan422Rows()...))
	return rows
}

func astcName(size footprint, suffix string) string {
	return fmt.Sprintf("ASTC_%dx%d_%s", size.width, size.height, suffix)
}

// astcRows returns a linear and an sRGB row for each footprint.
func astcRows() (rows []row) {
	const firstDXGI, firstVulkan = 134, 157
	for i, sides := range astcsize.All {
		size := footprint{sides[0], sides[1]}
		dxgi := firstDXGI + 4*uint32(i)
		vulkan := firstVulkan + 2*uint32(i)
		linear := blocks(size.width, size.height, 16, UNorm, rgba, astcCodec(size, false)).
			inDXGI(astcName(size, "UNORM"), dxgi).
			inVulkan(astcName(size, "UNORM_BLOCK"), vulkan)
		srgb := srgbOf(ASTC4x4Unorm+Format(len(rows))).
			inDXGI(astcName(size, "UNORM_SRGB"), dxgi+1).
			inVulkan(astcName(size, "SRGB_BLOCK"), vulkan+1)
		srgb.codec = astcCodec(size, true)
		rows = append(rows, linear, srgb)
	}
	return rows
}

func astcHDRRows() (rows []row) {
	const firstVulkan = 1000066000
	for i, sides := range astcsize.All {
		size := footprint{sides[0], sides[1]}
		hdr := blocks(size.width, size.height, 16, Float, rgba, astcHDRCodec(size))
		rows = append(rows, hdr.inVulkan(astcName(size, "SFLOAT_BLOCK"), firstVulkan+uint32(i)))
	}
	return rows
}

// pvrtcRows returns a linear and an sRGB row for each kind.
func pvrtcRows() (rows []row) {
	const firstLinear, firstSRGB = 1000054000, 1000054004
	for i, kind := range []struct {
		name string
		pvrtc.Kind
	}{
		{"PVRTC1_2BPP", pvrtc.Kind{TwoBits: true}},
		{"PVRTC1_4BPP", pvrtc.Kind{}},
		{"PVRTC2_2BPP", pvrtc.Kind{Second: true, TwoBits: true}},
		{"PVRTC2_4BPP", pvrtc.Kind{Second: true}},
	} {
		linear := blocks(kind.WordWidth(), 4, 8, UNorm, rgba, pvrtcCodec(kind.Kind)).
			with(traitBlendsBlocks).
			inVulkan(kind.name+"_UNORM_BLOCK_IMG", firstLinear+uint32(i))
		linear.leastBlocks = kind.LeastWords()
		srgb := srgbOf(PVRTC1Bits2Unorm+Format(len(rows))).inVulkan(kind.name+"_SRGB_BLOCK_IMG", firstSRGB+uint32(i))
		rows = append(rows, linear, srgb)
	}
	return rows
}

func atcRows() []row {
	return []row{
		blocks(4, 4, 8, UNorm, rgb, codec{}).named("ATC_RGB"),
		blocks(4, 4, 16, UNorm, rgba, codec{}).named("ATC_RGBA_EXPLICIT"),
		blocks(4, 4, 16, UNorm, rgba, codec{}).named("ATC_RGBA_INTERPOLATED"),
	}
}

func sixtyFourBitRows() (rows []row) {
	const firstVulkan = 110
	layouts := []struct {
		name     string
		bytes    int
		channels [4]bool
	}{{"R64", 8, red}, {"R64G64", 16, rg}, {"R64G64B64", 24, rgb}, {"R64G64B64A64", 32, rgba}}
	numbers := []struct {
		suffix string
		number Number
	}{{"_UINT", UInt}, {"_SINT", SInt}, {"_SFLOAT", Float}}
	for _, layout := range layouts {
		for _, n := range numbers {
			info := row{block: Block{1, 1, layout.bytes}, number: n.number, channels: layout.channels}
			rows = append(rows, info.inVulkan(layout.name+n.suffix, firstVulkan+uint32(len(rows))))
		}
	}
	return rows
}

func vulkan422Rows() []row {
	pair := func(bytes int) row { return row{block: Block{2, 1, bytes}, class: Video, channels: rgb} }
	return []row{
		pair(4).inVulkan("G8B8G8R8_422_UNORM", 1000156000),
		pair(4).inVulkan("B8G8R8G8_422_UNORM", 1000156001),
		pair(8).inVulkan("G16B16G16R16_422_UNORM", 1000156027),
		pair(8).inVulkan("B16G16R16G16_422_UNORM", 1000156028),
	}
}
