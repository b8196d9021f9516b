package d3d9

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/rules"
)

// Rules returns the creation rules in the order of checking. Breaking any gives D3DERR_INVALIDCALL.
func Rules() []device.Rule { return table.Listing() }

var table = slices.Concat(shapeRules, usageRules, capRules)

// shapeRules are about the kind, the size and the levels, on any card.
var shapeRules = rules.Table[call]{{
	ID:       "d9-kind",
	Sentence: "Direct3D 9 has 2D, cube and volume textures only.",
	Broken:   func(c *call) device.Field { return rules.If(kindCaps[c.Kind].support == 0, device.FieldKind) },
	Fix:      to2D,
}, {
	ID:       "d9-zero-size",
	Sentence: "Width, height and depth must each be at least 1.",
	Broken:   func(c *call) device.Field { return c.size().Blame(rules.Within(math.MaxInt)) },
	Fix:      func(c *call) string { return c.size().Mend(rules.Within(math.MaxInt)) },
}, {
	ID:       "d9-cube-square",
	Sentence: "A cube's faces are square.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Kind == texture.KindCube && c.Width != c.Height, device.FieldHeight)
	},
	Fix: toSquare,
}, {
	ID:       "d9-format-unknown",
	Sentence: "A texture needs a format that Direct3D 9 has a name for, in any pool.",
	Broken:   func(c *call) device.Field { return rules.If(c.Format.D3D9().Name == "", device.FieldFormat) },
	Found:    formatFound,
	Fix:      toColor,
}, {
	ID:       "d9-block-size",
	Sentence: "A compressed texture is stored in 4x4 blocks, so its width and height must be multiples of 4.",
	Broken:   func(c *call) device.Field { return rules.If(c.compressed(), c.flatSize().Blame(rules.Multiple(4))) },
	Found:    sizeFound,
	Fix:      func(c *call) string { return c.flatSize().Mend(rules.Multiple(4)) },
}, {
	ID:       "levels-over-chain",
	Sentence: "There cannot be more levels than it takes to halve the size down to one texel.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Levels < 0 || c.Levels > c.fullChain(), device.FieldLevels)
	},
	Found: func(c *call) string { return fmt.Sprintf("%v has room for %d.", c.size(), c.fullChain()) },
	Fix: func(c *call) string {
		c.Levels = 0
		return "Use the full chain"
	},
}}

// usageRules are about how usage, pool, sharing and format go together, on any card.
var usageRules = rules.Table[call]{{
	ID:       "d9-pool-unknown",
	Sentence: "The pool must be DEFAULT, MANAGED, SYSTEMMEM or SCRATCH.",
	Broken:   func(c *call) device.Field { return rules.If(!pools.Has(c.Pool), device.FieldPool) },
	Fix:      toPool(PoolDefault),
}, {
	ID:       "d9-writeonly",
	Sentence: "WRITEONLY and the other usages of buffers do not apply to textures.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(UsageWriteOnly|usages.Unknown(c.Usage)), device.FieldUsage)
	},
	Fix: func(c *call) string { return without(UsageWriteOnly | usages.Unknown(c.Usage))(c) },
}, {
	ID:       "d9-shared-reserved",
	Sentence: "Only a Direct3D 9Ex device can share a texture or wrap the program's memory.",
	Broken:   func(c *call) device.Field { return rules.If(c.Sharing != NotShared && !c.ex, device.FieldData) },
	Fix:      unshare,
}, {
	ID:       "d9-user-memory",
	Sentence: "The program's own memory can back only an uncompressed 2D texture in SYSTEMMEM with exactly 1 level.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Sharing == UserMemory, cmp.Or(
			rules.If(!c.wrappable(), device.FieldData),
			rules.If(c.Pool != PoolSystemMem, device.FieldPool),
			rules.If(c.Levels != 1, device.FieldLevels),
		))
	},
	Fix: func(c *call) string {
		if !c.wrappable() {
			return unshare(c)
		}
		c.Pool, c.Levels = PoolSystemMem, 1
		return "Use SYSTEMMEM and 1 level"
	},
}, {
	ID:       "d9-shared-pool",
	Sentence: "Only a texture in the DEFAULT pool can be shared by handle.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Sharing == ByHandle && c.Pool != PoolDefault, device.FieldPool)
	},
	Fix: toPool(PoolDefault),
}, {
	ID:       "d9ex-managed",
	Sentence: "Direct3D 9Ex has no MANAGED pool, because its DEFAULT textures are never lost.",
	Broken:   func(c *call) device.Field { return rules.If(c.ex && c.Pool == PoolManaged, device.FieldPool) },
	Fix:      toPool(PoolDefault),
}, {
	ID:       "d9-volume-usage",
	Sentence: "A volume cannot be drawn into, and the GPU cannot generate its mipmaps.",
	Broken: func(c *call) device.Field {
		return rules.If(c.volume() && c.has(usageTarget|UsageAutoGenMipMap), device.FieldUsage)
	},
	Fix: without(usageTarget | UsageAutoGenMipMap),
}, {
	ID:       "d9-dmap-kind",
	Sentence: "Only a 2D texture can be a displacement map.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(UsageDMap) && c.Kind != texture.Kind2D, device.FieldUsage)
	},
	Fix: without(UsageDMap),
}, {
	ID:       "d9-target-dynamic",
	Sentence: "A texture that the GPU draws into cannot also be DYNAMIC.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(usageTarget) && c.has(UsageDynamic), device.FieldUsage)
	},
	Fix: without(UsageDynamic),
}, {
	ID:       "d9-target-pool",
	Sentence: "A texture that the GPU draws into must live in video memory alone: the DEFAULT pool.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(usageTarget) && c.Pool != PoolDefault, device.FieldPool)
	},
	Fix: toPool(PoolDefault),
}, {
	ID: "d9-target-format",
	Sentence: "RENDERTARGET needs an uncompressed colour format and DEPTHSTENCIL a depth format, " +
		"so no texture is both.",
	Broken: func(c *call) device.Field {
		return cmp.Or(
			rules.If(c.Usage&usageTarget == usageTarget, device.FieldUsage),
			rules.If(c.has(UsageRenderTarget) && (c.depthFormat() || c.compressed()), device.FieldFormat),
			rules.If(c.has(UsageDepthStencil) && !c.depthFormat(), device.FieldFormat),
		)
	},
	Fix: fixTargetFormat,
}, {
	ID:       "d9-dynamic-pool",
	Sentence: "A DYNAMIC texture must be in the DEFAULT or SYSTEMMEM pool.",
	Broken: func(c *call) device.Field {
		wrongPool := c.Pool == PoolManaged || c.Pool == PoolScratch && c.volume()
		return rules.If(c.has(UsageDynamic) && wrongPool, device.FieldPool)
	},
	Fix: toPool(PoolDefault),
}, {
	ID:       "d9-scratch-dynamic",
	Sentence: "A SCRATCH texture never reaches the GPU, so it cannot be DYNAMIC.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(UsageDynamic) && c.Pool == PoolScratch, device.FieldPool)
	},
	Fix: toPool(PoolDefault),
}, {
	ID:       "d9-volume-depth",
	Sentence: "A volume cannot have a depth format.",
	Broken:   func(c *call) device.Field { return rules.If(c.volume() && c.depthFormat(), device.FieldFormat) },
	Fix:      toColor,
}, {
	ID:       "d9-depth-texture",
	Sentence: "Modern drivers have no cubes in a depth format.",
	Broken: func(c *call) device.Field {
		offered := c.caps.Formats[c.Format]&SupportCube != 0
		return rules.If(c.Kind == texture.KindCube && c.depthFormat() && !offered, device.FieldKind)
	},
	Fix: to2D,
}, {
	ID:       "d9-depth-pool",
	Sentence: "A depth format exists only in video memory: the DEFAULT pool.",
	Broken: func(c *call) device.Field {
		return rules.If(c.depthFormat() && c.Pool != PoolDefault, device.FieldPool)
	},
	Fix: toPool(PoolDefault),
}, {
	ID:       "d9-autogen-pool",
	Sentence: "The GPU generates the mipmaps, so an AUTOGENMIPMAP texture cannot be in SYSTEMMEM.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(UsageAutoGenMipMap) && c.Pool == PoolSystemMem, device.FieldPool)
	},
	Fix: toPool(PoolDefault),
}, {
	ID:       "d9-scratch-autogen",
	Sentence: "A SCRATCH texture never reaches the GPU, so its mipmaps cannot be generated.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(UsageAutoGenMipMap) && c.Pool == PoolScratch, device.FieldPool)
	},
	Fix: without(UsageAutoGenMipMap),
}, {
	ID:       "d9-autogen-levels",
	Sentence: "With AUTOGENMIPMAP the lower levels are the GPU's own, so levels must be 0 or 1.",
	Broken: func(c *call) device.Field {
		return rules.If(c.has(UsageAutoGenMipMap) && c.Levels > 1, device.FieldLevels)
	},
	Fix: oneLevel,
}}

// capRules depend on the card, and do not bind SCRATCH.
var capRules = rules.Table[call]{{
	ID:       "cap-kind",
	Sentence: "This device lacks this kind of texture.",
	Broken: func(c *call) device.Field {
		return c.unlessScratch(rules.If(!c.can(kindCaps[c.Kind].exists), device.FieldKind))
	},
	Fix: to2D,
}, {
	ID:       "d9-unsupported-format",
	Sentence: "The driver must offer the format; only the SCRATCH pool takes any.",
	Broken: func(c *call) device.Field {
		return c.unlessScratch(rules.If(c.caps.Formats[c.Format] == 0, device.FieldFormat))
	},
	Found: formatFound,
	Fix:   fixMissingFormat,
}, {
	ID:       "d9-optional-format",
	Sentence: "The driver has this format, but not for this kind of texture or not to draw into.",
	Broken: func(c *call) device.Field {
		return c.unlessScratch(rules.If(c.caps.check(c.Usage, c.Kind, c.Format).Failed(), device.FieldFormat))
	},
	Found: formatFound,
	Fix:   fixMissingFormat,
}, {
	ID:       "d9-oversize",
	Sentence: "Outside SCRATCH, a texture cannot be larger than the device's limit.",
	Broken:   func(c *call) device.Field { return c.unlessScratch(c.oversize()) },
	Found: func(c *call) string {
		return fmt.Sprintf("This one is %v, and the limit is %d.", c.size(), c.maxSize())
	},
	Fix: func(c *call) string { return c.size().Mend(rules.Within(c.maxSize())) },
}, {
	ID:       "cap-square",
	Sentence: "This device takes only square 2D textures.",
	Broken: func(c *call) device.Field {
		oblong := c.Kind == texture.Kind2D && c.Width != c.Height
		return c.unlessScratch(rules.If(c.can(CapSquareOnly) && oblong, device.FieldHeight))
	},
	Fix: toSquare,
}, {
	ID:       "cap-pow2",
	Sentence: "On this device, width and height must be powers of two.",
	Broken:   func(c *call) device.Field { return rules.If(!c.can(CapNonPow2Conditional), c.notPow2(texture.Kind2D)) },
	Found:    sizeFound,
	Fix:      toPow2,
}, {
	ID:       "cap-nonpow2-conditional",
	Sentence: "On this device, a size that is no power of two needs exactly 1 level and an uncompressed format.",
	Broken: func(c *call) device.Field {
		return rules.If(c.Levels != 1 || c.compressed(), c.notPow2(texture.Kind2D))
	},
	Found: sizeFound,
	Fix:   toPow2,
}, {
	ID:       "cap-cube-pow2",
	Sentence: "On this device, a cube's edge must be a power of two.",
	Broken:   func(c *call) device.Field { return c.notPow2(texture.KindCube) },
	Found:    sizeFound,
	Fix:      toPow2,
}, {
	ID:       "cap-volume-pow2",
	Sentence: "On this device, a volume's width, height and depth must be powers of two.",
	Broken:   func(c *call) device.Field { return c.notPow2(texture.KindVolume) },
	Found:    sizeFound,
	Fix:      toPow2,
}, {
	ID:       "cap-mipmap",
	Sentence: "This device has no mipmaps for this kind of texture.",
	Broken: func(c *call) device.Field {
		return c.unlessScratch(rules.If(c.Levels > 1 && !c.can(kindCaps[c.Kind].mips), device.FieldLevels))
	},
	Fix: oneLevel,
}}
