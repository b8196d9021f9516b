package mesh

import (
	"math"
	"sync"
)

// segments is how many quads go round the sphere and the cylinder.
const segments = 64

var (
	sphere   = sync.OnceValue(makeSphere)
	cube     = sync.OnceValue(makeCube)
	cylinder = sync.OnceValue(makeCylinder)
	plane    = sync.OnceValue(makePlane)

	right, up, front = vector{x: 1}, vector{y: 1}, vector{z: 1}
	left, down, back = vector{x: -1}, vector{y: -1}, vector{z: -1}
)

// Sphere has radius 1. Its u runs from 0 to 2, from the back round to the back, so that texels are square at the
// equator. Like the other shapes it has one part, and every call returns the same mesh.
func Sphere() *Mesh { return sphere() }

// Cube shows the whole texture on each side, upright and unmirrored. The top and the bottom are upright when they are
// tipped towards the front.
func Cube() *Mesh { return cube() }

// Cylinder stands upright, with u from 0 to 3 round its wall. Texels are square, and of one size on wall and caps.
func Cylinder() *Mesh { return cylinder() }

// Plane is a square that faces +Z and shows the whole texture.
func Plane() *Mesh { return plane() }

func makeSphere() *Mesh {
	var m Mesh
	m.addGrid(segments, segments/2, func(s, t float64) Vertex {
		outward, tangent := around(s)
		radius := math.Sin(math.Pi * min(t, 1-t)) // exactly 0 at both poles
		normal := outward.scale(radius).add(up.scale(math.Cos(math.Pi * t)))
		return shapeVertex(normal, normal, tangent, 2*s, t)
	})
	return m.asOnePart()
}

func makeCube() *Mesh {
	var m Mesh
	half := 1 / math.Sqrt(3)
	for _, side := range []struct{ normal, tangent vector }{
		{front, right}, {right, back}, {back, left}, {left, front}, {up, right}, {down, right},
	} {
		m.addSquare(side.normal.scale(half), side.normal, side.tangent, 2*half)
	}
	return m.asOnePart()
}

func makePlane() *Mesh {
	var m Mesh
	m.addSquare(vector{}, front, right, math.Sqrt2)
	return m.asOnePart()
}

func makeCylinder() *Mesh {
	const repeats = 3
	radius := 1 / math.Hypot(1, math.Pi/repeats)
	height := 2 * math.Pi * radius / repeats

	var m Mesh
	m.addGrid(segments, 1, func(s, t float64) Vertex {
		outward, tangent := around(s)
		position := outward.scale(radius).add(up.scale((0.5 - t) * height))
		return shapeVertex(position, outward, tangent, repeats*s, t)
	})
	capVertex := func(normal vector, s, distance float64) Vertex {
		outward, _ := around(s)
		position := outward.scale(distance).add(normal.scale(height / 2))
		pictureUp := normal.cross(right)
		return shapeVertex(position, normal, right, 0.5+position.x/height, 0.5-position.dot(pictureUp)/height)
	}
	m.addGrid(segments, 1, func(s, t float64) Vertex { return capVertex(up, s, t*radius) })
	m.addGrid(segments, 1, func(s, t float64) Vertex { return capVertex(down, s, (1-t)*radius) })
	return m.asOnePart()
}

// around gives the directions out from the Y axis and along the way round it, for a share of a turn from the back.
func around(turn float64) (outward, tangent vector) {
	sin, cos := math.Sincos(2 * math.Pi * math.Mod(turn, 1)) // both sides of the seam get the same bits
	return vector{x: -sin, z: -cos}, vector{x: -cos, z: sin}
}

func shapeVertex(position, normal, tangent vector, u, v float64) Vertex {
	return Vertex{
		Position: position.narrow(),
		Normal:   normal.narrow(),
		Tangent:  tangent.withHandedness(1),
		UV:       [2]float32{float32(u), float32(v)},
	}
}

func (m *Mesh) addSquare(centre, normal, tangent vector, side float64) {
	pictureUp := normal.cross(tangent)
	m.addGrid(1, 1, func(s, t float64) Vertex {
		position := centre.add(tangent.scale((s - 0.5) * side)).add(pictureUp.scale((0.5 - t) * side))
		return shapeVertex(position, normal, tangent, s, t)
	})
}

// addGrid adds quads over s and t from 0 to 1. Seen from outside, s runs to the right and t down.
func (m *Mesh) addGrid(columns, rows uint32, at func(s, t float64) Vertex) {
	first := uint32(len(m.Vertices))
	for row := range rows + 1 {
		for column := range columns + 1 {
			m.Vertices = append(m.Vertices, at(float64(column)/float64(columns), float64(row)/float64(rows)))
		}
	}
	for row := range rows {
		for column := range columns {
			top := first + row*(columns+1) + column
			bottom := top + columns + 1
			// At a pole, one side of the quad is a point.
			if m.Vertices[top].Position != m.Vertices[top+1].Position {
				m.Indices = append(m.Indices, top, bottom, top+1)
			}
			if m.Vertices[bottom].Position != m.Vertices[bottom+1].Position {
				m.Indices = append(m.Indices, top+1, bottom, bottom+1)
			}
		}
	}
}

func (m *Mesh) asOnePart() *Mesh {
	m.Parts = []Part{{Count: len(m.Indices)}}
	return m
}
