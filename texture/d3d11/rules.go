package d3d11

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/rules"
)

// Rules returns the creation rules in the order of checking. Breaking any gives E_INVALIDARG.
func Rules() []device.Rule { return table.Listing() }

var table = slices.Concat(dimensionRules, shapeRules, usageRules, miscRules, sampleRules, level9Rules)

// dimensionRules are about what only a 2D texture can be, and the limits of the others.
var dimensionRules = rules.Table[call]{{
	ID:       "d11-dimension",
	Sentence: "A texture is 1D, 2D or a volume, and 1D needs feature level 10_0.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Dimension > Dimension3D || c.line() && c.level9(), device.FieldKind)
	},
	Fix: func(c *call) string {
		c.Dimension = Dimension2D
		return "Make it a 2D texture"
	},
}, {
	ID:       "d11-2d-only",
	Sentence: "Only a 2D texture can be a cube, or be multisampled.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Dimension != Dimension2D, cmp.Or(
			rules.If(c.cube(), device.FieldMisc),
			rules.If(c.SampleDesc != SampleDesc{Count: 1}, device.FieldSamples),
		))
	},
	Fix: func(c *call) string {
		if c.cube() {
			return without(MiscTextureCube)(c)
		}
		return oneSample(c)
	},
}, {
	ID:       "d11-1d-height",
	Sentence: "A 1D texture is one texel high.",
	Broken:   func(c *call) device.Field { return rules.If(c.line() && c.Height != 1, device.FieldHeight) },
	Fix: func(c *call) string {
		c.Height = 1
		return "Use a height of 1"
	},
}, {
	ID:       "d11-volume-size",
	Sentence: "A volume's width, height and depth must be from 1 up to the feature level's limit.",
	Broken:   func(c *call) device.Field { return rules.If(c.volume(), c.size().Blame(rules.Within(c.maxSize()))) },
	Found:    limitFound,
	Fix:      withinLimit,
}, {
	ID:       "d11-volume-depth",
	Sentence: "A volume cannot have a depth format, nor be a depth target.",
	Broken: func(c *call) device.Field {
		return rules.If(c.volume(), cmp.Or(
			rules.If(c.Format.Class() == formats.Depth, device.FieldFormat),
			rules.If(c.bound(BindDepthStencil), device.FieldBind),
		))
	},
	Fix: func(c *call) string {
		if c.Format.Class() == formats.Depth {
			return toAble(c)
		}
		return c.unbind(BindDepthStencil)
	},
}}

// shapeRules are about the size, the slices, the format and the levels.
var shapeRules = rules.Table[call]{{
	ID:       "d11-size",
	Sentence: "Width and height must be from 1 up to the feature level's limit.",
	Broken:   func(c *call) device.Field { return c.size().Blame(rules.Within(c.maxSize())) },
	Found:    limitFound,
	Fix:      withinLimit,
}, {
	ID:       "d11-cube-faces",
	Sentence: "A cube needs 6 array slices, one for each face.",
	Broken: func(c *call) device.Field {
		return rules.If(c.cube() && c.ArraySize < texture.CubeFaces, device.FieldArraySize)
	},
	Fix: func(c *call) string {
		c.ArraySize = texture.CubeFaces
		return "Use 6 slices"
	},
}, {
	ID:       "d11-cube-limit",
	Sentence: "The cubes of an array must fit the limit on slices whole, and cube arrays need feature level 10_1.",
	Broken: func(c *call) device.Field {
		return rules.If(c.cube() && c.ArraySize > c.maxSlices(), device.FieldArraySize)
	},
	Found: slicesFound,
	Fix:   fixSlices,
}, {
	ID:       "d11-array-size",
	Sentence: "The array size must be from 1 up to the feature level's limit, and 1 for a volume.",
	Broken: func(c *call) device.Field {
		return rules.If(c.ArraySize < 1 || c.ArraySize > c.maxSlices(), device.FieldArraySize)
	},
	Found: slicesFound,
	Fix:   fixSlices,
}, {
	ID:       "d11-cube-square",
	Sentence: "A cube's faces are square.",
	Broken:   func(c *call) device.Field { return rules.If(c.cube() && c.Width != c.Height, device.FieldHeight) },
	Found:    sizeFound,
	Fix:      func(c *call) string { return c.size().Mend(func(int) int { return max(c.Width, c.Height) }) },
}, {
	ID:       "d11-format-unknown",
	Sentence: "A texture needs a format that Direct3D 11 has a name for.",
	Broken:   func(c *call) device.Field { return rules.If(c.Format.DXGI().Name == "", device.FieldFormat) },
	Found:    formatFound,
	Fix:      toWide,
}, {
	ID:       "d11-feature-level",
	Sentence: "The device's feature level must guarantee the format.",
	Broken: func(c *call) device.Field {
		_, ok := c.caps.FormatSupport(c.Format)
		return rules.If(!ok, device.FieldFormat)
	},
	Found: func(c *call) string { return fmt.Sprintf("Level %v lacks %v.", c.caps.Level, c.Format) },
	Fix: func(c *call) string {
		if c.Format.Class() == formats.Compressed {
			return toFormat(formats.BC3Unorm.WithSRGB(c.Format.SRGB()))(c)
		}
		return toColor(c)
	},
}, {
	ID:       "d11-format-kind",
	Sentence: "The feature level must have the format for this kind of texture.",
	Broken:   func(c *call) device.Field { return rules.If(!c.has(c.kindSupport()), device.FieldFormat) },
	Found: func(c *call) string {
		return fmt.Sprintf("Level %v has no %s in %v.", c.caps.Level, kindNames[c.kindSupport()], c.Format)
	},
	Fix: toAble,
}, {
	ID:       "d11-block-size",
	Sentence: "A compressed texture is stored in 4x4 blocks, so its width and height must be multiples of 4.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Format.Class() == formats.Compressed, c.flatSize().Blame(rules.Multiple(4)))
	},
	Found: sizeFound,
	Fix:   func(c *call) string { return c.flatSize().Mend(rules.Multiple(4)) },
}, {
	ID:       "d11-video-size",
	Sentence: "Where texels share their colour, the size must be a whole number of such groups.",
	Broken: func(c *call) device.Field {
		across, down := c.videoUnit()
		return rules.If(c.Format.Class() == formats.Video, cmp.Or(
			rules.If(c.Width%across != 0, device.FieldWidth),
			rules.If(c.Height%down != 0, device.FieldHeight),
		))
	},
	Found: sizeFound,
	Fix: func(c *call) string {
		across, _ := c.videoUnit()
		return c.flatSize().Mend(rules.Multiple(max(across, 2)))
	},
}, {
	ID:       "levels-over-chain",
	Sentence: "There cannot be more levels than it takes to halve the size down to one texel.",
	Broken: func(c *call) device.Field {
		return rules.If(c.MipLevels < 0 || c.MipLevels > c.fullChain(), device.FieldLevels)
	},
	Found: func(c *call) string { return fmt.Sprintf("%v has room for %d.", c.size(), c.fullChain()) },
	Fix: func(c *call) string {
		c.MipLevels = 0
		return "Use the full chain"
	},
}, {
	ID:       "d11-video-levels",
	Sentence: "Palette formats have no mipmaps, nor have YUV formats but AYUV and Y416.",
	Broken: func(c *call) device.Field {
		return rules.If(isVideo(c.Format) && !c.has(SupportMip) && c.MipLevels != 1, device.FieldLevels)
	},
	Fix: oneLevel,
}, {
	ID:       "d11-format-levels",
	Sentence: "The feature level must have mipmaps for the format.",
	Broken: func(c *call) device.Field {
		lacks := !c.has(SupportMip) && c.MipLevels != 1
		return rules.If(lacks, cmp.Or(rules.If(c.has(SupportDepthStencil), device.FieldLevels), device.FieldFormat))
	},
	Found: func(c *call) string { return fmt.Sprintf("Level %v has none in %v.", c.caps.Level, c.Format) },
	Fix: func(c *call) string {
		if c.has(SupportDepthStencil) {
			return oneLevel(c)
		}
		return toAble(c)
	},
}}

var kindNames = map[Support]string{
	SupportTexture1D:   "1D textures",
	SupportTexture2D:   "2D textures",
	SupportTexture3D:   "volumes",
	SupportTextureCube: "cubes",
}

// level9Rules bind only the feature levels 9_1 to 9_3.
var level9Rules = rules.Table[call]{{
	ID:       "d11-level9-pow2",
	Sentence: "At feature levels 9_x, a texture with mipmaps, a cube or a volume must be a power of two in size.",
	Broken: func(c *call) device.Field {
		return rules.If(c.level9() && (c.MipLevels != 1 || c.cube() || c.volume()), c.size().Blame(rules.PowerOfTwo))
	},
	Found: sizeFound,
	Fix:   func(c *call) string { return c.size().Mend(rules.PowerOfTwo) },
}, {
	ID:       "d11-level9-shared",
	Sentence: "At feature levels 9_x, R8G8B8A8_UNORM cannot be SHARED, with or without sRGB.",
	Broken: func(c *call) device.Field {
		unshareable := c.Format.WithSRGB(false) == formats.R8G8B8A8Unorm
		return rules.If(c.level9() && c.flagged(MiscShared) && unshareable, device.FieldFormat)
	},
	Fix: func(c *call) string { return toFormat(formats.B8G8R8A8Unorm.WithSRGB(c.Format.SRGB()))(c) },
}, {
	ID: "d11-level9",
	Sentence: "At feature levels 9_x, a DEFAULT texture needs a binding, " +
		"and a sampled texture has 1 sample.",
	Broken: func(c *call) device.Field {
		return rules.If(c.level9(), cmp.Or(
			rules.If(c.BindFlags == 0 && c.Usage != UsageStaging, device.FieldBind),
			rules.If(c.bound(BindShaderResource) && c.multisampled(), device.FieldSamples),
		))
	},
	Fix: func(c *call) string {
		if c.BindFlags != 0 {
			return oneSample(c)
		}
		c.BindFlags = cmp.Or(c.supported()&BindShaderResource, BindDepthStencil)
		return "Turn on " + c.BindFlags.String()
	},
}}
