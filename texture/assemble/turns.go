package assemble

import "math"

// Angles here are in whole turns. Package math gives other last bits on processors that fuse a multiplication with
// an addition, and a build must give the same bytes everywhere. So these use only the operations that IEEE 754 fixes.

// mul is a product that is never fused with a sum.
func mul(a, b float64) float64 { return float64(a * b) }

// polynomial evaluates one whose highest coefficient comes first.
func polynomial(x float64, coefficients ...float64) (sum float64) {
	for _, c := range coefficients {
		sum = mul(sum, x) + c
	}
	return sum
}

// sinCos is good to about 1e-13.
func sinCos(turns float64) (sin, cos float64) {
	quarters := math.Round(4 * turns)
	x := mul(turns-mul(quarters, 0.25), 2*math.Pi) // within an eighth of a turn
	sin = mul(x, polynomial(mul(x, x), 1.0/6227020800, -1.0/39916800, 1.0/362880, -1.0/5040, 1.0/120, -1.0/6, 1))
	cos = math.Sqrt(1 - mul(sin, sin))
	switch int(quarters) & 3 {
	case 1:
		return cos, -sin
	case 2:
		return -sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// longitude returns the angle from +Z towards +X, within half a turn either way. It is good to about 1e-12.
func longitude(x, z float64) float64 {
	small, large := min(math.Abs(x), math.Abs(z)), max(math.Abs(x), math.Abs(z))
	tangent := small / large
	for range 2 { // halving the angle shortens the series
		tangent /= 1 + math.Sqrt(1+mul(tangent, tangent))
	}
	series := polynomial(mul(tangent, tangent), 1.0/13, -1.0/11, 1.0/9, -1.0/7, 1.0/5, -1.0/3, 1)
	turns := mul(mul(tangent, series), 4/(2*math.Pi))
	if math.Abs(x) > math.Abs(z) {
		turns = 0.25 - turns
	}
	if z < 0 {
		turns = 0.5 - turns
	}
	return math.Copysign(turns, x)
}
