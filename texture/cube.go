package texture

import (
	"image"
	"math"
)

// Direction is a vector from the middle of a cube.
type Direction [3]float64

// faceAxes gives each face's direction, and those in which its columns and its rows advance.
var faceAxes = [CubeFaces][3]Direction{
	PositiveX: {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}},
	NegativeX: {{-1, 0, 0}, {0, 0, 1}, {0, -1, 0}},
	PositiveY: {{0, 1, 0}, {1, 0, 0}, {0, 0, 1}},
	NegativeY: {{0, -1, 0}, {1, 0, 0}, {0, 0, -1}},
	PositiveZ: {{0, 0, 1}, {1, 0, 0}, {0, -1, 0}},
	NegativeZ: {{0, 0, -1}, {-1, 0, 0}, {0, -1, 0}},
}

func (d Direction) dot(e Direction) float64 { return d[0]*e[0] + d[1]*e[1] + d[2]*e[2] }

// point returns the vector with some lengths along the face's three axes.
func (f Face) point(out, across, down float64) (d Direction) {
	for i := range d {
		d[i] = faceAxes[f][0][i]*out + faceAxes[f][1][i]*across + faceAxes[f][2][i]*down
	}
	return d
}

// Direction returns the way to a point of the face, where u and v run from -1 to 1 rightward and downward.
func (f Face) Direction(u, v float64) Direction { return f.point(1, u, v) }

// Hit is the inverse of Face.Direction.
func (d Direction) Hit() (f Face, u, v float64) {
	for face := range Face(CubeFaces) {
		if d.dot(faceAxes[face][0]) > d.dot(faceAxes[f][0]) {
			f = face
		}
	}
	out := d.dot(faceAxes[f][0])
	return f, d.dot(faceAxes[f][1]) / out, d.dot(faceAxes[f][2]) / out
}

// Beyond returns the texel that lies at a place past the face's border, when
// the cube is unfolded there. Past a corner, the nearer border is clamped.
func (f Face) Beyond(p image.Point, size int) (Face, image.Point) {
	// Distances are in half texels from the face's middle. The point goes round the edge by as much as it is over it.
	edge := float64(size)
	u, v := float64(2*p.X+1)-edge, float64(2*p.Y+1)-edge
	over := min(max(math.Abs(u), math.Abs(v))-edge, 2*edge-1)
	if over < 0 {
		return f, p
	}
	if math.Abs(u) >= math.Abs(v) {
		u, v = math.Copysign(edge, u), min(max(v, 1-edge), edge-1)
	} else {
		u, v = min(max(u, 1-edge), edge-1), math.Copysign(edge, v)
	}
	face, u, v := f.point(edge-over, u, v).Hit()
	return face, image.Pt(int((u+1)*edge/2), int((v+1)*edge/2))
}
