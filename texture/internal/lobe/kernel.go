package lobe

import "math"

// kernel is GGX seen along the normal. With c the cosine between normal and light, and without its constant factor,
//
//	weight(c) = max(c, 0) / d²,  d = alpha² + slope (1 - c),  slope = (1 - alpha²) / 2
type kernel struct{ alphaSquared, slope float64 }

func newKernel(roughness float64) kernel {
	alphaSquared := square(square(roughness))
	return kernel{alphaSquared: alphaSquared, slope: mul(1-alphaSquared, 0.5)}
}

func (k kernel) denominator(cosine float64) float64 { return k.alphaSquared + mul(k.slope, 1-cosine) }

// The share of a tile's least sum that one cluster's estimate of each error may reach. The estimates leave out
// constant factors, and errors of opposite signs cancel, so these are set by measuring against the plain sum.
const (
	skewTolerance    = 3e-3
	bendTolerance    = 1e-3
	horizonTolerance = 3e-3
)

// estimate is what a cluster means to a tile.
type estimate struct {
	// least is a lower bound of what it adds to each texel.
	least float64
	// asWhole is the least sum beside which it may be taken in one piece, and interpolated the least beside which
	// it may be taken at the tile's samples only.
	asWhole, interpolated float64
	// hidden is set if it is below the horizon of every texel.
	hidden bool
}

func (k kernel) estimate(c *cluster, of cone) (e estimate) {
	centroid, energy, radius := c.centroid.unpack(), float64(c.energy), float64(c.radius)
	cosine := of.centre.dot(centroid)
	reach := of.radius + radius
	if cosine <= -reach {
		return estimate{hidden: true}
	}
	distance := of.centre.minus(centroid).length()

	// The weight is convex in the cosine, so a cluster gives no less than it would from its centroid.
	if lowest := cosine - mul(of.radius, smaller(1, distance+mul(of.radius, 0.5))); lowest > 0 {
		e.least = energy * lowest / square(k.denominator(lowest))
	}

	// Each further derivative of the weight is larger by about the sharpness, taken where the two come nearest.
	gap := larger(distance-reach, 0)
	inverse := 1 / (k.alphaSquared + mul(0.5*k.slope, square(gap)))
	most := energy * inverse * inverse
	sharpnessSquared := mul(0.5*k.slope, inverse)
	variance := float64(c.variances.x) + float64(c.variances.y) + float64(c.variances.z)
	e.asWhole = most * variance * radius * sharpnessSquared * math.Sqrt(sharpnessSquared) * (1 / skewTolerance)
	const faceBend = 0.5 // the squared sharpness of the projection onto a face
	e.interpolated = most * square(square(of.radius)*(sharpnessSquared+faceBend)) * (1 / bendTolerance)
	if cosine >= reach {
		return e
	}

	// The weight has a kink at the horizon. Errors there all have one sign, so a cluster gets only the share of
	// the tolerance that it has of the horizon's length.
	kink := energy / (square(k.denominator(0)) * horizonTolerance)
	if radius > 0 {
		e.asWhole = larger(e.asWhole, kink*math.Sqrt(variance)/(2*radius))
	}
	e.interpolated = larger(e.interpolated, kink*of.radius/larger(4*radius, of.radius))
	return e
}
