package vtf

import (
	"fmt"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// sphereFace is the seventh face of an old cube: a sphere map, for cards that had no cube maps.
const sphereFace texture.Face = texture.CubeFaces

// layout is one reading of the images. Each level, the smallest first, holds the faces of each frame.
type layout struct {
	shape  texture.Desc // its format and level count are not used
	format imageFormat
	faces  int
	chain  int // levels stored, which may be more than the size has room for
}

func (l layout) hasSphereMap() bool { return l.faces > texture.CubeFaces }

// imageSize returns the bytes of a subresource.
func (l layout) imageSize(level int) int64 {
	e := l.shape.Extent(level)
	return l.format.size(e.Width, e.Height) * int64(e.Depth)
}

// sizeFrom returns the bytes of a level and all smaller ones.
func (l layout) sizeFrom(first int) (size int64) {
	for level := first; level < l.chain; level++ {
		size += l.imageSize(level)
	}
	return size * int64(l.shape.Layers*l.faces)
}

func (l layout) size() int64 { return l.sizeFrom(0) }

// locator returns where each subresource lies, for images that begin at start.
func (l layout) locator(start int64) func(texture.Subresource) stored.Span {
	levels := make([]stored.Span, l.chain)
	for level := range levels {
		levels[level] = stored.Span{Offset: start + l.sizeFrom(level+1), Length: l.imageSize(level)}
	}
	return func(s texture.Subresource) stored.Span {
		span := levels[s.Level]
		span.Offset += int64(s.Layer*l.faces+int(s.Face)) * span.Length
		return span
	}
}

// shape returns the description that the header claims, with one level.
func (h *header) shape() texture.Desc {
	d := texture.Desc{
		Width: int(h.Width), Height: int(h.Height), Depth: max(int(h.Depth), 1),
		Layers: max(int(h.Frames), 1), Levels: 1,
	}
	switch {
	case h.Flags&EnvMap != 0:
		d.Kind = texture.KindCube
	case d.Depth > 1:
		d.Kind = texture.KindVolume
	}
	return d
}

// fit finds the layout that the header means. Tools disagree on the sphere map and on the later format codes, so the
// room that the images have decides: the first reading that fills it, or else the first that it can hold.
func (h *header) fit(room int64) (layout, error) {
	meanings := meaningsOf(h.Format, h.version())
	if meanings == nil {
		return layout{}, fmt.Errorf("%w: image format %d; save it as DXT5 or BGRA8888",
			texture.ErrUnsupported, h.Format)
	}
	d := h.shape()
	d.Format = meanings[0].format
	if err := stored.Check(d); err != nil {
		return layout{}, err
	}
	faceCounts := h.faceCounts(d)
	for _, format := range meanings {
		for _, faces := range faceCounts {
			if l := h.layout(d, format, faces); l.size() == room {
				return l, nil
			}
		}
	}
	likeliest := h.layout(d, meanings[0], faceCounts[0])
	if likeliest.size() > room {
		return layout{}, fmt.Errorf("%w: %v of %s needs %d bytes for its images, but there are %d",
			texture.ErrCorrupt, d.Extent(0), likeliest.format.name, likeliest.size(), room)
	}
	return likeliest, nil
}

func (h *header) layout(d texture.Desc, format imageFormat, faces int) layout {
	return layout{shape: d, format: format, faces: faces, chain: max(int(h.Levels), 1)}
}

// faceCounts returns how many faces a frame may have, the likeliest first.
func (h *header) faceCounts(d texture.Desc) []int {
	switch {
	case d.Kind != texture.KindCube:
		return []int{1}
	case h.version().hasSphereMap() && h.FirstFrame != noSphereMap:
		return []int{texture.CubeFaces + 1, texture.CubeFaces}
	}
	return []int{texture.CubeFaces, texture.CubeFaces + 1}
}
