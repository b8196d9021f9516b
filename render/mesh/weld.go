package mesh

import (
	"context"
	"hash/maphash"
	"math"
	"math/bits"
)

// A welder finds, among numbered items, those with equal keys. Unlike a map it stores no keys, which for millions of
// vertices would take more memory than the mesh.
type welder[K comparable] struct {
	key   func(item uint32) K
	seed  maphash.Seed
	slots []uint32 // an item plus 1, or 0 if free; open addressing
}

func newWelder[K comparable](count int, key func(item uint32) K) *welder[K] {
	return &welder[K]{key: key, seed: maphash.MakeSeed(), slots: make([]uint32, 1<<bits.Len(uint(count+count/2)))}
}

// first returns the earliest item that it was given with the same key as this one.
func (w *welder[K]) first(item uint32) uint32 {
	key := w.key(item)
	mask := uint64(len(w.slots) - 1)
	for slot := maphash.Comparable(w.seed, key) & mask; ; slot = (slot + 1) & mask {
		if w.slots[slot] == 0 {
			w.slots[slot] = item + 1
			return item
		}
		if held := w.slots[slot] - 1; w.key(held) == key {
			return held
		}
	}
}

// keyBits makes a number part of a key, in which 0 and -0 are equal.
func keyBits(value float32) uint32 {
	if value == 0 {
		return 0
	}
	return math.Float32bits(value)
}

// weld returns the indices with each vertex replaced by the first that has the same key.
func weld[K comparable](ctx context.Context, vertices []Vertex, indices []uint32, key func(*Vertex) K) []uint32 {
	seen := newWelder(len(vertices), func(i uint32) K { return key(&vertices[i]) })
	first := make([]uint32, len(vertices))
	for i := range upTo(ctx, len(vertices)) {
		first[i] = seen.first(i)
	}
	welded := make([]uint32, len(indices))
	for corner, index := range indices {
		welded[corner] = first[index]
	}
	return welded
}

// upTo counts from 0 to count-1, and stops early once the context ends. Every step here leaves indices in range when
// it is cut short, so that the context's error needs checking only at the end.
func upTo(ctx context.Context, count int) func(yield func(uint32) bool) {
	return func(yield func(uint32) bool) {
		for i := range uint32(count) {
			if i%4096 == 0 && ctx.Err() != nil || !yield(i) {
				return
			}
		}
	}
}

// A corner is a position in a list of indices, so that corner/3 is its triangle.

func nextCorner(corner uint32) uint32     { return corner - corner%3 + (corner+1)%3 }
func previousCorner(corner uint32) uint32 { return corner - corner%3 + (corner+2)%3 }

// maxEdgeTriangles is how many of the triangles on one side of an edge are tried as neighbours. A sound mesh has one,
// and the bound keeps the time linear for any other.
const maxEdgeTriangles = 8

const noCorner = math.MaxUint32

// findFans groups the corners round each vertex into fans: triangles that reach each other over shared edges, where
// joins allows it. It returns for each corner the first corner of its fan.
func findFans(ctx context.Context, welded []uint32, vertexCount int, joins func(a, b uint32) bool) []uint32 {
	fans := make(disjointSets, len(welded))
	atVertex := newCornerLists(vertexCount, len(welded))
	for corner, vertex := range welded {
		fans[corner] = uint32(corner)
		atVertex.push(vertex, uint32(corner))
	}
	// The corners at one vertex, by the far end of the edge that leaves them.
	leaving := newCornerLists(vertexCount, len(welded))
	for vertex := range upTo(ctx, vertexCount) {
		for c := atVertex.head[vertex]; c != noCorner; c = atVertex.next[c] {
			leaving.push(welded[nextCorner(c)], c)
		}
		for c := atVertex.head[vertex]; c != noCorner; c = atVertex.next[c] {
			other := leaving.head[welded[previousCorner(c)]]
			for tried := 0; other != noCorner && tried < maxEdgeTriangles; tried++ {
				if joins(c/3, other/3) {
					fans.join(c, other)
				}
				other = leaving.next[other]
			}
		}
		for c := atVertex.head[vertex]; c != noCorner; c = atVertex.next[c] {
			leaving.head[welded[nextCorner(c)]] = noCorner
		}
	}
	for corner, parent := range fans {
		fans[corner] = fans[parent] // a parent is earlier, and so already points to its root
	}
	return fans
}

// cornerLists is a linked list of corners for each vertex.
type cornerLists struct{ head, next []uint32 }

func newCornerLists(vertexCount, cornerCount int) cornerLists {
	lists := cornerLists{head: make([]uint32, vertexCount), next: make([]uint32, cornerCount)}
	for i := range lists.head {
		lists.head[i] = noCorner
	}
	return lists
}

func (l cornerLists) push(vertex, corner uint32) {
	l.next[corner] = l.head[vertex]
	l.head[vertex] = corner
}

// disjointSets holds each item's parent. The root of a set is its lowest item.
type disjointSets []uint32

func (s disjointSets) root(item uint32) uint32 {
	for s[item] != item {
		s[item] = s[s[item]]
		item = s[item]
	}
	return item
}

func (s disjointSets) join(a, b uint32) {
	a, b = s.root(a), s.root(b)
	s[max(a, b)] = min(a, b)
}
