package dds

import (
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// paddedAlign is the multiple of bytes to which some old programs padded rows. The format has no padding.
const paddedAlign = 4

// layout is one reading of the bytes after the header: a chain of levels for each face of each layer.
type layout struct {
	texture.Desc
	chain   int // levels stored for each face, which may be more than Desc keeps
	align   int // of rows
	missing [texture.CubeFaces]bool
}

func (l layout) pitch(level int) int { return stored.Pad(l.Layout(level).Pitch, l.align) }

// levelsSize returns the bytes of the first levels of a chain.
func (l layout) levelsSize(levels int) (size int64) {
	for level := range levels {
		size += int64(l.pitch(level)) * int64(l.Layout(level).Rows) * int64(l.Extent(level).Depth)
	}
	return size
}

func (l layout) facesBefore(face int) int { return stored.FacesBefore(l.missing, face) }

// chains counts the stored faces of all layers.
func (l layout) chains() int { return l.Layers * l.facesBefore(l.Faces()) }
func (l layout) size() int64 { return int64(l.chains()) * l.levelsSize(l.chain) }

// locator returns a stored.File's Locate, for texels that begin at start.
func (l layout) locator(start int64) func(texture.Subresource) (stored.Place, bool) {
	chainSize := l.levelsSize(l.chain)
	faces := l.facesBefore(l.Faces())
	levels := make([]stored.Place, l.Levels)
	for level := range levels {
		levels[level] = stored.Place{Offset: start + l.levelsSize(level), Pitch: l.pitch(level)}
	}
	return func(s texture.Subresource) (stored.Place, bool) {
		place := levels[s.Level]
		place.Offset += int64(s.Layer*faces+l.facesBefore(int(s.Face))) * chainSize
		return place, !l.missing[s.Face]
	}
}

// fit finds the layout that the header most likely means, given how many bytes follow it.
func (h *header) fit(d texture.Desc, length int64, meta *texture.Meta) (layout, error) {
	l := h.likeliest(h.candidates(layout{Desc: d, align: 1, missing: meta.Missing}), length)
	l.Levels = min(l.chain, l.FullChain())
	h.noteRepairs(d, l, meta)
	switch extra := length - l.size(); {
	case extra > 0:
		note := texture.NewNote(texture.Quirk, "dds-trailing", "%d bytes follow the last level.", extra)
		meta.AddNote(note.About(texture.TopicFooter))
	case extra < 0:
		return l.keepComplete(length, meta)
	}
	return l, nil
}

// likeliest returns the first candidate that fills the file exactly. Failing that it is the header's own claim, with
// padded rows if the pitch says so.
func (h *header) likeliest(candidates []layout, length int64) layout {
	for _, l := range candidates {
		if l.size() == length {
			return l
		}
	}
	claimed := candidates[0]
	padded := claimed
	padded.align = paddedAlign
	pitchIsPadded := h.Flags&flagPitch != 0 && padded.pitch(0) != claimed.pitch(0) && int(h.Pitch) == padded.pitch(0)
	if pitchIsPadded && padded.size() <= length {
		return padded
	}
	return claimed
}

// candidates returns the header's own claim, then the mistakes that writers make, likeliest first.
func (h *header) candidates(l layout) (all []layout) {
	const longest = 32
	claimed := int(min(h.MipMapCount, longest))
	full := l.FullChain()
	chains := []int{claimed}
	switch {
	case claimed == 0:
		chains = []int{1, full}
	case claimed > full:
		chains = []int{full, claimed}
	}
	if claimed > 1 {
		for fewer := min(claimed, full+1) - 1; fewer > 0; fewer-- {
			chains = append(chains, fewer)
		}
	}
	layers := []int{l.Layers}
	if l.Kind == texture.KindCube && l.Layers%texture.CubeFaces == 0 {
		layers = append(layers, l.Layers/texture.CubeFaces)
	}
	aligns := []int{1}
	if l.Format.Class() != formats.Compressed && !l.Format.Planar() {
		aligns = append(aligns, paddedAlign)
	}
	for _, chain := range chains {
		for _, align := range aligns {
			for _, count := range layers {
				candidate := layout{Desc: l.Desc, chain: chain, align: align, missing: l.missing}
				candidate.Layers = count
				all = append(all, candidate)
			}
		}
	}
	return all
}

func (h *header) noteRepairs(claimed texture.Desc, l layout, meta *texture.Meta) {
	count := int64(h.MipMapCount)
	flagged := h.Flags&flagMipMaps != 0
	switch {
	case count == 0 && (flagged || l.Levels > 1 || h.Caps&capsMipMap != 0):
		meta.NoteAs(texture.Flaw, "dds-level-count", "The header's level count is 0; the file holds %d.", l.Levels)
	case count > int64(l.FullChain()):
		meta.NoteAs(texture.Flaw, "dds-level-count",
			"The header claims %d levels, but %v has room for %d.", count, l.Extent(0), l.FullChain())
	case count > int64(l.Levels):
		stored.NoteCutShort(meta, "dds-cut-short", "it holds %d of its %d levels", l.Levels, count)
	case count > 1 && !flagged:
		meta.NoteAs(texture.Flaw, "dds-level-flag", "The header has a level count but not the flag that says so.")
	}
	if l.Layers != claimed.Layers {
		meta.NoteAs(texture.Flaw, "dds-array-size",
			"The array size is %d, which counts faces; it should count cubes.", claimed.Layers)
	}
	if l.align > 1 {
		meta.NoteAs(texture.Flaw, "dds-padded-rows", "Rows are padded to 4 bytes, as some old programs wrote them.")
	}
}

// keepComplete keeps what is complete of a file that ends too soon.
func (l layout) keepComplete(length int64, meta *texture.Meta) (layout, error) {
	chainSize := l.levelsSize(l.chain)
	wanted := l.size()
	whole, rest := int(length/chainSize), length%chainSize
	levels := 0 // of the chain that the file ends in
	for l.levelsSize(levels+1) <= rest {
		levels++
	}
	faces := l.facesBefore(l.Faces())
	switch {
	case whole == l.chains()-1 && levels > 0:
		l.Levels = min(l.Levels, levels)
		stored.NoteCutShort(meta, "dds-cut-short", "only %d levels are complete", l.Levels)
	case whole >= faces:
		stored.NoteCutShort(meta, "dds-cut-short", "only %d of its %d layers are complete", whole/faces, l.Layers)
		l.Layers = whole / faces
	case whole > 0:
		l.Layers = 1
		for face := range meta.Missing {
			meta.Missing[face] = l.missing[face] || l.facesBefore(face) >= whole
		}
		l.missing = meta.Missing
		stored.NoteCutShort(meta, "dds-cut-short", "the faces %s are missing", faceNames(l.missing))
	default:
		return l, fmt.Errorf("%w: %v of %v needs %d bytes after the header, but there are %d",
			texture.ErrCorrupt, l.Extent(0), l.Format, wanted, length)
	}
	return l, nil
}
