package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/render/mesh"
)

// files are contents by their paths in a folder.
type files map[string]string

func (f files) write(tb testing.TB) string {
	tb.Helper()
	folder := tb.TempDir()
	for name, content := range f {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			tb.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return folder
}

func (f files) open(t *testing.T, name string) *Model {
	t.Helper()
	m, err := Open(t.Context(), filepath.Join(f.write(t), name))
	if err != nil {
		t.Fatal(err)
	}
	checkModel(t, m)
	return m
}

func (f files) refuse(t *testing.T, name, want string) {
	t.Helper()
	if _, err := Open(t.Context(), filepath.Join(f.write(t), name)); !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func length(p point) float64 { return math.Sqrt(dot(p, p)) }
func near(p, q point) bool   { return length(p.minus(q)) < 1e-4 }

func tangentOf(v mesh.Vertex) point { return toPoint([3]float32(v.Tangent[:3])) }

func pictureUp(v mesh.Vertex) point {
	return cross(toPoint(v.Normal), tangentOf(v)).times(float64(v.Tangent[3]))
}

// checkModel checks what the renderer relies on.
func checkModel(t *testing.T, m *Model) {
	t.Helper()
	end := 0
	for _, part := range m.Mesh.Parts {
		if part.First != end || part.Count == 0 || part.Count%3 != 0 {
			t.Fatalf("the parts are %v", m.Mesh.Parts)
		}
		end += part.Count
	}
	if end != len(m.Mesh.Indices) || len(m.Materials) != len(m.Mesh.Parts) {
		t.Fatalf("%d indices and %d materials for %v", len(m.Mesh.Indices), len(m.Materials), m.Mesh.Parts)
	}
	radius := 0.0
	for _, v := range cornersOf(m) {
		radius = max(radius, length(toPoint(v.Position)))
		lengths := point{length(toPoint(v.Normal)), length(tangentOf(v)), math.Abs(float64(v.Tangent[3]))}
		if !near(lengths, point{1, 1, 1}) || !finite(v.UV[:]) {
			t.Fatalf("%v is not valid", v)
		}
	}
	if !(math.Abs(radius-1) < 1e-5) {
		t.Fatalf("the radius is %v", radius)
	}
}

func cornersOf(m *Model) (corners []mesh.Vertex) {
	for _, index := range m.Mesh.Indices {
		corners = append(corners, m.Mesh.Vertices[index])
	}
	return corners
}

// faceOf is the direction from which a triangle is counter-clockwise.
func faceOf(corners []mesh.Vertex) point {
	return polygonNormal([]point{
		toPoint(corners[0].Position), toPoint(corners[1].Position), toPoint(corners[2].Position),
	}).normalised()
}

// wantPositions compares the corners with positions that are not yet centred and scaled.
func wantPositions(t *testing.T, m *Model, want ...point) {
	t.Helper()
	vertices := make([]mesh.Vertex, len(want))
	for i, p := range want {
		vertices[i].Position = p.single()
	}
	samePlace := func(a, b mesh.Vertex) bool { return near(toPoint(a.Position), toPoint(b.Position)) }
	if !slices.EqualFunc(cornersOf(m), mesh.New(vertices, nil, nil).Vertices, samePlace) {
		t.Errorf("got %v, want the positions of %v", cornersOf(m), vertices)
	}
}

func wantUVs(t *testing.T, m *Model, want ...float64) {
	t.Helper()
	for i, v := range cornersOf(m)[:len(want)/2] {
		if !near(point{float64(v.UV[0]), float64(v.UV[1])}, point{want[2*i], want[2*i+1]}) {
			t.Errorf("corner %d has the UV %v, want %v", i, v.UV, want[2*i:2*i+2])
		}
	}
}

func wantFrame(t *testing.T, m *Model, normal, tangent, up point) {
	t.Helper()
	v := cornersOf(m)[0]
	if !near(toPoint(v.Normal), normal) || !near(tangentOf(v), tangent) || !near(pictureUp(v), up) {
		t.Errorf("got %v and %v, want the normal %v, tangent %v and up %v", v.Normal, v.Tangent, normal, tangent, up)
	}
}

func wantNotes(t *testing.T, m *Model, want ...string) {
	t.Helper()
	if !slices.EqualFunc(m.Notes, want, strings.Contains) {
		t.Errorf("got the notes %q, want %q", m.Notes, want)
	}
}

// wantMaps takes each map as its role, channel number and image.
func wantMaps(t *testing.T, m Material, want ...string) {
	t.Helper()
	var got []string
	for _, use := range m.Maps {
		got = append(got, fmt.Sprintf("%v %d %s", use.Role, use.Channel, use.Image.Name))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got the maps %q, want %q", got, want)
	}
}

var plusX, plusY, plusZ = point{1, 0, 0}, point{0, 1, 0}, point{0, 0, 1}

func TestIsGoesByTheEnding(t *testing.T) {
	for path, want := range map[string]bool{
		"a.OBJ": true, "a.b.glTF": true, "a.glb": true, "obj": false, "a.mtl": false,
	} {
		if Is(path) != want {
			t.Errorf("%s: want %v", path, want)
		}
	}
}

func TestOpenRefusesWhatIsNoModel(t *testing.T) {
	folder := files{
		"a.fbx": "x", "empty.obj": "", "lfs.glb": "version https://git-lfs", "folder.obj/a": "", "a.glb": "x",
	}
	for name, want := range map[string]string{
		"a.fbx": "only OBJ", "empty.obj": "empty", "lfs.glb": "Git LFS", "folder.obj": "not a regular file",
		"a.glb": "neither glTF nor GLB", "missing.obj": "missing.obj",
	} {
		t.Run(name, func(t *testing.T) { folder.refuse(t, name, want) })
	}
}

func TestOpenRefusesAFileOverTheLimit(t *testing.T) {
	path := filepath.Join(files{"a.obj": ""}.write(t), "a.obj")
	if err := os.Truncate(path, MaxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), path); !strings.Contains(fmt.Sprint(err), "limit of 512 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestReadersHonourTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, content := range (files{"a.obj": triangleOBJ, "a.glb": newTriangle().glb()}) {
		path := filepath.Join(files{name: content}.write(t), name)
		_, opening := Open(ctx, path)
		_, parsing := newSource(path).parse(ctx, []byte(content))
		if !errors.Is(opening, context.Canceled) || !errors.Is(parsing, context.Canceled) {
			t.Errorf("%s: got %v and %v", name, opening, parsing)
		}
	}
}

func TestNotesAreSaidOnceAndBounded(t *testing.T) {
	src := newSource("a.obj")
	for i := range 4 * maxNotes {
		src.note("%d", i/2)
	}
	if len(src.notes) != maxNotes+1 || src.notes[1] != "1" {
		t.Errorf("got %q", src.notes)
	}
}

// fuzzReader parses in a folder that has nothing else.
func fuzzReader(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	path := filepath.Join(f.TempDir(), name)
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := newSource(path).parse(t.Context(), data); err == nil {
			checkModel(t, m)
		}
	})
}

func benchmarkOpen(b *testing.B, name, content string) {
	path := filepath.Join(files{name: content}.write(b), name)
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		if _, err := Open(b.Context(), path); err != nil {
			b.Fatal(err)
		}
	}
}
