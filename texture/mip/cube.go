package mip

import (
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// rim is the texels of a face that lie near its borders: four strips, which overlap at the corners.
type rim struct {
	bounds [4]image.Rectangle
	texels [4][]formats.RGBA
}

func (r *rim) at(p image.Point) formats.RGBA {
	i := 0
	for !p.In(r.bounds[i]) {
		i++
	}
	p = p.Sub(r.bounds[i].Min)
	return r.texels[i][p.Y*r.bounds[i].Dx()+p.X]
}

// withNeighbours returns a cube whose faces are framed by what lies over their edges.
func withNeighbours(l level, margin int) (level, error) {
	size, read := l.extent.Width, l.reader()
	m := min(margin, size)
	if err := texture.CheckMemory(texture.CubeFaces * 4 * 16 * int64(m) * int64(size)); err != nil {
		return l, err
	}
	var rims [texture.CubeFaces]rim
	for face := range rims {
		r := &rims[face]
		r.bounds = [4]image.Rectangle{image.Rect(0, 0, size, m), image.Rect(0, size-m, size, size), image.Rect(0, 0, m, size), image.Rect(size-m, 0, size, size)}
		for i, strip := range r.bounds {
			r.texels[i] = make([]formats.RGBA, m*size)
			if err := read(r.texels[i], texture.Surface{Subresource: texture.Subresource{Face: texture.Face(face)}}, strip); err != nil {
				return l, err
			}
		}
	}
	return level{l.extent, margin, func() readFunc { return framed(l, margin, &rims) }}, nil
}

func framed(l level, margin int, rims *[texture.CubeFaces]rim) readFunc {
	read := l.reader()
	var own []formats.RGBA
	return func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) (err error) {
		r = r.Sub(image.Pt(margin, margin))
		inside := r.Intersect(l.extent.Bounds())
		if own = sized(own, inside.Dx()*inside.Dy()); len(own) > 0 {
			err = read(own, s, inside)
		}
		for i := range dst {
			if p := r.Min.Add(image.Pt(i%r.Dx(), i/r.Dx())); p.In(inside) {
				dst[i] = own[(p.Y-inside.Min.Y)*inside.Dx()+p.X-inside.Min.X]
			} else {
				face, there := s.Face.Beyond(p, l.extent.Width)
				dst[i] = rims[face].at(there)
			}
		}
		return err
	}
}
