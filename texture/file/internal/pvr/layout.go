package pvr

import (
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// layout is the order of the subresources after the header.
type layout struct {
	byLevel bool           // a level of every surface comes before the next level, as in version 3
	chain   int            // levels that are stored, which may be more than the texture keeps
	faces   []texture.Face // of each layer, in their order
}

// facesOf returns the faces that a texture has, in the usual order.
func facesOf(d texture.Desc, missing [texture.CubeFaces]bool) (faces []texture.Face) {
	for face := range texture.Face(d.Faces()) {
		if !missing[face] {
			faces = append(faces, face)
		}
	}
	return faces
}

// surfaces counts the stored faces of all layers.
func (l layout) surfaces(d texture.Desc) int64 { return int64(d.Layers * len(l.faces)) }

// chainSize returns the bytes of the first levels of one surface.
func chainSize(d texture.Desc, levels int) (size int64) {
	for level := range levels {
		size += d.Layout(level).Bytes
	}
	return size
}

func (l layout) size(d texture.Desc) int64 { return l.end(d, l.chain) }

// end returns how far the first levels of all surfaces reach.
func (l layout) end(d texture.Desc, levels int) int64 {
	if l.byLevel {
		return l.surfaces(d) * chainSize(d, levels)
	}
	return (l.surfaces(d)-1)*chainSize(d, l.chain) + chainSize(d, levels)
}

// locator returns a stored.File's Locate, for texels that begin at start.
func (l layout) locator(d texture.Desc, start int64) func(texture.Subresource) (stored.Place, bool) {
	first := make([]stored.Place, d.Levels)
	steps := make([]int64, d.Levels) // from surface to surface
	for level := range first {
		before := chainSize(d, level)
		steps[level] = chainSize(d, l.chain)
		if l.byLevel {
			before *= l.surfaces(d)
			steps[level] = d.Layout(level).Bytes
		}
		first[level] = stored.Place{Offset: start + before, Pitch: d.Layout(level).Pitch}
	}
	return func(s texture.Subresource) (stored.Place, bool) {
		face := slices.Index(l.faces, s.Face)
		place := first[s.Level]
		place.Offset += int64(s.Layer*len(l.faces)+face) * steps[s.Level]
		return place, face >= 0
	}
}
