package d3d11

import (
	"cmp"
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/rules"
)

// call is a description on its way to a device.
type call struct {
	Texture2DDesc
	data bool // there is initial data
	caps Caps
}

func (c *call) size() rules.Size { return rules.Size{&c.Width, &c.Height} }

func (c *call) bound(b Bind) bool { return c.BindFlags&b != 0 }

func (c *call) multisampled() bool { return c.SampleDesc.Count > 1 }

func (c *call) fullChain() int { return texture.FullChain(c.Width, c.Height, 1) }

func (c *call) cube() bool { return c.MiscFlags&MiscTextureCube != 0 }

func (c *call) level9() bool { return c.caps.Level < Level10x0 }

// supported returns the bindings that the device has for the format.
func (c *call) supported() Bind {
	bind, _ := c.caps.FormatSupport(c.Format)
	return bind
}

func (c *call) maxSize() int {
	if c.cube() {
		return c.caps.MaxCubeSize
	}
	return c.caps.MaxSize
}

func (c *call) maxSlices() int {
	switch {
	case !c.cube():
		return c.caps.MaxArraySize
	case c.caps.Level < Level10x1:
		return texture.CubeFaces
	}
	return c.caps.MaxArraySize / texture.CubeFaces * texture.CubeFaces
}

// videoUnit is the unit that a video format's width and height come in.
func (c *call) videoUnit() (across, down int) {
	across = c.Format.Block().Width
	_, rows := c.Format.Layout(across, 2)
	if c.Format.Planar() && rows == 3 { // two of luma and one of chroma, which is at half height
		return across, 2
	}
	return across, 1
}

// depthLayout reports whether the format is for depth alone or belongs to a family with stencil.
func (c *call) depthLayout() bool {
	family := c.Format.Family()
	return c.Format.Class() == formats.Depth || family == formats.R24G8Typeless || family == formats.R32G8X24Typeless
}

// onlySampled blames what a texture of some usage has besides SHADER_RESOURCE and that usage's CPU access.
func (c *call) onlySampled(usage Usage, access CPUAccess) device.Field {
	return rules.If(c.Usage == usage, cmp.Or(
		rules.If(c.BindFlags != BindShaderResource, device.FieldBind),
		rules.If(c.CPUAccessFlags != access, device.FieldCPUAccess),
	))
}

func sizeFound(c *call) string { return "This one is " + c.size().String() + "." }

func formatFound(c *call) string { return "This one is " + c.Format.String() + "." }

func slicesFound(c *call) string {
	return fmt.Sprintf("This one has %d, and the limit is %d.", c.ArraySize, c.maxSlices())
}

// The fixes. Each changes the call, and returns the words that offer the change.

func oneLevel(c *call) string {
	c.MipLevels = 1
	return "Use 1 level"
}

func oneSample(c *call) string {
	c.SampleDesc = SampleDesc{Count: 1}
	return "Use 1 sample"
}

func toDefault(c *call) string {
	c.Usage, c.CPUAccessFlags = UsageDefault, 0
	return "Use DEFAULT, without CPU access"
}

func toFormat(f formats.Format) func(*call) string {
	return func(c *call) string {
		c.Format = f
		return "Use " + f.String()
	}
}

func toColor(c *call) string { return toFormat(formats.R8G8B8A8Unorm)(c) }

// toWide keeps the precision of a format that has no name.
func toWide(c *call) string {
	if wide := c.Format.Wide(); wide.DXGI().Name != "" {
		return toFormat(wide)(c)
	}
	return toColor(c)
}

func (c *call) unbind(b Bind) string {
	label := "Turn off " + (c.BindFlags & b).String()
	c.BindFlags &^= b
	return label
}

func noGeneration(c *call) string {
	c.MiscFlags &^= MiscGenerateMips
	return "Turn off GENERATE_MIPS"
}

func fixSlices(c *call) string {
	c.ArraySize = rules.Within(c.maxSlices())(c.ArraySize)
	return fmt.Sprintf("Use an array size of %d", c.ArraySize)
}

func (c *call) sampleOnly(access CPUAccess, label string) string {
	if c.supported()&BindShaderResource == 0 {
		return toDefault(c)
	}
	c.BindFlags, c.CPUAccessFlags = BindShaderResource, access
	return label
}

// fixBinding keeps a binding where another format has it, since it was asked for on purpose.
func fixBinding(c *call) string {
	family := c.Format.Family()
	for _, f := range []formats.Format{family, formats.R8G8B8A8Unorm, formats.D24UnormS8Uint, formats.R24G8Typeless} {
		bind, exists := c.caps.FormatSupport(f)
		keepsTexels := f == family || c.bound(bindTarget) // a target has none to lose
		if exists && !c.bound(^bind) && keepsTexels {
			return toFormat(f)(c)
		}
	}
	return c.unbind(^c.supported())
}
