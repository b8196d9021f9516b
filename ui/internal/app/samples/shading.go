package samples

import (
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
)

// colour is red, green, blue and straight alpha.
type colour [4]float64

func (c colour) narrow() formats.RGBA {
	return formats.RGBA{float32(c[0]), float32(c[1]), float32(c[2]), float32(c[3])}
}

// coded returns linear light under the sRGB curve.
func (c colour) coded() colour {
	for i, v := range c[:3] {
		c[i] = float64(srgb.Encode(float32(min(v, 1))))
	}
	return c
}

// times scales the light, and leaves the alpha.
func (c colour) times(k float64) colour { return colour{c[0] * k, c[1] * k, c[2] * k, c[3]} }

// mix goes from a to b as share goes from 0 to 1.
func mix(a, b colour, share float64) colour {
	for i := range a {
		a[i] += (b[i] - a[i]) * share
	}
	return a
}

// ramp goes smoothly from 0 to 1 between two values.
func ramp(from, to, v float64) float64 {
	t := min(max((v-from)/(to-from), 0), 1)
	return t * t * (3 - 2*t)
}

// random returns a number from 0 to 1 that depends only on a point of a lattice.
func random(x, y, z int) float64 {
	h := uint64(x)*0x9e3779b97f4a7c15 + uint64(y)*0xc2b2ae3d27d4eb4f + uint64(z)*0x165667b19e3779f9
	h = (h ^ h>>29) * 0xbf58476d1ce4e5b9
	return float64((h^h>>32)&0xffff) / 0xffff
}

// noise is smooth, with detail at four scales, and repeats every period along x and y.
// The period is a power of two.
func noise(x, y, z float64, period int) (sum float64) {
	weight := 8.0 / 15 // with its three halvings, that makes 1
	for range 4 {
		i, j, k := math.Floor(x), math.Floor(y), math.Floor(z)
		u, v, w := ramp(0, 1, x-i), ramp(0, 1, y-j), ramp(0, 1, z-k)
		alongX, alongY, alongZ := [2]float64{1 - u, u}, [2]float64{1 - v, v}, [2]float64{1 - w, w}
		for corner := range 8 {
			a, b, c := corner&1, corner>>1&1, corner>>2
			share := alongX[a] * alongY[b] * alongZ[c]
			sum += weight * share * random((int(i)+a)&(period-1), (int(j)+b)&(period-1), int(k)+c)
		}
		weight /= 2
		x, y, z = 2*x, 2*y, 2*z
		period *= 2
	}
	return sum
}
