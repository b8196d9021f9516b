package lobe

import (
	"math"

	"github.com/texelier/texelier/texture"
)

// mul rounds a product, which keeps the compiler from fusing it with a sum on the processors that can.
func mul(a, b float64) float64 { return float64(a * b) }

func square(a float64) float64 { return mul(a, a) }

// larger and smaller are max and min without the care for NaN, which is slow.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

type vector struct{ x, y, z float64 }

func (v vector) plus(w vector) vector  { return vector{v.x + w.x, v.y + w.y, v.z + w.z} }
func (v vector) minus(w vector) vector { return vector{v.x - w.x, v.y - w.y, v.z - w.z} }

func (v vector) times(f float64) vector {
	return vector{float64(v.x * f), float64(v.y * f), float64(v.z * f)}
}

func (v vector) dot(w vector) float64 { return float64(v.x*w.x) + float64(v.y*w.y) + float64(v.z*w.z) }
func (v vector) length() float64      { return math.Sqrt(v.dot(v)) }

// squares and products are the diagonal of a vector's outer product, and the three other entries.
func (v vector) squares() vector {
	return vector{float64(v.x * v.x), float64(v.y * v.y), float64(v.z * v.z)}
}

func (v vector) products() vector {
	return vector{float64(v.y * v.z), float64(v.z * v.x), float64(v.x * v.y)}
}

// packedVector is a vector in half the memory.
type packedVector struct{ x, y, z float32 }

func (v vector) pack() packedVector   { return packedVector{float32(v.x), float32(v.y), float32(v.z)} }
func (p packedVector) unpack() vector { return vector{float64(p.x), float64(p.y), float64(p.z)} }

// frame is the axes of a face.
type frame struct{ out, across, down vector }

var frames = func() (all [texture.CubeFaces]frame) {
	for face := range texture.Face(texture.CubeFaces) {
		at := func(u, v float64) vector {
			d := face.Direction(u, v)
			return vector{d[0], d[1], d[2]}
		}
		out := at(0, 0)
		all[face] = frame{out: out, across: at(1, 0).minus(out), down: at(0, 1).minus(out)}
	}
	return all
}()

// point returns a point of the face, where u and v run from -1 to 1.
func (f *frame) point(u, v float64) vector {
	return f.out.plus(f.across.times(u)).plus(f.down.times(v))
}

func (f *frame) direction(u, v float64) vector {
	p := f.point(u, v)
	return p.times(1 / p.length())
}

// coordinate returns where the centre of a column or row lies on its face, from -1 to 1.
func coordinate(index float64, size int) float64 { return (index+index+1)/float64(size) - 1 }

// grid is the texels of any face of one size.
type grid struct {
	size        int
	coordinates []float64
	texels      []gridTexel
}

type gridTexel struct {
	nearness   float32 // one over the distance from the middle of the cube
	solidAngle float32
}

func newGrid(size int) *grid {
	g := &grid{size: size, coordinates: make([]float64, size), texels: make([]gridTexel, 0, size*size)}
	for i := range size {
		g.coordinates[i] = coordinate(float64(i), size)
	}
	area := square(2 / float64(max(size, 2))) // any will do for a lone texel, where the series below fails
	for _, v := range g.coordinates {
		for _, u := range g.coordinates {
			// The solid angle is the midpoint rule with its second-order term: 0.2% off at size 4, and less above.
			q := 1 / (1 + square(u) + square(v))
			nearness := math.Sqrt(q)
			correction := 1 + mul(area*q, 9-mul(15, q))/24
			g.texels = append(g.texels, gridTexel{float32(nearness), float32(area * q * nearness * correction)})
		}
	}
	return g
}
