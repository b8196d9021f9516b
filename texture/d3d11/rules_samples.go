package d3d11

import (
	"cmp"
	"fmt"

	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/rules"
)

// sampleRules are about multisampling.
var sampleRules = rules.Table[call]{{
	ID:       "d11-samples-zero",
	Sentence: "The sample count must be at least 1.",
	Broken:   func(c *call) device.Field { return rules.If(c.SampleDesc.Count < 1, device.FieldSamples) },
	Fix:      oneSample,
}, {
	ID:       "d11-msaa-format",
	Sentence: "Only a colour or depth format that can be drawn into can be multisampled.",
	Broken: func(c *call) device.Field {
		return rules.If(c.multisampled() && !c.caps.multisamples(c.Format), device.FieldSamples)
	},
	Found: formatFound,
	Fix:   oneSample,
}, {
	ID:       "d11-sample-count",
	Sentence: "The device must have the sample count and quality for the format; the patterns need level 10_1.",
	Broken:   func(c *call) device.Field { return rules.If(!c.hasQuality(), device.FieldSamples) },
	Found: func(c *call) string {
		return fmt.Sprintf("It lacks %d at quality %d for %v.", c.SampleDesc.Count, c.SampleDesc.Quality, c.Format)
	},
	Fix: func(c *call) string {
		if c.caps.CheckMultisampleQualityLevels(c.Format, c.SampleDesc.Count) > 0 {
			c.SampleDesc.Quality = 0
			return "Use quality 0"
		}
		if c.caps.CheckMultisampleQualityLevels(c.Format, 4) == 0 {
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
	ID:       "d11-msaa-extras",
	Sentence: "A multisampled texture must be a colour or depth target, and neither a cube nor one with a misc flag.",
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
