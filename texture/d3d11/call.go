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
	Desc
	data bool // there is initial data
	caps Caps
}

func (c *call) volume() bool { return c.Dimension == Dimension3D }

func (c *call) line() bool { return c.Dimension == Dimension1D }

func (c *call) size() rules.Size {
	if c.volume() {
		return rules.Size{&c.Width, &c.Height, &c.Depth}
	}
	return c.flatSize()
}

// flatSize is that of one slice.
func (c *call) flatSize() rules.Size {
	if c.line() {
		return rules.Size{&c.Width}
	}
	return rules.Size{&c.Width, &c.Height}
}

func (c *call) flagged(m Misc) bool { return c.MiscFlags&m != 0 }

// has reports whether the device supports all of something for the format.
func (c *call) has(s Support) bool { return c.caps.CheckFormatSupport(c.Format)&s == s }

// kindSupport returns what the kind of texture needs of its format.
func (c *call) kindSupport() Support {
	switch {
	case c.volume():
		return SupportTexture3D
	case c.line():
		return SupportTexture1D
	case c.cube():
		return SupportTextureCube
	}
	return SupportTexture2D
}

// hasQuality reports whether the device has the sample count at the quality.
func (c *call) hasQuality() bool {
	levels := c.caps.CheckMultisampleQualityLevels(c.Format, c.SampleDesc.Count)
	quality := c.SampleDesc.Quality
	if quality == StandardMultisamplePattern || quality == CenterMultisamplePattern {
		return levels > 0 && c.caps.Level >= Level10x1
	}
	return quality >= 0 && quality < levels
}

// generates reports whether the device takes GENERATE_MIPS for the format.
// It does for whole numbers too, and then leaves them alone.
func (c *call) generates() bool { return c.has(SupportMipAutogen) || !Filterable(c.Format) }

func (c *call) bound(b Bind) bool { return c.BindFlags&b != 0 }

func (c *call) multisampled() bool { return c.SampleDesc.Count > 1 }

func (c *call) fullChain() int { return texture.FullChain(c.Width, c.Height, c.Depth) }

func (c *call) cube() bool { return c.MiscFlags&MiscTextureCube != 0 }

func (c *call) level9() bool { return c.caps.Level < Level10x0 }

// supported returns the bindings that the device has for the format.
func (c *call) supported() Bind {
	bind, _ := c.caps.FormatSupport(c.Format)
	return bind
}

func (c *call) maxSize() int {
	switch {
	case c.volume():
		return c.caps.MaxVolumeSize()
	case c.cube():
		return c.caps.MaxCubeSize
	}
	return c.caps.MaxSize
}

func (c *call) maxSlices() int {
	switch {
	case c.volume():
		return 1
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

func limitFound(c *call) string {
	return fmt.Sprintf("This one is %v, and the limit is %d.", c.size(), c.maxSize())
}

func formatFound(c *call) string { return "This one is " + c.Format.String() + "." }

func slicesFound(c *call) string {
	return fmt.Sprintf("This one has %d, and the limit is %d.", c.ArraySize, c.maxSlices())
}

// The fixes. Each changes the call, and returns the words that offer the change.

func withinLimit(c *call) string { return c.size().Mend(rules.Within(c.maxSize())) }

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

func without(m Misc) func(*call) string {
	return func(c *call) string {
		label := "Turn off " + (c.MiscFlags & m).String()
		c.MiscFlags &^= m
		return label
	}
}

// toAble picks a format that has the kind and mipmaps, and if it can, the precision too.
func toAble(c *call) string {
	needs := c.kindSupport() | SupportMip
	if wide := c.Format.Wide(); c.caps.CheckFormatSupport(wide)&needs == needs {
		return toFormat(wide)(c)
	}
	return toColor(c)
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
		bind, _ := c.caps.FormatSupport(f)
		exists := c.caps.CheckFormatSupport(f)&c.kindSupport() != 0
		keepsTexels := f == family || c.bound(bindTarget) // a target has none to lose
		if exists && !c.bound(^bind) && keepsTexels {
			return toFormat(f)(c)
		}
	}
	return c.unbind(^c.supported())
}
