package view

import (
	"fmt"

	"github.com/texelier/texelier/texture"
)

// A level's surfaces are numbered in one run, its columns: each layer's faces or slices in turn.

// Columns returns how many surfaces a level has.
func Columns(d texture.Desc, level int) int { return d.Layers * d.Faces() * d.Extent(level).Depth }

// SurfaceAt returns a level's surface in a column, which must be below Columns.
func SurfaceAt(d texture.Desc, level, column int) texture.Surface {
	depth := d.Extent(level).Depth
	chain := column / depth
	return texture.Surface{
		Subresource: texture.Subresource{Layer: chain / d.Faces(), Face: texture.Face(chain % d.Faces()), Level: level},
		Slice:       column % depth,
	}
}

// Column returns the column of a surface in its level. It is the inverse of SurfaceAt.
func Column(d texture.Desc, s texture.Surface) int {
	return (s.Layer*d.Faces()+int(s.Face))*d.Extent(s.Level).Depth + s.Slice
}

// Clamp returns the surface of d that is nearest to s.
func Clamp(d texture.Desc, s texture.Surface) texture.Surface {
	s.Layer = clamp(s.Layer, 0, d.Layers-1)
	s.Level = clamp(s.Level, 0, d.Levels-1)
	s.Face = min(s.Face, texture.Face(d.Faces()-1))
	s.Slice = clamp(s.Slice, 0, d.Extent(s.Level).Depth-1)
	return s
}

// AtLevel returns the surface of another level at the same place in the texture.
// For a level that d lacks it takes the nearest.
func AtLevel(d texture.Desc, s texture.Surface, level int) texture.Surface {
	level = clamp(level, 0, d.Levels-1)
	s.Slice = s.Slice * d.Extent(level).Depth / d.Extent(s.Level).Depth
	s.Level = level
	return s
}

// SizeName returns a level's size, such as "64×32", with the depth if that is above 1.
func SizeName(e texture.Extent) string {
	if e.Depth > 1 {
		return fmt.Sprintf("%d×%d×%d", e.Width, e.Height, e.Depth)
	}
	return fmt.Sprintf("%d×%d", e.Width, e.Height)
}
