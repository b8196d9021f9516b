package mesh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func facingFront(x, y, u, v float32) Vertex {
	return Vertex{Position: [3]float32{x, y, 0}, Normal: [3]float32{0, 0, 1}, UV: [2]float32{u, v}}
}

func complete(t *testing.T, vertices []Vertex, indices []uint32, smoothing []Smoothing) surface {
	t.Helper()
	vertices, indices, err := Complete(t.Context(), vertices, indices, smoothing)
	if err != nil {
		t.Fatal(err)
	}
	checkFrames(t, vertices)
	return surface{vertices, indices}
}

// unindexed gives every corner a vertex of its own, without a tangent.
func unindexed(m *Mesh) (vertices []Vertex, indices []uint32) {
	for corner, index := range m.Indices {
		vertices = append(vertices, m.Vertices[index])
		vertices[corner].Tangent = [4]float32{}
		indices = append(indices, uint32(corner))
	}
	return vertices, indices
}

func TestTangentOfOneTriangle(t *testing.T) {
	// The corners are at the origin, to its right and above it.
	for name, c := range map[string]struct {
		uvs       [6]float32
		right, up vector
	}{
		"upright":     {[6]float32{0, 1, 1, 1, 0, 0}, right, up},
		"mirrored":    {[6]float32{1, 1, 0, 1, 1, 0}, left, up},
		"upside down": {[6]float32{0, 0, 1, 0, 0, 1}, right, down},
		"turned":      {[6]float32{0, 0, 0, 1, 1, 0}, up, left},
		"tiny":        {[6]float32{0, 1e-30, 1e-30, 1e-30, 0, 0}, right, up},
	} {
		uv := c.uvs
		vertices := []Vertex{
			facingFront(0, 0, uv[0], uv[1]), facingFront(1, 0, uv[2], uv[3]), facingFront(0, 1, uv[4], uv[5]),
		}
		for _, v := range complete(t, vertices, []uint32{0, 1, 2}, nil).vertices {
			if !near(tangentOf(v), c.right) || !near(pictureUp(v), c.up) {
				t.Errorf("%s: got %v", name, v.Tangent)
			}
		}
	}
}

func TestTangentsAreWeightedByAngleHoweverIndexed(t *testing.T) {
	// At the origin, a triangle of 90 degrees has u along +X. On one of 45 degrees, u = 2x and v = x-y,
	// so that u rises along (1,1) while v stays.
	m := &Mesh{
		Vertices: []Vertex{
			facingFront(0, 0, 0, 0), facingFront(1, 0, 1, 0), facingFront(0, 1, 0, -1), facingFront(-1, 1, -2, -2),
		},
		Indices: []uint32{0, 1, 2, 0, 2, 3},
	}
	want := right.scale(90).add(vector{1, 1, 0}.unit().scale(45)).unit()
	vertices, indices := unindexed(m)
	for _, s := range []surface{complete(t, m.Vertices, m.Indices, nil), complete(t, vertices, indices, nil)} {
		if !near(tangentOf(*s.at(0)), want) || !near(tangentOf(*s.at(3)), want) {
			t.Errorf("got %v and %v, want %v", s.at(0).Tangent, s.at(3).Tangent, want)
		}
	}
}

func TestTangentIsProjectedOnTheNormal(t *testing.T) {
	vertices := []Vertex{facingFront(0, 0, 0, 1), facingFront(1, 0, 1, 1), facingFront(0, 1, 0, 0)}
	vertices[0].Normal = [3]float32{3, 0, 4}
	if got := tangentOf(*complete(t, vertices, []uint32{0, 1, 2}, nil).at(0)); !near(got, vector{0.8, 0, -0.6}) {
		t.Errorf("got %v", got)
	}
}

func TestVerticesSplitAlongAMirror(t *testing.T) {
	vertices := []Vertex{
		facingFront(0, 0, 0, 1), facingFront(1, 0, 1, 1), facingFront(0, 1, 0, 0), facingFront(-1, 0, 1, 1),
	}
	s := complete(t, vertices, []uint32{0, 1, 2, 0, 2, 3}, nil)
	plain, mirrored := [4]float32{1, 0, 0, 1}, [4]float32{-1, 0, 0, -1}
	if len(s.vertices) != 6 || s.at(0).Tangent != plain || s.at(3).Tangent != mirrored {
		t.Errorf("got %v", s.vertices)
	}
}

func TestTrianglesThatOnlyTouchKeepTheirTangents(t *testing.T) {
	vertices := []Vertex{
		facingFront(0, 0, 0, 0), facingFront(1, 0, 1, 0), facingFront(0, 1, 0, -1),
		facingFront(-1, 0, 1, 0), facingFront(0, -1, 0, -1),
	}
	s := complete(t, vertices, []uint32{0, 1, 2, 0, 3, 4}, nil)
	if !near(tangentOf(*s.at(0)), right) || !near(tangentOf(*s.at(3)), left) {
		t.Errorf("got %v and %v", s.at(0).Tangent, s.at(3).Tangent)
	}
}

func TestDegenerateTriangleBorrowsItsNeighboursFrame(t *testing.T) {
	vertices := []Vertex{
		facingFront(0, 0, 1, 1), facingFront(1, 0, 0, 1), facingFront(0, 1, 1, 0), facingFront(-1, 0, 1, 1),
	}
	s := complete(t, vertices, []uint32{0, 1, 2, 0, 2, 3}, nil)
	if got := s.at(3).Tangent; got != [4]float32{-1, 0, 0, -1} || s.at(5).Tangent[3] != -1 {
		t.Errorf("got %v", s.vertices)
	}
}

func TestGivenFramesAreKept(t *testing.T) {
	vertices := []Vertex{facingFront(0, 0, 0, 1), facingFront(1, 0, 1, 1), facingFront(0, 1, 0, 0)}
	vertices[0].Tangent = [4]float32{0, 2, 0, -1}
	vertices[1].Tangent = [4]float32{0, 0, 1, -1} // along the normal
	before := slices.Clone(vertices)
	s := complete(t, vertices, []uint32{0, 1, 2}, nil)
	if s.at(0).Tangent != [4]float32{0, 1, 0, -1} || s.at(1).Tangent != [4]float32{1, 0, 0, 1} {
		t.Errorf("got %v", s.vertices)
	}
	if !slices.Equal(vertices, before) {
		t.Error("the argument was changed")
	}
}

func TestSmoothingDecidesWhichNormalsAreShared(t *testing.T) {
	flat := func(v Vertex) vector { return widen(v.Normal) }
	round := func(v Vertex) vector { return widen(v.Position).unit() }
	for name, c := range map[string]struct {
		shape     *Mesh
		smoothing func(triangle int) Smoothing
		want      func(Vertex) vector
		tolerance float64
	}{
		"flat cube":         {Cube(), func(int) Smoothing { return Flat }, flat, 1e-6},
		"cube by angle":     {Cube(), func(int) Smoothing { return ByAngle }, flat, 1e-6},
		"one group":         {Cube(), func(int) Smoothing { return 7 }, round, 1e-6},
		"a group a side":    {Cube(), func(i int) Smoothing { return Smoothing(1 + i/2) }, flat, 1e-6},
		"cylinder by angle": {Cylinder(), func(int) Smoothing { return ByAngle }, flat, 1e-5},
		"sphere by angle":   {Sphere(), func(int) Smoothing { return ByAngle }, round, 5e-3},
	} {
		vertices, indices := unindexed(c.shape)
		smoothing := make([]Smoothing, len(indices)/3)
		for i := range vertices {
			vertices[i].Normal = [3]float32{}
			smoothing[i/3] = c.smoothing(i / 3)
		}
		s := complete(t, vertices, indices, smoothing)
		for corner, index := range c.shape.Indices {
			got, want := widen(s.at(uint32(corner)).Normal), c.want(c.shape.Vertices[index])
			if got.sub(want).length() > c.tolerance {
				t.Fatalf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}

func TestTwoSidedSheetKeepsBothNormals(t *testing.T) {
	vertices := []Vertex{{}, {Position: [3]float32{1, 0, 0}}, {Position: [3]float32{0, 1, 0}}}
	s := complete(t, vertices, []uint32{0, 1, 2, 0, 2, 1}, []Smoothing{1, 1})
	if !near(widen(s.at(0).Normal), front) || !near(widen(s.at(3).Normal), back) {
		t.Errorf("got %v", s.vertices)
	}
}

func TestAnyTrianglesGetValidFrames(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []float32{0, 0, 1, 1, -1, 0.3, 1e-40, 1e-7, 3e38, -3e38, float32(math.NaN()), float32(math.Inf(1))}
	pick := func() float32 { return values[random.IntN(len(values))] }
	for range 3000 {
		vertices := make([]Vertex, 6)
		for i := range vertices {
			vertices[i] = facingFront(pick(), pick(), pick(), pick())
			vertices[i].Normal = [3]float32{pick(), pick(), pick()}
		}
		var indices []uint32
		var smoothing []Smoothing
		for range 10 {
			indices = append(indices, random.Uint32N(6), random.Uint32N(6), random.Uint32N(6))
			smoothing = append(smoothing, []Smoothing{Flat, 1, ByAngle}[random.IntN(3)])
		}
		s := complete(t, vertices, indices, smoothing)
		for corner, index := range indices {
			got := s.at(uint32(corner))
			if positionKey(got) != positionKey(&vertices[index]) {
				t.Fatalf("corner %d moved from %v to %v", corner, vertices[index], got)
			}
			if got.Tangent[3] != s.at(nextCorner(uint32(corner))).Tangent[3] {
				t.Fatalf("the triangle of corner %d has two handednesses", corner)
			}
		}
	}
}

func TestCompleteRefusesBadTriangles(t *testing.T) {
	for want, c := range map[string]struct {
		indices   []uint32
		smoothing []Smoothing
	}{
		"whole triangles":  {[]uint32{0, 1}, nil},
		"index 3":          {[]uint32{0, 1, 3}, nil},
		"smoothing values": {[]uint32{0, 1, 2}, []Smoothing{1, 1}},
	} {
		_, _, err := Complete(t.Context(), make([]Vertex, 3), c.indices, c.smoothing)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// endingContext ends after it has been asked a number of times.
type endingContext struct {
	context.Context
	left int
}

func (c *endingContext) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCompleteCanBeCancelledAtAnyPoint(t *testing.T) {
	vertices, indices := unindexed(Sphere())
	vertices[0].Normal = [3]float32{}
	for checks := 0; ; checks++ {
		ctx := &endingContext{Context: t.Context(), left: checks}
		_, _, err := Complete(ctx, vertices, indices, nil)
		if ctx.left >= 0 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d checks: got %v", checks, err)
		}
	}
}

func BenchmarkComplete(b *testing.B) {
	for _, side := range []uint32{100, 1000} {
		var m Mesh
		m.addGrid(side, side, func(s, t float64) Vertex {
			return Vertex{Position: vector{s, -t, s * t}.narrow(), UV: [2]float32{float32(s), float32(t)}}
		})
		smoothing := slices.Repeat([]Smoothing{ByAngle}, len(m.Indices)/3)
		b.Run(fmt.Sprintf("%d triangles", len(smoothing)), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Complete(b.Context(), m.Vertices, m.Indices, smoothing); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
