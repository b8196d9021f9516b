package samples

import (
	"context"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// The numbers in this file were chosen by eye.

// Environment is light from all round, for the Material view.
type Environment struct {
	Name string
	// from returns the linear light from a direction of length 1.
	from func(texture.Direction) colour
}

// Environments lists them, the usual one first. It must not be changed.
var Environments = []*Environment{
	{Name: "Studio", from: studio},
	{Name: "Noon", from: func(d texture.Direction) colour { return sky(behind(d), noon).times(1.3) }},
	{Name: "Dusk", from: func(d texture.Direction) colour { return sky(behind(d), dusk) }},
	{Name: "Night", from: night},
	{Name: "White furnace", from: func(texture.Direction) colour { return colour{1, 1, 1, 1} }},
}

// Cube draws the environment in linear floats.
func (e *Environment) Cube(ctx context.Context, edge int) (*texture.Texture, error) {
	paint := func(f texture.Face, u, v, _ float64) colour { return e.from(unit(f.Direction(2*u-1, 2*v-1))) }
	return Sample{kind: texture.KindCube, size: square(edge), format: formats.R32G32B32A32Float, paint: paint}.draw(ctx)
}

func unit(d texture.Direction) texture.Direction {
	length := math.Sqrt(d[0]*d[0] + d[1]*d[1] + d[2]*d[2])
	return texture.Direction{d[0] / length, d[1] / length, d[2] / length}
}

// behind turns a landscape half round, which puts its sun over the camera's left shoulder.
func behind(d texture.Direction) texture.Direction { return texture.Direction{-d[0], d[1], -d[2]} }

// lamp is a rounded rectangle of light. Its angles are in degrees, from straight ahead and from the horizon.
type lamp struct {
	turn, tilt, width, height float64
	light                     colour
}

func lit(d texture.Direction, c colour, lamps []lamp) colour {
	const degrees, softness = 180 / math.Pi, 1.5
	turn, tilt := math.Atan2(d[0], d[2])*degrees, math.Asin(d[1])*degrees
	for _, l := range lamps {
		beside := math.Abs(math.Remainder(turn-l.turn, 360)) - l.width/2
		above := math.Abs(tilt-l.tilt) - l.height/2
		c = mix(c, l.light, ramp(softness, -softness, beside)*ramp(softness, -softness, above))
	}
	return c
}

var softboxes = []lamp{
	{turn: -128, tilt: 34, width: 38, height: 26, light: colour{7, 6.8, 6.4, 1}},
	{turn: 118, tilt: 12, width: 14, height: 56, light: colour{3, 3.15, 3.4, 1}},
	{turn: -76, tilt: 4, width: 6, height: 50, light: colour{2.5, 2.5, 2.5, 1}},
	{turn: 0, tilt: 84, width: 400, height: 18, light: colour{2.2, 2.2, 2.2, 1}},
}

// studio is a neutral room, darker ahead, with softboxes out of the camera's sight.
func studio(d texture.Direction) colour {
	grey := colour{1, 1, 1, 1}
	walls := 0.16 + 0.22*ramp(0.6, -0.8, d[2])
	floor := 0.55 + 0.45*ramp(-0.03, 0.03, d[1])
	return lit(d, grey.times(walls*floor), softboxes)
}

var streetLights = []lamp{
	{turn: -135, tilt: 38, width: 7, height: 5, light: colour{110, 62, 20, 1}},
	{turn: 150, tilt: 22, width: 4, height: 3, light: colour{60, 34, 11, 1}},
	{turn: 100, tilt: 8, width: 22, height: 4, light: colour{2, 14, 24, 1}},
	{turn: -80, tilt: 12, width: 3, height: 26, light: colour{22, 2, 9, 1}},
	{turn: 30, tilt: 16, width: 3, height: 2, light: colour{30, 17, 6, 1}},
}

// night is a street with lamps and signs.
func night(d texture.Direction) colour {
	above := mix(colour{0.05, 0.045, 0.07, 1}, colour{0.008, 0.014, 0.04, 1}, ramp(0, 0.6, d[1]))
	return lit(d, mix(colour{0.03, 0.024, 0.02, 1}, above, ramp(-0.03, 0.03, d[1])), streetLights)
}
