package mip

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// A filter that reaches past the border of a cube's face must find the next face there, or the seams would show.
// So each face is read with a margin, whose texels come from the rims of the others.

const rimStrips = 4

// rim is the texels of a face that lie near its borders: four strips, which overlap at the corners.
type rim struct {
	bounds [rimStrips]image.Rectangle
	texels [rimStrips][]formats.RGBA
}

func readRim(read readFunc, face texture.Face, size, thickness int) (rim, error) {
	r := rim{bounds: [rimStrips]image.Rectangle{
		image.Rect(0, 0, size, thickness),
		image.Rect(0, size-thickness, size, size),
		image.Rect(0, 0, thickness, size),
		image.Rect(size-thickness, 0, size, size),
	}}
	for i, strip := range r.bounds {
		r.texels[i] = make([]formats.RGBA, thickness*size)
		if err := read(r.texels[i], sliceOf(face, 0), strip); err != nil {
			return r, err
		}
	}
	return r, nil
}

// at returns a texel that lies in one of the strips.
func (r *rim) at(p image.Point) formats.RGBA {
	i := 0
	for !p.In(r.bounds[i]) {
		i++
	}
	return r.texels[i][indexIn(r.bounds[i], p)]
}

// withNeighbours returns a cube whose faces are framed by what lies over their edges.
func withNeighbours(l level, margin int) (level, error) {
	size := l.extent.Width
	thickness := min(margin, size)
	err := texture.CheckMemory(texture.CubeFaces * rimStrips * texelBytes * int64(thickness) * int64(size))
	if err != nil {
		return l, err
	}
	read := l.reader()
	var rims [texture.CubeFaces]rim
	for face := range texture.Face(texture.CubeFaces) {
		rims[face], err = readRim(read, face, size, thickness)
		if err != nil {
			return l, err
		}
	}
	return level{extent: l.extent, margin: margin, reader: func() readFunc { return framed(l, margin, &rims) }}, nil
}

// framed reads faces with their margins. Its rectangles count from the corner of the margin.
func framed(l level, margin int, rims *[texture.CubeFaces]rim) readFunc {
	read := l.reader()
	var own []formats.RGBA
	return func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		r = r.Sub(image.Pt(margin, margin))
		inside := r.Intersect(l.extent.Bounds())
		own = sized(own, inside.Dx()*inside.Dy())
		if len(own) > 0 {
			if err := read(own, s, inside); err != nil {
				return err
			}
		}
		for i := range dst {
			p := pointIn(r, i)
			if p.In(inside) {
				dst[i] = own[indexIn(inside, p)]
				continue
			}
			face, there := s.Face.Beyond(p, l.extent.Width)
			dst[i] = rims[face].at(there)
		}
		return nil
	}
}
