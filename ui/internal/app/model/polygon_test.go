package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// checkCut checks that no triangle is turned over. Triangles from clipped ears then cover the polygon exactly.
func checkCut(t *testing.T, polygon []point) {
	t.Helper()
	cutter := triangulator{}
	triangles := cutter.cut(t.Context(), polygon)
	normal := polygonNormal(polygon)
	area := 0.0
	for _, c := range triangles {
		area += length(polygonNormal([]point{polygon[c[0]], polygon[c[1]], polygon[c[2]]}))
	}
	if len(triangles) != len(polygon)-2 || math.Abs(area/length(normal)-1) > 1e-9 || cutter.gaveUp {
		start := polygon[:min(len(polygon), 50)]
		t.Fatalf("%d triangles cover %v of %v in %v", len(triangles), area, length(normal), start)
	}
}

func star(corners int, radius func(i int) float64) (polygon []point) {
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		polygon = append(polygon, point{cos, sin}.times(radius(i)))
	}
	return polygon
}

// skyline has many corners in line, and repeats those where the height does not change.
func skyline(columns int, height func(i int) float64) []point {
	polygon := []point{{0, 0}, {float64(columns), 0}}
	for i := columns; i > 0; i-- {
		top := height(i)
		polygon = append(polygon, point{float64(i), top}, point{float64(i - 1), top})
	}
	return polygon
}

func TestConcavePolygonsAreCoveredExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 2000 {
		polygon := star(4+random.IntN(30), func(int) float64 { return 0.1 + random.Float64() })
		if i%2 == 0 {
			polygon = skyline(2+random.IntN(12), func(int) float64 { return float64(1 + random.IntN(4)) })
		}
		if i%3 == 0 {
			polygon = slices.Compact(polygon)
		}
		if random.IntN(2) == 0 {
			slices.Reverse(polygon)
		}
		start, axis := random.IntN(len(polygon)), random.IntN(3)
		polygon = slices.Concat(polygon[start:], polygon[:start])
		for j, p := range polygon {
			polygon[j] = point{p[axis], p[(axis+1)%3], p[(axis+2)%3]}
		}
		checkCut(t, polygon)
	}
}

func TestPolygonWithABridgedHole(t *testing.T) {
	polygon := []point{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}}
	for start := range polygon {
		checkCut(t, slices.Concat(polygon[start:], polygon[:start]))
	}
}

func TestGiantPolygonsStayWithinTheirCredit(t *testing.T) {
	const corners = 20_000
	checkCut(t, star(corners, func(i int) float64 { return float64(1 + i%2) }))
	checkCut(t, skyline(corners/2, func(i int) float64 { return float64(1 + 50*(i%2)) }))
	var outer, inner []point
	for i := range corners / 2 {
		sin, cos := math.Sincos(float64(i) / 50)
		outer = append(outer, point{cos, sin}.times(20+float64(i)/50))
		inner = append(inner, point{cos, sin}.times(18+float64(i)/50))
	}
	slices.Reverse(inner)
	checkCut(t, append(outer, inner...))
}

func TestAnyOutlineGivesItsCountOfTriangles(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var cutter triangulator
	for range 2000 {
		polygon := make([]point, 3+random.IntN(20))
		for i := range polygon {
			polygon[i] = point{float64(random.IntN(4)), float64(random.IntN(4)), float64(random.IntN(2))}
		}
		if got := len(cutter.cut(t.Context(), polygon)); got != len(polygon)-2 {
			t.Fatalf("got %d triangles for %v", got, polygon)
		}
	}
}

func TestCuttingWithoutCreditSaysSo(t *testing.T) {
	cutter := triangulator{credit: -startingCredit}
	triangles := cutter.cut(t.Context(), star(10, func(i int) float64 { return float64(1 + i%2) }))
	if len(triangles) != 8 || !cutter.gaveUp {
		t.Errorf("got %d triangles, and gave up: %v", len(triangles), cutter.gaveUp)
	}
}

func BenchmarkCutStar(b *testing.B) {
	polygon := star(500_000, func(i int) float64 { return float64(1 + i%2) })
	for b.Loop() {
		new(triangulator).cut(b.Context(), polygon)
	}
}
