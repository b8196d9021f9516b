package dds

import (
	"fmt"
	"io"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Options steer Write.
type Options struct {
	Header   Header
	Progress texture.Progress
}

// Write stores a texture. One that was read from a DDS and still has its
// description gives that file again, flaws included, with only the changed texels replaced.
func Write(w io.Writer, t *texture.Texture, o Options) error {
	if from, ok := unchanged(t, o.Header); ok {
		return from.file.Rewrite(w, t, o.Progress)
	}
	h, err := newHeader(t, o.Header)
	if err != nil {
		return err
	}
	if _, err := w.Write(h.bytes()); err != nil {
		return err
	}
	d := t.Desc()
	for s := range d.Subresources() {
		if t.Meta.Missing[s.Face] && h.ext == nil {
			continue
		}
		if err := stored.Copy(w, t, s, 1); err != nil {
			return err
		}
		o.Progress.Report(float64(d.Index(s)+1) / float64(d.Layers*d.Faces()*d.Levels))
	}
	if footer := footerOf(t); footer != nil {
		_, err = io.CopyN(w, footer, footer.Size())
	}
	return err
}

// NoteHeaderChanged is the note of Check on a texture that gets the other kind of header, unasked.
const NoteHeaderChanged texture.NoteID = "dds-header-changed"

// Check reports why Write would refuse a texture, or else what the artist should know about the file.
func Check(t *texture.Texture, o Options) ([]texture.Note, error) {
	var warnings texture.Meta
	d := t.Desc()
	if k := d.Format.Block(); d.Format.Class() == formats.Compressed && (d.Width%k.Width != 0 || d.Height%k.Height != 0) {
		warnings.NoteAs(texture.Flaw, "dds-block-size", "Direct3D refuses %v at %dx%d: width and height must be multiples of %d.", d.Format, d.Width, d.Height, k.Width)
	}
	if _, ok := unchanged(t, o.Header); ok {
		return warnings.Notes, nil
	}
	h, err := newHeader(t, o.Header)
	if lacking := faceNames(t.Meta.Missing); err == nil && h.ext != nil && lacking != "" {
		warnings.NoteAs(texture.Change, "dds-partial-cube", "The DX10 header has no partial cubes, so the faces %s are written as zeros.", lacking)
	}
	if was := HeaderOf(t); err == nil && o.Header == HeaderAuto && was != HeaderAuto && was != h.kind() {
		warnings.NoteAs(texture.Change, NoteHeaderChanged, "The %v header cannot describe this texture, so the file has the %v one. Direct3D 9 reads only the legacy header.", was, h.kind())
	}
	if err != nil {
		return nil, err
	}
	return append(warnings.Notes, h.lostMarks(t)...), nil
}

// Unchanged reports whether Write would keep the header that the texture was read with.
func Unchanged(t *texture.Texture, o Options) bool { _, ok := unchanged(t, o.Header); return ok }

// HeaderFor returns the kind of header that Write would give a texture, or HeaderAuto if it would refuse.
func HeaderFor(t *texture.Texture, asked Header) Header {
	if o, ok := unchanged(t, asked); ok {
		return o.header.kind()
	}
	if h, err := newHeader(t, asked); err == nil {
		return h.kind()
	}
	return HeaderAuto
}

// Holds reports whether a kind of header has a way to say a format that other programs know.
func (h Header) Holds(f formats.Format) bool {
	legacy := f.D3D9().Name != "" || f == formats.BC4Snorm || f == formats.BC5Snorm
	return h != HeaderDX10 && legacy || h != HeaderLegacy && (f.DXGI().Name != "" || f.Premultiplied())
}

// HoldsLook reports whether a kind of header can say a texture's orientation and swizzle.
func (h Header) HoldsLook(t *texture.Texture) bool {
	d := t.Desc()
	_, coded := swizzledFourCC(d.Format, t.Meta.Swizzle)
	return t.Meta.Flip == 0 && (t.Meta.Swizzle.Identity() || coded && h != HeaderDX10 && d.Layers == 1 && d.Kind != texture.Kind1D && !t.Premultiplied())
}

func unchanged(t *texture.Texture, kind Header) (*origin, bool) {
	o, ok := t.Meta.Origin.(*origin)
	return o, ok && (kind == HeaderAuto || kind == o.header.kind()) && t.Desc() == o.file.Desc && t.Meta.SameFacts(o.meta)
}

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
	return f.D3D9().Name == "" || f == formats.R10G10B10A2Unorm || f.Class() == formats.Depth || t.Meta.Alpha > texture.AlphaStraight
}

func shapeHeader(t *texture.Texture) *header {
	d := t.Desc()
	h := &header{baseHeader: baseHeader{
		Magic: code(magic), Size: baseSize - 4, Flags: flagRequired | flagPitch, Caps: capsTexture,
		Height: uint32(d.Height), Width: uint32(d.Width), Pitch: uint32(d.Layout(0).Pitch), MipMapCount: uint32(d.Levels),
	}}
	if d.Format.Class() == formats.Compressed {
		h.Flags, h.Pitch = flagRequired|flagLinearSize, uint32(min(d.Layout(0).SlicePitch, math.MaxUint32))
	}
	if h.Flags |= flagMipMaps; d.Levels > 1 {
		h.Caps |= capsComplex | capsMipMap
	}
	switch d.Kind {
	case texture.KindCube:
		h.Caps, h.Caps2 = h.Caps|capsComplex, caps2Cube|caps2AllFaces
	case texture.KindVolume:
		h.Flags, h.Depth, h.Caps, h.Caps2 = h.Flags|flagDepth, uint32(d.Depth), h.Caps|capsComplex, caps2Volume
	default:
	}
	return h
}

// The legacy header says "premultiplied" by format, the DX10 one by alpha mode.
var premultipliedTwins = map[formats.Format]formats.Format{formats.BC2Unorm: formats.BC2Premultiplied, formats.BC3Unorm: formats.BC3Premultiplied}

func (h *header) describeLegacy(t *texture.Texture) error {
	d := t.Desc()
	refuse := func(what string) error {
		return fmt.Errorf("%w: the legacy header cannot hold %s; use the DX10 header", texture.ErrUnsupported, what)
	}
	if t.Meta.Alpha == texture.AlphaPremultiplied && !d.Format.Premultiplied() {
		if d.Format = premultipliedTwins[d.Format]; d.Format == formats.Unknown {
			return refuse("premultiplied alpha in " + t.Desc().Format.String())
		}
	}
	var ok bool
	switch h.Format, ok = legacyFormat(d.Format); {
	case d.Layers > 1:
		return refuse(fmt.Sprintf("an array (%d layers)", d.Layers))
	case d.Kind == texture.Kind1D:
		return refuse("a 1D texture")
	case !ok:
		return stored.NoFormat("the legacy header", d.Format, func(f formats.Format) bool { _, ok := legacyFormat(f); return ok })
	}
	if c, swizzled := swizzledFourCC(d.Format, t.Meta.Swizzle); swizzled {
		h.Format.FourCC = c
	}
	if h.Format.Flags&pixelPalette8 != 0 {
		if h.palette = t.Meta.Palette; h.palette == nil {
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

func (h *header) describeDX10(t *texture.Texture) error {
	d, alpha := t.Desc(), t.Meta.Alpha
	for straight, twin := range premultipliedTwins {
		if d.Format == twin {
			d.Format, alpha = straight, texture.AlphaPremultiplied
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
	h.ext = &extension{Format: d.Format.DXGI().Value, Dimension: dimension2D, ArraySize: uint32(d.Layers), Misc2: uint32(alpha)}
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
