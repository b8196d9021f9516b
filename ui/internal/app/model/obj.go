package model

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/texelier/texelier/render/mesh"
)

// An objReader makes three passes: it counts, so that a model past the limits costs no memory; it reads the lists and
// the material libraries, so that a face may come before what it uses; and it reads the faces.
type objReader struct {
	*source
	library materialLibrary

	total, seen objCounts // in the file, and above the current line
	triangles   int

	positions []point // from the first, so that single precision is enough afterwards
	origin    point
	uvs       [][2]float32
	normals   [][3]float32

	material  string
	smoothing mesh.Smoothing
	part      *objPart // of the material; nil until it has a face
	parts     []*objPart
	partNamed map[string]*objPart
	hasUVs    bool

	vertices []mesh.Vertex
	latest   []madeVertex // for each position
	cutter   triangulator
	polygon  []point
	corners  []objCorner
	indices  []uint32 // of the corners
}

// objCounts and objCorner have a number for each of the lists.
type (
	objCounts struct{ positions, uvs, normals int }
	objCorner struct{ position, uv, normal int32 } // from 0, or absent
)

const absent = -1

type madeVertex struct {
	corner objCorner
	part   *objPart
	index  uint32
}

type objPart struct {
	material  Material
	placement uvTransform
	indices   []uint32
	smoothing []mesh.Smoothing
	lacksUVs  bool
}

func readOBJ(ctx context.Context, src *source, data []byte) (*Model, error) {
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	r := &objReader{
		source:    src,
		library:   newMaterialLibrary(src),
		smoothing: mesh.ByAngle,
		partNamed: map[string]*objPart{},
		cutter:    triangulator{credit: startingCredit},
	}
	if err := eachStatement(ctx, text, r.count); err != nil {
		return nil, err
	}
	if r.triangles == 0 {
		return nil, errNoTriangles
	}
	r.positions = make([]point, 0, r.total.positions)
	r.uvs = make([][2]float32, 0, r.total.uvs)
	r.normals = make([][3]float32, 0, r.total.normals)
	if err := eachStatement(ctx, text, func(s statement) error { return r.readLists(ctx, s) }); err != nil {
		return nil, err
	}
	r.latest = make([]madeVertex, len(r.positions))
	r.vertices = make([]mesh.Vertex, 0, min(len(r.positions), 3*r.triangles))
	if err := eachStatement(ctx, text, func(s statement) error { return r.readFaces(ctx, s) }); err != nil {
		return nil, err
	}
	return r.finish(ctx)
}

func (c *objCounts) add(keyword []byte) {
	switch string(keyword) {
	case "v":
		c.positions++
	case "vt":
		c.uvs++
	case "vn":
		c.normals++
	}
}

func (r *objReader) count(s statement) error {
	r.total.add(s.keyword)
	switch string(s.keyword) {
	case "f":
		r.triangles += max(0, s.rest.count()-2)
	case "s":
		r.smoothing = mesh.Flat // the file has groups, and they start off
	}
	if r.triangles > MaxTriangles {
		return tooMany("triangles", MaxTriangles)
	}
	if max(r.total.positions, r.total.uvs, r.total.normals) > maxVertices {
		return tooMany("vertices", maxVertices)
	}
	return nil
}

func (r *objReader) readLists(ctx context.Context, s statement) error {
	switch string(s.keyword) {
	case "v":
		return r.readPosition(s)
	case "vt":
		uv, err := s.finiteCoordinates(1, "UV")
		r.uvs = append(r.uvs, [2]float32{float32(uv[0]), float32(uv[1])})
		return err
	case "vn":
		normal, err := s.coordinates(3, "normal") // one that is NaN is generated anew
		r.normals = append(r.normals, normal.single())
		return err
	case "mtllib":
		return r.library.load(ctx, s.rest.name())
	case "p", "l":
		r.note(noteLines)
	case "curv", "surf":
		r.note("Curves and NURBS surfaces are left out.")
	}
	return nil
}

func (r *objReader) readPosition(s statement) error {
	position, err := s.finiteCoordinates(3, "position")
	if len(r.positions) == 0 {
		r.origin = position
		if s.rest.count() >= 3 {
			r.note(noteVertexColours)
		}
	}
	r.positions = append(r.positions, position.minus(r.origin))
	return err
}

// coordinates takes up to three numbers.
func (s *statement) coordinates(least int, of string) (point, error) {
	var p point
	count := s.rest.numbers(p[:])
	if count == len(p) {
		return p, nil
	}
	if word := s.rest.next(); word != nil {
		return p, damaged("line %d has %s in place of a number", s.line, quote(string(word)))
	}
	if count < least {
		return p, damaged("line %d has too few numbers for a %s", s.line, of)
	}
	return p, nil
}

func (s *statement) finiteCoordinates(least int, of string) (point, error) {
	p, err := s.coordinates(least, of)
	if single := p.single(); err == nil && !finite(single[:]) {
		return p, damaged("the %s on line %d is NaN, infinite or too large", of, s.line)
	}
	return p, err
}

func (r *objReader) readFaces(ctx context.Context, s statement) error {
	r.seen.add(s.keyword)
	switch string(s.keyword) {
	case "f":
		return r.readFace(ctx, s)
	case "s":
		r.smoothing = parseSmoothing(s.rest.next())
	case "usemtl":
		r.material = s.rest.name()
		r.part = r.partNamed[r.material]
	}
	return nil
}

func parseSmoothing(word []byte) mesh.Smoothing {
	if bytes.EqualFold(word, []byte("on")) {
		return 1
	}
	group, err := strconv.ParseUint(string(word), 10, 64)
	if err != nil || group == 0 {
		return mesh.Flat
	}
	return mesh.Smoothing(1 + (group-1)%uint64(mesh.ByAngle-1))
}

func (r *objReader) readFace(ctx context.Context, s statement) error {
	r.corners, r.polygon = r.corners[:0], r.polygon[:0]
	for word := s.rest.next(); word != nil; word = s.rest.next() {
		corner, err := r.parseCorner(word)
		if err != nil {
			return damaged("the face on line %d %v", s.line, err)
		}
		r.corners = append(r.corners, corner)
		r.polygon = append(r.polygon, r.positions[corner.position])
	}
	if len(r.corners) < 3 {
		r.note("Faces with fewer than three corners are left out.")
		return nil
	}
	if r.part == nil {
		if len(r.parts) == MaxMaterials {
			return tooMany("materials", MaxMaterials)
		}
		r.part = &objPart{}
		r.part.material, r.part.placement = r.library.material(r.material)
		r.parts = append(r.parts, r.part)
		r.partNamed[r.material] = r.part
	}
	r.addFace(ctx)
	return nil
}

func (r *objReader) addFace(ctx context.Context) {
	// A flat polygon has one normal, even if it is bent.
	var flatNormal [3]float32
	if r.smoothing == mesh.Flat {
		flatNormal = polygonNormal(r.polygon).normalised().single()
	}
	r.indices = r.indices[:0]
	for _, corner := range r.corners {
		r.indices = append(r.indices, r.vertexAt(corner, flatNormal))
	}
	for _, t := range r.cutter.cut(ctx, r.polygon) {
		r.part.indices = append(r.part.indices, r.indices[t[0]], r.indices[t[1]], r.indices[t[2]])
		r.part.smoothing = append(r.part.smoothing, r.smoothing)
	}
}

// vertexAt shares the latest vertex at a position if it is the same, which catches all but those along seams.
func (r *objReader) vertexAt(corner objCorner, flatNormal [3]float32) uint32 {
	vertex := mesh.Vertex{Position: r.positions[corner.position].single(), Normal: flatNormal}
	if corner.normal != absent {
		vertex.Normal = r.normals[corner.normal]
	}
	latest := &r.latest[corner.position]
	if latest.corner == corner && latest.part == r.part && r.vertices[latest.index].Normal == vertex.Normal {
		return latest.index
	}
	if corner.uv == absent {
		r.part.lacksUVs = true
	} else {
		u, v := r.part.placement.apply(float64(r.uvs[corner.uv][0]), float64(r.uvs[corner.uv][1]))
		vertex.UV = [2]float32{float32(u), float32(1 - v)}
		r.hasUVs = true
	}
	*latest = madeVertex{corner: corner, part: r.part, index: uint32(len(r.vertices))}
	r.vertices = append(r.vertices, vertex)
	return latest.index
}

// parseCorner reads v, v/vt, v//vn or v/vt/vn. Its errors continue a sentence about the face.
func (r *objReader) parseCorner(word []byte) (corner objCorner, err error) {
	position, rest, _ := bytes.Cut(word, []byte("/"))
	uv, normal, _ := bytes.Cut(rest, []byte("/"))
	if len(position) == 0 {
		return corner, fmt.Errorf("has a corner without a vertex, %s", quote(string(word)))
	}
	corner.position, err = parseIndex(position, "vertex", r.seen.positions, r.total.positions)
	if err != nil {
		return corner, err
	}
	corner.uv, err = parseIndex(uv, "UV", r.seen.uvs, r.total.uvs)
	if err != nil {
		return corner, err
	}
	corner.normal, err = parseIndex(normal, "normal", r.seen.normals, r.total.normals)
	return corner, err
}

// parseIndex counts from 1 at the top of the file, or from -1 upwards from the current line.
func parseIndex(word []byte, of string, seen, total int) (int32, error) {
	if len(word) == 0 {
		return absent, nil
	}
	index, err := strconv.Atoi(string(word))
	switch {
	case err != nil:
		return 0, fmt.Errorf("has %s in place of a %s index", quote(string(word)), of)
	case index < 0 && index >= -seen:
		return int32(seen + index), nil
	case index < 0:
		return 0, fmt.Errorf("uses %s %d, out of range of the %d above it", of, index, seen)
	case index == 0 || index > total:
		return 0, fmt.Errorf("uses %s %d, out of range of the %d in the file, which count from 1", of, index, total)
	}
	return int32(index - 1), nil
}

func (r *objReader) finish(ctx context.Context) (*Model, error) {
	if !r.hasUVs {
		return nil, errNoUVs
	}
	if r.cutter.gaveUp {
		r.note("A polygon is too intricate to cut into triangles exactly. Triangulate the model when you export it.")
	}
	indices := make([]uint32, 0, 3*r.triangles)
	smoothing := make([]mesh.Smoothing, 0, r.triangles)
	var parts []mesh.Part
	var materials []Material
	for _, part := range r.parts {
		parts = append(parts, mesh.Part{First: len(indices), Count: len(part.indices)})
		materials = append(materials, part.material)
		indices = append(indices, part.indices...)
		smoothing = append(smoothing, part.smoothing...)
		if part.lacksUVs {
			r.note(noteNoUVs, quote(part.material.Name))
		}
	}
	if len(r.normals) == 0 && slices.Contains(smoothing, mesh.ByAngle) {
		r.note("The model has no normals or smoothing groups, so it is smoothed except at its sharp edges.")
	}
	vertices, indices, err := mesh.Complete(ctx, r.vertices, indices, smoothing)
	if err != nil {
		return nil, err
	}
	return assemble(vertices, indices, parts, materials)
}
