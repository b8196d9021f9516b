package mesh

import (
	"math"
	"slices"
	"testing"
	"unsafe"
)

var shapes = map[string]func() *Mesh{"sphere": Sphere, "cube": Cube, "cylinder": Cylinder, "plane": Plane}

func near(a, b vector) bool { return a.sub(b).length() < 1e-5 }

func tangentOf(v Vertex) vector { return widen([3]float32(v.Tangent[:3])) }

func pictureUp(v Vertex) vector {
	return widen(v.Normal).cross(tangentOf(v)).scale(float64(v.Tangent[3]))
}

func checkFrames(t *testing.T, vertices []Vertex) {
	t.Helper()
	for _, v := range vertices {
		normal, tangent := widen(v.Normal), tangentOf(v)
		orthonormal := near(vector{normal.length(), tangent.length(), normal.dot(tangent)}, vector{1, 1, 0})
		if !orthonormal || v.Tangent[3]*v.Tangent[3] != 1 {
			t.Fatalf("%v has no valid frame", v)
		}
	}
}

func TestVertexIs48Bytes(t *testing.T) {
	if size := unsafe.Sizeof(Vertex{}); size != 48 {
		t.Errorf("got %d bytes", size)
	}
}

func TestShapesAreMadeOnceAndFitTheUnitSphere(t *testing.T) {
	for name, shape := range shapes {
		m := shape()
		if m != shape() || !slices.Equal(m.Parts, []Part{{Count: len(m.Indices)}}) {
			t.Errorf("%s: made twice, or has the parts %v", name, m.Parts)
		}
		fitted := New(slices.Clone(m.Vertices), m.Indices, m.Parts)
		for i, v := range m.Vertices {
			if !near(widen(v.Position), widen(fitted.Vertices[i].Position)) {
				t.Fatalf("%s: fitting moves %v to %v", name, v.Position, fitted.Vertices[i].Position)
			}
		}
	}
}

func TestShapesFaceOutwardWithFramesThatFollowThePicture(t *testing.T) {
	for name, shape := range shapes {
		m := shape()
		checkFrames(t, m.Vertices)
		s := surface{m.Vertices, m.Indices}
		for corner := range uint32(len(m.Indices)) {
			v, next := *s.at(corner), *s.at(nextCorner(corner))
			toNext, toPrevious := s.edges(corner)
			normal := widen(v.Normal)
			if toNext.cross(toPrevious).unit().dot(normal) < 0.99 || normal.dot(widen(v.Position)) < 0 {
				t.Fatalf("%s: the triangle at %v faces the wrong way", name, v)
			}
			frame := s.uvFrame(corner / 3)
			if frame.handedness != 1 || widen(frame.alongU).dot(tangentOf(v)) < 0.99 {
				t.Fatalf("%s: %v does not follow u, or is mirrored: %v", name, v, frame)
			}
			if next.UV[0] == v.UV[0] && toNext.dot(pictureUp(v))*float64(next.UV[1]-v.UV[1]) >= 0 {
				t.Fatalf("%s: the bitangent of %v does not point to falling v", name, v)
			}
		}
	}
}

func TestSolidShapesAreClosed(t *testing.T) {
	for _, m := range []*Mesh{Sphere(), Cube(), Cylinder()} {
		s := surface{m.Vertices, m.Indices}
		edges := map[[2][3]float32]int{}
		for corner := range uint32(len(m.Indices)) {
			edges[[2][3]float32{s.at(corner).Position, s.at(nextCorner(corner)).Position}]++
		}
		for edge, count := range edges {
			if count != 1 || edges[[2][3]float32{edge[1], edge[0]}] != 1 {
				t.Fatalf("the edge %v is not between two triangles", edge)
			}
		}
	}
}

func TestSphereRepeatsTwiceFromTheBack(t *testing.T) {
	want := map[[2]float32]vector{{0, 0.5}: back, {0.5, 0.5}: left, {1, 0.5}: front, {2, 0.5}: back, {1, 0}: up}
	for uv, position := range want {
		at := slices.IndexFunc(Sphere().Vertices, func(v Vertex) bool { return v.UV == uv })
		if at < 0 || !near(widen(Sphere().Vertices[at].Position), position) {
			t.Errorf("UV %v is not at %v", uv, position)
		}
	}
}

func TestPictureIsUprightOnTheSides(t *testing.T) {
	for _, v := range slices.Concat(Cube().Vertices, Plane().Vertices, Cylinder().Vertices) {
		if v.Normal[1] == 0 && (!near(pictureUp(v), up) || (v.UV[1] == 0) != (v.Position[1] > 0)) {
			t.Fatalf("the picture is not upright at %v", v)
		}
	}
}

func TestCylinderHasSquareTexelsOfOneSize(t *testing.T) {
	s := surface{Cylinder().Vertices, Cylinder().Indices}
	height := 2 * float64(s.vertices[0].Position[1])
	for corner := range uint32(len(s.indices)) {
		from, to := s.at(corner).UV, s.at(nextCorner(corner)).UV
		edge, _ := s.edges(corner)
		repeat := edge.length() / math.Hypot(float64(to[0]-from[0]), float64(to[1]-from[1]))
		if math.Abs(repeat/height-1) > 0.01 {
			t.Fatalf("the picture is %v long from %v to %v, and %v high", repeat, from, to, height)
		}
	}
}

func TestNewCentresAndScales(t *testing.T) {
	for _, size := range []float32{1e-30, 1, 1e30} {
		ends := []Vertex{{Position: [3]float32{size, size, 0}}, {Position: [3]float32{7 * size, 9 * size, 0}}}
		if got := widen(New(ends, nil, nil).Vertices[1].Position); !near(got, vector{0.6, 0.8, 0}) {
			t.Errorf("size %v: got %v", size, got)
		}
	}
	if got := New([]Vertex{{Position: [3]float32{1, 2, 3}}}, nil, nil).Vertices[0]; got != (Vertex{}) {
		t.Errorf("a single point went to %v", got.Position)
	}
}

func TestUVEdgesListsEachOnce(t *testing.T) {
	want := [][2][2]float32{{{0, 0}, {0, 1}}, {{0, 1}, {1, 0}}, {{0, 0}, {1, 0}}, {{0, 1}, {1, 1}}, {{1, 0}, {1, 1}}}
	if got := Cube().UVEdges(Cube().Parts[0]); !slices.Equal(got, want) {
		t.Errorf("the six sides give %v", got)
	}
	if got := Cube().UVEdges(Part{First: 3, Count: 3}); len(got) != 3 || slices.Contains(got, want[0]) {
		t.Errorf("the second triangle gives %v", got)
	}
	unmapped := Mesh{Vertices: make([]Vertex, 3), Indices: []uint32{0, 1, 2}}
	if got := unmapped.UVEdges(Part{Count: 3}); len(got) != 0 {
		t.Errorf("a triangle without UVs gives %v", got)
	}
}
