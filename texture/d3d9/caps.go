package d3d9

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// TextureCaps is a set of D3DPTEXTURECAPS flags.
type TextureCaps uint32

// The texture capabilities, with Direct3D's values.
const (
	CapPow2               TextureCaps = 0x2
	CapSquareOnly         TextureCaps = 0x20
	CapNonPow2Conditional TextureCaps = 0x100
	CapCubeMap            TextureCaps = 0x800
	CapVolumeMap          TextureCaps = 0x2000
	CapMipMap             TextureCaps = 0x4000
	CapMipVolumeMap       TextureCaps = 0x8000
	CapMipCubeMap         TextureCaps = 0x10000
	CapCubeMapPow2        TextureCaps = 0x20000
	CapVolumeMapPow2      TextureCaps = 0x40000
)

// Support is what a driver can do with a format.
type Support uint8

// The kinds of support.
const (
	Support2D Support = 1 << iota
	SupportCube
	SupportVolume
	SupportTarget // as colour or, for a depth format, as depth

	supportKinds = Support2D | SupportCube | SupportVolume
)

// Caps is the part of D3DCAPS9 that bears on textures, and the driver's formats.
type Caps struct {
	MaxTextureWidth, MaxTextureHeight, MaxVolumeExtent int
	TextureCaps                                        TextureCaps
	CanAutoGenMipMap                                   bool
	Formats                                            map[formats.Format]Support
}

// kindCaps has what one kind of texture needs of the capabilities.
var kindCaps = map[texture.Kind]struct {
	exists, mips, pow2 TextureCaps
	support            Support
}{
	texture.Kind2D:     {mips: CapMipMap, pow2: CapPow2, support: Support2D},
	texture.KindCube:   {exists: CapCubeMap, mips: CapMipCubeMap, pow2: CapCubeMapPow2, support: SupportCube},
	texture.KindVolume: {exists: CapVolumeMap, mips: CapMipVolumeMap, pow2: CapVolumeMapPow2, support: SupportVolume},
}

// The format groups. An old card has the first three; a modern one has them all.
var (
	classicTargets = []formats.Format{
		formats.B8G8R8A8Unorm, formats.B8G8R8X8Unorm, formats.B5G6R5Unorm, formats.B5G5R5X1Unorm,
	}
	classicSampled = []formats.Format{
		formats.B5G5R5A1Unorm, formats.B4G4R4A4Unorm, formats.A8Unorm, formats.L8, formats.L8A8,
		formats.R8G8Snorm, formats.R8G8B8A8Snorm, formats.U5V5L6, formats.U8V8L8X8,
		formats.BC1Unorm, formats.BC2Premultiplied, formats.BC2Unorm, formats.BC3Premultiplied, formats.BC3Unorm,
	}
	classicDepth = []formats.Format{formats.D16Unorm, formats.S8D24, formats.X8D24}

	modernTargets = []formats.Format{
		formats.R8G8B8A8Unorm, formats.R8G8B8X8Unorm, formats.B5G5R5A1Unorm, formats.B4G4R4A4Unorm,
		formats.B4G4R4X4Unorm,
		formats.R10G10B10A2Unorm, formats.B10G10R10A2Unorm, formats.R16G16Unorm, formats.R16G16B16A16Unorm,
		formats.R16Float, formats.R16G16Float, formats.R16G16B16A16Float, formats.R32Float, formats.R32G32Float,
		formats.R32G32B32A32Float,
	}
	modernSampled = []formats.Format{
		formats.L16, formats.R16G16Snorm, formats.R16G16B16A16Snorm, formats.U10V10W10A2, formats.R8G8B8G8,
		formats.G8R8G8B8,
	}
	modernFlat  = []formats.Format{formats.BC4Unorm, formats.BC5Unorm}
	modernDepth = []formats.Format{formats.D16Lockable, formats.D32Float, formats.S8D24Float}

	// Only some drivers offer these, which a note says.
	rareSampled = []formats.Format{
		formats.B8G8R8Unorm, formats.B2G3R3Unorm, formats.B2G3R3A8Unorm, formats.L4A4, formats.U8V8Cx,
	}
	rareDepth = []formats.Format{
		formats.D32Unorm, formats.D32Lockable, formats.S1D15, formats.S4X4D24, formats.S8Uint,
	}
)

func (c *Caps) offer(support Support, groups ...[]formats.Format) {
	for _, group := range groups {
		for _, f := range group {
			c.Formats[f] |= support
		}
	}
}

func classicCaps(edge, extent int) Caps {
	c := Caps{
		MaxTextureWidth: edge, MaxTextureHeight: edge, MaxVolumeExtent: extent, Formats: map[formats.Format]Support{},
		TextureCaps: CapMipMap | CapCubeMap | CapMipCubeMap | CapVolumeMap,
	}
	c.offer(supportKinds|SupportTarget, classicTargets)
	c.offer(supportKinds, classicSampled)
	c.offer(Support2D|SupportTarget, classicDepth)
	return c
}

// ReferenceCaps returns a modern card.
func ReferenceCaps() Caps {
	c := classicCaps(16384, 2048)
	c.TextureCaps |= CapMipVolumeMap
	c.CanAutoGenMipMap = true
	c.offer(supportKinds|SupportTarget, modernTargets)
	c.offer(supportKinds, modernSampled, rareSampled)
	c.offer(Support2D|SupportCube, modernFlat)
	c.offer(Support2D|SupportTarget, modernDepth, rareDepth)
	return c
}

// Pow2Caps returns an old card: powers of two up to 2048, volumes up to 256, no
// floating-point formats and no generated mipmaps.
func Pow2Caps() Caps {
	c := classicCaps(2048, 256)
	c.TextureCaps |= CapMipVolumeMap | CapPow2 | CapCubeMapPow2 | CapVolumeMapPow2
	c.offer(Support2D, []formats.Format{formats.P8})
	return c
}

// NoMipCaps returns the reference card without mipmaps, for any kind of texture.
func NoMipCaps() Caps {
	c := ReferenceCaps()
	c.TextureCaps &^= CapMipMap | CapMipCubeMap | CapMipVolumeMap
	c.CanAutoGenMipMap = false
	return c
}

// CapsOf returns the reference card with a GPU's own size limits.
func CapsOf(l device.Limits) Caps {
	c := ReferenceCaps()
	edge := min(l.MaxSize, l.MaxCubeSize)
	c.MaxTextureWidth, c.MaxTextureHeight = edge, edge
	c.MaxVolumeExtent = l.MaxVolumeSize
	return c
}
