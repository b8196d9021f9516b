package colour

import (
	"image/color"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/ui/internal/app/session"
)

// encoding is how a texture's values stand for what the screen shows.
type encoding struct {
	light bool // they are linear light, which is shown through the sRGB curve
	float bool // they go above 1
}

func encodingOf(t *session.Tab) encoding {
	f := t.Desc.Format
	return encoding{light: convert.IsLight(f) && t.Filtering.Purpose.IsColor(), float: f.Number() == formats.Float}
}

// split parts a colour into what the screen can show, and how many stops brighter it is than that.
func (e encoding) split(c [4]float64) (seen [3]float64, stops float64) {
	if peak := max(c[0], c[1], c[2]); e.float && peak > 1 {
		stops = min(math.Log2(peak), mostStops)
	}
	for i := range seen {
		seen[i] = unit(c[i] / math.Exp2(stops))
		if e.light {
			seen[i] = float64(srgb.Encode(float32(seen[i])))
		}
	}
	return seen, stops
}

// join is the reverse of split.
func (e encoding) join(seen [3]float64, stops, alpha float64) [4]float64 {
	c := [4]float64{formats.Alpha: alpha}
	for i, v := range seen {
		if e.light {
			v = float64(srgb.Decode(float32(v)))
		}
		c[i] = v * math.Exp2(stops)
	}
	return c
}

// OnScreen returns a colour for a swatch beside a tab's texture. One above 1 is dimmed, so that it keeps its hue.
func OnScreen(t *session.Tab, c [4]float64) color.NRGBA {
	seen, _ := encodingOf(t).split(c)
	return narrow(seen, c[formats.Alpha])
}

func narrow(seen [3]float64, alpha float64) color.NRGBA {
	toByte := func(v float64) uint8 { return uint8(255*unit(v) + 0.5) }
	return color.NRGBA{R: toByte(seen[0]), G: toByte(seen[1]), B: toByte(seen[2]), A: toByte(alpha)}
}

// unit holds a value within 0 to 1. NaN, which can be picked from a texture, gives 0.
func unit(v float64) float64 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}

// hsv is a hue, a saturation and a value, each from 0 to 1.
type hsv struct{ hue, saturation, value float64 }

func (c hsv) rgb() (rgb [3]float64) {
	for i := range rgb {
		// Each primary is whole within a sixth of a turn of its own hue, and gone at a third.
		away := math.Abs(c.hue - float64(i)/3)
		lacking := unit(6*min(away, 1-away) - 1)
		rgb[i] = c.value * (1 - c.saturation*lacking)
	}
	return rgb
}

// movedTo returns the hsv of a colour. A grey has no hue and black no saturation, so there those of c stay.
func (c hsv) movedTo(rgb [3]float64) hsv {
	r, g, b := rgb[0], rgb[1], rgb[2]
	c.value = max(r, g, b)
	chroma := c.value - min(r, g, b)
	if c.value > 0 {
		c.saturation = chroma / c.value
	}
	switch {
	case chroma == 0:
	case c.value == r:
		c.hue = math.Mod((g-b)/chroma+6, 6) / 6
	case c.value == g:
		c.hue = ((b-r)/chroma + 2) / 6
	default:
		c.hue = ((r-g)/chroma + 4) / 6
	}
	return c
}
