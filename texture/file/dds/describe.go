package dds

import (
	"fmt"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// newHeader describes a texture with the kind of header asked for, or with the first that can.
func newHeader(t *texture.Texture, kind Header) (*header, error) {
	if !kind.HoldsLook(t) {
		return nil, fmt.Errorf("dds: %w: the header cannot hold an orientation or a swizzle", texture.ErrUnsupported)
	}
	if !t.Meta.Swizzle.Identity() {
		kind = HeaderLegacy
	}
	order := []Header{kind}
	if kind == HeaderAuto {
		order = []Header{HeaderLegacy, HeaderDX10}
		if was := HeaderOf(t); was == HeaderDX10 || was == HeaderAuto && prefersDX10(t) {
			order = []Header{HeaderDX10, HeaderLegacy}
		}
	}
	var reason error
	for _, kind := range order {
		h := shapeHeader(t)
		describe := h.describeLegacy
		if kind == HeaderDX10 {
			describe = h.describeDX10
		}
		err := describe(t)
		if err == nil {
			h.keepMarks(t)
			h.restamp(t)
			return h, nil
		}
		if reason == nil || kind == HeaderDX10 {
			reason = err
		}
	}
	return nil, fmt.Errorf("dds: %w", reason)
}

// prefersDX10 reports whether readers would misread the legacy header, or miss something in it.
func prefersDX10(t *texture.Texture) bool {
	f := t.Desc().Format
	// D3DX swapped the masks of 10-bit colour, so readers disagree on them.
	misread := f == formats.R10G10B10A2Unorm || f.Class() == formats.Depth
	return misread || f.D3D9().Name == "" || t.Meta.Alpha > texture.AlphaStraight
}

// shapeHeader returns the fields that both kinds of header share: all but the format.
func shapeHeader(t *texture.Texture) *header {
	d := t.Desc()
	h := &header{baseHeader: baseHeader{
		Magic:       code(magic),
		Size:        statedSize,
		Flags:       flagRequired | flagMipMaps,
		Height:      uint32(d.Height),
		Width:       uint32(d.Width),
		MipMapCount: uint32(d.Levels),
		Caps:        capsTexture,
	}}
	if d.Format.Class() == formats.Compressed {
		h.Flags |= flagLinearSize
		h.Pitch = uint32(min(d.Layout(0).SlicePitch, math.MaxUint32))
	} else {
		h.Flags |= flagPitch
		h.Pitch = uint32(d.Layout(0).Pitch)
	}
	if d.Levels > 1 {
		h.Caps |= capsComplex | capsMipMap
	}
	switch d.Kind {
	case texture.KindCube:
		h.Caps |= capsComplex
		h.Caps2 = caps2Cube | caps2AllFaces
	case texture.KindVolume:
		h.Flags |= flagDepth
		h.Depth = uint32(d.Depth)
		h.Caps |= capsComplex
		h.Caps2 = caps2Volume
	default:
	}
	return h
}

// The legacy header says "premultiplied" by format, the DX10 one by alpha mode.
var premultipliedTwins = map[formats.Format]formats.Format{
	formats.BC2Unorm: formats.BC2Premultiplied,
	formats.BC3Unorm: formats.BC3Premultiplied,
}

func (h *header) describeLegacy(t *texture.Texture) error {
	d := t.Desc()
	refuse := func(what string) error {
		return fmt.Errorf("%w: the legacy header cannot hold %s; use the DX10 header", texture.ErrUnsupported, what)
	}
	if t.Meta.Alpha == texture.AlphaPremultiplied && !d.Format.Premultiplied() {
		d.Format = premultipliedTwins[d.Format]
		if d.Format == formats.Unknown {
			return refuse("premultiplied alpha in " + t.Desc().Format.String())
		}
	}
	format, ok := legacyFormat(d.Format)
	if !ok {
		format, ok = ownPhoneCode(t, d.Format)
	}
	switch {
	case d.Layers > 1:
		return refuse(fmt.Sprintf("an array (%d layers)", d.Layers))
	case d.Kind == texture.Kind1D:
		return refuse("a 1D texture")
	case !ok:
		return stored.NoFormat("the legacy header", d.Format, hasLegacyFormat)
	}
	h.Format = format
	if c, swizzled := swizzledFourCC(d.Format, t.Meta.Swizzle); swizzled {
		h.Format.FourCC = c
	}
	if h.Format.Flags&pixelPalette8 != 0 {
		h.palette = t.Meta.Palette
		if h.palette == nil {
			h.palette = formats.DefaultPalette(d.Format)
		}
	}
	for face, missing := range t.Meta.Missing {
		if missing {
			h.Caps2 &^= caps2FirstFace << face
		}
	}
	return nil
}

func hasLegacyFormat(f formats.Format) bool {
	_, ok := legacyFormat(f)
	return ok
}

func (h *header) describeDX10(t *texture.Texture) error {
	d := t.Desc()
	d.Format = d.Format.WithHDR(false) // one number serves both profiles
	alpha := t.Meta.Alpha
	for straight, twin := range premultipliedTwins {
		if d.Format == twin {
			d.Format = straight
			alpha = texture.AlphaPremultiplied
		}
	}
	holds := func(f formats.Format) bool {
		return f.DXGI().Name != "" && (f.Class() != formats.Indexed || t.Meta.Palette == nil)
	}
	switch {
	case !holds(d.Format):
		return stored.NoFormat("the DX10 header", d.Format, holds)
	case d.Kind == texture.KindVolume && d.Layers > 1:
		return fmt.Errorf("%w: DDS cannot hold an array of volumes; use KTX2", texture.ErrUnsupported)
	}
	h.Format = pixelFormat{Size: pixelFormatSize, Flags: pixelFourCC, FourCC: code("DX10")}
	h.ext = &extension{
		Format:    d.Format.DXGI().Value,
		Dimension: dimension2D,
		ArraySize: uint32(d.Layers),
		Misc2:     uint32(alpha),
	}
	switch d.Kind {
	case texture.Kind1D:
		h.ext.Dimension = dimension1D
	case texture.KindVolume:
		h.ext.Dimension = dimension3D
	case texture.KindCube:
		h.ext.Misc = miscCube
	case texture.Kind2D:
	}
	return nil
}
