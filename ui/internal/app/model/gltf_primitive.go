package model

import (
	"context"
	"fmt"

	"github.com/texelier/texelier/render/mesh"
)

// A primitive's modes. Those below these are points and lines.
const (
	modeTriangles whole = 4
	modeStrip     whole = 5
	modeFan       whole = 6
)

// geometry is a primitive in its own space, with every normal and tangent.
type geometry struct {
	vertices []mesh.Vertex
	indices  []uint32
}

type meshSurvey struct {
	primitives []*gltfPrimitive // those with triangles
	triangles  whole            // at most one past the limit
}

func (r *gltfReader) survey(index whole) (survey meshSurvey, err error) {
	described, err := item(r.Meshes, index, "mesh")
	if err != nil {
		return survey, err
	}
	for i := range described.Primitives {
		primitive := &described.Primitives[i]
		triangles, err := r.triangleCount(primitive)
		if err != nil {
			return survey, err
		}
		if triangles > 0 {
			survey.primitives = append(survey.primitives, primitive)
			survey.triangles = min(survey.triangles+triangles, MaxTriangles+1)
		}
	}
	return survey, nil
}

func (r *gltfReader) triangleCount(p *gltfPrimitive) (whole, error) {
	mode := valueOr(p.Mode, modeTriangles)
	positions, hasPositions := p.Attributes["POSITION"]
	switch {
	case mode > modeFan:
		return 0, damaged("a primitive has the unknown mode %d", mode)
	case mode < modeTriangles:
		r.note(noteLines)
		return 0, nil
	case !hasPositions:
		r.note("A piece without positions is left out.")
		return 0, nil
	}
	count, err := r.elementCount(valueOr(p.Indices, positions))
	if mode != modeTriangles {
		return max(count-2, 0), err
	}
	if count%3 != 0 {
		r.note("A triangle with too few corners is left out.")
	}
	return count / 3, err
}

// cornerOf says which entry of a primitive's indices a corner of its triangles takes.
func cornerOf(mode, corner whole) whole {
	triangle, within := corner/3, corner%3
	switch {
	case mode == modeTriangles:
		return corner
	case mode == modeFan && within == 2:
		return 0
	case mode == modeFan:
		return triangle + 1 + within
	case triangle%2 == 1 && within > 0:
		return triangle + 3 - within // every other triangle of a strip is turned over
	}
	return triangle + within
}

// triangles returns a primitive's indices, which count the vertices that it uses, and where in its accessors those are.
func (r *gltfReader) triangles(ctx context.Context, p *gltfPrimitive, vertexCount whole) ([]uint32, []whole, error) {
	triangles, err := r.triangleCount(p)
	if err != nil {
		return nil, nil, err
	}
	stored, err := r.indexAccessor(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	mode := valueOr(p.Mode, modeTriangles)
	indices := make([]uint32, 3*triangles)
	for corner := range 3 * triangles {
		entry := cornerOf(mode, corner)
		index := [1]float64{float64(entry)}
		stored.getIfPresent(entry, index[:])
		if whole(index[0]) >= vertexCount {
			return nil, nil, damaged("index %d is out of range of its %d vertices", whole(index[0]), vertexCount)
		}
		indices[corner] = uint32(index[0])
	}
	return indices, renumber(indices, vertexCount), nil
}

func (r *gltfReader) indexAccessor(ctx context.Context, p *gltfPrimitive) (*accessor, error) {
	if p.Indices == nil {
		return nil, nil
	}
	stored, err := r.accessor(ctx, *p.Indices, scalar, "indices")
	if err == nil && (!componentTypes[stored.component].unsigned || stored.one != 0) {
		return nil, damaged("the indices in accessor %d are not plain unsigned integers", *p.Indices)
	}
	return stored, err
}

// renumber returns the vertices to read. If there are more than indices, it picks those in use and renumbers them.
func renumber(indices []uint32, vertexCount whole) (used []whole) {
	if vertexCount <= whole(len(indices)) {
		used = make([]whole, vertexCount)
		for i := range used {
			used[i] = whole(i)
		}
		return used
	}
	places := map[uint32]uint32{}
	for corner, index := range indices {
		place, ok := places[index]
		if !ok {
			place = uint32(len(used))
			places[index] = place
			used = append(used, whole(index))
		}
		indices[corner] = place
	}
	return used
}

func (r *gltfReader) geometry(ctx context.Context, key geometryKey, part *gltfPart) (*geometry, error) {
	p := key.primitive
	set := &attributes{reader: r, named: p.Attributes}
	stored := r.openVertices(ctx, set, part)
	if set.err != nil {
		return nil, set.err
	}
	if p.Extensions.Draco != nil && stored.positions.dense.data == nil {
		return nil, errDraco // there is no uncompressed copy to fall back on
	}
	indices, used, err := r.triangles(ctx, p, set.count)
	if err != nil {
		return nil, err
	}
	g := &geometry{vertices: make([]mesh.Vertex, len(used)), indices: indices}
	for i, index := range used {
		if i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		g.vertices[i] = stored.at(index)
	}
	if key.skin != absent {
		if err := r.pose(ctx, g, used, set, key.skin); err != nil {
			return nil, err
		}
	}
	if len(p.Targets) > 0 {
		r.note(noteRestPose)
	}
	if _, ok := p.Attributes["COLOR_0"]; ok {
		r.note(noteVertexColours)
	}
	g.vertices, g.indices, err = mesh.Complete(ctx, g.vertices, g.indices, nil)
	return g, err
}

// storedVertices are a primitive's attributes. All but the positions may be nil.
type storedVertices struct {
	positions, normals, tangents, uvs *accessor
	placement                         uvTransform
}

func (r *gltfReader) openVertices(ctx context.Context, set *attributes, part *gltfPart) storedVertices {
	stored := storedVertices{placement: part.layout.placement}
	stored.positions = set.open(ctx, "POSITION", vec3)
	stored.normals = set.open(ctx, "NORMAL", vec3)
	stored.uvs = set.open(ctx, fmt.Sprintf("TEXCOORD_%d", part.layout.set), vec2)
	if stored.uvs == nil {
		stored.uvs = set.open(ctx, "TEXCOORD_0", vec2)
		if stored.uvs != nil {
			r.note("Some faces lack the UV set of the material %s, so their first is used.", quote(part.material.Name))
		}
	}
	if stored.uvs == nil {
		r.note(noteNoUVs, quote(part.material.Name))
	} else {
		r.hasUVs = true
	}
	if stored.normals == nil {
		r.note("Faces without normals are shaded flat.")
	} else if !stored.placement.turns() {
		stored.tangents = set.open(ctx, "TANGENT", vec4)
	}
	return stored
}

func (s *storedVertices) at(index whole) mesh.Vertex {
	var position, normal point
	var tangent [4]float64
	var uv [2]float64
	s.positions.get(index, position[:])
	s.normals.getIfPresent(index, normal[:])
	s.tangents.getIfPresent(index, tangent[:])
	s.uvs.getIfPresent(index, uv[:])
	u, v := s.placement.apply(uv[0], uv[1])
	return mesh.Vertex{
		Position: position.single(),
		Normal:   normal.single(),
		Tangent:  [4]float32{float32(tangent[0]), float32(tangent[1]), float32(tangent[2]), float32(tangent[3])},
		UV:       [2]float32{float32(u), float32(v)},
	}
}
