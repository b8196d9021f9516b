package model

import (
	"context"
	"math"
	"slices"

	"github.com/texelier/texelier/render/mesh"
)

// A gltfPart is a material and all that is drawn with it.
type gltfPart struct {
	material Material
	layout   uvLayout
	draws    []draw
}

type draw struct {
	geometry   *geometry
	transforms []transform // at least one
}

// merge copies every instance into one mesh, a material at a time.
func (r *gltfReader) merge(ctx context.Context) (*Model, error) {
	drawn := slices.DeleteFunc(r.parts, func(part *gltfPart) bool { return len(part.draws) == 0 })
	if len(drawn) == 0 {
		return nil, errNoTriangles
	}
	if !r.hasUVs {
		return nil, errNoUVs
	}
	// Measuring from a point of the model keeps its detail when it lies far from the scene's origin.
	first := drawn[0].draws[0]
	origin := first.transforms[0].place(toPoint(first.geometry.vertices[0].Position))

	merged := roomFor(drawn)
	var parts []mesh.Part
	var materials []Material
	for _, part := range drawn {
		start := len(merged.indices)
		for _, d := range part.draws {
			for _, t := range d.transforms {
				t[3] = t[3].minus(origin)
				if err := merged.add(ctx, d.geometry, t); err != nil {
					return nil, err
				}
			}
		}
		parts = append(parts, mesh.Part{First: start, Count: len(merged.indices) - start})
		materials = append(materials, part.material)
	}
	return assemble(merged.vertices, merged.indices, parts, materials)
}

func roomFor(parts []*gltfPart) geometry {
	var vertices, indices int
	for _, part := range parts {
		for _, d := range part.draws {
			vertices += len(d.transforms) * len(d.geometry.vertices)
			indices += len(d.transforms) * len(d.geometry.indices)
		}
	}
	return geometry{vertices: make([]mesh.Vertex, 0, vertices), indices: make([]uint32, 0, indices)}
}

// add appends one instance.
func (g *geometry) add(ctx context.Context, instance *geometry, t transform) error {
	firstVertex, firstIndex := len(g.vertices), len(g.indices)
	moved := newVertexTransform(t)
	for _, v := range instance.vertices {
		g.vertices = append(g.vertices, moved.apply(v))
	}
	g.indices = append(g.indices, instance.indices...)
	if moved.mirrors {
		reverseWinding(g.indices[firstIndex:])
	}
	// A scale of 0 along one axis can take the direction from a normal or a tangent.
	if slices.ContainsFunc(g.vertices[firstVertex:], hasBrokenFrame) {
		vertices, indices, err := mesh.Complete(ctx, g.vertices[firstVertex:], g.indices[firstIndex:], nil)
		if err != nil {
			return err
		}
		g.vertices = append(g.vertices[:firstVertex], vertices...)
		copy(g.indices[firstIndex:], indices)
	}
	for i := firstIndex; i < len(g.indices); i++ {
		g.indices[i] += uint32(firstVertex)
	}
	return ctx.Err()
}

func hasBrokenFrame(v mesh.Vertex) bool {
	bitangent := cross(toPoint(v.Normal), toPoint([3]float32(v.Tangent[:3])))
	squared := dot(bitangent, bitangent)
	return math.IsNaN(squared) || squared < 1e-12
}
