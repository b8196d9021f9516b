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

var table = slices.Concat(shapeRules, usageRules, sampleRules, level9Rules)

// shapeRules are about the size, the slices, the format and the levels.
var shapeRules = rules.Table[call]{{
	ID:       "d11-size",
	Sentence: "Width and height must be from 1 up to the feature level's limit.",
	Broken:   func(c *call) device.Field { return c.size().Blame(rules.Within(c.maxSize())) },
	Found: func(c *call) string {
		return fmt.Sprintf("This one is %v, and the limit is %d.", c.size(), c.maxSize())
	},
	Fix: func(c *call) string { return c.size().Mend(rules.Within(c.maxSize())) },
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
	Sentence: "The array size must be from 1 up to the feature level's limit.",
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
	ID:       "d11-block-size",
	Sentence: "A compressed texture is stored in 4x4 blocks, so its width and height must be multiples of 4.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Format.Class() == formats.Compressed, c.size().Blame(rules.Multiple(4)))
	},
	Found: sizeFound,
	Fix:   func(c *call) string { return c.size().Mend(rules.Multiple(4)) },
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
		return c.size().Mend(rules.Multiple(max(across, 2)))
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
	Sentence: "YUV and palette formats have no mipmaps.",
	Broken:   func(c *call) device.Field { return rules.If(isVideo(c.Format) && c.MipLevels != 1, device.FieldLevels) },
	Fix:      oneLevel,
}}

// usageRules are about how usage, bindings and CPU access go together.
var usageRules = rules.Table[call]{{
	ID:       "d11-flags-unknown",
	Sentence: "Usage, CPU access and misc flags must be ones that a 2D texture can have.",
	Broken: func(c *call) device.Field {
		return cmp.Or(
			rules.If(!usages.Has(c.Usage), device.FieldUsage),
			rules.If(accesses.Unknown(c.CPUAccessFlags) != 0, device.FieldCPUAccess),
			rules.If(miscs.Unknown(c.MiscFlags) != 0, device.FieldMisc),
		)
	},
}, {
	ID:       "d11-buffer-bind",
	Sentence: "A texture cannot be bound as a buffer.",
	Broken:   func(c *call) device.Field { return rules.If(c.bound(^bindTexture), device.FieldBind) },
	Fix:      func(c *call) string { return c.unbind(^bindTexture) },
}, {
	ID:       "d11-depth-exclusive",
	Sentence: "A DEPTH_STENCIL texture cannot also be a render target, have unordered access, or be mapped.",
	Broken: func(c *call) device.Field {
		return rules.If(c.bound(BindDepthStencil), cmp.Or(
			rules.If(c.bound(BindRenderTarget|BindUnorderedAccess), device.FieldBind),
			rules.If(c.CPUAccessFlags != 0, device.FieldCPUAccess),
		))
	},
	Fix: func(c *call) string {
		switch {
		case c.supported()&BindDepthStencil == 0, c.MiscFlags&MiscGenerateMips != 0:
			return c.unbind(BindDepthStencil)
		case c.bound(BindRenderTarget | BindUnorderedAccess):
			return c.unbind(BindRenderTarget | BindUnorderedAccess)
		}
		return toDefault(c)
	},
}, {
	ID:       "d11-format-bind",
	Sentence: "The format must support every binding; to sample depth, use its typeless format.",
	Broken:   func(c *call) device.Field { return rules.If(c.bound(^c.supported()), device.FieldBind) },
	Found:    func(c *call) string { return fmt.Sprintf("%v lacks %v.", c.Format, c.BindFlags&^c.supported()) },
	Fix:      fixBinding,
}, {
	ID:       "d11-depth-cpu",
	Sentence: "A depth format must be DEFAULT or STAGING.",
	Broken: func(c *call) device.Field {
		return rules.If(c.depthLayout() && (c.Usage == UsageDynamic || c.Usage == UsageImmutable), device.FieldUsage)
	},
	Fix: toDefault,
}, {
	ID:       "d11-default-cpu",
	Sentence: "CPU access needs the DYNAMIC or STAGING usage.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Usage == UsageDefault && c.CPUAccessFlags != 0, device.FieldCPUAccess)
	},
	Fix: func(c *call) string {
		c.CPUAccessFlags = 0
		return "Turn off CPU access"
	},
}, {
	ID:       "d11-immutable",
	Sentence: "An IMMUTABLE texture is only sampled: SHADER_RESOURCE alone, and no CPU access.",
	Broken:   func(c *call) device.Field { return c.onlySampled(UsageImmutable, 0) },
	Fix:      func(c *call) string { return c.sampleOnly(0, "Only sample it") },
}, {
	ID:       "d11-immutable-data",
	Sentence: "An IMMUTABLE texture can never be filled later, so it needs initial data.",
	Broken:   func(c *call) device.Field { return rules.If(c.Usage == UsageImmutable && !c.data, device.FieldData) },
	Fix: func(c *call) string {
		c.data = true
		return "Pass initial data"
	},
}, {
	ID: "d11-dynamic",
	Sentence: "A DYNAMIC texture is written by the CPU and sampled by the GPU: CPU access WRITE alone, " +
		"and SHADER_RESOURCE alone.",
	Broken: func(c *call) device.Field { return c.onlySampled(UsageDynamic, CPUWrite) },
	Fix:    func(c *call) string { return c.sampleOnly(CPUWrite, "Use WRITE and SHADER_RESOURCE") },
}, {
	ID:       "d11-dynamic-single",
	Sentence: "A DYNAMIC texture has exactly 1 level and 1 slice, so it cannot be a cube.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Usage == UsageDynamic, cmp.Or(
			rules.If(c.ArraySize > 1, device.FieldArraySize),
			rules.If(c.MipLevels != 1, device.FieldLevels),
		))
	},
	Fix: func(c *call) string {
		if c.ArraySize > 1 {
			return toDefault(c)
		}
		return oneLevel(c)
	},
}, {
	ID:       "d11-staging",
	Sentence: "A STAGING texture is only for copies: it has no binding, and needs CPU access.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Usage == UsageStaging, cmp.Or(
			rules.If(c.BindFlags != 0, device.FieldBind),
			rules.If(c.CPUAccessFlags == 0, device.FieldCPUAccess),
		))
	},
	Fix: func(c *call) string {
		c.BindFlags = 0
		c.CPUAccessFlags = cmp.Or(c.CPUAccessFlags, CPURead|CPUWrite)
		return "No binding, with CPU access"
	},
}, {
	ID:       "d11-generate-mips",
	Sentence: "The GPU generates mipmaps by drawing, so GENERATE_MIPS needs both RENDER_TARGET and SHADER_RESOURCE.",
	Broken: func(c *call) device.Field {
		return rules.If(c.MiscFlags&MiscGenerateMips != 0 && c.BindFlags&drawn != drawn, device.FieldBind)
	},
	Fix: func(c *call) string {
		if c.Usage != UsageDefault || c.supported()&drawn != drawn || c.bound(BindDepthStencil) {
			return noGeneration(c)
		}
		c.BindFlags |= drawn
		return "Turn on both"
	},
}}

// sampleRules are about multisampling.
var sampleRules = rules.Table[call]{{
	ID:       "d11-samples-zero",
	Sentence: "The sample count must be at least 1.",
	Broken:   func(c *call) device.Field { return rules.If(c.SampleDesc.Count < 1, device.FieldSamples) },
	Fix:      oneSample,
}, {
	ID:       "d11-msaa-format",
	Sentence: "Only a format that can be drawn into can be multisampled.",
	Broken: func(c *call) device.Field {
		return rules.If(c.multisampled() && c.supported()&bindTarget == 0, device.FieldSamples)
	},
	Found: formatFound,
	Fix:   oneSample,
}, {
	ID:       "d11-sample-count",
	Sentence: "The device must have the sample count and quality for the format.",
	Broken: func(c *call) device.Field {
		qualities := c.caps.CheckMultisampleQualityLevels(c.Format, c.SampleDesc.Count)
		return rules.If(c.SampleDesc.Quality < 0 || c.SampleDesc.Quality >= qualities, device.FieldSamples)
	},
	Found: func(c *call) string {
		return fmt.Sprintf("It lacks %d at quality %d for %v.", c.SampleDesc.Count, c.SampleDesc.Quality, c.Format)
	},
	Fix: func(c *call) string {
		if !c.multisampled() || c.caps.CheckMultisampleQualityLevels(c.Format, 4) == 0 {
			return oneSample(c)
		}
		c.SampleDesc = SampleDesc{Count: 4}
		return "Use 4 samples"
	},
}, {
	ID:       "d11-msaa-access",
	Sentence: "A multisampled texture cannot be mapped, nor have unordered access.",
	Broken: func(c *call) device.Field {
		accessed := c.CPUAccessFlags != 0 || c.bound(BindUnorderedAccess)
		return rules.If(c.multisampled() && accessed, device.FieldSamples)
	},
	Fix: oneSample,
}, {
	ID:       "d11-msaa-levels",
	Sentence: "A multisampled texture has exactly 1 level.",
	Broken:   func(c *call) device.Field { return rules.If(c.multisampled() && c.MipLevels != 1, device.FieldLevels) },
	Fix:      oneLevel,
}, {
	ID:       "d11-msaa-data",
	Sentence: "A multisampled texture is filled only by drawing, so it takes no initial data.",
	Broken:   func(c *call) device.Field { return rules.If(c.multisampled() && c.data, device.FieldData) },
	Fix: func(c *call) string {
		if c.Usage == UsageImmutable {
			return oneSample(c)
		}
		c.data = false
		return "Pass no data"
	},
}, {
	ID: "d11-msaa-extras",
	Sentence: "A multisampled texture must be a colour or depth target, " +
		"and neither a cube nor one with generated mipmaps.",
	Broken: func(c *call) device.Field {
		return rules.If(c.multisampled(), cmp.Or(
			rules.If(c.MiscFlags != 0, device.FieldSamples),
			rules.If(!c.bound(bindTarget), device.FieldBind),
		))
	},
	Fix: func(c *call) string {
		if c.MiscFlags != 0 {
			return oneSample(c)
		}
		target := cmp.Or(c.supported()&BindRenderTarget, BindDepthStencil)
		c.BindFlags |= target
		return "Turn on " + target.String()
	},
}}

// level9Rules bind only the feature levels 9_1 to 9_3.
var level9Rules = rules.Table[call]{{
	ID:       "d11-level9-pow2",
	Sentence: "At feature levels 9_x, a texture with mipmaps or a cube must be a power of two in size.",
	Broken: func(c *call) device.Field {
		return rules.If(c.level9() && (c.MipLevels != 1 || c.cube()), c.size().Blame(rules.PowerOfTwo))
	},
	Found: sizeFound,
	Fix:   func(c *call) string { return c.size().Mend(rules.PowerOfTwo) },
}, {
	ID: "d11-level9",
	Sentence: "At feature levels 9_x, a DEFAULT texture needs a binding, a depth target has 1 level, " +
		"and a sampled texture has 1 sample.",
	Broken: func(c *call) device.Field {
		return rules.If(c.level9(), cmp.Or(
			rules.If(c.BindFlags == 0 && c.Usage != UsageStaging, device.FieldBind),
			rules.If(c.bound(BindDepthStencil) && c.MipLevels != 1, device.FieldLevels),
			rules.If(c.bound(BindShaderResource) && c.multisampled(), device.FieldSamples),
		))
	},
	Fix: func(c *call) string {
		switch {
		case c.BindFlags == 0:
			c.BindFlags = cmp.Or(c.supported()&BindShaderResource, BindDepthStencil)
			return "Turn on " + c.BindFlags.String()
		case c.MipLevels != 1:
			return oneLevel(c)
		}
		return oneSample(c)
	},
}}
