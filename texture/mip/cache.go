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
	surface  texture.Surface
	top      int // the first row
	lastUsed int // by the cache's clock
	texels   []formats.RGBA
}

// newRowCache has room for a filter that reads so many rows of so many slices, within a limit on memory.
func newRowCache(l level, rows, slices int) *rowCache {
	const mostTexels, fewestGroups, mostGroups = 4 << 20, 2, 128
	bounds := image.Rect(0, 0, l.extent.Width+2*l.margin, l.extent.Height+2*l.margin)
	needed := ((rows+2)/groupRows + 1) * slices
	groups := min(needed, mostTexels/groupRows/bounds.Dx(), mostGroups)
	return &rowCache{read: l.reader(), bounds: bounds, entries: make([]cachedRows, max(groups, fewestGroups))}
}

func (c *rowCache) row(s texture.Surface, y int) []formats.RGBA {
	top := y / groupRows * groupRows
	width := c.bounds.Dx()
	entry, hit := c.find(s, top)
	if !hit {
		r := image.Rect(0, top, width, top+groupRows).Intersect(c.bounds)
		entry.surface = s
		entry.top = top
		entry.texels = sized(entry.texels, width*r.Dy())
		if c.err == nil {
			c.err = c.read(entry.texels, s, r)
		}
	}
	c.clock++
	entry.lastUsed = c.clock
	return entry.texels[(y-top)*width:][:width]
}

// find returns the entry that holds a group, or else the one that has gone unused longest.
func (c *rowCache) find(s texture.Surface, top int) (entry *cachedRows, hit bool) {
	oldest := &c.entries[0]
	for i := range c.entries {
		e := &c.entries[i]
		if e.texels != nil && e.top == top && e.surface == s {
			return e, true
		}
		if e.lastUsed < oldest.lastUsed {
			oldest = e
		}
	}
	return oldest, false
}
