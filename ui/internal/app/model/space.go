package model

import (
	"math"

	"github.com/texelier/texelier/render/mesh"
)

// A point is a place or a direction. Double precision keeps the detail of a model that lies far from its origin.
type point [3]float64

func toPoint(p [3]float32) point { return point{float64(p[0]), float64(p[1]), float64(p[2])} }

func (p point) single() [3]float32 { return [3]float32{float32(p[0]), float32(p[1]), float32(p[2])} }

func (p point) plus(q point) point    { return point{p[0] + q[0], p[1] + q[1], p[2] + q[2]} }
func (p point) minus(q point) point   { return p.plus(q.times(-1)) }
func (p point) times(f float64) point { return point{p[0] * f, p[1] * f, p[2] * f} }

func dot(p, q point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func cross(p, q point) point {
	return point{p[1]*q[2] - p[2]*q[1], p[2]*q[0] - p[0]*q[2], p[0]*q[1] - p[1]*q[0]}
}

// normalised is NaN for a point without a direction, which mesh.Complete takes as missing.
func (p point) normalised() point { return p.times(1 / math.Sqrt(dot(p, p))) }

func finite(values []float32) bool {
	for _, value := range values {
		if math.IsNaN(float64(value)) || math.IsInf(float64(value), 0) {
			return false
		}
	}
	return true
}

// A transform is affine: where the X, Y and Z axes go, and then where the origin goes.
type transform [4]point

var identity = transform{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}

// fromMatrix takes 16 numbers, column by column.
func fromMatrix(m []float64) transform {
	return transform{point(m[0:3]), point(m[4:7]), point(m[8:11]), point(m[12:15])}
}

// fromTRS scales, then rotates by a quaternion in XYZW order, then moves.
func fromTRS(translation point, rotation [4]float64, scale point) transform {
	t := identity
	axis, w := point(rotation[:3]), rotation[3]
	// Dividing by the norm forgives a quaternion that was rounded or quantised.
	if norm := dot(axis, axis) + w*w; norm != 0 {
		for i, v := range t[:3] {
			t[i] = v.plus(cross(axis, cross(axis, v).plus(v.times(w))).times(2 / norm))
		}
	}
	return transform{t[0].times(scale[0]), t[1].times(scale[1]), t[2].times(scale[2]), translation}
}

func (t *transform) direction(p point) point {
	return t[0].times(p[0]).plus(t[1].times(p[1])).plus(t[2].times(p[2]))
}

func (t *transform) place(p point) point { return t.direction(p).plus(t[3]) }

// after applies inner first.
func (t *transform) after(inner transform) transform {
	return transform{t.direction(inner[0]), t.direction(inner[1]), t.direction(inner[2]), t.place(inner[3])}
}

func (t *transform) determinant() float64 { return dot(t[0], cross(t[1], t[2])) }

// collapses says that everything goes to one point, which is how glTF hides a node.
func (t *transform) collapses() bool { return [3]point(t[:3]) == [3]point{} }

// A vertexTransform moves vertices with their frames.
type vertexTransform struct {
	points  transform
	normals transform // the inverse transpose times a positive factor, and so defined for a flattening too
	mirrors bool
}

func newVertexTransform(t transform) vertexTransform {
	vt := vertexTransform{points: t, mirrors: t.determinant() < 0}
	vt.normals = transform{cross(t[1], t[2]), cross(t[2], t[0]), cross(t[0], t[1])}
	if vt.mirrors {
		vt.normals = transform{vt.normals[0].times(-1), vt.normals[1].times(-1), vt.normals[2].times(-1)}
	}
	return vt
}

func (t *vertexTransform) apply(v mesh.Vertex) mesh.Vertex {
	v.Position = t.points.place(toPoint(v.Position)).single()
	v.Normal = t.normals.direction(toPoint(v.Normal)).normalised().single()
	tangent := t.points.direction(toPoint([3]float32(v.Tangent[:3]))).normalised().single()
	copy(v.Tangent[:3], tangent[:])
	if t.mirrors {
		v.Tangent[3] = -v.Tangent[3]
	}
	return v
}

func reverseWinding(indices []uint32) {
	for i := 0; i < len(indices); i += 3 {
		indices[i+1], indices[i+2] = indices[i+2], indices[i+1]
	}
}

// A uvTransform scales, then rotates, then moves.
type uvTransform struct {
	scale, offset [2]float64
	sin, cos      float64
}

var unmovedUVs = uvTransform{scale: [2]float64{1, 1}, cos: 1}

// apply rotates counter-clockwise as seen on the picture, where v runs down.
func (t uvTransform) apply(u, v float64) (float64, float64) {
	u, v = u*t.scale[0], v*t.scale[1]
	return t.cos*u + t.sin*v + t.offset[0], t.cos*v - t.sin*u + t.offset[1]
}

// turns says that right or up in the picture no longer go the way that they did on the surface.
func (t uvTransform) turns() bool {
	return math.Abs(t.sin) > 1e-6 || t.cos*t.scale[0] < 0 || t.cos*t.scale[1] < 0
}
