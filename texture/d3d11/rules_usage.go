package d3d11

import (
	"cmp"
	"fmt"

	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/rules"
)

// usageRules are about how usage, bindings and CPU access go together.
var usageRules = rules.Table[call]{{
	ID:       "d11-flags-unknown",
	Sentence: "Usage, CPU access and misc flags must be ones that a texture can have.",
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
}}

// miscRules are about the misc flags.
var miscRules = rules.Table[call]{{
	ID:       "d11-generate-mips",
	Sentence: "The GPU generates mipmaps by drawing, so GENERATE_MIPS needs both RENDER_TARGET and SHADER_RESOURCE.",
	Broken: func(c *call) device.Field {
		return rules.If(c.MiscFlags&MiscGenerateMips != 0 && c.BindFlags&drawn != drawn, device.FieldBind)
	},
	Fix: func(c *call) string {
		if c.Usage != UsageDefault || c.supported()&drawn != drawn || c.bound(BindDepthStencil) {
			return without(MiscGenerateMips)(c)
		}
		c.BindFlags |= drawn
		return "Turn on both"
	},
}, {
	ID:       "d11-format-generate",
	Sentence: "The feature level must be able to generate mipmaps in the format.",
	Broken: func(c *call) device.Field {
		return rules.If(c.flagged(MiscGenerateMips) && !c.generates(), device.FieldMisc)
	},
	Found: formatFound,
	Fix:   without(MiscGenerateMips),
}, {
	ID:       "d11-misc-cpu",
	Sentence: "A texture with CPU access can have neither SHARED nor RESOURCE_CLAMP.",
	Broken: func(c *call) device.Field {
		return rules.If(c.flagged(MiscShared|MiscResourceClamp) && c.CPUAccessFlags != 0, device.FieldMisc)
	},
	Fix: without(MiscShared | MiscResourceClamp),
}, {
	ID:       "d11-shared",
	Sentence: "Only a 2D texture with exactly 1 level can be SHARED.",
	Broken: func(c *call) device.Field {
		return rules.If(c.flagged(MiscShared), cmp.Or(
			rules.If(c.Dimension != Dimension2D, device.FieldMisc),
			rules.If(c.MipLevels != 1, device.FieldLevels),
		))
	},
	Fix: func(c *call) string {
		if c.Dimension != Dimension2D {
			return without(MiscShared)(c)
		}
		return oneLevel(c)
	},
}, {
	ID:       "d11-resource-clamp",
	Sentence: "RESOURCE_CLAMP needs feature level 11_0.",
	Broken: func(c *call) device.Field {
		return rules.If(c.flagged(MiscResourceClamp) && c.caps.Level < Level11x0, device.FieldMisc)
	},
	Fix: without(MiscResourceClamp),
}}
