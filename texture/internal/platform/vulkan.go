package platform

import "github.com/texelier/texelier/formats"

// Vulkan is version 1.0, by the specification's tables of mandatory format support and of required limits.
var Vulkan = API{
	Name:     "Vulkan",
	Limits:   Limits{Side: 4096, VolumeSide: 256, Layers: 256},
	Swizzles: true,

	blocks:     vulkanBlocks,
	plain:      vulkanPlain,
	rows:       guaranteed,
	cubeArrays: needs("the feature imageCubeArray"),
	blockVolumes: map[formats.Compression]Offer{
		formats.S3TC: guaranteed, formats.RGTC: guaranteed, formats.BPTC: guaranteed,
		formats.Ericsson2: reported, formats.ASTC: reported, formats.ASTCHDR: reported,
	},
}

var reported = needs("a device that reports it")

var vulkanFeatures = map[formats.Compression]Offer{
	formats.S3TC:      needs("the feature textureCompressionBC, which desktop cards have and most phones lack"),
	formats.Ericsson2: needs("the feature textureCompressionETC2, which phones have and most desktop cards lack"),
	formats.ASTC:      needs("the feature textureCompressionASTC_LDR, which phones have and most desktop cards lack"),
	formats.ASTCHDR:   needs("the feature textureCompressionASTC_HDR"),
	formats.PVRTC1:    needs("the extension VK_IMG_format_pvrtc"),
	formats.PVRTC2:    needs("the extension VK_IMG_format_pvrtc"),
}

func vulkanBlocks(f formats.Format) Offer {
	switch {
	case f.Vulkan().Name == "":
		return Offer{}
	case f.Compression().ForDesktops():
		return vulkanFeatures[formats.S3TC]
	}
	return vulkanFeatures[f.Compression()]
}

func vulkanPlain(f formats.Format) Offer {
	e := evenOf(f)
	optionalSRGB := e.number == "SRGB" && e.channels < 4
	mandatoryEven := e.channels > 0 && e.channels != 3 && !e.isFineNorm() && !optionalSRGB
	switch {
	case mandatoryEven, isEverywhere(f):
		return guaranteed
	case isNamed(f, "B8G8R8A8_UNORM", "B8G8R8A8_SRGB", "B4G4R4A4_UNORM_PACK16", "A1R5G5B5_UNORM_PACK16"):
		return guaranteed
	case f.Vulkan().Name != "":
		return reported
	}
	return Offer{}
}
