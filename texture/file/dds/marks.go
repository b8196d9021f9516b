package dds

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Tools and engines leave marks in a DDS that the format gives no meaning: flags of their own, words in the reserved
// fields, and a footer. A new header for a texture that came from a DDS keeps them, and spells the format as before.

const (
	pixelNormalMap = 0x80000000 // NVIDIA's tools and GIMP set it
	pixelToolFlags = 0x7ff00000

	knownFlags = flagRequired | flagPitch | flagMipMaps | flagLinearSize | flagDepth
	knownCaps  = capsComplex | capsTexture | capsMipMap
	knownCaps2 = caps2Cube | caps2AllFaces | caps2Volume

	nvttStampAt = 9 // in the reserved words
)

func (p pixelFormat) marksNormalMap() bool { return p.Flags&pixelNormalMap != 0 || p.hasNormalCode() }

// hasNormalCode knows the codes that tools put in the bit count of DXT5nm.
func (p pixelFormat) hasNormalCode() bool {
	return p.FourCC == code("DXT5") && (fourCCOf(p.Bits) == code("A2D5") || fourCCOf(p.Bits) == code("xGxR"))
}

// A stamp of ours, in the last reserved word, says what the format's fields leave open.
var (
	stampExchanged = code("D3DX") // see tenbits.go
	stampHDR       = code("HDR ") // ASTC in its HDR profile
)

func (h *header) stamp() fourCC     { return fourCCOf(h.Reserved2[2]) }
func (h *header) setStamp(c fourCC) { h.Reserved2[2] = c.number() }

// restamp replaces the stamp that a new header took over from the old one.
func (h *header) restamp(t *texture.Texture) {
	if h.stamp() == stampExchanged || h.stamp() == stampHDR {
		h.setStamp(fourCC{})
	}
	if f := t.Desc().Format; f.WithHDR(false) != f {
		h.setStamp(stampHDR)
	}
	h.settleTenBitMasks(t)
}

// keepMarks gives a new header what still holds of the one that the texture was read with.
func (h *header) keepMarks(t *texture.Texture) {
	if from, ok := t.Meta.Origin.(*origin); ok {
		h.copyMarks(from, t)
	}
	if t.Meta.NormalMap && h.takesToolFlags() {
		h.Format.Flags |= pixelNormalMap
	}
}

func (h *header) copyMarks(from *origin, t *texture.Texture) {
	old := from.header
	h.Reserved = old.Reserved
	h.Reserved2 = old.Reserved2
	h.Flags |= old.Flags &^ knownFlags
	h.Caps |= old.Caps &^ knownCaps
	h.Caps2 |= old.Caps2 &^ knownCaps2
	if from.formatStillFits(t, h.kind()) {
		h.Format = old.literalFormat()
		h.Format.Size = pixelFormatSize
	} else if h.takesToolFlags() && t.Desc().Format == from.file.Desc.Format {
		h.Format.Flags |= old.Format.Flags & pixelToolFlags
	}
	if h.ext != nil && old.ext != nil {
		h.ext.Misc |= old.ext.Misc &^ miscCube
		h.ext.Misc2 |= old.ext.Misc2 &^ alphaModes
	}
}

// takesToolFlags is false where Microsoft's loaders would no longer know the format: they compare all the flags of
// bit masks, unless NVIDIA's stamp tells them not to.
func (h *header) takesToolFlags() bool {
	return h.Format.Flags&pixelFourCC != 0 || h.Reserved[nvttStampAt] == code("NVTT").number()
}

// formatStillFits reports whether the file's own pixel format, one of several spellings, is right for a texture.
func (o *origin) formatStillFits(t *texture.Texture, kind Header) bool {
	if !o.soundFormat || kind != o.header.kind() || t.Desc().Format != o.file.Desc.Format {
		return false
	}
	wasPremultiplied := o.file.Desc.Format.Premultiplied() || o.meta.Alpha == texture.AlphaPremultiplied
	return t.Meta.Swizzle == o.meta.Swizzle && t.Meta.NormalMap == o.meta.NormalMap &&
		t.Premultiplied() == wasPremultiplied
}

// excuseKnownFooter turns the note on a footer into a plain remark if it is CryEngine's, which may hold a gloss map.
func (o *origin) excuseKnownFooter(meta *texture.Meta) {
	var tag fourCC
	if stored.ReadFull(o.file.Reader, tag[:], o.footerAt) != nil || tag != code("CExt") {
		return
	}
	for i, note := range meta.Notes {
		if note.Topic == texture.TopicFooter {
			meta.Notes[i].Kind = texture.Remark
		}
	}
}

// footerOf returns the bytes after the last level of the file that a texture came from, or nil.
func footerOf(t *texture.Texture) *io.SectionReader {
	from, ok := t.Meta.Origin.(*origin)
	if !ok || t.Meta.Rewrite && !t.Meta.HasNoteAbout(texture.TopicFooter) {
		return nil
	}
	length := from.file.Reader.Size() - from.footerAt
	if length <= 0 {
		return nil
	}
	return io.NewSectionReader(from.file.Reader, from.footerAt, length)
}

// KeepsFooter reports whether a note is on a footer that Write keeps, for as long as the texture has the note.
func KeepsFooter(t *texture.Texture, note texture.Note) bool {
	return note.Topic == texture.TopicFooter && footerOf(t) != nil
}

// toolStamps start the reserved words that only name the program which wrote a file.
var toolStamps = []string{"UVER", "NVTT", "NVT3", "GIMP-DDS", "IMAGEMAGICK"}

// Marks names what a texture's DDS file holds that only another DDS can: a footer, or data in its reserved fields.
func Marks(t *texture.Texture) (marks []string) {
	from, ok := t.Meta.Origin.(*origin)
	if !ok {
		return nil
	}
	reserved, _ := binary.Append(nil, binary.LittleEndian, from.header.Reserved) // it has a fixed size
	reserved = bytes.Trim(reserved, "\x00")
	isStamp := func(stamp string) bool { return bytes.HasPrefix(reserved, []byte(stamp)) }
	if len(reserved) > 0 && !slices.ContainsFunc(toolStamps, isStamp) {
		marks = append(marks, "the reserved bytes of the DDS header")
	}
	if footerOf(t) != nil {
		marks = append(marks, "the footer of the DDS file")
	}
	return marks
}

// lostMarks returns a note for each fact of a texture that a new header has no way to say.
func (h *header) lostMarks(t *texture.Texture) []texture.Note {
	var notes texture.Meta
	if t.Meta.NormalMap && !h.Format.marksNormalMap() {
		notes.NoteAs(texture.Change, "dds-normal-flag",
			"The header's normal-map flag is left out, since loaders would not know %v with it.", t.Desc().Format)
	}
	if h.ext != nil {
		return notes.Notes
	}
	f := t.Desc().Format
	if t.Meta.Alpha > texture.AlphaPremultiplied && f.Has(formats.Alpha) {
		notes.NoteAs(texture.Change, "dds-alpha-mode",
			"The legacy header has no alpha mode, so it cannot say that alpha is not opacity.")
	}
	if t.Meta.Alpha == texture.AlphaPremultiplied && !f.Premultiplied() {
		notes.NoteAs(texture.Change, "dds-premultiplied",
			"The colour is premultiplied by alpha, which the legacy header says by the code %s.", h.Format.FourCC[:])
	}
	return notes.Notes
}
