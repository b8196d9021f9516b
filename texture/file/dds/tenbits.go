package dds

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// D3DX wrote the masks of A2R10G10B10, A2B10G10R10 and A2W10V10U10 with red and blue exchanged, and Microsoft's loaders
// have expected that ever since. Other programs write and read the masks as they are, and a file does not tell which
// kind made it. So we read them as they are, with a note. A header of our own has them as Microsoft's loaders expect,
// and a stamp by which we know that when we read it again.

var ambiguousMasksNote = texture.NewNote(texture.Unread, "dds-ambiguous-masks",
	"The 10-bit masks are ambiguous. They are read as they stand; Microsoft's loaders exchange red and blue.")

func (p pixelFormat) hasTenBitMasks() bool {
	const low, middle, high, top = 0x3ff, 0x3ff << 10, 0x3ff << 20, 3 << 30
	masked := p.Flags&pixelFourCC == 0 || p.FourCC == fourCC{}
	return masked && (p.Masks == [4]uint32{low, middle, high, top} || p.Masks == [4]uint32{high, middle, low, top})
}

func (p pixelFormat) exchanged() pixelFormat {
	p.Masks[formats.Red], p.Masks[formats.Blue] = p.Masks[formats.Blue], p.Masks[formats.Red]
	return p
}

func (h *header) isStampedExchanged() bool {
	return h.Format.hasTenBitMasks() && h.stamp() == stampExchanged
}

func (h *header) hasAmbiguousMasks() bool {
	return h.ext == nil && h.Format.hasTenBitMasks() && !h.isStampedExchanged()
}

// literalFormat returns the pixel format with masks that say where the channels are.
func (h *header) literalFormat() pixelFormat {
	if h.isStampedExchanged() {
		return h.Format.exchanged()
	}
	return h.Format
}

// settleTenBitMasks turns the literal masks of a new header into those that Microsoft's loaders expect. The ambiguous
// masks of the texture's own file stay until SettleMasks, since its game may rely on them.
func (h *header) settleTenBitMasks(t *texture.Texture) {
	from, ok := t.Meta.Origin.(*origin)
	sameMasks := ok && from.header.hasAmbiguousMasks() && from.header.Format.Masks == h.Format.Masks
	if h.Format.hasTenBitMasks() && (!sameMasks || !slices.Contains(t.Meta.Notes, ambiguousMasksNote)) {
		h.Format = h.Format.exchanged()
		h.setStamp(stampExchanged)
	}
}

// HasAmbiguousMasks reports whether Write would give a texture 10-bit masks that Microsoft's loaders read with red and
// blue exchanged from what the texture shows.
func HasAmbiguousMasks(t *texture.Texture, asked Header) bool {
	if from, ok := unchanged(t, asked); ok {
		return from.header.hasAmbiguousMasks()
	}
	h, err := newHeader(t, asked)
	return err == nil && h.hasAmbiguousMasks()
}

// SettleMasks has the next save write the masks of a texture that HasAmbiguousMasks so that Microsoft's loaders, and
// Read, give the colours that it shows now. No texel changes.
func SettleMasks(m *texture.Meta) {
	m.Rewrite = true
	m.Notes = texture.NotesWithout(m.Notes, []texture.Note{ambiguousMasksNote})
}
