// Package model reads the user's OBJ, glTF and GLB files into a mesh and its materials. It finds the pictures but does
// not decode them. It reads regular files only, and follows no link to the network.
package model

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/texelier/texelier/render/mesh"
)

// The limits. A model past one is refused before its geometry is allocated.
const (
	MaxTriangles  = 2_000_000 // counting every instance
	MaxFileBytes  = 512 << 20
	MaxTotalBytes = 1 << 30 // of a model with its buffers or material libraries
	MaxNodes      = 250_000
	MaxMaterials  = 4096

	maxVertices = 3 * MaxTriangles
	maxNotes    = 50
)

// Endings are those of the files that Open reads.
var Endings = []string{".obj", ".gltf", ".glb"}

// A Model is a mesh with its materials.
type Model struct {
	Mesh      *mesh.Mesh
	Materials []Material // one for each of Mesh.Parts
	Notes     []string   // what was left out or made up, in sentences for the user
}

// Is tells a model by its ending, in any case.
func Is(path string) bool { return slices.Contains(Endings, strings.ToLower(filepath.Ext(path))) }

// Open reads a model, and blocks until it is done or the context ends. An error says why the model cannot be used and
// what to do about it, without naming the file.
func Open(ctx context.Context, path string) (*Model, error) {
	if !Is(path) {
		return nil, errors.New("only OBJ, glTF and GLB models can be read; export it as one of those")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	src := newSource(path)
	data, err := src.read(ctx, path)
	if err != nil {
		return nil, err
	}
	return src.parse(ctx, data)
}

func (s *source) parse(ctx context.Context, data []byte) (*Model, error) {
	read := readGLTF
	switch {
	case len(data) == 0:
		return nil, errors.New("the file is empty; export it again")
	case bytes.HasPrefix(data, []byte("version https://git-lfs")):
		return nil, errors.New("the file is only a Git LFS pointer; fetch the model with git lfs pull")
	case strings.EqualFold(filepath.Ext(s.path), ".obj") && !isGLB(data):
		read = readOBJ
	}
	model, err := read(ctx, s, data)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	vertices := model.Mesh.Vertices
	if !slices.ContainsFunc(vertices, func(v mesh.Vertex) bool { return v.UV != vertices[0].UV }) {
		s.note("All of the model's UVs are in one place, so it shows a single texel. Unwrap it.")
	}
	model.Notes = s.notes
	return model, nil
}

var (
	errNoTriangles = errors.New("the model has no triangles; export it as a polygon mesh, not as points or curves")
	errNoArea      = errors.New("none of the model's triangles has an area; check its scale and export it again")
	errNoUVs       = errors.New("the model has no UVs to lay a texture on; unwrap it and export it with UVs")
	errNotFinite   = damaged("a vertex's position is NaN, infinite or too large")
)

func damaged(format string, args ...any) error {
	return fmt.Errorf("the model is damaged: %s; export it again", fmt.Sprintf(format, args...))
}

func tooMany(things string, limit int64) error {
	return fmt.Errorf("the model has more than the limit of %s %s; export a part of it, or a lower level of detail",
		humanize.Comma(limit), things)
}

// Notes that both readers make.
const (
	noteLines         = "Points and lines are left out."
	noteVertexColours = "Vertex colours are left out."
	noteNoUVs         = "Some faces with the material %s have no UVs, so they show a single texel."
	noteOnePlacement  = "The maps of the material %s are tiled or moved differently, but all follow the first."
)

// assemble checks that there is something to see, then centres and scales it.
func assemble(vertices []mesh.Vertex, indices []uint32, parts []mesh.Part, materials []Material) (*Model, error) {
	for i := range vertices {
		if !finite(vertices[i].Position[:]) {
			return nil, errNotFinite
		}
		if !finite(vertices[i].UV[:]) {
			return nil, damaged("a vertex's UV is NaN, infinite or too large")
		}
	}
	for triangle := range slices.Chunk(indices, 3) {
		a := toPoint(vertices[triangle[0]].Position)
		b := toPoint(vertices[triangle[1]].Position)
		c := toPoint(vertices[triangle[2]].Position)
		if cross(b.minus(a), c.minus(a)) != (point{}) {
			return &Model{Mesh: mesh.New(vertices, indices, parts), Materials: materials}, nil
		}
	}
	return nil, errNoArea
}
