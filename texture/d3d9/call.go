package d3d9

import (
	"cmp"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/rules"
)

// call is a description on its way to a device.
type call struct {
	Desc
	caps *Caps
	ex   bool
}

func (c *call) has(u Usage) bool { return c.Usage&u != 0 }

func (c *call) can(t TextureCaps) bool { return c.caps.TextureCaps&t == t }

func (c *call) depthFormat() bool { return c.Format.Class() == formats.Depth }

func (c *call) fullChain() int { return texture.FullChain(c.Width, c.Height, c.Depth) }

func (c *call) volume() bool { return c.Kind == texture.KindVolume }

func (c *call) compressed() bool { return c.Format.Class() == formats.Compressed }

// unlessScratch passes on a field only where the device's limits apply.
func (c *call) unlessScratch(f device.Field) device.Field {
	return rules.If(c.Pool != PoolScratch, f)
}

func (c *call) size() rules.Size {
	if c.volume() {
		return rules.Size{&c.Width, &c.Height, &c.Depth}
	}
	return c.flatSize()
}

func (c *call) flatSize() rules.Size { return rules.Size{&c.Width, &c.Height} }

func (c *call) maxSize() int {
	if c.volume() {
		return c.caps.MaxVolumeExtent
	}
	return min(c.caps.MaxTextureWidth, c.caps.MaxTextureHeight)
}

func (c *call) oversize() device.Field {
	if c.volume() {
		return c.size().Blame(rules.Within(c.caps.MaxVolumeExtent))
	}
	return cmp.Or(
		rules.If(c.Width > c.caps.MaxTextureWidth, device.FieldWidth),
		rules.If(c.Height > c.caps.MaxTextureHeight, device.FieldHeight),
	)
}

// notPow2 blames a dimension of a kind of texture that the device wants in powers of two.
func (c *call) notPow2(kind texture.Kind) device.Field {
	return c.unlessScratch(rules.If(c.Kind == kind && c.can(kindCaps[kind].pow2), c.size().Blame(rules.PowerOfTwo)))
}

// wrappable reports whether the program's own memory could back the texture.
func (c *call) wrappable() bool {
	plain := !c.compressed() && !c.depthFormat() && c.caps.Formats[c.Format] != 0
	return plain && c.Kind == texture.Kind2D && !c.has(usageTarget|UsageAutoGenMipMap)
}

func sizeFound(c *call) string { return "This one is " + c.size().String() + "." }

func formatFound(c *call) string {
	return "This one is " + cmp.Or(c.Format.D3D9().Name, c.Format.String()) + "."
}

// The fixes. Each changes the call, and returns the words that offer the change.

func toPow2(c *call) string { return c.size().Mend(rules.PowerOfTwo) }

func oneLevel(c *call) string {
	c.Levels = 1
	return "Use 1 level"
}

func toSquare(c *call) string {
	return c.size().Mend(func(int) int { return max(c.Width, c.Height) })
}

func toPool(p Pool) func(*call) string {
	return func(c *call) string {
		c.Pool = p
		return "Use the " + p.String() + " pool"
	}
}

func without(u Usage) func(*call) string {
	return func(c *call) string {
		label := "Turn off " + (c.Usage & u).String()
		c.Usage &^= u
		return label
	}
}

func toFormat(f formats.Format) func(*call) string {
	return func(c *call) string {
		c.Format = f
		return "Use " + f.D3D9().Name
	}
}

func toColor(c *call) string { return toFormat(formats.B8G8R8A8Unorm)(c) }

func to2D(c *call) string {
	c.Kind, c.Depth = texture.Kind2D, 1
	return "Make it a 2D texture"
}

func unshare(c *call) string {
	c.Sharing = NotShared
	return "Let the device own the memory"
}

func fixTargetFormat(c *call) string {
	switch {
	case c.Usage&usageTarget == usageTarget && c.depthFormat():
		return without(UsageRenderTarget)(c)
	case c.Usage&usageTarget == usageTarget:
		return without(UsageDepthStencil)(c)
	case c.has(UsageDepthStencil):
		return toFormat(formats.S8D24)(c)
	}
	return toColor(c)
}

// fixMissingFormat keeps the format where a pool can, since the texels matter more than where they live.
func fixMissingFormat(c *call) string {
	switch {
	case c.depthFormat():
		return toFormat(formats.S8D24)(c)
	case c.Usage&^UsageSoftwareProcessing == 0 && c.Sharing == NotShared:
		return toPool(PoolScratch)(c)
	}
	return toColor(c)
}
