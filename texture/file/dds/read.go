package dds

import (
	"fmt"
	"io"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/astc"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// origin is the file that a texture was read from.
type origin struct {
	header *header
	file   *stored.File
	meta   texture.Meta // while the texture still agrees, the header can be written back as it is

	soundFormat bool  // the pixel format needed no repair
	footerAt    int64 // where the last level ends
}

func (o *origin) Container() string {
	if o.header.ext != nil {
		return "DDS (DX10 header)"
	}
	return "DDS (legacy header)"
}

// HeaderOf returns the kind of header that a texture was read with, or HeaderAuto if it came from no DDS.
func HeaderOf(t *texture.Texture) Header {
	if o, ok := t.Meta.Origin.(*origin); ok {
		return o.header.kind()
	}
	return HeaderAuto
}

// Read parses the header, repairing what it can. The texels stay in r until they are asked for.
func Read(r *io.SectionReader) (*texture.Texture, error) {
	t, err := read(r)
	if err != nil {
		return nil, fmt.Errorf("dds: %w", err)
	}
	return t, nil
}

func read(r *io.SectionReader) (*texture.Texture, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	meta := texture.Meta{Palette: h.palette}
	format, err := h.format(&meta)
	if err != nil {
		return nil, err
	}
	d := texture.Desc{Width: int(h.Width), Height: int(h.Height), Depth: 1, Layers: 1, Levels: 1, Format: format}
	d.Format = d.Format.WithHDR(h.stamp() == stampHDR)
	h.narrowGrey(&d, r.Size()-h.size(), &meta)
	soundFormat := len(meta.Notes) == 0
	h.noteOddities(d.Format, &meta)
	meta.NormalMap = h.Format.marksNormalMap()
	h.readShape(&d, &meta)
	claimed := d
	if d.Kind == texture.KindCube && d.Layers%texture.CubeFaces == 0 {
		claimed.Layers /= texture.CubeFaces // it may count faces, and then be within the limit
	}
	if err := stored.Check(claimed); err != nil {
		return nil, err
	}
	l, err := h.fit(d, r.Size()-h.size(), &meta)
	if err != nil {
		return nil, err
	}
	h.notePitch(l, &meta)
	astc.SettleProfile(&l.Desc, &meta, io.NewSectionReader(r, h.size(), l.size()))
	file := &stored.File{Reader: r, Desc: l.Desc, Locate: l.locator(h.size())}
	t, err := texture.FromSource(l.Desc, file)
	if err != nil {
		return nil, err
	}
	from := &origin{header: h, file: file, meta: meta, soundFormat: soundFormat, footerAt: r.Size()}
	if meta.HasNoteAbout(texture.TopicFooter) {
		from.footerAt = h.size() + l.size()
		from.excuseKnownFooter(&meta)
	}
	meta.Origin = from
	t.Meta = meta
	return t, nil
}

// narrowGrey repairs the luminance files that have the masks and the bit count of colour. Only their length tells.
func (h *header) narrowGrey(d *texture.Desc, length int64, meta *texture.Meta) {
	if h.ext != nil || h.Format.Flags&pixelLuminance == 0 || h.Format.Masks[formats.Green] == 0 {
		return
	}
	var grey formats.Format
	switch h.Format.Bits {
	case 24:
		grey = formats.L8
	case 32:
		grey = formats.L8A8
	default:
		return
	}
	pitch, rows := grey.Layout(min(d.Width, texture.MaxSide), min(d.Height, texture.MaxSide))
	if int64(pitch)*int64(rows) == length {
		d.Format = grey
		meta.NoteAs(texture.Flaw, "dds-bit-count",
			"The header gives %d bits a texel, but the file holds %v.", h.Format.Bits, grey)
	}
}

func (h *header) noteOddities(f formats.Format, meta *texture.Meta) {
	if h.Size != statedSize {
		meta.NoteAs(texture.Flaw, "dds-header-size", "The header gives its size as %d, not 124.", h.Size)
	}
	if h.Format.Size != pixelFormatSize {
		meta.NoteAs(texture.Flaw, "dds-format-size", "The pixel format gives its size as %d, not 32.", h.Format.Size)
	}
	if f.Class() == formats.Indexed && h.palette == nil {
		meta.NoteAs(texture.Unread, "dds-palette",
			"The file holds indices but no palette, so the colours are stand-ins.")
	}
	if h.hasAmbiguousMasks() {
		meta.AddNote(ambiguousMasksNote)
	}
	if other, ok := h.Format.swizzled(); ok && f == formats.BC3Unorm {
		meta.Swizzle = other.swizzle
		note := texture.NewNote(texture.Remark, "dds-swizzle",
			"The FourCC %s means DXT5 with a colour channel kept in alpha; it is shown in its place.",
			other.code)
		meta.AddNote(note.About(texture.TopicSwizzle))
	}
	if h.ext != nil {
		meta.Alpha = texture.AlphaMode(h.ext.Misc2 & alphaModes)
		if meta.Alpha > texture.AlphaCustom {
			meta.NoteAs(texture.Flaw, "dds-alpha-mode", "The header has the unknown alpha mode %d.", meta.Alpha)
			meta.Alpha = texture.AlphaUnknown
		}
	}
}

// readShape sets the kind, the depth and the layers that the header claims.
func (h *header) readShape(d *texture.Desc, meta *texture.Meta) {
	cube := h.Caps2&caps2Cube != 0
	volume := h.Caps2&caps2Volume != 0 || h.Flags&flagDepth != 0 && h.Depth > 1 && !cube
	if h.ext != nil {
		cube, volume = h.readExtension(d, meta, cube, volume)
	} else if volume && h.Caps2&caps2Volume == 0 {
		meta.NoteAs(texture.Flaw, "dds-volume-caps", "The header has a depth but does not mark a volume in caps2.")
	}
	switch {
	case cube:
		d.Kind = texture.KindCube
		h.readFaces(meta)
	case volume:
		d.Kind = texture.KindVolume
		d.Depth = max(int(h.Depth), 1)
		if h.Depth == 0 {
			meta.NoteAs(texture.Flaw, "dds-depth", "The volume's depth is 0, read as 1.")
		}
	}
}

// readExtension weighs the DX10 header against what caps2 says.
func (h *header) readExtension(d *texture.Desc, meta *texture.Meta, capsCube, capsVolume bool) (cube, volume bool) {
	d.Layers = max(int(h.ext.ArraySize), 1)
	if h.ext.ArraySize == 0 {
		meta.NoteAs(texture.Flaw, "dds-array-size", "The array size is 0, read as 1.")
	}
	switch h.ext.Dimension {
	case dimension1D:
		if d.Height <= 1 {
			d.Kind = texture.Kind1D
			d.Height = 1
			return false, false
		}
		meta.NoteAs(texture.Flaw, "dds-dimension", "The header says 1D, but the height is %d.", d.Height)
	case dimension3D:
		return false, true
	case dimension2D:
		capsVolume = false
	default:
		meta.NoteAs(texture.Flaw, "dds-dimension",
			"The resource dimension is %d, which means nothing, so the rest of the header decides.", h.ext.Dimension)
	}
	marked := h.ext.Misc&miscCube != 0
	if marked != capsCube {
		meta.NoteAs(texture.Flaw, "dds-cube-mark",
			"Only one of caps2 and miscFlag marks the cube; some programs need both.")
	}
	return marked || capsCube, capsVolume
}

func (h *header) readFaces(meta *texture.Meta) {
	switch {
	case h.ext != nil: // Direct3D 10 has no partial cubes
	case h.Caps2&caps2AllFaces == 0:
		meta.NoteAs(texture.Flaw, "dds-cube-faces",
			"The header marks a cube but none of its faces, so all six are assumed.")
	default:
		for face := range meta.Missing {
			meta.Missing[face] = h.Caps2&(caps2FirstFace<<face) == 0
		}
		if lacking := faceNames(meta.Missing); lacking != "" {
			meta.NoteAs(texture.Unread, "dds-partial-cube",
				"The cube lacks the faces %s. Direct3D 10 and later refuse such a file.", lacking)
		}
	}
}

func faceNames(faces [texture.CubeFaces]bool) string {
	var list []string
	for face, named := range faces {
		if named {
			list = append(list, texture.Face(face).String())
		}
	}
	return strings.Join(list, ", ")
}

// notePitch remarks on a pitch that fits no reading of that field. Readers do not use it.
func (h *header) notePitch(l layout, meta *texture.Meta) {
	top := l.Layout(0)
	padded := int64(stored.Pad(top.Pitch, paddedAlign))
	if h.Pitch == 0 && h.Flags&(flagPitch|flagLinearSize) == 0 {
		return
	}
	for _, right := range []int64{int64(top.Pitch), padded, top.SlicePitch, padded * int64(top.Rows), top.Bytes} {
		if uint32(right) == h.Pitch {
			return
		}
	}
	meta.NoteAs(texture.Quirk, "dds-pitch",
		"The header's pitch or linear size is %d, but a row takes %d bytes and the top level %d.",
		h.Pitch, top.Pitch, top.SlicePitch)
}
