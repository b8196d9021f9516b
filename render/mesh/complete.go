package mesh

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Smoothing says with which of its neighbours a triangle shares generated normals. Values other than the constants
// are smoothing groups, as in OBJ: neighbours in the same group share them.
type Smoothing uint32

const (
	// Flat shares with none.
	Flat Smoothing = 0
	// ByAngle shares with those that also have ByAngle and bend away by less than 50 degrees.
	ByAngle Smoothing = math.MaxUint32
)

// Complete returns the same triangles with a unit normal and a unit tangent at every vertex, whatever their shape.
// It keeps those that are given, and generates those that are zero or not finite, and tangents that lie along their
// normals. Tangents follow the MikkTSpace method. Smoothing has a value for each triangle, or is nil for Flat.
//
// Vertices are split where their triangles disagree, and unused ones are dropped. The arguments are left as they are.
// Time and memory are linear in their size.
func Complete(ctx context.Context, vertices []Vertex, indices []uint32, smoothing []Smoothing) (
	[]Vertex, []uint32, error,
) {
	if err := checkTriangles(len(vertices), indices, smoothing); err != nil {
		return nil, nil, err
	}
	s := surface{vertices: vertices, indices: indices}.cleaned()
	if slices.ContainsFunc(s.vertices, lacksNormal) {
		s = s.withNormals(ctx, smoothing)
	}
	if ctx.Err() == nil && slices.ContainsFunc(s.vertices, lacksTangent) {
		s = s.withTangents(ctx)
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	return s.vertices, s.indices, nil
}

func checkTriangles(vertexCount int, indices []uint32, smoothing []Smoothing) error {
	if len(indices)%3 != 0 {
		return fmt.Errorf("mesh: %d indices do not make whole triangles", len(indices))
	}
	if smoothing != nil && len(smoothing) != len(indices)/3 {
		return fmt.Errorf("mesh: %d smoothing values for %d triangles", len(smoothing), len(indices)/3)
	}
	for _, index := range indices {
		if int64(index) >= int64(vertexCount) {
			return fmt.Errorf("mesh: index %d, but there are %d vertices", index, vertexCount)
		}
	}
	return nil
}

// A surface is indexed triangles on their way to a mesh.
type surface struct {
	vertices []Vertex
	indices  []uint32
}

func lacksNormal(v Vertex) bool  { return v.Normal == [3]float32{} }
func lacksTangent(v Vertex) bool { return v.Tangent[3] == 0 }

func (s surface) at(corner uint32) *Vertex { return &s.vertices[s.indices[corner]] }

// edges are those that leave a corner, to the next and to the previous one.
func (s surface) edges(corner uint32) (toNext, toPrevious vector) {
	origin := widen(s.at(corner).Position)
	toNext = widen(s.at(nextCorner(corner)).Position).sub(origin)
	toPrevious = widen(s.at(previousCorner(corner)).Position).sub(origin)
	return toNext, toPrevious
}

// cleaned copies the vertices in use, with normals and tangents that are either of length 1 or all zero.
func (s surface) cleaned() surface {
	out := surface{
		vertices: make([]Vertex, 0, min(len(s.vertices), len(s.indices))),
		indices:  make([]uint32, len(s.indices)),
	}
	places := make([]uint32, len(s.vertices)) // the new index plus 1
	for corner, index := range s.indices {
		if places[index] == 0 {
			out.vertices = append(out.vertices, cleanVertex(s.vertices[index]))
			places[index] = uint32(len(out.vertices))
		}
		out.indices[corner] = places[index] - 1
	}
	return out
}

func cleanVertex(v Vertex) Vertex {
	normal := widen(v.Normal).unit()
	tangent := widen([3]float32(v.Tangent[:3])).unit()
	handedness := v.Tangent[3]
	v.Normal = normal.narrow()
	switch {
	case normal.isZero() || tangent.across(normal).isZero():
		v.Tangent = [4]float32{}
	case handedness < 0:
		v.Tangent = tangent.withHandedness(-1)
	default:
		v.Tangent = tangent.withHandedness(1)
	}
	return v
}

// split gives each vertex one copy for each fan that it is in, and has fill complete that copy.
func (s surface) split(ctx context.Context, fans []uint32, fill func(v *Vertex, corner uint32)) surface {
	seen := newWelder(len(s.indices), func(corner uint32) [2]uint32 {
		return [2]uint32{s.indices[corner], fans[corner]}
	})
	indices := make([]uint32, len(s.indices))
	var firstCorners []uint32
	for corner := range upTo(ctx, len(indices)) {
		if first := seen.first(corner); first != corner {
			indices[corner] = indices[first]
			continue
		}
		indices[corner] = uint32(len(firstCorners))
		firstCorners = append(firstCorners, corner)
	}
	vertices := make([]Vertex, len(firstCorners))
	for i := range upTo(ctx, len(vertices)) {
		vertices[i] = *s.at(firstCorners[i])
		fill(&vertices[i], firstCorners[i])
	}
	return surface{vertices: vertices, indices: indices}
}
