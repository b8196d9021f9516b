package mesh

import (
	"context"
	"math"
)

// creaseCosine keeps the edges of a hexagonal nut sharp under ByAngle, and rounds an eight-sided pipe.
var creaseCosine = math.Cos(50 * math.Pi / 180)

// foldCosine tells the back of a two-sided sheet, whose normal would cancel that of the front.
const foldCosine = -0.999

// withNormals gives each vertex without a normal the mean of its fan's, weighted by the angles at the vertex, so that
// it does not matter how polygons were cut into triangles. Fans go by position, and so cross UV seams.
func (s surface) withNormals(ctx context.Context, smoothing []Smoothing) surface {
	faces := make([][3]float32, len(s.indices)/3)
	for triangle := range upTo(ctx, len(faces)) {
		toNext, toPrevious := s.edges(3 * triangle)
		faces[triangle] = toNext.cross(toPrevious).unit().narrow()
	}
	welded := weld(ctx, s.vertices, s.indices, positionKey)
	fans := findFans(ctx, welded, len(s.vertices), func(a, b uint32) bool {
		if smoothing == nil || smoothing[a] == Flat || smoothing[a] != smoothing[b] {
			return false
		}
		cosine := widen(faces[a]).dot(widen(faces[b]))
		if smoothing[a] == ByAngle {
			return cosine > creaseCosine
		}
		return cosine > foldCosine
	})
	sums := make([][3]float32, len(fans))
	for corner := range upTo(ctx, len(fans)) {
		toNext, toPrevious := s.edges(corner)
		share := widen(faces[corner/3]).scale(angle(toNext.unit(), toPrevious.unit()))
		sums[fans[corner]] = widen(sums[fans[corner]]).add(share).narrow()
	}
	return s.split(ctx, fans, func(v *Vertex, corner uint32) {
		if lacksNormal(*v) {
			v.Normal = firstDirection(widen(sums[fans[corner]]), widen(faces[corner/3]), front).narrow()
		}
	})
}

func positionKey(v *Vertex) [3]uint32 {
	return [3]uint32{keyBits(v.Position[0]), keyBits(v.Position[1]), keyBits(v.Position[2])}
}

// firstDirection is the first of the vectors that has a direction, at length 1.
func firstDirection(vectors ...vector) vector {
	for _, v := range vectors {
		if direction := v.unit(); !direction.isZero() {
			return direction
		}
	}
	return vector{}
}
