package mip

import (
	"image"

	"github.com/texelier/texelier/texture"
)

// texelBytes is the size of a formats.RGBA.
const texelBytes = 16

// sized returns a buffer of some size, which is the given one if that has room. Its content is undefined.
func sized[T any](buffer []T, size int) []T {
	if cap(buffer) < size {
		return make([]T, size)
	}
	return buffer[:size]
}

// sliceOf returns a surface of level 0 and layer 0.
func sliceOf(face texture.Face, slice int) texture.Surface {
	return texture.Surface{Subresource: texture.Subresource{Face: face}, Slice: slice}
}

// planeOf returns the number of a surface among the faces and slices of its level.
func planeOf(s texture.Surface, e texture.Extent) int { return int(s.Face)*e.Depth + s.Slice }

// surfaceOf is the inverse of planeOf.
func surfaceOf(plane int, e texture.Extent) texture.Surface {
	return sliceOf(texture.Face(plane/e.Depth), plane%e.Depth)
}

// indexIn returns where a texel lies among those of a rectangle, row by row.
func indexIn(r image.Rectangle, p image.Point) int { return (p.Y-r.Min.Y)*r.Dx() + p.X - r.Min.X }

// pointIn is the inverse of indexIn.
func pointIn(r image.Rectangle, i int) image.Point { return r.Min.Add(image.Pt(i%r.Dx(), i/r.Dx())) }
