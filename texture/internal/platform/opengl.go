package platform

import "github.com/texelier/texelier/formats"

// GLES3 is OpenGL ES 3.0.
var GLES3 = API{
	Name:     "OpenGL ES 3.0",
	Limits:   Limits{Side: 2048, VolumeSide: 256, Layers: 256},
	Swizzles: true,

	blocks:     glesBlocks,
	plain:      glesPlain,
	cubeArrays: needs("OpenGL ES 3.2, or the extension EXT_texture_cube_map_array"),
	blockVolumes: map[formats.Compression]Offer{
		formats.BPTC:    guaranteed,
		formats.ASTC:    extension("KHR_texture_compression_astc_sliced_3d"),
		formats.ASTCHDR: guaranteed,
	},
}

// WebGL2 is OpenGL ES 3.0 without ETC2 and swizzles, so it guarantees no compressed format.
var WebGL2 = API{
	Name:        "WebGL 2",
	Limits:      GLES3.Limits,
	WholeBlocks: []formats.Compression{formats.S3TC, formats.RGTC, formats.BPTC},

	blocks: webBlocks,
	plain:  webPlain,
	blockVolumes: map[formats.Compression]Offer{
		formats.BPTC:    guaranteed,
		formats.ASTC:    needs("ASTC's HDR profile"),
		formats.ASTCHDR: guaranteed,
	},
}

func extension(name string) Offer { return needs("the extension " + name) }

var glesExtensions = map[formats.Compression]Offer{
	formats.S3TC:      extension("EXT_texture_compression_s3tc"),
	formats.RGTC:      extension("EXT_texture_compression_rgtc"),
	formats.BPTC:      extension("EXT_texture_compression_bptc"),
	formats.Ericsson1: extension("OES_compressed_ETC1_RGB8_texture"),
	formats.Ericsson2: guaranteed,
	formats.ASTC:      needs("OpenGL ES 3.2, or the extension KHR_texture_compression_astc_ldr"),
	formats.ASTCHDR:   extension("KHR_texture_compression_astc_hdr"),
	formats.PVRTC1:    extension("IMG_texture_compression_pvrtc"),
	formats.PVRTC2:    extension("IMG_texture_compression_pvrtc2"),
	formats.ATC:       extension("AMD_compressed_ATC_texture"),
}

func glesBlocks(f formats.Format) Offer {
	switch family := f.Compression(); {
	case family == formats.S3TC && f.SRGB():
		return extension("EXT_texture_compression_s3tc_srgb")
	case (family == formats.PVRTC1 || family == formats.PVRTC2) && f.SRGB():
		return extension("EXT_pvrtc_sRGB")
	default:
		return glesExtensions[family]
	}
}

var webExtensions = map[formats.Compression]Offer{
	formats.S3TC:      extension("WEBGL_compressed_texture_s3tc"),
	formats.RGTC:      extension("EXT_texture_compression_rgtc"),
	formats.BPTC:      extension("EXT_texture_compression_bptc"),
	formats.Ericsson1: extension("WEBGL_compressed_texture_etc1"),
	formats.Ericsson2: extension("WEBGL_compressed_texture_etc"),
	formats.ASTC:      extension("WEBGL_compressed_texture_astc"),
	formats.ASTCHDR:   needs("the extension WEBGL_compressed_texture_astc, with its HDR profile"),
	formats.PVRTC1:    extension("WEBGL_compressed_texture_pvrtc"),
}

func webBlocks(f formats.Format) Offer {
	switch family := f.Compression(); {
	case family == formats.S3TC && f.SRGB():
		return extension("WEBGL_compressed_texture_s3tc_srgb")
	case family == formats.PVRTC1 && f.SRGB():
		return Offer{}
	default:
		return webExtensions[family]
	}
}

func webPlain(f formats.Format) Offer {
	switch e := evenOf(f); {
	case e.isFineNorm():
		return extension("EXT_texture_norm16")
	case e.channels > 0:
		return offeredIf(e.number != "SRGB" || e.channels >= 3)
	case f == formats.L8, f == formats.L8A8, f == formats.A8Unorm, f == formats.S8D24:
		return guaranteed
	}
	packed := isNamed(f, "R4G4B4A4_UNORM_PACK16", "R5G5B5A1_UNORM_PACK16", "X8_D24_UNORM_PACK32", "D32_SFLOAT_S8_UINT")
	return offeredIf(packed || isEverywhere(f))
}

func glesPlain(f formats.Format) Offer {
	switch f.Vulkan().Name {
	case "B8G8R8A8_UNORM":
		return extension("EXT_texture_format_BGRA8888")
	case "R8_SRGB":
		return extension("EXT_texture_sRGB_R8")
	case "R8G8_SRGB":
		return extension("EXT_texture_sRGB_RG8")
	}
	return webPlain(f)
}
