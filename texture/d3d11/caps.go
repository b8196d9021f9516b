package d3d11

import (
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/device"
)

// Caps is what a device can do.
type Caps struct {
	Level                              FeatureLevel
	MaxSize, MaxCubeSize, MaxArraySize int
	SampleCounts                       []int // besides 1
	// Video is whether the driver has the optional YUV and palette formats.
	Video bool
}

// String returns a level as "10_1".
func (l FeatureLevel) String() string {
	major, minor := l>>12, l>>8&0xf
	return fmt.Sprintf("%d_%d", major, minor)
}

// LevelCaps returns no more than a feature level guarantees.
func LevelCaps(level FeatureLevel) Caps {
	switch {
	case level >= Level11x0:
		return Caps{Level: level, MaxSize: 16384, MaxCubeSize: 16384, MaxArraySize: 2048, SampleCounts: []int{4, 8}}
	case level >= Level10x1:
		return Caps{Level: level, MaxSize: 8192, MaxCubeSize: 8192, MaxArraySize: 512, SampleCounts: []int{4}}
	case level >= Level10x0:
		return Caps{Level: level, MaxSize: 8192, MaxCubeSize: 8192, MaxArraySize: 512}
	case level >= Level9x3:
		return Caps{Level: level, MaxSize: 4096, MaxCubeSize: 4096, MaxArraySize: 1}
	}
	return Caps{Level: level, MaxSize: 2048, MaxCubeSize: 512, MaxArraySize: 1}
}

// ReferenceCaps returns a modern card: feature level 11_0, with 2 samples and the video formats too.
func ReferenceCaps() Caps {
	c := LevelCaps(Level11x0)
	c.SampleCounts = []int{2, 4, 8}
	c.Video = true
	return c
}

// CapsOf returns the reference card held to a GPU's own limits.
func CapsOf(l device.Limits) Caps {
	c := ReferenceCaps()
	c.MaxSize = min(c.MaxSize, l.MaxSize)
	c.MaxCubeSize = min(c.MaxCubeSize, l.MaxCubeSize)
	c.MaxArraySize = min(c.MaxArraySize, l.MaxLayers)
	c.SampleCounts = slices.DeleteFunc([]int{2, 4, 8, 16}, func(count int) bool { return count > l.MaxSamples })
	return c
}

// The usual sets of bindings.
const (
	sampled = BindShaderResource
	drawn   = BindShaderResource | BindRenderTarget
)

// level9Formats is what levels 9_1 to 9_3 have; higher levels have every format but those in lateFamilies.
var level9Formats = map[formats.Format]struct {
	from FeatureLevel
	bind Bind
}{
	formats.R8G8B8A8Unorm:  {Level9x1, drawn},
	formats.B8G8R8A8Unorm:  {Level9x1, drawn},
	formats.B8G8R8X8Unorm:  {Level9x1, drawn},
	formats.B5G6R5Unorm:    {Level9x1, drawn},
	formats.B5G5R5A1Unorm:  {Level9x1, sampled},
	formats.B4G4R4A4Unorm:  {Level9x1, sampled},
	formats.R8Unorm:        {Level9x1, sampled},
	formats.R8G8Snorm:      {Level9x1, sampled},
	formats.R8G8B8A8Snorm:  {Level9x1, sampled},
	formats.BC1Unorm:       {Level9x1, sampled},
	formats.BC2Unorm:       {Level9x1, sampled},
	formats.BC3Unorm:       {Level9x1, sampled},
	formats.D16Unorm:       {Level9x1, BindDepthStencil},
	formats.D24UnormS8Uint: {Level9x1, BindDepthStencil},

	formats.A8Unorm:           {Level9x2, sampled},
	formats.R16Unorm:          {Level9x2, sampled},
	formats.R16G16Snorm:       {Level9x2, sampled},
	formats.R16G16Unorm:       {Level9x2, drawn},
	formats.R16G16Float:       {Level9x2, drawn},
	formats.R32Float:          {Level9x2, drawn},
	formats.R16G16B16A16Unorm: {Level9x2, drawn},
	formats.R16G16B16A16Float: {Level9x2, drawn},

	formats.R32G32B32A32Float: {Level9x3, drawn},
}

var lateFamilies = map[formats.Format]FeatureLevel{
	formats.BC6HTypeless: Level11x0,
	formats.BC7Typeless:  Level11x0,
}

// limitedFormats has the uncompressed colour formats that have less than every colour binding.
var limitedFormats = map[formats.Format]Bind{
	formats.R32G32B32Float:    sampled,
	formats.R32G32B32Uint:     sampled,
	formats.R32G32B32Sint:     sampled,
	formats.R9G9B9E5:          sampled,
	formats.B5G5R5A1Unorm:     sampled,
	formats.B4G4R4A4Unorm:     sampled,
	formats.A4B4G4R4Unorm:     sampled,
	formats.R24UnormX8:        sampled,
	formats.X24G8Uint:         sampled,
	formats.R32FloatX8X24:     sampled,
	formats.X32G8X24Uint:      sampled,
	formats.B8G8R8A8Unorm:     drawn,
	formats.B8G8R8X8Unorm:     drawn,
	formats.B5G6R5Unorm:       drawn,
	formats.R1Unorm:           0,
	formats.R10G10B10XRBiasA2: 0,
}

// isASTC reports the formats that DDS files give a DXGI number, and no release of Direct3D has.
func isASTC(f formats.Format) bool { return f >= formats.ASTC4x4Unorm && f <= formats.ASTC12x12SRGB }

// isVideo reports whether a format is one of the optional ones, which have a single level.
func isVideo(f formats.Format) bool {
	return f.Class() == formats.Indexed || f.Class() == formats.Video && f != formats.R8G8B8G8 && f != formats.G8R8G8B8
}

// FormatSupport returns whether a format exists on the device, and its bindings.
// A typeless format has those of its family.
func (c Caps) FormatSupport(f formats.Format) (bind Bind, exists bool) {
	switch {
	case f.DXGI().Name == "", isASTC(f), c.Level < lateFamilies[f.Family()], isVideo(f) && !c.Video:
		return 0, false
	case f.Typeless():
		for _, view := range f.Views() {
			more, ok := c.FormatSupport(view)
			bind |= more
			exists = exists || ok
		}
		return bind, exists
	case c.Level < Level10x0:
		row, ok := level9Formats[f.WithSRGB(false)]
		return row.bind, ok && c.Level >= row.from
	case c.Level < Level11x0:
		return bindings(f) &^ BindUnorderedAccess, true
	}
	return bindings(f), true
}

func bindings(f formats.Format) Bind {
	bind, limited := limitedFormats[f]
	switch class := f.Class(); {
	case limited:
		return bind
	case class == formats.Depth:
		return BindDepthStencil
	case class == formats.Indexed:
		return 0
	case class != formats.Plain:
		return sampled
	case f.SRGB():
		return drawn
	}
	return drawn | BindUnorderedAccess
}

// CheckMultisampleQualityLevels returns how many qualities a format has at a sample count; 0 means none.
func (c Caps) CheckMultisampleQualityLevels(f formats.Format, count int) int {
	bind, exists := c.FormatSupport(f)
	tooWide := count >= 8 && f.BitsPerTexel() >= 128
	multisamples := bind&bindTarget != 0 && slices.Contains(c.SampleCounts, count) && !tooWide
	if exists && (count == 1 || multisamples) {
		return 1
	}
	return 0
}
