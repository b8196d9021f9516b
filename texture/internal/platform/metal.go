package platform

import "github.com/texelier/texelier/formats"

// Metal is that of Apple's own GPUs from the A9 on: iPhones, iPads, and Macs with Apple silicon.
var Metal = API{
	Name:     "Metal on Apple GPUs",
	Limits:   Limits{Side: 16384, VolumeSide: 2048, Layers: 2048},
	Swizzles: true,

	blocks:     metalBlocks,
	plain:      metalPlain,
	rows:       guaranteed,
	cubeArrays: needs("an A11 or later"),
	blockVolumes: map[formats.Compression]Offer{
		formats.S3TC: guaranteed, formats.RGTC: guaranteed, formats.BPTC: guaranteed,
		formats.Ericsson2: guaranteed, formats.ASTC: guaranteed, formats.ASTCHDR: guaranteed,
	},
}

func metalBlocks(f formats.Format) Offer {
	switch family := f.Compression(); {
	case family.ForDesktops():
		return needs("supportsBCTextureCompression, which Macs have and most iPhones lack")
	case family == formats.ASTCHDR:
		return needs("an A13 or later")
	default:
		return offeredIf(family == formats.Ericsson2 || family == formats.ASTC || family == formats.PVRTC1)
	}
}

func metalPlain(f formats.Format) Offer {
	if e := evenOf(f); e.channels > 0 {
		return offeredIf(e.channels != 3)
	}
	return offeredIf(isEverywhere(f) || f == formats.A8Unorm || isNamed(f,
		"B8G8R8A8_UNORM", "B8G8R8A8_SRGB", "R4G4B4A4_UNORM_PACK16", "R5G5B5A1_UNORM_PACK16", "A1R5G5B5_UNORM_PACK16",
		"A2R10G10B10_UNORM_PACK32", "S8_UINT", "D32_SFLOAT_S8_UINT", "G8B8G8R8_422_UNORM", "B8G8R8G8_422_UNORM"))
}
