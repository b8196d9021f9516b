package samples

import (
	"math"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// The numbers in this file were chosen by eye.

// weather is the light of a landscape.
type weather struct {
	sun                     texture.Direction
	zenith, horizon, clouds colour
}

var (
	noon = weather{
		sun:     texture.Direction{0.42, 0.42, 0.8045},
		zenith:  colour{0.05, 0.17, 0.6, 1},
		horizon: colour{0.55, 0.7, 0.9, 1},
		clouds:  colour{0.95, 0.95, 0.95, 1},
	}
	dusk = weather{
		sun:     texture.Direction{0.2, 0.21, 0.957},
		zenith:  colour{0.02, 0.04, 0.18, 1},
		horizon: colour{1.6, 0.55, 0.16, 1},
		clouds:  colour{0.9, 0.35, 0.3, 1},
	}
)

func skyCube(f texture.Face, u, v, _ float64) colour {
	return sky(f.Direction(2*u-1, 2*v-1), noon).coded()
}

func sunset(_ texture.Face, u, v, _ float64) colour {
	return sky(assemble.PanoramaDirection(u, v), dusk)
}

// sky returns the linear light that comes from a direction: clouds, a sun, hills, and a tiled floor.
func sky(d texture.Direction, w weather) colour {
	d = unit(d)
	x, y, z := d[0], d[1], d[2]
	if y < 0 {
		u, v := x/-y, z/-y
		tile := 0.75 + 0.25*min(max(math.Sin(3*u)*math.Sin(3*v)*60*y*y, -1), 1)
		ground := colour{0.3, 0.24, 0.13, 1}.times(tile * (0.6 + 0.8*noise(u, v, 0, 256)))
		return mix(w.horizon.times(0.3), ground, ramp(0, 0.3, -y))
	}
	towardSun := x*w.sun[0] + y*w.sun[1] + z*w.sun[2]
	c := mix(w.horizon, w.zenith, ramp(-0.3, 0.55, y))
	cover := ramp(0.52, 0.75, noise(1.6*x/(y+0.15), 1.6*z/(y+0.15), 7, 256))
	c = mix(c, w.clouds, 0.9*cover*ramp(0, 0.2, y))
	disc := ramp(0.997, 0.999, towardSun)
	glow := math.Pow(max(towardSun, 0), 60)
	c = mix(c, colour{60, 48, 30, 1}, disc+0.01*glow)
	if y > 0.25 { // above the highest hill
		return c
	}
	hills := 0.42*noise(3*x, 3*z, 3, 256) - 0.1
	hillside := mix(colour{0.03, 0.07, 0.05, 1}, w.horizon, 0.25*ramp(0.2, -0.05, y))
	return mix(hillside, c, ramp(-0.004, 0.004, y-hills))
}

// smoke is a ring with a warm core.
func smoke(_ texture.Face, u, v, w float64) colour {
	x, y, z := u-0.5, v-0.5, w-0.5
	thread := 2 * math.Hypot(x-0.05*math.Sin(12*z), y-0.05*math.Cos(12*z)) // through every slice
	y, z = 0.8*y+0.6*z, 0.8*z-0.6*y                                        // tilts the ring
	ring := math.Hypot(math.Hypot(x, y)-0.28, z)
	away := min(ring+0.2*(noise(6*u, 6*v, 6*w, 256)-0.5), thread+0.03)
	c := mix(colour{1, 0.75, 0.15, 1}, colour{0.3 + 0.6*u, 0.9 - 0.6*v, 0.95, 1}, ramp(0.03, 0.11, away))
	c[3] = ramp(0.16, 0.04, away)
	return c
}

// brick returns the wall's height, from 0 in the mortar to 1, and a number of the brick's own.
func brick(u, v float64) (height, own float64) {
	row, down := math.Modf(8 * (v + 1))
	column, across := math.Modf(4*(u+1) + row/2)
	edge := min(2*min(across, 1-across), down, 1-down)
	grain := noise(32*u, 32*v, 0, 32)
	height = ramp(0.03, 0.14, edge+0.06*(grain-0.5)) * (0.75 + 0.25*grain)
	return height, random(int(column)&3, int(row)&7, 1)
}

func brickColour(_ texture.Face, u, v, _ float64) colour {
	height, own := brick(u, v)
	clay := mix(colour{0.55, 0.2, 0.14, 1}, colour{0.8, 0.47, 0.25, 1}, own)
	mortar := colour{0.7, 0.7, 0.67, 1}
	return mix(mortar, clay, ramp(0.1, 0.5, height)).times(0.7 + 0.5*noise(64*u, 64*v, 5, 64))
}

func oldWall(f texture.Face, u, v, w float64) colour {
	moss := colour{0.45, 0.47, 0.42, 1}
	return mix(brickColour(f, u, v, w), moss, 0.7)
}

func brickNormal(_ texture.Face, u, v, _ float64) colour {
	const depth = 6
	return normalOf(func(u, v float64) float64 {
		height, _ := brick(u, v)
		return height
	}, u, v, depth)
}

// foliage is sprigs of thin needles, which tile.
func foliage(_ texture.Face, u, v, _ float64) colour {
	const sprigs, needles = 6, 13
	c := colour{0.2, 0.42, 0.14, 0}
	for near := range 9 { // a sprig reaches into the cells around its own
		i, j := int(u*sprigs)+near%3-1, int(v*sprigs)+near/3-1
		own := func(n int) float64 { return random((i+sprigs)%sprigs, (j+sprigs)%sprigs, n) }
		x, y := u*sprigs-float64(i)-own(0), v*sprigs-float64(j)-own(1)
		reach := math.Hypot(x, y) / (0.55 + 0.3*own(2))
		_, turn := math.Modf((math.Atan2(y, x)/(2*math.Pi)+1+own(3))*needles + 0.5*reach)
		if reach < 1 && math.Abs(turn-0.5) < 0.2*(1-reach*reach) {
			c = mix(colour{0.12, 0.33, 0.1, 1}, colour{0.5 + 0.3*own(4), 0.8, 0.25, 1}, reach)
		}
	}
	return c
}
