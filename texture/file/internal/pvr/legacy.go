package pvr

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// header1 is the header of version 1. Writers fill its data size and its masks in many ways.
type header1 struct {
	Size, Height, Width uint32
	Mipmaps             uint32 // the levels below the top
	Flags               uint32 // with the format in the lowest byte
	DataBytes, Bits     uint32
	Masks               [4]uint32
}

// extension2 is what version 2 adds to it.
type extension2 struct {
	Magic    [4]byte
	Surfaces uint32
}

const (
	header1Size = 44
	header2Size = 52

	flagTwiddled  = 1 << 9
	flagNormalMap = 1 << 10
	flagCube      = 1 << 12
	flagVolume    = 1 << 14
	flagAlpha     = 1 << 15
	flagFlipped   = 1 << 16
)

// legacyFormats has runs of consecutive numbers, by the first of each.
var legacyFormats = map[uint8][]formats.Format{
	0x00: { // MGL
		formats.B4G4R4A4Unorm, formats.B5G5R5A1Unorm, formats.B5G6R5Unorm, formats.B5G5R5X1Unorm,
		formats.B8G8R8Unorm, formats.B8G8R8A8Unorm, formats.B2G3R3A8Unorm, formats.L8,
		formats.L8A8, formats.R1Unorm, formats.YUY2, formats.UYVY,
		formats.PVRTC1Bits2Unorm, formats.PVRTC1Bits4Unorm,
	},
	0x10: { // OpenGL
		formats.A4B4G4R4Unorm, formats.A1B5G5R5Unorm, formats.R8G8B8A8Unorm, formats.B5G6R5Unorm,
		rgb555(), formats.R8G8B8Unorm, formats.L8, formats.L8A8,
		formats.PVRTC1Bits2Unorm, formats.PVRTC1Bits4Unorm, formats.B8G8R8A8Unorm, formats.A8Unorm,
		formats.PVRTC2Bits4Unorm, formats.PVRTC2Bits2Unorm,
	},
	0x20: { // Direct3D 9
		formats.BC1Unorm, formats.BC2Premultiplied, formats.BC2Unorm, formats.BC3Premultiplied,
		formats.BC3Unorm, formats.B2G3R3Unorm, formats.L4A4, formats.U5V5L6,
		formats.U8V8L8X8, formats.R8G8B8A8Snorm, formats.R10G10B10A2Unorm, formats.B10G10R10A2Unorm,
		formats.U10V10W10A2, formats.R16G16Unorm, formats.R16G16Snorm, formats.R16G16B16A16Unorm,
		formats.R16Float, formats.R16G16Float, formats.R16G16B16A16Float, formats.R32Float,
		formats.R32G32Float, formats.R32G32B32A32Float,
	},
	0x36: {formats.ETC1},
	0x40: { // more of Direct3D 9
		formats.A8Unorm, formats.R8G8Snorm, formats.L16, formats.L8, formats.L8A8, formats.UYVY, formats.YUY2,
	},
	0x50: direct3D10Formats(),
}

// rgb555 has its spare bit where OpenGL's 5551 has alpha.
func rgb555() formats.Format {
	f, _ := formats.FromMasks(formats.Masks{Bits: 16, Channel: [4]uint32{0xf800, 0x07c0, 0x003e}}) // they are sound
	return f
}

// direct3D10Formats lists the colour formats that have a type, in the order of their DXGI numbers.
func direct3D10Formats() (list []formats.Format) {
	for value := uint32(1); value <= formats.BC5Snorm.DXGI().Value; value++ {
		f := formats.FromDXGI(value)
		viewsDepth := f.Family() == formats.R24G8Typeless || f.Family() == formats.R32G8X24Typeless
		if !f.Typeless() && f.Class() != formats.Depth && !viewsDepth {
			list = append(list, f)
		}
	}
	return list
}

func legacyFormat(number uint8) (formats.Format, error) {
	for first, run := range legacyFormats {
		if number >= first && int(number-first) < len(run) {
			return run[number-first], nil
		}
	}
	return 0, fmt.Errorf("%w: the old pixel format %#x; save it again as version 3", texture.ErrUnsupported, number)
}

func (o *origin) readLegacy(r *io.SectionReader, size uint32) error {
	var h header1
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &h); err != nil {
		return err
	}
	o.version = 1
	o.start = int64(size)
	var more extension2
	if size == header2Size {
		o.version = 2
		if err := stored.ReadStruct(r, header1Size, binary.LittleEndian, &more); err != nil {
			return err
		}
		if string(more.Magic[:]) != "PVR!" {
			return fmt.Errorf("%w: the header has %q where version 2 has \"PVR!\"", texture.ErrCorrupt, more.Magic[:])
		}
	}
	if err := o.takeLegacyFormat(h); err != nil {
		return err
	}
	return o.takeLegacyShape(h, int(more.Surfaces))
}

func (o *origin) takeLegacyFormat(h header1) error {
	f, err := legacyFormat(uint8(h.Flags))
	if err != nil {
		return err
	}
	if h.Flags&flagTwiddled != 0 && f.Class() != formats.Compressed { // PVRTC has the flag, and always that order
		return fmt.Errorf("%w: %v in twiddled order; save it again as version 3", texture.ErrUnsupported, f)
	}
	o.desc.Format = f
	if isPVRTC1(f) && h.Flags&flagAlpha == 0 && h.Masks[formats.Alpha] == 0 {
		o.meta.Swizzle = opaque
	}
	o.meta.NormalMap = h.Flags&flagNormalMap != 0
	if h.Flags&flagFlipped != 0 {
		o.takeFlip(texture.FlipY)
	}
	return nil
}

// takeLegacyShape allows for the surface count of 0 that Apple's tool writes, and version 1 implies.
func (o *origin) takeLegacyShape(h header1, surfaces int) error {
	d := &o.desc
	d.Width, d.Height, d.Depth = int(h.Width), int(h.Height), 1
	d.Layers = max(surfaces, 1)
	o.setLevels(int64(h.Mipmaps) + 1)
	switch {
	case h.Flags&flagCube != 0 && d.Layers > 1 && d.Layers%texture.CubeFaces != 0:
		return fmt.Errorf("%w: %d surfaces do not make cubes", texture.ErrCorrupt, surfaces)
	case h.Flags&flagCube != 0:
		d.Kind = texture.KindCube
		d.Layers = max(surfaces/texture.CubeFaces, 1)
	case h.Flags&flagVolume != 0 && o.layout.chain == d.Levels:
		stored.LayersToSlices(d, &o.meta, "pvr-volume")
	}
	o.layout.faces = facesOf(*d, o.meta.Missing)
	return stored.Check(*d)
}
