package formats

import (
	"fmt"

	"github.com/texelier/texelier/formats/astc"
	"github.com/texelier/texelier/formats/etc"
)

// The formats of mobile GPUs and of Basis Universal, and those that are only described.

var (
	etcCodec           = decodesBytes(etc.DecodeRGB)
	etcPunchCodec      = decodesBytes(etc.DecodeRGBA1)
	etcAlphaCodec      = decodesBytes(etc.DecodeRGBA)
	etc1sAlphaCodec    = decodesBytes(decodeETC1SAlpha)
	eacCodec           = decodesFloats(etc.DecodeR11)
	eacSignedCodec     = decodesFloats(etc.DecodeR11Signed)
	eacPairCodec       = decodesFloats(etc.DecodeRG11)
	eacSignedPairCodec = decodesFloats(etc.DecodeRG11Signed)
	uastcCodec         = codec{decode8: blockDecoder(astc.DecodeUASTC)}
)

func decodesBytes(decode func(*[16]RGBA8, []byte)) codec {
	return codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { decode((*[16]RGBA8)(dst), block) })}
}

func decodesFloats(decode func(*[16]RGBA, []byte)) codec {
	return codec{decode: blockDecoder(func(dst []RGBA, block []byte) { decode((*[16]RGBA)(dst), block) })}
}

func decodeETC1SAlpha(dst *[16]RGBA8, block []byte) {
	var alpha [16]RGBA8
	etc.DecodeRGB(dst, block[:8])
	etc.DecodeRGB(&alpha, block[8:])
	for i := range dst {
		dst[i][Alpha] = alpha[i][Green]
	}
}

// In the order that DXGI, Vulkan and OpenGL all number them.
var astcFootprints = [...][2]int{{4, 4}, {5, 4}, {5, 5}, {6, 5}, {6, 6}, {8, 5}, {8, 6}, {8, 8}, {10, 5}, {10, 6}, {10, 8}, {10, 10}, {12, 10}, {12, 12}}

// ASTC HDR, PVRTC, ATC, 64-bit channels and Vulkan's 4:2:2.
const undecodedCount = Format(len(astcFootprints)) + 8 + 3 + 12 + 4

// withSeries adds the rows that follow a pattern.
func withSeries(rows [formatCount]row) [formatCount]row {
	undecoded := rows[firstUndecoded:firstUndecoded]
	for i, k := range astcFootprints {
		decodes := func(srgb bool) codec {
			return codec{decode8: blockDecoder(func(dst []RGBA8, block []byte) { astc.Decode(dst, block, k[0], k[1], srgb) })}
		}
		f, n, name := ASTC4x4Unorm+Format(2*i), uint32(i), fmt.Sprintf("ASTC_%dx%d_", k[0], k[1])
		rows[f] = blocks(k[0], k[1], 16, UNorm, rgba, decodes(false)).inDXGI(name+"UNORM", 134+4*n).inVulkan(name+"UNORM_BLOCK", 157+2*n)
		rows[f+1] = srgbOf(f).inDXGI(name+"UNORM_SRGB", 135+4*n).inVulkan(name+"SRGB_BLOCK", 158+2*n)
		rows[f+1].codec = decodes(true)
		undecoded = append(undecoded, blocks(k[0], k[1], 16, Float, rgba, codec{}).inVulkan(name+"SFLOAT_BLOCK", 1000066000+n))
	}
	for n := range uint32(4) {
		name, code := fmt.Sprintf("PVRTC%d_%dBPP_", 1+n/2, 2+n%2*2), 1000054000+n
		linear := blocks(8>>(n%2), 4, 8, UNorm, rgba, codec{}).inVulkan(name+"UNORM_BLOCK_IMG", code)
		linear.leastBlocks = int(2 - n/2)
		undecoded = append(undecoded, linear, srgbOf(firstUndecoded+Format(len(undecoded))).inVulkan(name+"SRGB_BLOCK_IMG", code+4))
	}
	undecoded = append(undecoded, blocks(4, 4, 8, UNorm, rgb, codec{}).named("ATC_RGB"),
		blocks(4, 4, 16, UNorm, rgba, codec{}).named("ATC_RGBA_EXPLICIT"), blocks(4, 4, 16, UNorm, rgba, codec{}).named("ATC_RGBA_INTERPOLATED"))
	for n := range 12 {
		w := row{block: Block{1, 1, 8 + n/3*8}, number: UInt + Number(n%3), channels: [][4]bool{red, rg, rgb, rgba}[n/3]}
		undecoded = append(undecoded, w.inVulkan("R64G64B64A64"[:3+n/3*3]+[]string{"_UINT", "_SINT", "_SFLOAT"}[n%3], uint32(110+n)))
	}
	shared := func(bytes int) row { return row{block: Block{2, 1, bytes}, class: Video, channels: rgb} }
	copy(undecoded[len(undecoded):cap(undecoded)], []row{
		shared(4).inVulkan("G8B8G8R8_422_UNORM", 1000156000), shared(4).inVulkan("B8G8R8G8_422_UNORM", 1000156001),
		shared(8).inVulkan("G16B16G16R16_422_UNORM", 1000156027), shared(8).inVulkan("B16G16R16G16_422_UNORM", 1000156028),
	})
	return rows
}
