package model

import (
	"context"
	"math"
)

// A triangulator cuts polygons into triangles by clipping ears. It keeps its memory from one polygon to the next.
//
// Two things keep a polygon of a million corners from taking quadratic time. A corner is tried again only when a
// neighbour is clipped, and the corners that can spoil an ear, those that are not convex, are kept in a tree of boxes.
// An outline that defeats the tree runs out of credit, and what is left of it is cut without looking.
type triangulator struct {
	corners   []polygonCorner
	boxes     []box // a binary heap, whose second half is the corners
	queue     []int32
	triangles [][3]int32

	credit int  // how many boxes may still be visited
	gaveUp bool // some polygon ran out of credit
}

const (
	startingCredit  = 20_000_000
	creditPerCorner = 400
)

type flatPoint struct{ x, y float64 }

type polygonCorner struct {
	flatPoint
	previous, next int32
	queued         int32 // how often it is in the queue; only the last counts
}

type box struct{ low, high flatPoint }

var emptyBox = box{low: flatPoint{math.Inf(1), math.Inf(1)}, high: flatPoint{math.Inf(-1), math.Inf(-1)}}

func (b box) union(c box) box {
	return box{
		low:  flatPoint{min(b.low.x, c.low.x), min(b.low.y, c.low.y)},
		high: flatPoint{max(b.high.x, c.high.x), max(b.high.y, c.high.y)},
	}
}

func (b box) overlaps(c box) bool {
	return b.low.x <= c.high.x && c.low.x <= b.high.x && b.low.y <= c.high.y && c.low.y <= b.high.y
}

// isRightOf says that no point of the box is on the line from one point to another, or to its left.
func (b box) isRightOf(from, to flatPoint) bool {
	leftmost := b.low
	if to.y < from.y {
		leftmost.x = b.high.x
	}
	if to.x > from.x {
		leftmost.y = b.high.y
	}
	return turn(from, to, leftmost) < 0
}

// turn is positive if the way from a over b to c turns left.
func turn(a, b, c flatPoint) float64 {
	return float64((b.x-a.x)*(c.y-a.y)) - float64((b.y-a.y)*(c.x-a.x))
}

// polygonNormal is as long as twice the polygon's area.
func polygonNormal(polygon []point) point {
	var sum point
	for i := 2; i < len(polygon); i++ {
		sum = sum.plus(cross(polygon[i-1].minus(polygon[0]), polygon[i].minus(polygon[0])))
	}
	return sum
}

// cut returns two triangles fewer than the polygon has corners, wound as it is, unless the context ends.
// They last until the next call.
func (t *triangulator) cut(ctx context.Context, polygon []point) [][3]int32 {
	t.triangles = t.triangles[:0]
	if len(polygon) > 3 {
		t.flatten(polygon)
		if !t.isConvex() {
			t.clipEars(ctx)
			return t.triangles
		}
	}
	for i := int32(2); int(i) < len(polygon); i++ {
		t.triangles = append(t.triangles, [3]int32{0, i - 1, i})
	}
	return t.triangles
}

// flatten looks along the axis nearest to the normal, from the side where the polygon is counter-clockwise.
func (t *triangulator) flatten(polygon []point) {
	normal := polygonNormal(polygon)
	axis := 0
	for other := range normal {
		if math.Abs(normal[other]) > math.Abs(normal[axis]) {
			axis = other
		}
	}
	x, y := (axis+1)%3, (axis+2)%3
	if normal[axis] < 0 {
		x, y = y, x
	}
	t.corners = t.corners[:0]
	for i, p := range polygon {
		t.corners = append(t.corners, polygonCorner{
			flatPoint: flatPoint{p[x], p[y]},
			previous:  int32((i + len(polygon) - 1) % len(polygon)),
			next:      int32((i + 1) % len(polygon)),
		})
	}
}

func (t *triangulator) ear(i int32) (a, b, c flatPoint) {
	corner := &t.corners[i]
	return t.corners[corner.previous].flatPoint, corner.flatPoint, t.corners[corner.next].flatPoint
}

func (t *triangulator) isConvex() bool {
	for i := range t.corners {
		if turn(t.ear(int32(i))) <= 0 {
			return false
		}
	}
	return true
}

func (t *triangulator) clipEars(ctx context.Context) {
	count := len(t.corners)
	t.credit += count * creditPerCorner
	t.boxes, t.queue = t.boxes[:0], t.queue[:0]
	for range 2 * count {
		t.boxes = append(t.boxes, emptyBox)
	}
	for i := range int32(count) {
		t.reconsider(i)
	}
	var last int32 // a corner that is not clipped
	for step := 1; len(t.triangles) < count-2; step++ {
		if step%4096 == 0 && ctx.Err() != nil {
			return
		}
		if len(t.queue) == 0 {
			last = t.clip(last) // an outline that crosses itself may have no ear
			continue
		}
		i := t.queue[0]
		t.queue = t.queue[1:]
		t.corners[i].queued--
		if t.corners[i].queued == 0 && t.isEar(i) {
			last = t.clip(i)
		}
	}
}

// clip cuts a corner off, and returns the next.
func (t *triangulator) clip(i int32) int32 {
	corner := &t.corners[i]
	t.triangles = append(t.triangles, [3]int32{corner.previous, i, corner.next})
	t.corners[corner.previous].next = corner.next
	t.corners[corner.next].previous = corner.previous
	t.setBox(i, emptyBox)
	t.reconsider(corner.previous)
	t.reconsider(corner.next)
	return corner.next
}

// reconsider queues a corner whose neighbours have changed, and brings its box up to date.
func (t *triangulator) reconsider(i int32) {
	corner := &t.corners[i]
	corner.queued++
	t.queue = append(t.queue, i)
	if turn(t.ear(i)) > 0 {
		t.setBox(i, emptyBox)
	} else {
		t.setBox(i, box{corner.flatPoint, corner.flatPoint})
	}
}

func (t *triangulator) setBox(corner int32, b box) {
	for node := len(t.corners) + int(corner); node > 0 && t.boxes[node] != b; node /= 2 {
		t.boxes[node] = b
		b = b.union(t.boxes[node^1])
	}
}

func (t *triangulator) isEar(i int32) bool {
	a, b, c := t.ear(i)
	switch {
	case a == b || b == c || c == a:
		return true // a repeated corner or a spike, which covers nothing
	case turn(a, b, c) <= 0:
		return false
	case t.credit < 0:
		t.gaveUp = true
		return true
	}
	triangle := [3]flatPoint{a, b, c}
	bounds := box{a, a}.union(box{b, b}).union(box{c, c})
	return !t.holdsCorner(1, &triangle, &bounds)
}

// holdsCorner says whether a triangle holds a corner under a node of the tree. Those at its own corners do not count:
// an outline passes twice through the ends of a bridge to a hole.
func (t *triangulator) holdsCorner(node int, triangle *[3]flatPoint, bounds *box) bool {
	t.credit--
	within := t.boxes[node]
	a, b, c := triangle[0], triangle[1], triangle[2]
	if !within.overlaps(*bounds) || within.isRightOf(c, a) || within.isRightOf(a, b) || within.isRightOf(b, c) {
		return false
	}
	if node >= len(t.corners) {
		return within.low != a && within.low != b && within.low != c
	}
	return t.holdsCorner(2*node, triangle, bounds) || t.holdsCorner(2*node+1, triangle, bounds)
}
