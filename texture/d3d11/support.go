package d3d11

import (
	"slices"

	"github.com/texelier/texelier/formats"
)

// What each feature level can do with each format, after Microsoft's format support tables.

// Support is a set of D3D11_FORMAT_SUPPORT.
type Support uint32

// The kinds of support, with Direct3D's values.
const (
	SupportTexture1D       Support = 0x10
	SupportTexture2D       Support = 0x20
	SupportTexture3D       Support = 0x40
	SupportTextureCube     Support = 0x80
	SupportShaderLoad      Support = 0x100
	SupportMip             Support = 0x1000
	SupportMipAutogen      Support = 0x2000
	SupportRenderTarget    Support = 0x4000
	SupportDepthStencil    Support = 0x10000
	SupportUnorderedAccess Support = 0x2000000
)

// The usual sets.
const (
	flatOnly     = SupportTexture2D
	flatOrCube   = flatOnly | SupportTextureCube
	allBut1D     = flatOrCube | SupportTexture3D
	allButVolume = flatOrCube | SupportTexture1D
	allKinds     = allBut1D | SupportTexture1D

	readable  = SupportShaderLoad
	mipmapped = readable | SupportMip
	generated = mipmapped | SupportRenderTarget | SupportMipAutogen

	drawn = BindShaderResource | BindRenderTarget
)

// level9x1Formats is all that level 9_1 has. Level 9_2, which has no table of its own, is held to the same.
var level9x1Formats = map[formats.Format]Support{
	formats.R8G8B8A8Unorm:  allBut1D | generated,
	formats.B8G8R8A8Unorm:  allBut1D | generated,
	formats.B8G8R8X8Unorm:  allBut1D | generated,
	formats.B5G6R5Unorm:    flatOrCube | generated,
	formats.B5G5R5A1Unorm:  flatOrCube | mipmapped,
	formats.B4G4R4A4Unorm:  flatOrCube | mipmapped,
	formats.R8G8B8A8Snorm:  flatOrCube | mipmapped,
	formats.BC1Unorm:       flatOrCube | mipmapped,
	formats.BC2Unorm:       flatOrCube | mipmapped,
	formats.BC3Unorm:       flatOrCube | mipmapped,
	formats.R8G8Snorm:      flatOnly | mipmapped,
	formats.R16G16Snorm:    flatOnly | mipmapped,
	formats.R8Unorm:        allBut1D | mipmapped | SupportRenderTarget,
	formats.R8G8Unorm:      flatOnly | readable | SupportRenderTarget,
	formats.A8Unorm:        flatOnly | readable | SupportRenderTarget,
	formats.D16Unorm:       flatOnly | SupportDepthStencil,
	formats.D24UnormS8Uint: flatOnly | SupportDepthStencil,
	formats.Opaque420:      flatOnly,
}

// level9x3Formats is what level 9_3 adds.
var level9x3Formats = map[formats.Format]Support{
	formats.R32G32B32A32Float: allBut1D | generated,
	formats.R16G16B16A16Float: allBut1D | generated,
	formats.R16G16B16A16Unorm: allBut1D | generated,
	formats.R16G16Float:       allBut1D | generated,
	formats.R16G16Unorm:       allBut1D | generated,
	formats.R32Float:          allBut1D | generated,
	formats.R32G32Float:       allBut1D | readable | SupportRenderTarget,
	formats.R16G16Snorm:       allBut1D | mipmapped,
	formats.R16Unorm:          allBut1D | mipmapped,
	formats.A8Unorm:           allBut1D,
}

// lateFormats has the families and formats that came after level 10_0.
var lateFormats = map[formats.Format]FeatureLevel{
	formats.R10G10B10XRBiasA2: Level10x1,
	formats.BC6HTypeless:      Level11x0,
	formats.BC7Typeless:       Level11x0,
}

// requiredVideo are the video formats that every driver has from level 10_0 on.
var requiredVideo = []formats.Format{formats.NV12, formats.YUY2, formats.Opaque420}

// unusualFormats has, as of level 11_0, those that differ from the rest of their class.
var unusualFormats = map[formats.Format]Support{
	formats.R32G32B32Float: allKinds | mipmapped,
	formats.R32G32B32Uint:  allKinds | mipmapped,
	formats.R32G32B32Sint:  allKinds | mipmapped,
	formats.R9G9B9E5:       allKinds | mipmapped,
	formats.B5G5R5A1Unorm:  allKinds | mipmapped,
	formats.B4G4R4A4Unorm:  allKinds | mipmapped,
	formats.A4B4G4R4Unorm:  allKinds | mipmapped,
	formats.R8G8B8G8:       allKinds | mipmapped,
	formats.G8R8G8B8:       allKinds | mipmapped,
	formats.B8G8R8A8Unorm:  allKinds | generated,
	formats.B8G8R8X8Unorm:  allKinds | generated,
	formats.B5G6R5Unorm:    allKinds | generated,

	formats.R24UnormX8:    allButVolume | mipmapped,
	formats.X24G8Uint:     allButVolume | mipmapped,
	formats.R32FloatX8X24: allButVolume | mipmapped,
	formats.X32G8X24Uint:  allButVolume | mipmapped,

	formats.R1Unorm:           flatOnly,
	formats.R10G10B10XRBiasA2: flatOnly,
	formats.Opaque420:         flatOnly,

	formats.AYUV: flatOnly | generated | SupportUnorderedAccess,
	formats.Y416: flatOnly | mipmapped | SupportUnorderedAccess,
	formats.NV12: flatOnly | readable | SupportRenderTarget | SupportUnorderedAccess,
	formats.P010: flatOnly | readable | SupportRenderTarget | SupportUnorderedAccess,
	formats.P016: flatOnly | readable | SupportRenderTarget | SupportUnorderedAccess,
	formats.NV11: flatOnly | readable | SupportRenderTarget | SupportUnorderedAccess,
}

// isASTC reports the formats that DDS files give a DXGI number, and no release of Direct3D has.
func isASTC(f formats.Format) bool { return f >= formats.ASTC4x4Unorm && f <= formats.ASTC12x12SRGB }

// isVideo reports whether a format is one of the YUV or palette ones.
func isVideo(f formats.Format) bool {
	return f.Class() == formats.Indexed || f.Class() == formats.Video && f != formats.R8G8B8G8 && f != formats.G8R8G8B8
}

// CheckFormatSupport returns what the device can do with a format, which is 0 if it lacks it.
// A typeless format has whatever its family has.
func (c Caps) CheckFormatSupport(f formats.Format) Support {
	switch {
	case f.DXGI().Name == "", isASTC(f):
		return 0
	case c.Level < Level9x3:
		return level9x1Formats[f.WithSRGB(false)]
	case c.Level < Level10x0:
		return level9x1Formats[f.WithSRGB(false)] | level9x3Formats[f]
	case c.Level < max(lateFormats[f], lateFormats[f.Family()]):
		return 0
	case isVideo(f) && !c.Video && !slices.Contains(requiredVideo, f):
		return 0
	case f.Typeless():
		var support Support
		for _, view := range f.Views() {
			support |= c.CheckFormatSupport(view)
		}
		return support
	case c.Level < Level11x0:
		return fullSupport(f) &^ SupportUnorderedAccess
	}
	return fullSupport(f)
}

// fullSupport returns what level 11_0 can do with a typed format.
func fullSupport(f formats.Format) Support {
	support, unusual := unusualFormats[f]
	switch class := f.Class(); {
	case unusual:
		return support
	case class == formats.Depth:
		return allButVolume | SupportMip | SupportDepthStencil
	case class == formats.Indexed:
		return flatOnly
	case class == formats.Video:
		return flatOnly | readable | SupportUnorderedAccess
	case class == formats.Compressed:
		return allBut1D | mipmapped
	case f.SRGB():
		return allKinds | generated
	case !Filterable(f):
		return allKinds | mipmapped | SupportRenderTarget | SupportUnorderedAccess
	}
	return allKinds | generated | SupportUnorderedAccess
}

var bindingNeeds = map[Bind]Support{
	BindShaderResource:  SupportShaderLoad,
	BindRenderTarget:    SupportRenderTarget,
	BindDepthStencil:    SupportDepthStencil,
	BindUnorderedAccess: SupportUnorderedAccess,
}

// FormatSupport returns whether a format exists on the device, and its bindings.
// A typeless format has those of its family.
func (c Caps) FormatSupport(f formats.Format) (bind Bind, exists bool) {
	support := c.CheckFormatSupport(f)
	for binding, needs := range bindingNeeds {
		if support&needs != 0 {
			bind |= binding
		}
	}
	return bind, support != 0
}

// CheckMultisampleQualityLevels returns how many qualities a format has at a sample count; 0 means none.
func (c Caps) CheckMultisampleQualityLevels(f formats.Format, count int) int {
	support := c.CheckFormatSupport(f)
	if support != 0 && count == 1 || c.multisamples(f) && c.hasSampleCount(f, count) {
		return 1
	}
	return 0
}

// multisamples reports whether a format is of a sort that may have several samples.
func (c Caps) multisamples(f formats.Format) bool {
	return c.CheckFormatSupport(f)&(SupportRenderTarget|SupportDepthStencil) != 0 && !isVideo(f)
}

func (c Caps) hasSampleCount(f formats.Format, count int) bool {
	bits := f.BitsPerTexel()
	switch {
	case c.Level == Level10x1 && f == formats.B5G6R5Unorm && count == 8: // the tables' one exception
		return true
	case c.Level == Level10x1 && bits > 32, count >= 8 && bits >= 128:
		return false
	}
	return slices.Contains(c.SampleCounts, count)
}
