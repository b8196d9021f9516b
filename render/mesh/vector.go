package mesh

import "math"

// A vector has double precision, so that no product of single-precision coordinates overflows or vanishes.
type vector struct{ x, y, z float64 }

func widen(v [3]float32) vector { return vector{float64(v[0]), float64(v[1]), float64(v[2])} }

func (a vector) narrow() [3]float32 { return [3]float32{float32(a.x), float32(a.y), float32(a.z)} }

func (a vector) withHandedness(w float32) [4]float32 {
	return [4]float32{float32(a.x), float32(a.y), float32(a.z), w}
}

func (a vector) add(b vector) vector    { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) sub(b vector) vector    { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vector) scale(s float64) vector { return vector{a.x * s, a.y * s, a.z * s} }
func (a vector) dot(b vector) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vector) length() float64        { return math.Sqrt(a.dot(a)) }

func (a vector) cross(b vector) vector {
	return vector{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

// unit is a at length 1, or the zero vector if a is zero or not finite.
func (a vector) unit() vector {
	length := a.length()
	if length > 0 && length <= math.MaxFloat64 {
		return a.scale(1 / length)
	}
	return vector{}
}

func (a vector) isZero() bool { return a == vector{} }

// across is the direction of a in the plane of a unit normal. It is zero if only rounding errors are left of a.
func (a vector) across(normal vector) vector {
	flat := a.sub(normal.scale(a.dot(normal)))
	if flat.dot(flat) < 1e-12*a.dot(a) {
		return vector{}
	}
	return flat.unit()
}

// angle is between two unit vectors, in radians.
func angle(a, b vector) float64 { return math.Acos(max(-1, min(1, a.dot(b)))) }
