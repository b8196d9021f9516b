package dds

import (
	"fmt"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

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

// facesBefore counts the stored faces of a layer that come before one.
func (l layout) facesBefore(face int) (count int) {
	for _, missing := range l.missing[:face] {
		if !missing {
			count++
		}
	}
	return count
}

func (l layout) chains() int { return l.Layers * l.facesBefore(l.Faces()) }
func (l layout) size() int64 { return int64(l.chains()) * l.levelsSize(l.chain) }

func (l layout) locator(start int64) func(texture.Subresource) (stored.Place, bool) {
	chainSize, faces := l.levelsSize(l.chain), l.facesBefore(l.Faces())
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
	all := h.candidates(layout{Desc: d, align: 1, missing: meta.Missing})
	l, exact := all[0], false
	for _, candidate := range all {
		if exact = candidate.size() == length; exact {
			l = candidate
			break
		}
	}
	if padded := (layout{l.Desc, l.chain, 4, l.missing}); !exact && h.Flags&flagPitch != 0 &&
		padded.pitch(0) != l.pitch(0) && int(h.Pitch) == padded.pitch(0) && padded.size() <= length {
		l = padded
	}
	l.Levels = min(l.chain, l.FullChain())
	h.noteRepairs(d, l, meta)
	switch extra := length - l.size(); {
	case extra > 0:
		meta.NoteAs(texture.Quirk, noteTrailing, "%d bytes follow the last level.", extra)
	case extra < 0:
		return l.cut(length, meta)
	}
	return l, nil
}

// candidates returns the header's own claim, then the mistakes that writers make, likeliest first.
func (h *header) candidates(l layout) (all []layout) {
	const longest = 32
	claimed, full := int(min(h.MipMapCount, longest)), l.FullChain()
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
		aligns = append(aligns, 4)
	}
	for _, l.chain = range chains {
		for _, l.align = range aligns {
			for _, l.Layers = range layers {
				all = append(all, l)
			}
		}
	}
	return all
}

func (h *header) noteRepairs(claimed texture.Desc, l layout, meta *texture.Meta) {
	count, flagged := int64(h.MipMapCount), h.Flags&flagMipMaps != 0
	switch {
	case count == 0 && (flagged || l.Levels > 1 || h.Caps&capsMipMap != 0):
		meta.NoteAs(texture.Flaw, "dds-level-count", "The header's level count is 0; the file holds %d.", l.Levels)
	case count > int64(l.FullChain()):
		meta.NoteAs(texture.Flaw, "dds-level-count", "The header claims %d levels, but %v has room for %d.", count, l.Extent(0), l.FullChain())
	case count > int64(l.Levels):
		meta.NoteAs(texture.Flaw, "dds-cut-short", "The file is cut short: it holds %d of its %d levels.", l.Levels, count)
	case count > 1 && !flagged:
		meta.NoteAs(texture.Flaw, "dds-level-flag", "The header has a level count but not the flag that says so.")
	}
	if l.Layers != claimed.Layers {
		meta.NoteAs(texture.Flaw, "dds-array-size", "The array size is %d, which counts faces; it should count cubes.", claimed.Layers)
	}
	if l.align > 1 {
		meta.NoteAs(texture.Flaw, "dds-padded-rows", "Rows are padded to 4 bytes, as some old programs wrote them.")
	}
}

// cut keeps what is complete of a file that ends too soon.
func (l layout) cut(length int64, meta *texture.Meta) (layout, error) {
	chainSize, wanted := l.levelsSize(l.chain), l.size()
	whole, rest := int(length/chainSize), length%chainSize
	levels := 0 // of the chain that the file ends in
	for l.levelsSize(levels+1) <= rest {
		levels++
	}
	faces := l.facesBefore(l.Faces())
	switch {
	case whole == l.chains()-1 && levels > 0:
		l.Levels = min(l.Levels, levels)
		meta.NoteAs(texture.Flaw, "dds-cut-short", "The file is cut short: only %d levels are complete.", l.Levels)
	case whole >= faces:
		meta.NoteAs(texture.Flaw, "dds-cut-short", "The file is cut short: only %d of its %d layers are complete.", whole/faces, l.Layers)
		l.Layers = whole / faces
	case whole > 0:
		l.Layers = 1
		for face := range meta.Missing {
			meta.Missing[face] = l.missing[face] || l.facesBefore(face) >= whole
		}
		l.missing = meta.Missing
		meta.NoteAs(texture.Flaw, "dds-cut-short", "The file is cut short: the faces %s are missing.", faceNames(l.missing))
	default:
		return l, fmt.Errorf("%w: %v of %v needs %d bytes after the header, but there are %d", texture.ErrCorrupt, l.Extent(0), l.Format, wanted, length)
	}
	return l, nil
}
