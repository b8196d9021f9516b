package mip

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// rowCache reads a level a group of rows at a time, and keeps those that a filter still needs.
// A row stays valid until two more groups have been read.
type rowCache struct {
	read    readFunc
	bounds  image.Rectangle
	entries []cachedRows
	clock   int
	err     error // the first; rows are then of no use
}

type cachedRows struct {
	surface   texture.Surface
	top, used int
	texels    []formats.RGBA
}

func newRowCache(l level, rows, slices int) *rowCache {
	const mostTexels = 4 << 20
	bounds := image.Rect(0, 0, l.extent.Width+2*l.margin, l.extent.Height+2*l.margin)
	groups := min(((rows+2)/group+1)*slices, mostTexels/group/bounds.Dx(), 128)
	return &rowCache{read: l.reader(), bounds: bounds, entries: make([]cachedRows, max(groups, 2))}
}

func (c *rowCache) row(s texture.Surface, y int) []formats.RGBA {
	top, width, found := y/group*group, c.bounds.Dx(), &c.entries[0]
	hit := false
	for i := 0; i < len(c.entries) && !hit; i++ {
		e := &c.entries[i]
		if hit = e.texels != nil && e.top == top && e.surface == s; hit || e.used < found.used {
			found = e
		}
	}
	if !hit {
		r := image.Rect(0, top, width, top+group).Intersect(c.bounds)
		found.surface, found.top, found.texels = s, top, sized(found.texels, width*r.Dy())
		if c.err == nil {
			c.err = c.read(found.texels, s, r)
		}
	}
	c.clock++
	found.used = c.clock
	return found.texels[(y-top)*width:][:width]
}
