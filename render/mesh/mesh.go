// Package mesh holds the triangles that a material is shown on: four shapes, and the normals and tangents that a
// model lacks. It needs neither cgo nor OpenGL.
//
// The conventions are glTF's. Space is right-handed, +Y is up and the front faces +Z. Triangles are counter-clockwise,
// and UV (0,0) is the picture's top left.
package mesh

import "math"

// A Vertex is 48 bytes without padding, ready for a vertex buffer.
type Vertex struct {
	Position, Normal [3]float32
	// Tangent's xyz points towards rising u. Its w is 1 or -1, so that cross(Normal, xyz)*w points up the picture,
	// towards falling v, as a green-up normal map expects.
	Tangent [4]float32
	UV      [2]float32
}

// A Part is a run of a mesh's Indices that shares one material.
type Part struct{ First, Count int }

// A Mesh is centred and fits the sphere of radius 1. It never changes once made, so goroutines may share it.
type Mesh struct {
	Vertices []Vertex
	Indices  []uint32 // three for each triangle
	Parts    []Part
}

// New makes a mesh that owns the slices. It moves the middle of the vertices' bounding box to the origin, and scales
// them until the farthest is at distance 1. Positions must be finite.
func New(vertices []Vertex, indices []uint32, parts []Part) *Mesh {
	centre := boxCentre(vertices)
	var radius float64
	for i := range vertices {
		radius = max(radius, widen(vertices[i].Position).sub(centre).length())
	}
	if radius == 0 {
		radius = 1
	}
	for i := range vertices {
		vertices[i].Position = widen(vertices[i].Position).sub(centre).scale(1 / radius).narrow()
	}
	return &Mesh{Vertices: vertices, Indices: indices, Parts: parts}
}

func boxCentre(vertices []Vertex) vector {
	const far = math.MaxFloat32
	low, high := [3]float32{far, far, far}, [3]float32{-far, -far, -far}
	for i := range vertices {
		for axis, value := range vertices[i].Position {
			low[axis] = min(low[axis], value)
			high[axis] = max(high[axis], value)
		}
	}
	return widen(low).add(widen(high)).scale(0.5)
}

// UVEdges lists each distinct edge of a part's triangles in UV space once, whichever way it runs.
// Edges of no length are left out.
func (m *Mesh) UVEdges(p Part) [][2][2]float32 {
	indices := m.Indices[p.First : p.First+p.Count]
	edge := func(corner uint32) [2][2]float32 {
		from, to := m.Vertices[indices[corner]].UV, m.Vertices[indices[nextCorner(corner)]].UV
		if to[0] < from[0] || to[0] == from[0] && to[1] < from[1] {
			return [2][2]float32{to, from}
		}
		return [2][2]float32{from, to}
	}
	seen := newWelder(len(indices), func(corner uint32) [4]uint32 {
		e := edge(corner)
		return [4]uint32{keyBits(e[0][0]), keyBits(e[0][1]), keyBits(e[1][0]), keyBits(e[1][1])}
	})
	var edges [][2][2]float32
	for corner := range uint32(len(indices)) {
		if e := edge(corner); e[0] != e[1] && seen.first(corner) == corner {
			edges = append(edges, e)
		}
	}
	return edges
}
